// The last step of the build: solves some examples, and keeps the bytecode that the engine made for them.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { writeFileAtomically } from "@weakform/runtime/node";
import { loadCommand } from "./bundle.js";
import { CACHE, formatCache } from "./cache.js";

const { command, script, bundle } = loadCommand();
// The collector would drop the bytecode of the earlier examples. The cache is valid only for the usual flags.
setFlagsFromString("--no-flush-bytecode");
const folder = mkdtempSync(join(tmpdir(), "weakform-"));
const silent = { write: (): boolean => true };
for (const problem of process.argv.slice(2)) {
  const args = ["solve", problem, "--output", join(folder, "result.vtu")];
  process.exitCode ||= await command.run(args, { stdout: silent, stderr: process.stderr });
}
setFlagsFromString("--flush-bytecode");
rmSync(folder, { recursive: true });
await writeFileAtomically(CACHE, formatCache(bundle, script.createCachedData()));
