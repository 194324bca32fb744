import { type Kernel, kernel } from "./kernel/kernel.js";
import { memoize } from "./memo.js";

/** Writes zeros from one address up to another, both on cache lines. */
export const clearKernel: () => Kernel = /* @__PURE__ */ memoize(() =>
  kernel("clear", { at: "i32", end: "i32" }, (k, { at, end }) => {
    const zeros = k.let("zeros", k.constant("f64x2", 0));
    k.while(at.below(end), () => {
      for (const offset of [0, 16, 32, 48]) k.store("f64x2", at, zeros, offset);
      k.increment(at, 64);
    });
  }),
);

/** Writes a zero to each of the system's pages between two addresses. */
export const touchKernel: () => Kernel = /* @__PURE__ */ memoize(() =>
  kernel("touch", { start: "i32", end: "i32" }, (k, { start, end }) => {
    k.for("offset", 0, end.sub(start), (offset) => k.store("u8", start.add(offset), 0), 4096);
  }),
);
