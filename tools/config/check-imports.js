// Holds every source file to the direction of dependencies, to public entry points, and to browser safety.
// No files, and no folders of a package, may import each other in a circle, even for types.
import { readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { globSync } from "tinyglobby";
import ts from "typescript";
import { circlesAmong } from "./circles.js";

/** A package may import only from the rows above its own. */
const ROWS = [
  ["runtime"],
  ["linalg"],
  ["iterative"],
  ["elements"],
  ["mesh"],
  ["forms"],
  ["compiler"],
  ["assembly"],
  ["solvers"],
  ["time", "io", "plot"],
  ["problem"],
  ["petsc"],
  ["cli"],
  ["weakform"],
  ["r13"],
  ["gallery", "playground", "bench"],
];

const rowOf = (name) => ROWS.findIndex((row) => row.includes(name));
const isNodeOnly = (file) => !/^packages\/(?!petsc\/)/.test(file) || /\/src\/(node|main)(\.ts$|\/)/.test(file);

/** The source file that a relative import means. */
function targetOf(file, specifier) {
  return relative(".", resolve(dirname(file), specifier))
    .replaceAll("\\", "/")
    .replace(/\.js$/, ".ts");
}

function faultOf(file, specifier) {
  const [group, owner] = file.split("/");
  if (specifier.startsWith(".")) {
    const target = targetOf(file, specifier);
    if (!target.startsWith(`${group}/${owner}/`)) return "leaves its package";
    return isNodeOnly(target) && !isNodeOnly(file) ? "is Node-only" : undefined;
  }
  if (/^node:|\/node$/.test(specifier) && !isNodeOnly(file)) return "is Node-only: import it under src/node";
  if (specifier.startsWith("node:") || specifier.startsWith("#")) return undefined;

  const [, name, subpath] = specifier.match(/^((?:@[^/]+\/)?[^/]+)(.*)$/);
  const manifest = JSON.parse(readFileSync(`${group}/${owner}/package.json`, "utf8"));
  // The command's bundle holds what it imports, so its users need not install that.
  const declared = { ...manifest.dependencies, ...(owner === "cli" && manifest.devDependencies) };
  if (!declared[name]) return "is not among the package's dependencies";
  if (!/^@?weakform/.test(name)) return undefined;
  const entries = ["", "/node", "/polygon", ...(group === "packages" ? ["/internal"] : [])];
  if (!entries.includes(subpath)) return "is not a public entry point";
  return rowOf(name.replace("@weakform/", "")) < rowOf(owner) ? undefined : "is not in a row above";
}

const files = globSync("{packages,apps,tools}/*/src/**/*.ts");
const faults = [];
const ownImports = [];
for (const file of files) {
  for (const { fileName } of ts.preProcessFile(readFileSync(file, "utf8")).importedFiles) {
    const fault = faultOf(file, fileName);
    if (fault) faults.push(`${file}: "${fileName}" ${fault}`);
    if (fileName.startsWith(".")) ownImports.push([file, targetOf(file, fileName)]);
  }
}
faults.push(...circlesAmong(ownImports));
console.log(faults.length > 0 ? faults.join("\n") : `The imports of ${files.length} files point one way.`);
process.exitCode = faults.length > 0 ? 1 : 0;
