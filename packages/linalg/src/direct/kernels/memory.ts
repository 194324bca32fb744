import { type Kernel, kernel } from "@weakform/runtime";
import { memoize } from "@weakform/runtime/internal";
import { integers } from "./layout.js";

// The typed arrays' own fill and copyWithin are slow in memory that threads share.

/** Sets the floats or doubles from `start` up to `end` to zero. */
export const clear: () => Kernel = memoize(() =>
  kernel("clear", integers("start", "end"), (k, { start, end }) => {
    k.while(start.add(60).below(end), () => {
      for (const offset of [0, 16, 32, 48]) k.store("f64x2", start, 0, offset);
      k.increment(start, 64);
    });
    k.while(start.below(end), () => {
      k.store("i32", start, 0);
      k.increment(start, 4);
    });
  }),
);

/** Copies floats or doubles. If the two ranges overlap, the target must be the lower. */
export const copy: () => Kernel = memoize(() =>
  kernel("copy", integers("target", "source", "bytes"), (k, { target, source, bytes }) => {
    const end = k.let("end", source.add(bytes));
    k.while(source.add(60).below(end), () => {
      for (const offset of [0, 16, 32, 48]) k.store("f64x2", target, k.load("f64x2", source, offset), offset);
      for (const address of [source, target]) k.increment(address, 64);
    });
    k.while(source.below(end), () => {
      k.store("i32", target, k.load("i32", source));
      for (const address of [source, target]) k.increment(address, 4);
    });
  }),
);
