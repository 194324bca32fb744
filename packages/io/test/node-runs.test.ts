import fc from "fast-check";
import { expect, test } from "vitest";
import { readGmsh } from "../src/gmsh/read.js";

/** The coordinates that are read from a file whose nodes have these lines. */
function coordinatesOf(lines: readonly string[], lineEnd = "\n"): number[] {
  const count = lines.length;
  const text = [
    ...["$MeshFormat", "4.1 0 8", "$EndMeshFormat", "$Nodes", `1 ${count} 1 ${count}`, `1 1 0 ${count}`],
    ...lines.map((_, node) => node + 1),
    ...lines,
    ...["$EndNodes", "$Elements", "1 1 1 1", "1 1 1 1", "1 1 2", "$EndElements", " ".repeat(200)],
  ].join(lineEnd);
  return Array.from(readGmsh(new TextEncoder().encode(text), { periodic: false }).coordinates as Float64Array);
}

const anyValue = fc.oneof(
  fc.double({ noNaN: true, min: -1e300, max: 1e300 }),
  fc.nat().map((k) => Math.sin(k) * 10 ** ((k % 41) - 25)),
);
const anyNumber = fc
  .tuple(anyValue, fc.integer({ min: 1, max: 35 }), fc.boolean())
  .map(([value, digits, isScientific]) => (isScientific ? value.toExponential(digits) : value.toPrecision(digits)))
  .map((text) => text.replace(/e([-+])(\d)$/, "e$10$2"));

test("runs of nodes are rounded correctly, however their numbers are written", () => {
  const rows = fc.array(fc.tuple(anyNumber, anyNumber, anyNumber), { minLength: 2, maxLength: 30, size: "max" });
  const property = fc.property(rows, fc.constantFrom("\n", "\r\n", " \n"), (points, lineEnd) => {
    expect(
      coordinatesOf(
        points.map((point) => point.join(" ")),
        lineEnd,
      ),
    ).toEqual(points.flat().map(Number));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each(["1,5", "1.2.3", "-", ".", "1e", "1e+", "1e+05x", "--1", "1 2", "nan"])(
  "%s in a run is refused at its line",
  (word) => {
    expect(() => coordinatesOf(["0 0 0", `1 1 ${word}`, "2 2 2", "3 3 3"])).toThrow(/At line 12, in \$Nodes/);
  },
);
