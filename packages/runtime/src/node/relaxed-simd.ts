import { setFlagsFromString } from "node:v8";

/**
 * Switches on fused multiply-add where Node keeps it behind a flag. It changes the whole process, so it is for
 * programs rather than libraries, and has to come before the first kernel is built.
 */
export function enableRelaxedSimd(): void {
  const onByDefaultSince = 21;
  if (Number.parseInt(process.versions.node, 10) < onByDefaultSince) {
    setFlagsFromString("--experimental-wasm-relaxed-simd");
  }
}
