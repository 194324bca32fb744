import { quadrature } from "@weakform/elements";
import { type Expression, expression } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import { InputError, SolveError, warn } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { asExpression, type Formula } from "../data.js";
import { type EvaluateOptions, evaluate } from "../points/evaluate.js";
import { variationOf } from "../points/variation.js";

/** A piece is done once halving it changes the integral by less than this share of the largest value times the length. */
const TOLERANCE = 1e-11;
const RULE_DEGREE = 9;
const MOST_HALVINGS = 50;
/** How many pieces may be unsettled at once, besides a few for each cell on the path. */
const SPARE_PIECES = 1000;
/** The two sides of a path are sampled this share of a cell's width away from it. */
const ASIDE = 1e-5;
/** A difference between the sides draws a warning above this share of the largest value times the length. */
const NOTABLE = 1e-2;

type Piece = readonly [from: readonly number[], to: readonly number[]];

/**
 * The integral of a field or a formula by arc length, by component, along straight lines through some points. The path
 * may cross the cells in any way.
 */
export function lineIntegral(
  formula: Formula,
  path: readonly (readonly number[])[],
  options: EvaluateOptions = {},
): Float64Array {
  checkOptions("lineIntegral", options, ["scope", "outside", "tolerance", "time"]);
  const { scope, ...placing } = options;
  const value = asExpression(formula, undefined, scope);
  checkPath(path, value.domains[0]?.geometricDimension ?? path?.[0]?.length);
  const whole = path.slice(1).map((to, k): Piece => [path[k], to]);
  const length = whole.reduce((sum, piece) => sum + lengthOf(piece), 0);
  const total = new Float64Array(value.components.length);
  const settled: { piece: Piece; width: number }[] = [];
  let [pieces, largest, mostPieces] = [whole, 0, SPARE_PIECES + whole.length];
  for (let halvings = 0; pieces.length > 0; halvings++) {
    if (halvings > MOST_HALVINGS || pieces.length > mostPieces) {
      throw new SolveError(
        "The line integral does not settle. The integrand may be singular, or jump between the cells that the path runs along.",
      );
    }
    const { integrals, peak } = integralsOver(
      pieces.flatMap((piece) => [piece, ...halves(piece)]),
      value,
      placing,
    );
    const widths = narrowestCells(pieces, value.domains[0] as Mesh, placing);
    // Values that keep growing within a cell, as at a pole, must not loosen the tolerance.
    if (halvings === 0 || pieces.some((piece, index) => 2 * lengthOf(piece) > widths[index])) {
      largest = Math.max(largest, peak);
      mostPieces = Math.max(mostPieces, SPARE_PIECES + 4 * pieces.length);
    }
    pieces = pieces.flatMap((piece, index) => {
      const [coarse, first, second] = integrals.slice(3 * index, 3 * index + 3);
      const isOff = coarse.some((own, k) => Math.abs(first[k] + second[k] - own) > TOLERANCE * largest * length);
      // A piece that spans several cells could pass over a feature between its points.
      if (isOff || lengthOf(piece) > widths[index]) return halves(piece);
      for (let k = 0; k < total.length; k++) total[k] += first[k] + second[k];
      settled.push({ piece, width: widths[index] });
      return [];
    });
  }
  const doubt = differenceOfSides(settled, value, placing);
  if (doubt > NOTABLE * largest * length) {
    warn(
      "The path of this line integral runs between cells across which the integrand jumps, and the integrals on its two " +
        `sides differ by up to ${Number(doubt.toPrecision(2))}. Move the path slightly to one side, or integrate over ` +
        "the facets with dS, which can choose a side.",
    );
  }
  return total;
}

/** The integral of the size of a value's jump across a path, from one point of each piece. */
function differenceOfSides(
  settled: readonly { piece: Piece; width: number }[],
  value: Expression,
  { time }: EvaluateOptions,
): number {
  const mesh = value.domains[0] as Mesh;
  if (mesh.dimension < 2 || variationOf(value, mesh).isContinuous) return 0;
  // Neither the point on the piece nor the direction aside is one that a grid follows.
  const places = settled.flatMap(({ piece, width }) =>
    [-1, 1].map((side) => along(piece, Math.SQRT1_2).map((x, axis) => x + side * ASIDE * width * (-Math.E) ** -axis)),
  );
  const values = evaluate(value, places, { time, outside: "mark" });
  const size = value.components.length;
  return settled.reduce((sum, { piece }, index) => {
    const first = 2 * index * size;
    const jumps = values.subarray(first, first + size).map((own, k) => Math.abs(own - values[first + size + k]));
    return sum + lengthOf(piece) * (Math.max(...jumps) || 0);
  }, 0);
}

function checkPath(path: readonly (readonly number[])[], axes: number): void {
  const isPoint = (point: readonly number[]): boolean =>
    point?.length === axes && Array.from(point).every(Number.isFinite);
  if (Array.isArray(path) && path.length >= 2 && path.every(isPoint)) return;
  throw new InputError(
    `lineIntegral expects a list of two or more points of ${axes} coordinates each, but got ${JSON.stringify(path)}.`,
  );
}

function lengthOf([from, to]: Piece): number {
  return Math.hypot(...Array.from(from, (x, axis) => to[axis] - x));
}

function along([from, to]: Piece, share: number): number[] {
  return Array.from(from, (x, axis) => (1 - share) * x + share * to[axis]);
}

function halves(piece: Piece): Piece[] {
  const middle = along(piece, 0.5);
  return [
    [piece[0], middle],
    [middle, piece[1]],
  ];
}

/** By a rule that holds the ends, so that no jump near one goes unseen. `peak` is the largest size of a value. */
function integralsOver(
  pieces: readonly Piece[],
  value: Expression,
  options: EvaluateOptions,
): { integrals: number[][]; peak: number } {
  const { points, weights } = quadrature("interval", RULE_DEGREE, { scheme: "lobatto" });
  const size = value.components.length;
  const places = pieces.flatMap((piece) => Array.from(points, (share) => along(piece, share)));
  const values = evaluate(value, places, options);
  const integrals = pieces.map((piece, index) =>
    Array.from({ length: size }, (_, k) => {
      const first = index * weights.length * size + k;
      return lengthOf(piece) * weights.reduce((sum, weight, point) => sum + weight * values[first + point * size], 0);
    }),
  );
  return { integrals, peak: values.reduce((most, own) => Math.max(most, Math.abs(own)), 0) };
}

/** For each piece, the least width among the cells at its ends and its middle. */
function narrowestCells(pieces: readonly Piece[], mesh: Mesh, options: EvaluateOptions): number[] {
  const places = pieces.flatMap((piece) => [0, 0.5, 1].map((share) => along(piece, share)));
  const widths = evaluate(expression("CellVolume()/h**(d - 1)", { mesh, d: mesh.dimension }), places, options);
  return pieces.map((_, index) => Math.min(...widths.subarray(3 * index, 3 * index + 3)));
}
