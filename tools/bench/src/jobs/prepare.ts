import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { file } from "../workspace.js";
import { MESHES } from "./catalogue.js";

/** Whether Gmsh is there to make the meshes. */
export function hasGmsh(): boolean {
  return spawnSync("gmsh", ["--version"]).status === 0;
}

/**
 * Puts a job's problem file beside its mesh in a cache, and returns its path. Gmsh runs only if that mesh is not there yet.
 * @param scale Multiplies the number of cells along each side.
 */
export function prepareJob(name: string, scale: number): string {
  const problem = readFileSync(file(`tools/bench/jobs/${name}.yaml`), "utf8");
  const [, mesh] = /^mesh: (\S+)/m.exec(problem) ?? [];
  const { script, size, order, constants } = MESHES[mesh];
  const source = file(`tools/bench/jobs/${script}`);
  const numbers = Object.entries({ ...constants, size: size / scale });
  const flags = [
    "-3",
    "-order",
    String(order),
    ...numbers.flatMap(([key, value]) => ["-setnumber", key, String(value)]),
  ];
  // Cells that are coarse beside a bend may fold when they are curved.
  if (scale < 1 && order > 1) flags.push("-optimize_ho");
  const digest = createHash("sha256").update(readFileSync(source)).update(flags.join(" ")).digest("hex");
  const folder = file(`node_modules/.cache/bench/${digest.slice(0, 16)}`);
  if (!existsSync(join(folder, mesh))) {
    // A run that is interrupted must not leave half a mesh under the final name.
    const draft = join(folder, "draft.msh");
    mkdirSync(folder, { recursive: true });
    execFileSync("gmsh", [...flags, "-v", "1", source, "-o", draft], { stdio: ["ignore", "ignore", "inherit"] });
    renameSync(draft, join(folder, mesh));
  }
  const path = join(folder, `${name}.yaml`);
  writeFileSync(path, problem);
  return path;
}
