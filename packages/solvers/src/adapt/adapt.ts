import { assemblePerCell, Field } from "@weakform/assembly";
import { Form } from "@weakform/forms";
import { bisect, type Mesh } from "@weakform/mesh";
import { checkMesh } from "@weakform/mesh/internal";
import { InputError, reportProgress, SolveError } from "@weakform/runtime";
import { asPart, checkOptions, checkPositive } from "@weakform/runtime/internal";
import { checkFraction, markDoerfler, totalOf } from "./marking.js";

/** A solution on one mesh, and where its error lies. */
export interface Estimated {
  /** The solution on the mesh. */
  readonly solution: Field;
  /** Each cell's squared error: a functional to assemble cell by cell, or its values. */
  readonly indicators: Form | ArrayLike<number>;
}

/** When `adapt` stops, and how much it refines. It needs a tolerance, `maxUnknowns` or `maxSteps`. */
export interface AdaptOptions {
  /** The estimate to reach, relative to `scale`. If a limit comes first, `adapt` throws. */
  readonly tolerance?: number;
  /** A size in the estimate's units, or a function of the solution that gives one. By default the first mesh's estimate. */
  readonly scale?: number | ((solution: Field) => number);
  /** Stops at the first mesh that has at least this many unknowns, a million by default. */
  readonly maxUnknowns?: number;
  /** The most refinements, 200 by default. */
  readonly maxSteps?: number;
  /** The share of the squared estimate that lies in the marked cells, 0.5 by default. */
  readonly fraction?: number;
}

/** One mesh of an adaptive run. */
export interface AdaptStep {
  /** The number of its cells. */
  readonly cells: number;
  /** The number of unknowns on it. */
  readonly unknowns: number;
  /** The root of the sum of the indicators. */
  readonly estimate: number;
}

/** The end of an adaptive run. */
export interface Adapted {
  /** The last mesh. */
  readonly mesh: Mesh;
  /** The solution on the last mesh. */
  readonly solution: Field;
  /** The squared error that is estimated for each cell of the last mesh. */
  readonly indicators: Float64Array;
  /** The root of the sum of the last indicators. */
  readonly estimate: number;
  /** Every mesh, from the first to the last. */
  readonly history: readonly AdaptStep[];
}

/** A cell this small beside its distance from the origin has too few digits left to be refined again. */
const LEAST_SHARE = 1e-12;

/** Refuses a mesh or options that `adapt` cannot work with. */
export function checkAdaptation(mesh: Mesh, options: AdaptOptions): void {
  checkMesh("adapt", mesh);
  checkOptions("adapt", options, ["tolerance", "scale", "maxUnknowns", "maxSteps", "fraction"]);
  const { tolerance, scale, maxUnknowns, maxSteps, fraction = 0.5 } = options;
  checkFraction(fraction);
  if ((tolerance ?? maxUnknowns ?? maxSteps) === undefined) {
    throw new InputError("adapt must be told when to stop. Give a tolerance, maxUnknowns or maxSteps.");
  }
  if (tolerance !== undefined && !(Number.isFinite(tolerance) && tolerance > 0)) {
    throw new InputError(`The tolerance of adapt must be a positive number, but got ${tolerance}.`);
  }
  for (const [name, limit = 0] of Object.entries({ maxUnknowns, maxSteps })) {
    if (Number.isInteger(limit) && limit >= 0) continue;
    throw new InputError(`The option ${name} of adapt must be a whole number, 0 or more, but got ${limit}.`);
  }
  if (scale !== undefined && typeof scale !== "function") checkPositive("The scale of adapt", scale);
  if (scale !== undefined && tolerance === undefined) {
    throw new InputError("The scale of adapt is what its tolerance is relative to. Give a tolerance too.");
  }
  if (scale === undefined && tolerance !== undefined && tolerance >= 1) {
    throw new InputError(
      `The tolerance of adapt is relative to the first estimate, so ${tolerance} asks for nothing. For an absolute one, add scale: 1.`,
    );
  }
  const other = mesh.blocks.find(({ cell }) => !["interval", "triangle", "tetrahedron"].includes(cell.type));
  if (other) {
    throw new InputError(
      `adapt refines intervals, triangles and tetrahedra, but the mesh has ${other.cell.type} cells.`,
    );
  }
}

function indicatorsOf(mesh: Mesh, estimated: Estimated): Float64Array {
  const { solution, indicators } = estimated ?? {};
  if (!(solution instanceof Field) || solution.space.mesh !== mesh || !indicators) {
    throw new InputError(
      "The function given to adapt must return { solution, indicators } on the mesh that it receives.",
    );
  }
  const values = indicators instanceof Form ? assemblePerCell(indicators) : Float64Array.from(indicators);
  if (values.length === mesh.cellCount) return values;
  throw new InputError(
    `adapt expects one indicator for each of the ${mesh.cellCount} cells, but got ${values.length}.`,
  );
}

function scaleAt(solution: Field, scale: NonNullable<AdaptOptions["scale"]>): number {
  const size = typeof scale === "function" ? scale(solution) : scale;
  if (Number.isFinite(size) && size >= 0) return size;
  throw new InputError(`The scale of adapt must give a size, such as a norm of the solution, but gave ${size}.`);
}

/** Whether a marked cell is lost in the rounding of its coordinates. */
function isExhausted({ blocks, coordinates, geometricDimension: axes }: Mesh, marked: Int32Array): boolean {
  return blocks.some(({ nodes, count, offset }) =>
    marked.some((cell) => {
      if (cell < offset || cell >= offset + count) return false;
      const row = (cell - offset) * (nodes.length / count);
      let [length, distance] = [0, 0];
      for (let axis = 0; axis < axes; axis++) {
        length += Math.abs(coordinates[nodes[row] * axes + axis] - coordinates[nodes[row + 1] * axes + axis]);
        distance += Math.abs(coordinates[nodes[row] * axes + axis]);
      }
      return length < LEAST_SHARE * distance;
    }),
  );
}

/**
 * Solves, estimates, marks and bisects in turn. `solveOn` gets each mesh and the solution on the one before it, which
 * `prolong` makes into a first guess.
 */
export function adapt(
  first: Mesh,
  solveOn: (mesh: Mesh, previous: Field | undefined) => Estimated,
  options: AdaptOptions = {},
): Adapted {
  checkAdaptation(first, options);
  if (typeof solveOn !== "function")
    throw new InputError("adapt expects a mesh, and then a function that solves on it.");
  return asPart(1, () => refineInTurn(first, solveOn, options));
}

function refineInTurn(first: Mesh, solveOn: Parameters<typeof adapt>[1], options: AdaptOptions): Adapted {
  const { tolerance, scale, maxUnknowns = 1_000_000, maxSteps = 200, fraction } = options;
  const history: AdaptStep[] = [];
  let previous: Field | undefined;
  let share = 0;
  for (let mesh = first; ; ) {
    const estimated = asPart(share, () => solveOn(mesh, previous));
    const indicators = indicatorsOf(mesh, estimated);
    const { solution } = estimated;
    const [unknowns, estimate] = [solution.space.dofCount, Math.sqrt(totalOf(indicators))];
    history.push({ cells: mesh.cellCount, unknowns, estimate });
    const state = `${estimate.toPrecision(3)} with ${unknowns} unknowns after ${history.length - 1} refinements`;
    reportProgress({ task: "Adapting", detail: `estimate ${state}` });
    const isAtLimit = unknowns >= maxUnknowns || history.length > maxSteps;
    const goal = (tolerance ?? 0) * scaleAt(solution, scale ?? history[0].estimate);
    if (estimate <= goal || (isAtLimit && tolerance === undefined)) {
      return { mesh, solution, indicators, estimate, history };
    }
    if (isAtLimit) {
      throw new SolveError(
        `adapt did not reach the tolerance ${tolerance}, an estimate of ${goal.toPrecision(3)}: the estimate is ${state}. ` +
          `Raise the tolerance, the degree or ${unknowns >= maxUnknowns ? "maxUnknowns" : "maxSteps"}.`,
      );
    }
    const marked = markDoerfler(indicators, fraction);
    if (isExhausted(mesh, marked)) {
      throw new SolveError(
        `adapt cannot refine further, since the smallest cells are lost in rounding: the estimate is ${state}. ` +
          "Check that the indicators vanish with the cells' size, and that the solution has finite energy.",
      );
    }
    // The meshes grow geometrically, so the last few take most of the time.
    share = 0.4 * Math.max(unknowns / maxUnknowns, (goal / estimate) ** 2, (history.length / maxSteps) ** 2);
    previous = solution;
    mesh = bisect(mesh, marked);
  }
}
