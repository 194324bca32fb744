import { compileValues } from "@weakform/compiler";
import type { ReferenceCell } from "@weakform/elements";
import type { Expression, Scope } from "@weakform/forms";
import type { LocateOptions, Mesh, PointLocations } from "@weakform/mesh";
import { checkMeshOrPart, locatorOf } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";

import { asExpression, checkPointwise, type Formula } from "../data.js";
import { BoundKernel, nonFiniteError } from "../paging/bound-kernel.js";
import { checkFound, claimed } from "../paging/claims.js";
import { cellSet, settingOf } from "../paging/entity-set.js";
import { KernelMemory } from "../paging/kernel-memory.js";
import { locatedSets } from "../paging/measures.js";
import { together } from "../paging/together.js";
import type { TimeOptions } from "../time-options.js";

/** Points as a list, or flat by [point][axis]. */
export type Points = ArrayLike<number> | readonly ArrayLike<number>[];

/** Finds points by the mesh's own search tree, which is built once. */
export function locate(mesh: Mesh, points: Points, { outside, tolerance }: LocateOptions): PointLocations {
  return locatorOf(mesh).locate(points, { outside, tolerance });
}

function meshOf(value: Expression): Mesh {
  checkPointwise(asExpression(value, undefined), false);
  if (value.domains.length !== 1) {
    throw new InputError(
      `An expression to evaluate must lie on one mesh, but ${value} lies on ${value.domains.length}.`,
    );
  }
  checkMeshOrPart("evaluate", value.domains[0]);
  return value.domains[0] as Mesh;
}

/** How to evaluate at points. */
export interface EvaluateOptions extends LocateOptions, TimeOptions {
  /** The names that a value given as text may use. */
  readonly scope?: Scope;
}

/**
 * The values of a field or a formula at points in space, by [point][component]. A point that cells share takes
 * its value from one of them. A point outside is an error, unless `outside` asks for the nearest value or for NaN ("mark").
 * On a distributed mesh all ranks give the same points, and all get their values.
 *
 * @example
 * ```ts
 * import { evaluate, functionSpace, interpolate, unitSquare } from "weakform";
 *
 * const u = interpolate(functionSpace(unitSquare(4), "Lagrange", 2), "x[0]*x[1]");
 * const [byX, byY] = evaluate("grad(u)", [0.3, 0.4], { scope: { u } });
 * console.log(byX.toFixed(2), byY.toFixed(2)); // → 0.40 0.30
 * ```
 */
export function evaluate(formula: Formula, points: Points, options: EvaluateOptions = {}): Float64Array {
  checkOptions("evaluate", options, ["scope", "outside", "tolerance", "time"]);
  const value = asExpression(formula, undefined, options.scope);
  const mesh = meshOf(value);
  if (!mesh.distribution) return valuesAt(value, mesh, locate(mesh, points, options), options);
  const { outside = "throw", tolerance } = options;
  const { own, isFound } = claimed(
    mesh,
    locate(mesh, points, { outside: outside === "throw" ? "mark" : outside, tolerance }),
  );
  if (outside === "throw") checkFound(isFound);
  const shares = together(mesh, () => valuesAt(value, mesh, own, options));
  const sums = mesh.ranks.sum(Array.from(shares, (share) => share || 0));
  return Float64Array.from(sums, (sum, k) => (isFound[Math.floor(k / value.components.length)] ? sum : Number.NaN));
}

/** The values of some scalars of one mesh at located points, by [point][component]. */
export function valuesAt(
  value: Pick<Expression, "components">,
  mesh: Mesh,
  locations: PointLocations,
  options: TimeOptions,
): Float64Array {
  const size = value.components.length;
  const values = new Float64Array(locations.cells.length * size).fill(Number.NaN);
  for (const set of locatedSets(mesh, locations)) {
    const memory = new KernelMemory("an evaluation at points");
    const compilation = compileValues(value.components, settingOf(set), "own");
    const kernel = new BoundKernel(memory, compilation, set, size);
    memory.refresh(options.time);
    kernel.run((page, first, end) => {
      for (let k = 0; k < (end - first) * size; k++) {
        const entity = first + Math.floor(k / size);
        if (!Number.isFinite(page[k])) throw nonFiniteError("The value", compilation, set, entity);
        values[set.entities[entity] * size + (k % size)] = page[k];
      }
    });
  }
  return values;
}

/** Where in each cell to evaluate. */
export interface CellSampleOptions extends TimeOptions {
  /** The mesh's numbers of the cells to visit. By default, all of the block. */
  readonly cells?: Int32Array;
}

/**
 * The values of a field or an expression at the same reference points in each cell of one block, by
 * [cell][point][component]. Values that are not finite are passed on.
 */
export function evaluateInCells(
  value: Expression,
  block: number,
  referencePoints: Float64Array,
  options: CellSampleOptions = {},
): Float64Array {
  checkOptions("evaluateInCells", options, ["cells", "time"]);
  const mesh = meshOf(value);
  const { offset, count, cell }: { offset: number; count: number; cell: ReferenceCell } = mesh.blocks[block] ?? {};
  const cells = options.cells?.map((number) => number - offset) ?? new Int32Array(count).map((_, number) => number);
  const pointCount = referencePoints.length / cell?.dimension;
  if (!Number.isInteger(pointCount) || pointCount === 0 || !cells.every((number) => number >= 0 && number < count)) {
    throw new InputError(
      `Expected one of the mesh's ${mesh.blocks.length} blocks, cells of that block, and whole reference points.`,
    );
  }
  const set = cellSet(mesh, block, cells, [{ points: referencePoints }]);
  const size = pointCount * value.components.length;
  const memory = new KernelMemory("an evaluation in cells");
  const kernel = new BoundKernel(memory, compileValues(value.components, settingOf(set), pointCount), set, size);
  const values = new Float64Array(cells.length * size);
  memory.refresh(options.time);
  kernel.run((page, first, end) => values.set(page.subarray(0, (end - first) * size), first * size));
  return values;
}
