import type { FiniteElement } from "@weakform/elements";
import type { SparseMatrix } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import { range } from "@weakform/runtime/internal";
import { checkSpace, type FunctionSpace } from "../spaces/function-space.js";
import { referenceTransfer } from "./reference-transfer.js";
import { matrixOf } from "./rows.js";

/** One component of a derivative, as a sum of [sign, component, direction]. */
type Terms = readonly (readonly [sign: number, component: number, direction: number])[];

const CURL_OF_SCALAR: Terms[] = [[[1, 0, 1]], [[-1, 0, 0]]];
const CURL_OF_VECTOR = range(3).map(
  (k): Terms => [
    [1, (k + 2) % 3, (k + 1) % 3],
    [-1, (k + 1) % 3, (k + 2) % 3],
  ],
);

/** The matrix that takes a continuous scalar field to the interpolant of its gradient in an H(curl) space. */
export function discreteGradient(from: FunctionSpace, to: FunctionSpace): SparseMatrix {
  checkPair("discreteGradient", from, to, ["H1", "Hcurl"]);
  return derivativeMatrix(
    from,
    to,
    range(from.mesh.dimension).map((direction) => [[1, 0, direction]]),
  );
}

/**
 * The matrix that takes an H(curl) field in 3D, or a continuous scalar field in 2D, to the interpolant of its curl in an
 * H(div) space.
 */
export function discreteCurl(from: FunctionSpace, to: FunctionSpace): SparseMatrix {
  checkSpace(from);
  const isPlane = from.mesh.dimension === 2;
  checkPair("discreteCurl", from, to, [isPlane ? "H1" : "Hcurl", "Hdiv"]);
  return derivativeMatrix(from, to, isPlane ? CURL_OF_SCALAR : CURL_OF_VECTOR);
}

/** The Piola maps commute with these derivatives, so one small matrix serves every cell, however it is bent. */
function derivativeMatrix(from: FunctionSpace, to: FunctionSpace, derivative: readonly Terms[]): SparseMatrix {
  const tabulate = (element: FiniteElement, points: Float64Array): Float64Array => {
    const directions = range(element.cell.dimension);
    const tables = directions.map((direction) =>
      element.tabulate(
        points,
        directions.map((axis) => Number(axis === direction)),
      ),
    );
    const table = new Float64Array((tables[0].length / element.valueSize) * derivative.length);
    for (let flat = 0; flat < table.length; flat++) {
      const first = Math.floor(flat / derivative.length) * element.valueSize;
      for (const [sign, component, direction] of derivative[flat % derivative.length])
        table[flat] += sign * tables[direction][first + component];
    }
    return table;
  };
  return matrixOf(referenceTransfer(from.leaves[0].dofMap, to.leaves[0].dofMap, undefined, tabulate));
}

function checkPair(owner: string, from: FunctionSpace, to: FunctionSpace, kinds: readonly string[]): void {
  const fits = [from, to].every((space, side) => {
    checkSpace(space);
    const [{ dofMap, copies }, other] = space.leaves;
    return (
      !other && copies === 1 && dofMap.elements.every(({ sobolev, transform }) => sobolev === kinds[side] && !transform)
    );
  });
  if (!fits || from.mesh !== to.mesh) {
    throw new InputError(
      `${owner} expects an ${kinds[0]} space and then an ${kinds[1]} space on one mesh, but got ${from} and ${to}.`,
    );
  }
  if (to.mesh.dimension < to.mesh.geometricDimension && kinds[1] === "Hdiv") {
    throw new InputError(`${owner} needs a mesh that fills its space, but got a surface.`);
  }
}
