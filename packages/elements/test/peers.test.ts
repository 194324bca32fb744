import { readFileSync } from "node:fs";
import { finiteElement, referenceCell } from "@weakform/elements";
import { expect, test } from "vitest";
import { orthonormalRows } from "../src/polynomials/gram-schmidt.js";
import { distance, dot, range, sum } from "./support.js";

// See fixtures/make-spans.py.
const { topology, elements } = JSON.parse(readFileSync(new URL("fixtures/spans.json", import.meta.url), "utf8"));

test.each(Object.keys(topology))("a %s is numbered as in Basix", (cell) => {
  expect(referenceCell(cell).entities).toEqual(topology[cell]);
});

function samplePoints({ dimension, isSimplex }, count) {
  return range(count).flatMap((k) => {
    const x = [2, 3, 5].slice(0, dimension).map((prime) => ((k + 1) * Math.sqrt(prime)) % 1);
    return isSimplex ? x.sort((a, b) => a - b).map((value, axis) => value - (x[axis - 1] ?? 0)) : x;
  });
}

test.each(elements)(
  "$family $degree on a $cell agrees with $peer",
  ({ family, cell, degree, variant, counts, fit, squares }) => {
    const element = finiteElement(family, cell, degree, { variant });
    const { dofCount, basisCount, valueSize } = element;
    expect(element.entityDofs.map((entities) => Math.max(...entities.map((dofs) => dofs.length)))).toEqual(counts);

    const table = element.tabulate(Float64Array.from(samplePoints(element.cell, 3 * dofCount)));
    const target = Float64Array.from(range(3 * dofCount * valueSize), (k) => Math.cos(k ** 2));
    const functions = range(dofCount).map((dof) =>
      target.map((_, k) => table[(Math.floor(k / valueSize) * basisCount + dof) * valueSize + (k % valueSize)]),
    );
    const basis = orthonormalRows(functions, target.length);
    const ours = basis.transpose().apply(basis.apply(target));
    expect(distance([ours[0], ours[1], Math.sqrt(dot(ours, ours))], fit)).toBeLessThan(1e-8);
    if (squares !== undefined) expect(sum(functions.map((values) => values[0] ** 2))).toBeCloseTo(squares, 9);
  },
);
