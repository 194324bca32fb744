import { Arena, InputError, kernel } from "@weakform/runtime";
import fc from "fast-check";
import { expect, test } from "vitest";

const axpy = kernel("axpy", { count: "i32", a: "f64", x: "i32", y: "i32" }, (k, { count, a, x, y }) => {
  const factor = k.let("factor", a.splat());
  k.comment("two entries at a time");
  k.for("i", 0, count, (i) => k.accumulate(y.add(i.mul(8)), factor.mul(k.load("f64x2", x.add(i.mul(8))))), 2);
});

test("a vector loop agrees with JavaScript to the bit", () => {
  const double = fc.double({ noNaN: true, min: -1e100, max: 1e100 });
  fc.assert(
    fc.property(fc.array(fc.tuple(double, double)), double, (pairs, a) => {
      const arena = new Arena("a test");
      const [x, y] = [0, 1].map((side) =>
        arena.copy(
          Float64Array,
          pairs.map((pair) => pair[side]),
        ),
      );
      arena.link(axpy)(pairs.length, a, x.address, y.address);
      expect([...y.view]).toEqual(pairs.map(([x, y]) => y + a * x));
    }),
  );
});

test("the listing reads as a program", () => {
  expect(axpy.listing()).toBe(
    [
      "kernel axpy(count: i32, a: f64, x: i32, y: i32)",
      "  factor = splat(a)",
      "  # two entries at a time",
      "  iEnd = count",
      "  for i from 0 until iEnd by 2",
      "    f64x2[y + (i * 8)] = f64x2[y + (i * 8)] + (factor * f64x2[x + (i * 8)])",
    ].join("\n"),
  );
});

test("integer constants of any size survive encoding", () => {
  fc.assert(
    fc.property(fc.integer(), (value) => {
      const constant = kernel("constant", {}, (k) => k.constant("i32", value));
      expect(new Arena("a test").link(constant)()).toBe(value);
    }),
  );
});

const integerOperations = {
  add: (a, b) => (a + b) | 0,
  sub: (a, b) => (a - b) | 0,
  mul: Math.imul,
  div: (a, b) => (a / b) | 0,
  rem: (a, b) => (a % b) | 0,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shiftLeft: (a, b) => a << b,
  shiftRight: (a, b) => (a >>> b) | 0,
  eq: (a, b) => +(a === b),
  ne: (a, b) => +(a !== b),
  lt: (a, b) => +(a < b),
  le: (a, b) => +(a <= b),
  gt: (a, b) => +(a > b),
  ge: (a, b) => +(a >= b),
  below: (a, b) => +(a >>> 0 < b >>> 0),
};

test.each(Object.entries(integerOperations))("integer %s", (name, expected) => {
  const run = new Arena("a test").link(kernel(name, { a: "i32", b: "i32" }, (_, { a, b }) => a[name](b)));
  for (const a of [-77, 0, 5, 2 ** 30]) for (const b of [-3, 5, 12]) expect(run(a, b)).toBe(expected(a, b));
});

const doubleOperations = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  min: Math.min,
  max: Math.max,
  neg: (a) => -a,
  abs: (a) => Math.abs(a),
  sqrt: (a) => Math.sqrt(a),
  floor: (a) => Math.floor(a),
  nearest: (a) => Math.round(a),
};

test.each(Object.entries(doubleOperations))("%s of doubles and of vectors", (name, expected) => {
  const arena = new Arena("a test");
  const parameters = { a: "f64", b: "f64" } as const;
  const scalar = arena.link(kernel(name, parameters, (_, { a, b }) => a[name](b)));
  const vector = arena.link(kernel(name, parameters, (k, { a, b }) => k.pair(b, a)[name](b.splat()).lane(1)));
  for (const a of [-7.7, 0.3, 2]) {
    for (const b of [-3, 2]) expect([scalar(a, b), vector(a, b)]).toEqual([expected(a, b), expected(a, b)]);
  }
});

test.each(["eq", "ne", "lt", "le", "gt", "ge"])("%s selects in scalars and in lanes", (name) => {
  const both = kernel(name, { a: "f64", b: "f64" }, (k, { a, b }) => {
    const inLane = k.select(a.splat()[name](b.splat()), k.constant("f64x2", 10), 0).lane(0);
    return inLane.add(k.select(a[name](b), k.constant("f64", 1), 0));
  });
  const run = new Arena("a test").link(both);
  for (const a of [1, 2, 3]) expect(run(a, 2)).toBe(11 * integerOperations[name](a, 2));
});

test("branches, downward loops and calls compute a Collatz total", () => {
  const steps = kernel("steps", { n: "i32" }, (k, { n }) => {
    const count = k.let("count", k.constant("i32", 0));
    k.while(n.ne(1), () => {
      k.if(
        n.and(1),
        () => k.set(n, n.mul(3).add(1)),
        () => k.set(n, n.shiftRight(1)),
      );
      k.increment(count, 1);
    });
    return count;
  });
  const total = kernel("total", { top: "i32" }, (k, { top }) => {
    const sum = k.let("sum", k.constant("i32", 0));
    k.for("n", top, 0, (n) => k.increment(sum, k.call("i32", steps, n)), -1);
    return sum.toDouble();
  });
  expect(new Arena("a test").link(total)(7)).toBe(0 + 1 + 7 + 2 + 5 + 8 + 16);
});

test("narrow layouts, gathers and shuffles move the right numbers", () => {
  const arena = new Arena("a test");
  const doubles = arena.copy(Float64Array, [1.5, 2.5, 3.5, 0, 0, 0, 0]);
  const narrow = arena.allocate(Float32Array, 3);
  const move = kernel("move", { from: "i32", to: "i32" }, (k, { from, to }) => {
    k.store("f32", to, k.load("f64", from));
    k.store("f32", to, 0.25, 4);
    k.store("u16", to, 0x1234, 8);
    const gathered = k.let("gathered", k.gather(from.add(8), from, 8));
    k.store("f64x2", from, k.shuffle(gathered, k.load("f32x2", to), 0, 3), 24);
    k.store("f64x2", from, k.multiplyAdd(gathered, k.load("splat", from.add(8), -8), 1), 40);
    return k.load("u8", to, 9).toDouble().add(k.load("f32", to));
  });
  expect(arena.link(move)(doubles.address, narrow.address)).toBe(0x12 + 1.5);
  expect([...doubles.view.subarray(3)]).toEqual([3.5, 0.25, 6.25, 4.75]);
});

test("mixed types are refused while the kernel is built", () => {
  expect(() => kernel("bad", { a: "i32", b: "f64" }, (_, { a, b }) => a.add(b))).toThrow(
    /type i32, but got one of f64/,
  );
  expect(() => kernel("bad", { a: "i32" }, (_, { a }) => a.sqrt())).toThrow(InputError);
});

test("an arena keeps its arrays as it grows, and refuses what it cannot hold", () => {
  const arena = new Arena("the test matrix");
  const first = arena.copy(Int32Array, [1, 2, 3]);
  arena.allocate(Float64Array, 1e6);
  expect([...first.view]).toEqual([1, 2, 3]);
  expect(() => arena.allocate(Float64Array, 6e8)).toThrow(/the test matrix needs 4.48 GiB/);
  arena.seal();
  expect(() => arena.allocate(Float64Array, 1)).toThrow(/sealed/);
  arena.dispose();
  expect(() => first.view).toThrow(/disposed/);
});

test("kernels reach addresses above 2 GiB", () => {
  const arena = new Arena("a test");
  arena.allocate(Float64Array, 3e8);
  const [x, y] = [arena.copy(Float64Array, [1, 2]), arena.copy(Float64Array, [10, 20])];
  arena.link(axpy)(2, 3, x.address, y.address);
  expect([...y.view]).toEqual([13, 26]);
});

test("four floats are gathered, combined, shuffled and converted as JavaScript rounds them", () => {
  const floats = kernel("floats", { x: "i32", y: "i32", z: "i32" }, (k, { x, y, z }) => {
    const a = k.let("a", k.load("f32x4", x));
    const b = k.let("b", k.gatherFloats([x.add(12), x.add(4), x.add(8), x], 16));
    k.store(
      "f32x4",
      y,
      a
        .add(b)
        .mul(k.load("splatFloat", x, 4))
        .div(3)
        .abs()
        .sqrt(),
    );
    k.store("f32x4", y, k.select(a.lt(b), a.neg(), a.sub(b).max(0.5).min(4)), 16);
    k.store("f32x4", y, k.multiplyAdd(a, 2, b), 32);
    k.store("f64x2", z, k.shuffleFloats(a, b, [3, 5, 0, 0]).toDoubles());
    k.storeFloat(y, k.load("f64x2", z).div(3).toFloats(), 1, 48);
  });
  const round = Math.fround;
  const float = fc.integer({ min: -999, max: 999 }).map((n) => round((n + 0.5) / 77));
  fc.assert(
    fc.property(fc.array(float, { minLength: 8, maxLength: 8 }), (values) => {
      const arena = new Arena("a test");
      const [x, y, z] = [
        arena.copy(Float32Array, values),
        arena.allocate(Float32Array, 13),
        arena.allocate(Float64Array, 2),
      ];
      arena.link(floats)(x.address, y.address, z.address);
      const [a, b] = [values.slice(0, 4), [7, 5, 6, 4].map((k) => values[k])];
      expect([...z.view]).toEqual([a[3], b[1]]);
      expect([...y.view]).toEqual([
        ...a.map((own, k) => round(Math.sqrt(Math.abs(round(round(round(own + b[k]) * a[1]) / 3))))),
        ...a.map((own, k) => (own < b[k] ? -own : Math.min(4, Math.max(0.5, round(own - b[k]))))),
        ...a.map((own, k) => round(2 * own + b[k])),
        round(b[1] / 3),
      ]);
    }),
  );
});
