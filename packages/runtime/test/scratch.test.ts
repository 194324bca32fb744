import { Arena, ParallelLoop } from "@weakform/runtime";
import { evenRanges } from "@weakform/runtime/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Scratch } from "../src/internal.js";

const LARGE_WORK = 1e9;

test("scratch arrays never overlap, start as zeros, and leave nothing behind", () => {
  const steps = fc.array(fc.record({ owner: fc.nat(3), length: fc.option(fc.nat(300), { freq: 3 }) }), {
    maxLength: 40,
  });
  fc.assert(
    fc.property(steps, fc.constantFrom(0, LARGE_WORK), (list, work) => {
      const arena = new Arena("a test", work);
      const empty = arena.size;
      const owners = [1, 2, 3, 4].map(() => ({ scratch: new Scratch(arena), arrays: [] }));
      for (const [step, { owner, length }] of list.entries()) {
        const { scratch, arrays } = owners[owner];
        if (length === null) {
          scratch.release();
          arrays.length = 0;
          continue;
        }
        const array = scratch.allocate(Int32Array, length);
        expect(array.view.some((value) => value !== 0)).toBe(false);
        array.view.fill(step + 1);
        arrays.push([array, step + 1]);
      }
      for (const { scratch, arrays } of owners) {
        for (const [array, mark] of arrays) expect(array.view.every((value) => value === mark)).toBe(true);
        scratch.release();
      }
      expect(arena.size).toBe(empty);
      arena.dispose();
    }),
    { numRuns: 40 },
  );
});

test("a sealed arena lends scratch arrays only if that leaves its views intact", () => {
  const [small, large] = [0, LARGE_WORK].map((work) => new Arena("a test", work));
  const { view } = large.copy(Float64Array, [1, 2]);
  for (const arena of [small, large]) arena.seal();
  expect(() => new Scratch(small).allocate(Float64Array, 1)).toThrow("sealed");
  new Scratch(large).allocate(Float64Array, 1e6);
  expect([...view]).toEqual([1, 2]);
  expect(large.holds(view)).toBe(true);
});

test("a parallel loop covers its ranges, and gives their results in order", () => {
  const loop = new ParallelLoop("squares", { out: "f64", factor: "real" }, (k, { first, end, out, factor }) => {
    k.for("i", first, end, (i) => out.increment(i, i.mul(i).toDouble().mul(factor)));
    return end;
  });
  const arena = new Arena("a test");
  const out = arena.allocate(Float64Array, 5);
  expect(loop.run(arena, 5, { out, factor: 0.5 }, 2)).toEqual([2, 4, 5]);
  const parts = evenRanges(5, 2).map((range) => ({ ...range, out, factor: 0.5 }));
  expect(loop.runParts(arena, parts, -2)).toEqual([2, 5]);
  expect([...out.view]).toEqual([0, 1, 4, 9, 16]);
});
