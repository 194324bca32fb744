import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { enableRelaxedSimd } from "@weakform/runtime/node";
import { readCache } from "./cache.js";
import type * as Command from "./command.js";

const BUNDLE = new URL("command.cjs", import.meta.url);

/**
 * Runs the bundle of the whole command, as a script, since Node 20 takes bytecode for nothing else.
 * Without bytecode that fits, the engine compiles the source as usual.
 */
export function loadCommand(): { command: typeof Command; script: Script; bundle: Buffer } {
  enableRelaxedSimd();
  optimiseLater();
  const bundle = readFileSync(BUNDLE);
  // The build has made the bundle one function. Wrapping so long a text here would copy it.
  const source = bundle.toString("latin1");
  const script = new Script(source, { filename: fileURLToPath(BUNDLE), cachedData: readCache(bundle) });
  const module = { exports: {} as typeof Command };
  script.runInThisContext()(module, createRequire(BUNDLE), (name: string) => import(name), BUNDLE.href);
  return { command: module.exports, script, bundle };
}

/**
 * Node 20 has no middle tier of compiler, and in a short solve it spends a quarter of the processor time on optimising
 * functions that are nearly done. Four times its usual patience costs a long solve nothing.
 */
function optimiseLater(): void {
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=500000");
}
