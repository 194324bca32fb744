import type { Constraints, FunctionSpace } from "@weakform/assembly";
import type { RegionSelector } from "@weakform/mesh";
import { describeCell } from "@weakform/mesh/internal";
import { InputError, warn } from "@weakform/runtime";
import { flagsAt, shownBytes } from "@weakform/runtime/internal";
import { isDisplacement } from "../spaces/modes.js";
import { elementOf, leafNames, leavesOf } from "../spaces/parts.js";
import type { FieldPair } from "./structure.js";

const MOST_MATRIX_BYTES = 2 ** 32;

/** Refuses a matrix that cannot fit, before a kernel of a high degree has taken long to compile. */
export function checkMatrixFits(pairs: readonly FieldPair[], { leaves, dofCount }: FunctionSpace): void {
  const everywhere = pairs.filter(({ measure }) => measure.type === "cell" && measure.region === undefined);
  const entries = new Map<string, number>();
  for (const { test, trial } of everywhere) {
    const [rows, columns] = [leaves[test], leaves[trial]];
    // A row has at least the columns of one cell.
    const width = columns.copies * Math.min(...columns.dofMap.elements.map((element) => element.dofCount));
    entries.set(`${test} ${trial}`, rows.dofMap.nodeCount * rows.copies * width);
  }
  const bytes = Float64Array.BYTES_PER_ELEMENT * [...entries.values()].reduce((sum, count) => sum + count, 0);
  if (bytes <= MOST_MATRIX_BYTES) return;
  throw new InputError(
    `Out of memory: the matrix of ${dofCount} unknowns needs ${shownBytes(bytes)} or more, and one matrix holds 4 GiB. ` +
      "Use a coarser mesh or a lower degree, or solve with the option matrixFree.",
  );
}

/**
 * Warns of cells that lie in no region of a field's terms. If their unknowns all lie in other cells too, the system is
 * regular, and they act as a hole.
 */
export function warnOfUncoveredCells(
  pairs: readonly FieldPair[],
  space: FunctionSpace,
  name: string,
  fixedDofs: Constraints["dofs"],
): void {
  const { mesh } = space;
  for (const [leaf, { dofMap, copies, offset }] of space.leaves.entries()) {
    const own = pairs.filter(({ test, measure }) => test === leaf && measure.type === "cell");
    const regions = own.map(({ measure }) => measure.region as RegionSelector | undefined);
    if (own.length === 0 || regions.includes(undefined) || dofMap.elements[0].global) continue;
    const isCovered = flagsAt(mesh.select([...new Set(regions)] as RegionSelector[], mesh.dimension), mesh.cellCount);
    const isFixed = flagsAt(fixedDofs, space.dofCount);
    const isHeld = (node: number): boolean => isFixed[offset + node * copies] === 1;
    let count = 0;
    let first: string | undefined;
    for (const [index, block] of mesh.blocks.entries()) {
      const width = dofMap.elements[index].dofCount;
      for (let cell = 0; cell < block.count; cell++) {
        if (isCovered[block.offset + cell]) continue;
        if (dofMap.cellNodes[index].subarray(cell * width, (cell + 1) * width).every(isHeld)) continue;
        count++;
        first ??= describeCell(mesh, block, cell);
      }
    }
    if (count === 0) continue;
    warn(
      `No term in ${leafNames(space, name)[leaf]} covers ${count} of the ${mesh.cellCount} cells, such as cell ${first}, ` +
        "so they act as a hole. Add a term for their region, or solve on a submesh.",
    );
  }
}

/** Warns of a pressure whose elements are too rich for the velocity's. Such a system is often regular, and wrong. */
export function warnOfUnstablePairs(pairs: readonly FieldPair[], space: FunctionSpace, name: string): void {
  const leaves = leavesOf(space).map((part) => part.space);
  if (space.mesh.dimension < 2) return;
  for (const [second, pressure] of leaves.entries()) {
    const terms = pairs.filter(({ test, trial }) => test === second && !elementOf(leaves[trial]).global);
    const first = terms[0]?.trial;
    const isConstraint =
      terms.every(({ trial }) => trial === first) && terms.some((term) => term.testOrder || term.trialOrder);
    if (!isConstraint || first === second || !isUnstable(leaves[first], pressure)) continue;
    const names = leafNames(space, name);
    warn(
      `${names[first]} in ${leaves[first]} and ${names[second]} in ${pressure} are not a stable pair: ${names[second]} may ` +
        `oscillate and ${names[first]} may lock. Use Lagrange elements of degrees 2 and 1, or MINI, or add a stabilising term.`,
    );
  }
}

/**
 * The advice for an equation in strong form, such as -div(grad(u))*v*dx. Within cells, second derivatives miss the kinks
 * between them. Stabilised methods have such terms too, but beside the weak form or with terms on interior facets.
 */
export function strongFormAdvice(pairs: readonly FieldPair[], space: FunctionSpace, name: string): string | undefined {
  if (!space.mesh.ranks.some(space.mesh.cellCount > 1)) return undefined;
  const strong = pairs.find(({ test, trial, measure, testOrder, trialOrder = 0 }) => {
    const { sobolev, transform } = space.leaves[trial].dofMap.elements[0];
    if (measure.type !== "cell" || trialOrder < 2 || testOrder !== 0 || sobolev === "H2" || transform) return false;
    const alike = pairs.filter((other) => other.test === test && other.trial === trial);
    return !alike.some((other) => other.measure.type === "interiorFacet" || (other.testOrder && other.trialOrder));
  });
  if (!strong) return undefined;
  const own = leafNames(space, name)[strong.trial];
  return (
    `The equation has second derivatives of ${own}, but ${leavesOf(space)[strong.trial].space} functions have kinks ` +
    "between cells, which those miss. Integrate by parts: write inner(grad(u), grad(v))*dx for -div(grad(u))*v*dx."
  );
}

function isUnstable(velocity: FunctionSpace, pressure: FunctionSpace): boolean {
  const [rich, poor] = [elementOf(velocity), elementOf(pressure)];
  if (!isDisplacement(velocity) || rich.family !== "Lagrange" || pressure.shape.length > 0) return false;
  return ["Lagrange", "DG"].includes(poor.family) && (poor.degree >= rich.degree || rich.degree === 1);
}
