// A periodic mesh joins unknowns component by component, even where it joins its sides by a rotation or a reflection.
// That is right for a list of scalars and wrong for a vector, and a shape does not tell which is meant. Its use does:
// an integrand of vectors keeps its value under the turn only if the components turn too. So integrands are evaluated
// on both sides of each seam, at random values of their fields.

import { evaluateScalars, type Integral, postOrder, type Scalar, type Source, type Terminal } from "@weakform/forms";
import { isSameSource, terminalsOf } from "@weakform/forms/internal";
import type { Mesh, RegionSelector } from "@weakform/mesh";
import { type TurnedSeam, turnedSeams } from "@weakform/mesh/internal";
import { InputError, warn } from "@weakform/runtime";
import { cached, randomStream, range, sizeOf } from "@weakform/runtime/internal";
import type { FunctionSpace, Subspace } from "./function-space.js";

/** Which fields of a vector's shape are turned: none, those whose unknowns the seam does not join, or all. */
type Reading = "none" | "unjoined" | "all";

/** Values that differ by less than this share are the same. */
const SAME = 1e-6;
/** Enough random states to take both branches of a condition. */
const TRIALS = 6;

const REMEDY =
  "Mesh the whole domain, or use components that turn with it, such as radial and tangential ones, as scalar fields.";

/** While a solver works that will check its solution, the turns for which its forms would have been refused. */
let deferred: Set<Float64Array> | undefined;

/** Does some work in which forms of vectors are not refused, and notes the turns for which they would have been. */
export function deferringRefusal<Result>(turns: Set<Float64Array>, work: () => Result): Result {
  const outer = deferred;
  deferred = turns;
  try {
    return work();
  } finally {
    deferred = outer;
  }
}

/** The refusal of a vector that a seam would have to turn. */
export function vectorError(): InputError {
  return new InputError(
    "The sides of this periodic mesh are joined by a rotation or a reflection, which would have to turn the components " +
      `of this vector or tensor field, but they are joined as they are. Only a solution that the turn leaves alone, such as ` +
      `one along its axis, can be found so. ${REMEDY} To show a flux, put it into a DG space.`,
  );
}

const certainSeams = (mesh: Mesh): TurnedSeam[] => turnedSeams(mesh).filter(({ isDoubtful }) => !isDoubtful);

/** The field of a mixed space that holds a flat component, and the first component of that field. */
function fieldOf(space: FunctionSpace, component: number, first = 0): { space: FunctionSpace; first: number } {
  let start = first;
  for (const part of space.subspaces) {
    if (component < start + sizeOf(part.shape)) return fieldOf(part, component, start);
    start += sizeOf(part.shape);
  }
  return { space, first };
}

/** Whether a field may be a vector or a tensor. In a plane, it may have a third axis across that. */
function isSpatial({ shape, mesh: { geometricDimension: axes } }: FunctionSpace): boolean {
  return shape.length > 0 && shape.every((extent) => extent === axes || (extent === 3 && axes === 2));
}

/** Whether a field may be a vector or a tensor whose components a seam joins as they are. */
function isJoined(space: FunctionSpace): boolean {
  const [{ pullback, entityDofs }] = space.leaves[0].dofMap.elements;
  return isSpatial(space) && pullback === "identity" && entityDofs.slice(0, -1).flat(2).length > 0;
}

/** Warns of a new space that is wrong if it holds vectors. Not every use of one shows that it does. */
export function warnOfTurnedVectors(space: FunctionSpace): void {
  if (!isJoined(space) || space.shape[0] !== space.mesh.geometricDimension) return;
  if (turnedSeams(space.mesh).length === 0) return;
  warn(
    `The space ${space} lies on a periodic mesh whose sides are joined by a rotation or a reflection, but its ` +
      "components are joined without being turned. That is wrong for a vector, unless it lies along the axis. " +
      "If they are separate scalars, put them into a mixedSpace, which draws no warning.",
  );
}

/** One entry of a tensor after each of its axes has been turned. Axes beyond those of the mesh stay as they are. */
function turnedEntry(
  turn: Float64Array,
  position: readonly number[],
  entryAt: (position: readonly number[]) => number,
  done = 0,
): number {
  if (done === position.length) return entryAt(position);
  const axes = Math.sqrt(turn.length);
  if (position[done] >= axes) return turnedEntry(turn, position, entryAt, done + 1);
  const termOf = (axis: number): number =>
    turn[position[done] * axes + axis] * turnedEntry(turn, position.with(done, axis), entryAt, done + 1);
  return range(axes).reduce((sum, axis) => sum + termOf(axis), 0);
}

const positionOf = (flat: number, shape: readonly number[]): number[] =>
  shape.map((extent, axis) => Math.floor(flat / sizeOf(shape.slice(axis + 1))) % extent);
const flatOf = (position: readonly number[], shape: readonly number[]): number =>
  shape.reduce((flat, extent, axis) => flat * extent + position[axis], 0);

/**
 * For each field of a space that may be a joined vector or tensor: its first component, and the matrix that gives the change
 * of its components under a turn. The largest entry is 1, so that a narrow sector counts as much as a wide one.
 */
export function changesUnder(whole: FunctionSpace, turn: Float64Array): { first: number; change: number[][] }[] {
  const fields = whole.components.map((_, component) => fieldOf(whole, component));
  const joined = fields.filter(({ space, first }, component) => first === component && isJoined(space));
  return joined.map(({ space: { shape }, first }) => {
    const all = range(sizeOf(shape));
    const turned = (row: number, column: number): number =>
      turnedEntry(turn, positionOf(row, shape), (position) => Number(flatOf(position, shape) === column));
    const change = all.map((row) => all.map((column) => turned(row, column) - Number(row === column)));
    const largest = Math.max(...change.flat().map(Math.abs));
    return { first, change: change.map((row) => row.map((entry) => (largest > SAME ? entry / largest : 0))) };
  });
}

/** Random values of all terminals at a point of a seam, and what they are at its image. */
class State {
  private readonly sources: Source[] = [];
  private readonly values = new Map<string, number>();

  constructor(
    private readonly seam: TurnedSeam,
    private readonly random: () => number,
  ) {}

  here(terminal: Terminal): number {
    const { source, component, derivatives, side, timeDerivative } = terminal;
    if (source.role === "constant") return source.values[component];
    const quantity = source.role === "geometry" && derivatives.length === 0 ? source.quantity : undefined;
    if (quantity === "x") return this.seam.points[0][component];
    if (quantity === "facetNormal" && side === "-") return -this.here({ ...terminal, side: "+" });
    if (!this.sources.some((other) => isSameSource(other, source))) this.sources.push(source);
    const number = this.sources.findIndex((other) => isSameSource(other, source));
    const key = [number, component, side ?? "+", timeDerivative, ...derivatives.toSorted()].join();
    // Small positive values keep roots, logarithms and deformations valid. A normal must point either way.
    return cached(this.values, key, () =>
      quantity === "facetNormal" ? this.random() - 0.5 : 0.05 + 0.3 * this.random(),
    );
  }

  there(terminal: Terminal, reading: Reading): number {
    const { source, component, derivatives } = terminal;
    if (source.role === "constant" || source.role === "time") return this.here(terminal);
    if (source.role === "geometry" && source.quantity === "x" && derivatives.length === 0)
      return this.seam.points[1][component];
    const { shape, first } = turningPart(terminal, reading);
    const entryAt = (position: readonly number[]): number =>
      this.here({ ...terminal, component: first + flatOf(position, shape), derivatives: position.slice(shape.length) });
    return turnedEntry(this.seam.turn, [...positionOf(component - first, shape), ...derivatives], entryAt);
  }
}

/** The components that turn along with that of a terminal. */
function turningPart({ source, component }: Terminal, reading: Reading): { shape: readonly number[]; first: number } {
  const alone = { shape: [], first: component };
  if (source.role === "geometry")
    return /^x$|Normal$/.test(source.quantity) ? { shape: [source.domain.geometricDimension], first: 0 } : alone;
  if (source.role === "constant" || source.role === "time") return alone;
  const { space, first } = fieldOf(source.space as FunctionSpace, component);
  const isMapped = space.leaves[0].dofMap.elements[0].pullback !== "identity";
  const turns = isMapped || reading === "all" || (reading === "unjoined" && !isJoined(space));
  return turns && isSpatial(space) ? { shape: space.shape, first } : alone;
}

function areSame(first: readonly number[], second: readonly number[]): boolean {
  const size = Math.max(...first.map(Math.abs), ...second.map(Math.abs));
  return !first.some((value, k) => Math.abs(value - second[k]) > SAME * size);
}

/** Whether two ways to evaluate something agree in every random state. */
function agree(seam: TurnedSeam, first: (state: State) => number[], second: (state: State) => number[]): boolean {
  const random = randomStream(1);
  return range(TRIALS).every(() => {
    const state = new State(seam, random);
    return areSame(first(state), second(state));
  });
}

/** Means have no value at a point, and Jacobians depend on how the cells are numbered. */
function canBeTested(scalars: readonly Scalar[]): boolean {
  const isJacobian = (node: Scalar): boolean =>
    node.kind === "terminal" && node.source.role === "geometry" && /^jacobian(Inverse)?$/.test(node.source.quantity);
  return !postOrder(scalars).some((node) => node.kind === "mean" || isJacobian(node));
}

/** Refuses an integral that would be wrong at a seam that turns. */
export function checkTurnedIntegral(mesh: Mesh, { integrand, measure }: Integral): void {
  const hasVectorArgument = terminalsOf([integrand]).some(
    ({ source, component }) =>
      source.role === "argument" && isJoined(fieldOf(source.space as FunctionSpace, component).space),
  );
  const isTwoSided = measure.type === "interiorFacet";
  if (!(hasVectorArgument || isTwoSided) || !canBeTested([integrand])) return;
  const region = isTwoSided ? (measure.region as RegionSelector | undefined) : undefined;
  for (const seam of certainSeams(mesh)) {
    const isKept = (reading: Reading, moves: (terminal: Terminal) => boolean): boolean =>
      agree(
        seam,
        (state) => evaluateScalars([integrand], (node) => state.here(node)),
        (state) =>
          evaluateScalars([integrand], (node) => (moves(node) ? state.there(node, reading) : state.here(node))),
      );
    const isKeptWhole = (reading: Reading): boolean => isKept(reading, () => true);
    if (hasVectorArgument && isKeptWhole("all") && !isKeptWhole("none") && !isKeptWhole("unjoined")) {
      if (!deferred) throw vectorError();
      deferred.add(seam.turn);
    }
    if (!isTwoSided) continue;
    const covered = region === undefined ? undefined : new Set(mesh.select(region, mesh.dimension - 1));
    if (covered && !seam.facets.some((facet) => covered.has(facet))) continue;
    // At the seam, one of the two sides lies at the image of the other.
    if ((["none", "unjoined", "all"] as const).some((reading) => isKept(reading, ({ side }) => side === "-"))) continue;
    throw new InputError(
      "This integral combines directions from the two sides of a facet, but some facets are the seam of a periodic " +
        "mesh, whose sides are turned or mirrored against each other. Take each side's vectors against its own normal: " +
        "write (Dn(u)('+') - Dn(u)('-'))*jump(v)/2 for dot(avg(grad(u)), jump(v, n)). Or mesh the whole domain.",
    );
  }
}

/** Refuses values for some components of a space that turn as a vector does, where a seam would not turn them. */
function checkTurnedValues(part: Subspace, valuesAt: (state: State, seam: TurnedSeam, side: 0 | 1) => number[]): void {
  const { whole, firstComponent, components } = part;
  for (const index of components.keys()) {
    const { space, first } = fieldOf(whole, firstComponent + index);
    const end = index + sizeOf(space.shape);
    if (first !== firstComponent + index || end > components.length || !isJoined(space)) continue;
    for (const seam of certainSeams(whole.mesh)) {
      const here = (state: State): number[] => valuesAt(state, seam, 0).slice(index, end);
      const there = (state: State): number[] => valuesAt(state, seam, 1).slice(index, end);
      const turned = (state: State): number[] => {
        const values = here(state);
        const entryAt = (position: readonly number[]): number => values[flatOf(position, space.shape)];
        return values.map((_, flat) => turnedEntry(seam.turn, positionOf(flat, space.shape), entryAt));
      };
      if (!agree(seam, here, there) && agree(seam, turned, there)) throw vectorError();
    }
  }
}

/** That check for the components of an expression. */
export function checkTurnedExpression(part: Subspace, scalars: readonly Scalar[]): void {
  if (!part.whole.mesh.isPeriodic || !canBeTested(scalars)) return;
  checkTurnedValues(part, (state, _, side) =>
    evaluateScalars(scalars, (node) => (side === 0 ? state.here(node) : state.there(node, "unjoined"))),
  );
}

/** That check for a function that writes its values at a point. */
export function checkTurnedFunction(part: Subspace, write: (x: Float64Array, out: Float64Array) => void): void {
  if (!part.whole.mesh.isPeriodic) return;
  checkTurnedValues(part, (_, { points }, side) => {
    const values = new Float64Array(part.components.length);
    write(points[side].slice(), values);
    return [...values];
  });
}
