import { memoize } from "../memo.js";

/** Node's flag that makes a WebAssembly memory take only the addresses that it may use, rather than 10 GiB of them. */
export const COMPACT_MEMORY_FLAG = "--disable-wasm-trap-handler";

/** The bytes of addresses that the process may use, as set by `ulimit -v`. Only Linux enforces and tells that. */
export const addressSpaceLimit: () => number = /* @__PURE__ */ memoize(() => {
  const node = globalThis.process;
  if (node?.platform !== "linux" || typeof node.getBuiltinModule !== "function") return Infinity;
  try {
    const limits = node.getBuiltinModule("node:fs").readFileSync("/proc/self/limits", "latin1");
    return Number(/^Max address space\s+(\d+)/m.exec(limits)?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
});

/** Whether Node was started with `COMPACT_MEMORY_FLAG`. */
export function hasCompactMemories(): boolean {
  const { execArgv = [], env } = globalThis.process ?? {};
  return [...execArgv, env?.NODE_OPTIONS ?? ""].some((options) => options.includes(COMPACT_MEMORY_FLAG));
}
