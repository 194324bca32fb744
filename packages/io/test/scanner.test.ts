import fc from "fast-check";
import { expect, test } from "vitest";
import { Scanner } from "../src/bytes/scanner.js";

const read = (text) => new Scanner(new TextEncoder().encode(text)).real();

test("numbers are rounded exactly as JavaScript rounds them", () => {
  const decimal = fc.tuple(
    fc.stringMatching(/^-?\d{0,4}$/),
    fc.bigInt(0n, 10n ** 21n),
    fc.nat(8),
    fc.integer({ min: -30, max: 30 }),
  );
  const agrees = (text) => Object.is(read(text), Number(text));
  fc.assert(
    fc.property(decimal, ([whole, digits, cut, exponent]) =>
      agrees(`${whole}.${String(digits).slice(cut) || 0}e${exponent}`),
    ),
    { numRuns: 10000 },
  );
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (x) => agrees(x.toPrecision(17))),
    { numRuns: 2000 },
  );
  for (const tie of ["9007199254740993", "9007199254740995", "4503599627370497.5", "4.9e-324", "1e23"])
    expect(read(tie)).toBe(Number(tie));
});

test("Fortran's and other spellings are read", () => {
  expect(["1.", ".5", "+2", "1.5D+02", "1d-1", "1.0-100", "1E3"].map(read)).toEqual([
    1, 0.5, 2, 150, 0.1, 1e-100, 1000,
  ]);
});

test.each(["", "-", ".", "1e", "1e+", "1.2.3", "1-2", "0x10", "1e999", "inf"])("%j is not a number", (text) => {
  expect(() => read(text)).toThrow(/expected a (finite )?number/);
});
