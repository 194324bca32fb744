import { type FiniteElement, type TraceConstraint, traceConstraints } from "@weakform/elements";
import { Expression, expression, type Scope } from "@weakform/forms";
import type { Mesh, RegionSelector } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { checkChoice, checkOptions, makeLongLived } from "@weakform/runtime/internal";
import { asExpression, checkPointwise, type Data, type PointFunction, shapedData } from "../data.js";
import { Callback } from "../interpolation/callback.js";
import { type Interpolator, interpolators } from "../interpolation/interpolator.js";
import type { EntitySet } from "../paging/entity-set.js";
import { KernelMemory } from "../paging/kernel-memory.js";
import { selectorParts } from "../paging/measures.js";
import { type FunctionSpace, type Subspace, wholeOf } from "../spaces/function-space.js";
import type { EquationSink } from "./api.js";
import { bendOf } from "./bend.js";
import { dofsOnClosure, placesOf } from "./places.js";
import { warnOfRoundedPolygon } from "./rounded-polygon.js";
import { checkWall, emitWalls, isOwnTrace, type WallPart } from "./wall-condition.js";

/** What a Dirichlet condition can say besides its place and value. */
export interface DirichletOptions {
  /**
   * Constrains only one or several components of a vector, or the entry of a tensor that has these indices. "normal" and
   * "tangential" constrain that part of a vector, on any plane or curved boundary.
   */
  readonly component?: number | readonly number[] | "normal" | "tangential";
  /** Imposes the value's normal derivative too, on elements that have unknowns for it. */
  readonly clamped?: boolean;
  /** The names that a value given as text may use. */
  readonly scope?: Scope;
}

/** An essential condition: on a region, a field equals the interpolant of a value. Make one with `dirichlet`. */
export class DirichletCondition {
  /** The value as it was understood. */
  readonly value: Expression | PointFunction;
  /** Whether it fixes the normal derivative too. */
  readonly clamped: boolean;
  private readonly memory = new KernelMemory("a Dirichlet condition");
  private readonly interpolators: readonly Interpolator[];
  private readonly source: Expression | Callback;
  /** Given if a part of the vector is meant that has no unknowns of its own. */
  private readonly wall: { readonly kind: WallPart; readonly isScalar: boolean } | undefined;

  /** @internal */
  constructor(
    /** The components that it constrains. */
    readonly part: Subspace,
    /** Where it acts. */
    readonly region: RegionSelector,
    value: Data,
    { clamped = false, scope, component }: DirichletOptions,
  ) {
    const { mesh } = part.whole;
    const kind = component === "normal" || component === "tangential" ? component : undefined;
    const isWall = kind !== undefined && !isOwnTrace(part, kind);
    const given = typeof value === "function" ? value : asExpression(value, mesh, scope);
    const isScalar = kind === "normal" && (typeof given === "function" || given.shape.length === 0);
    const read = isWall && isScalar ? part.sub(0) : part;
    this.wall = isWall ? { kind, isScalar } : undefined;
    this.value = shapedData(isScalar && !isWall ? alongNormal(given, mesh) : given, read.shape, mesh);
    this.clamped = clamped;
    const sets = selectorParts(region).flatMap((selector) => placesOf(part, selector, isWall));
    if (isWall) checkWall(sets, part, kind);
    if (typeof this.value !== "function") {
      checkPointwise(
        this.value,
        sets.every((set) => set.dimension === mesh.dimension - 1),
      );
      if (this.value.domains.some((domain) => domain !== mesh)) {
        throw new InputError(
          "The value of a Dirichlet condition lies on another mesh. Interpolate it onto this one first.",
        );
      }
    }
    this.source = typeof this.value === "function" ? new Callback(this.value, read, sets) : this.value;
    this.interpolators = interpolators(this.memory, read, this.source, sets);
    if (!mesh.ranks.some(sets.length > 0))
      throw new InputError(`This Dirichlet condition constrains nothing: ${whyEmpty(region)}.`);
    for (const { element, set } of this.interpolators) checkConstrains(element, set, region);
    for (const { element, set } of clamped ? [] : this.interpolators) warnOfRoundedPolygon(element, set);
    this.memory.arena.seal();
  }

  /** @internal Whether it may tie the components of a vector together, as on a slanted wall. */
  get mayTieComponents(): boolean {
    return this.wall !== undefined;
  }

  /** @internal Gives the condition's equations at a time, from the present values of what it depends on. */
  emit(sink: EquationSink, time: number | undefined): void {
    if (this.source instanceof Callback) this.source.refresh(time);
    this.memory.refresh(time);
    const isZero =
      typeof this.value !== "function" &&
      this.value.components.every((part) => part.kind === "number" && part.value === 0);
    for (const interpolator of this.interpolators) {
      if (this.wall) emitWalls(sink, interpolator, this.part, this.wall.kind, this.wall.isScalar);
      else emitTraces(sink, interpolator, this.clamped, isZero);
    }
  }
}

/** Gives the equations that make the field's trace on each entity of a set that of the interpolant. */
function emitTraces(sink: EquationSink, interpolator: Interpolator, clamped: boolean, isZero: boolean): void {
  const { element, set, copies } = interpolator;
  const byLocal: TraceConstraint[][] = [];
  const groups = element.entityDofs.flat().flatMap((dofs) => dofs.map(() => dofs));
  const isFacets = set.dimension === set.mesh.dimension - 1;
  const isCurved = isFacets && set.mesh.blocks[set.blocks[0]].degree > 1;
  const numbered = (own: readonly number[], copy: number): number[] => own.map((dof) => interpolator.dofOf(dof, copy));
  const find = (local: number): TraceConstraint[] =>
    isFacets
      ? traceConstraints(element, local, interpolator.physical, { clamped })
      : closureConstraints(element, set.dimension, local, clamped);
  const emit = ({ dofs, weights }: TraceConstraint, bend: number): void => {
    const group = element.transform ? groups[dofs[0]] : dofs;
    for (let index = 0; index < copies.length; index++) {
      const copy = copies[index];
      let value = 0;
      for (let k = 0; k < dofs.length && !isZero; k++) value += weights[k] * interpolator.interpolated(dofs[k], copy);
      if (group.length === 1) sink.fix(interpolator.dofOf(dofs[0], copy), value / weights[0]);
      else sink.local({ dofs: numbered(dofs, copy), weights, value }, numbered(group, copy), bend);
    }
  };
  interpolator.forEachCell((local) => {
    const { physical } = interpolator;
    const bend = isCurved && physical ? bendOf(element.cell, local, physical) : 0;
    const constraints = element.transform ? find(local) : (byLocal[local] ?? find(local));
    byLocal[local] = constraints;
    for (let index = 0; index < constraints.length; index++) emit(constraints[index], bend);
  });
}

/** The vector that has a given normal part. */
function alongNormal(value: Expression | PointFunction, mesh: Mesh): Expression {
  if (typeof value !== "function") return expression("value*n", { value }, mesh);
  throw new InputError(
    "On an H(div) space, a JavaScript function must give the whole vector. Leave out the option component.",
  );
}

/**
 * The condition that a field, or a part of one (`W.sub(0)`), equals `value` on a region. On H(div) and H(curl) spaces
 * the value is the whole vector, of which the normal or the tangential part is imposed.
 *
 * @example
 * ```ts
 * import { dirichlet, evaluate, field, form, functionSpace, solve, testFunction, unitSquare } from "weakform";
 *
 * const V = functionSpace(unitSquare(4), "Lagrange", 1);
 * const u = field(V);
 * const F = form("inner(grad(u), grad(v))*dx", { u, v: testFunction(V) });
 * solve(F, u, { dirichlet: [dirichlet(V, "left", 100), dirichlet(V, "right", 20)] });
 * console.log(evaluate(u, [0.5, 0.5])[0].toFixed(1)); // → 60.0
 * ```
 */
export function dirichlet(
  space: FunctionSpace | Subspace,
  region: RegionSelector,
  value: Data,
  options: DirichletOptions = {},
): DirichletCondition {
  checkOptions("dirichlet", options, ["component", "clamped", "scope"]);
  const part = componentOf(space, options.component ?? []);
  checkOrder(part.whole.mesh, region, value, options.scope);
  return makeLongLived(() => new DirichletCondition(part, region, value, options));
}

/** The part of a space that the option `component` names. A list means several components of a vector, and otherwise the indices that lead to one entry. */
export function componentOf(
  space: FunctionSpace | Subspace,
  component: NonNullable<DirichletOptions["component"]>,
): Subspace {
  const whole = wholeOf(space);
  if (component === "normal" || component === "tangential") {
    isOwnTrace(whole, component);
    return whole;
  }
  const indices = [component].flat();
  const isMixed = (whole.space?.subspaces.length ?? 0) > 0;
  if (!isMixed && typeof component === "string")
    checkChoice("A component that is no index", component, ["normal", "tangential"]);
  if (whole.shape.length === 1 && !isMixed && indices.length > 1) return whole.pick(indices);
  return indices.reduce((part, index) => part.sub(index), whole);
}

/** Other libraries take the value first. */
function checkOrder(mesh: Mesh, region: unknown, value: unknown, scope: Scope = {}): void {
  const names = ["boundary", "on_boundary", ...mesh.regions.map(({ name }) => name)];
  // A single letter may be a predefined name, such as t, and digits are a number.
  const isRegionName = typeof value === "string" && /^\D./.test(value) && names.includes(value) && !(value in scope);
  if (!(region instanceof Expression) && !(isRegionName && typeof region !== "string")) return;
  throw new InputError('dirichlet expects the region and then the value, as in dirichlet(V, "boundary", 0).');
}

function whyEmpty(region: RegionSelector): string {
  const parts = selectorParts(region);
  if (parts.length === 0) return "its list of regions is empty";
  return parts.includes("boundary") ? "the mesh is closed or periodic, and has no boundary" : "its region is empty";
}

/** In a cell every unknown is fixed; at a vertex the value is, and if clamped the gradient. */
function closureConstraints(
  element: FiniteElement,
  dimension: number,
  local: number,
  clamped: boolean,
): TraceConstraint[] {
  const orderOf = (dof: number): number =>
    Math.max(
      ...element.functionals[dof].terms.map(({ derivative }) => derivative.reduce((sum, count) => sum + count, 0)),
    );
  const dofs = dofsOnClosure(element, dimension, local);
  const hasDerivatives = dofs.some((dof) => orderOf(dof) > 0);
  const isCell = dimension === element.cell.dimension;
  if (!isCell && (hasDerivatives ? dimension > 0 : clamped)) {
    const what = clamped && !hasDerivatives ? "be clamped there" : "be constrained along a line in three dimensions";
    throw new InputError(`The ${element.family} element cannot ${what}. Put the condition on facets.`);
  }
  return dofs
    .filter((dof) => isCell || orderOf(dof) <= (clamped ? 1 : 0))
    .map((dof) => ({ dofs: [dof], weights: [1] }));
}

function checkConstrains(element: FiniteElement, { dimension, runs }: EntitySet, region: RegionSelector): void {
  if (runs.some(({ local }) => dofsOnClosure(element, dimension, local).length > 0)) return;
  const place = typeof region === "function" ? "there" : `on ${JSON.stringify(region)}`;
  throw new InputError(
    `This Dirichlet condition constrains nothing: ${element.family} elements of degree ${element.degree} have no ` +
      `unknowns ${place}. Impose the condition weakly, by a term over ds.`,
  );
}
