import type { KernelBuilder, Value } from "@weakform/runtime";

/** A kernel's loop over the rows or columns of a block, which for single entries is no loop at all. */
export function repeat(k: KernelBuilder, size: number, body: (index: Value<"i32">) => void): void {
  if (size === 1) body(k.constant("i32", 0));
  else k.for("index", 0, size, body);
}
