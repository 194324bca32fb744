// Writes the type declarations of all packages into their dist folders. One process does it for all, because starting
// TypeScript and reading its libraries takes far longer than writing one package's declarations.
import { readFileSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { globSync } from "tinyglobby";
import ts from "typescript";

/** Types are checked once for the whole workspace, so here they are only written out. */
const OPTIONS = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true, stripInternal: true };

const pending = new Map();
for (const file of globSync("{packages,apps}/*/package.json")) {
  const manifest = JSON.parse(readFileSync(file, "utf8"));
  if (manifest.exports?.["."]?.types) pending.set(manifest.name, { ...manifest, folder: resolve(dirname(file)) });
}

const parsedFiles = new Map();

function hostFor(options) {
  const host = ts.createCompilerHost(options);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  const parse = host.getSourceFile;
  host.getSourceFile = (name, ...settings) => {
    if (!parsedFiles.has(name)) parsedFiles.set(name, parse(name, ...settings));
    return parsedFiles.get(name);
  };
  return host;
}

/** A package's declarations refer to those of its dependencies, so these come first. */
function writeDeclarations(name) {
  if (!pending.has(name)) return;
  const { folder, dependencies = {} } = pending.get(name);
  pending.delete(name);
  for (const dependency of Object.keys(dependencies)) writeDeclarations(dependency);

  for (const file of globSync("dist/**/*.d.ts", { cwd: folder, absolute: true })) rmSync(file);
  const { config } = ts.readConfigFile(join(folder, "tsconfig.json"), ts.sys.readFile);
  const places = { rootDir: join(folder, "src"), outDir: join(folder, "dist") };
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, folder, { ...OPTIONS, ...places });
  const host = hostFor(options);
  const program = ts.createProgram(fileNames, options, host);
  const faults = [...program.getSyntacticDiagnostics(), ...program.emit().diagnostics];
  if (faults.length > 0) throw new Error(ts.formatDiagnostics(faults, host));
}

for (const name of [...pending.keys()]) writeDeclarations(name);
