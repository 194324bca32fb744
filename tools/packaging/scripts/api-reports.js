// Writes a report of each public entry point of the build into api/. With --check it only compares them.
// Either way it fails if a public name or member has no doc comment.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CompilerState, Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { PACKAGES, publicEntries, ROOT } from "./workspace.js";

const REPORTS = join(ROOT, "api");
const entries = PACKAGES.flatMap((manifest) => publicEntries(manifest).map((entry) => ({ ...manifest, ...entry })));

function configOf({ specifier, types, folder }, destination) {
  const compilerOptions = { module: "NodeNext", target: "ES2022", types: [], strict: true, skipDefaultLibCheck: true };
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, "package.json"),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: types,
      newlineKind: "lf",
      compiler: { overrideTsconfig: { compilerOptions, files: [types] } },
      apiReport: {
        enabled: true,
        reportFileName: specifier.replace("@", "").replaceAll("/", "-"),
        reportFolder: destination,
        reportTempFolder: destination,
        // A type that an export mentions is a promise too, though it has no name to import.
        includeForgottenExports: true,
      },
      messages: { compilerMessageReporting: { default: { logLevel: "error" } } },
    },
  });
}

function filesIn(folder) {
  mkdirSync(folder, { recursive: true });
  return new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

function extractReports() {
  const folder = mkdtempSync(join(tmpdir(), "weakform-api-"));
  const configs = entries.map((entry) => configOf(entry, folder));
  const compilerState = CompilerState.create(configs[0], { additionalEntryPoints: entries.map(({ types }) => types) });
  for (const config of configs) {
    const messageCallback = (message) => {
      message.handled = message.logLevel !== "error";
    };
    const { succeeded } = Extractor.invoke(config, { compilerState, localBuild: true, messageCallback });
    if (!succeeded) throw new Error("The declarations of the build have the errors above.");
  }
  const reports = filesIn(folder);
  rmSync(folder, { recursive: true });
  return reports;
}

/** The lines of a text that another lacks. */
function linesOnlyIn(text, other, mark) {
  const known = new Set(other.split("\n"));
  return text.split("\n").flatMap((line) => (known.has(line) ? [] : `  ${mark} ${line.trim()}`));
}

/** The declarations that the extractor has marked as having no doc comment. */
function undocumentedIn(report) {
  return [...report.matchAll(/\(undocumented\)\n *(.*)/g)].map(([, declaration]) => declaration);
}

const [committed, present] = [filesIn(REPORTS), extractReports()];
const names = new Set([...committed.keys(), ...present.keys()]);
const changed = [...names].filter((name) => committed.get(name) !== present.get(name));

if (process.argv.includes("--check") && changed.length > 0) {
  for (const name of changed) {
    const [before, after] = [committed.get(name) ?? "", present.get(name) ?? ""];
    console.error([`api/${name}`, ...linesOnlyIn(before, after, "-"), ...linesOnlyIn(after, before, "+")].join("\n"));
  }
  console.error('The build differs from its API reports. If that is meant, run "npm run api" and commit api/.');
  process.exitCode = 1;
} else {
  for (const name of changed) {
    if (present.has(name)) writeFileSync(join(REPORTS, name), present.get(name));
    else rmSync(join(REPORTS, name));
  }
  console.log(`${present.size} API reports match the build${changed.length > 0 ? `; ${changed.length} updated` : ""}.`);
}

for (const [name, report] of present) {
  for (const declaration of undocumentedIn(report)) {
    console.error(`In api/${name}, this is public and needs a doc comment: ${declaration}`);
    process.exitCode = 1;
  }
}
