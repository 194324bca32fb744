import { type FiniteElement, type TraceConstraint, traceConstraints } from "@weakform/elements";
import { Expression, type Scope } from "@weakform/forms";
import type { Mesh, RegionSelector } from "@weakform/mesh";
import { boundaryFlags } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { cached, checkOptions } from "@weakform/runtime/internal";
import { checkPointwise, type Data, type PointFunction, shapedData } from "../data.js";
import { Callback } from "../interpolation/callback.js";
import { type Interpolator, interpolators } from "../interpolation/interpolator.js";
import { type EntitySet, oneSidedSets } from "../paging/entity-set.js";
import { KernelMemory } from "../paging/kernel-memory.js";
import { selectorParts } from "../paging/measures.js";
import { type FunctionSpace, type Subspace, wholeOf } from "../spaces/function-space.js";
import { bendOf } from "./bend.js";

/** What a Dirichlet condition can say besides its place and value. */
export interface DirichletOptions {
  /** Constrains only this component of a vector, or these indices of a tensor. */
  readonly component?: number | readonly number[];
  /** Imposes the value's normal derivative too, on elements that have unknowns for it. */
  readonly clamped?: boolean;
  /** The names that a value given as text may use. */
  readonly scope?: Scope;
}

/**
 * Receives one equation: the sum of weight × unknown is `value`. The unknowns all lie among `group`,
 * and the facet that gives the equation turns through the angle `bend`.
 */
export type EquationListener = (
  dofs: readonly number[],
  weights: readonly number[],
  value: number,
  group: readonly number[],
  bend: number,
) => void;

/** An essential condition: on a region, a field equals the interpolant of a value. Make one with `dirichlet`. */
export class DirichletCondition {
  /** The value as it was understood. */
  readonly value: Expression | PointFunction;
  readonly clamped: boolean;
  private readonly memory = new KernelMemory("a Dirichlet condition");
  private readonly interpolators: readonly Interpolator[];
  private readonly source: Expression | Callback;

  /** @internal */
  constructor(
    /** The components that it constrains. */
    readonly part: Subspace,
    readonly region: RegionSelector,
    value: Data,
    { clamped = false, scope }: DirichletOptions,
  ) {
    const { mesh } = part.whole;
    this.value = shapedData(value, part.shape, mesh, scope);
    this.clamped = clamped;
    const sets = selectorParts(region).flatMap((selector) => setsOf(mesh, selector));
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
    this.source = typeof this.value === "function" ? new Callback(this.value, part, sets) : this.value;
    this.interpolators = interpolators(this.memory, part, this.source, sets);
    if (!mesh.ranks.some(sets.length > 0))
      throw new InputError(`This Dirichlet condition constrains nothing: ${whyEmpty(region)}.`);
    for (const { element, set } of this.interpolators) checkConstrains(element, set, region);
    this.memory.arena.seal();
  }

  /** @internal Gives the condition's equations at a time, from the present values of what it depends on. */
  forEachEquation(time: number | undefined, listener: EquationListener): void {
    if (this.source instanceof Callback) this.source.refresh(time);
    this.memory.refresh(time);
    for (const interpolator of this.interpolators) {
      const { element, set, copies } = interpolator;
      const byLocal = new Map<number, TraceConstraint[]>();
      const groups = element.entityDofs.flat().flatMap((dofs) => dofs.map(() => dofs));
      const isFacets = set.dimension === set.mesh.dimension - 1;
      const isCurved = isFacets && set.mesh.blocks[set.blocks[0]].degree > 1;
      const numbered = (own: readonly number[], copy: number): number[] =>
        own.map((dof) => interpolator.dofOf(dof, copy));
      interpolator.forEachCell((local) => {
        const { physical } = interpolator;
        const bend = isCurved && physical ? bendOf(element.cell, local, physical) : 0;
        const find = (): TraceConstraint[] =>
          isFacets
            ? traceConstraints(element, local, physical, { clamped: this.clamped })
            : closureConstraints(element, set.dimension, local, this.clamped);
        for (const { dofs, weights } of element.transform ? find() : cached(byLocal, local, find)) {
          for (const copy of copies) {
            let value = 0;
            for (let k = 0; k < dofs.length; k++) value += weights[k] * interpolator.interpolated(dofs[k], copy);
            const numbers = numbered(dofs, copy);
            listener(numbers, weights, value, element.transform ? numbered(groups[dofs[0]], copy) : numbers, bend);
          }
        }
      });
    }
  }
}

/**
 * The condition that a field, or a part of one (`W.sub(0)`), equals `value` on a region. On H(div) and H(curl) spaces
 * the value is the whole vector, of which the normal or the tangential part is imposed.
 */
export function dirichlet(
  space: FunctionSpace | Subspace,
  region: RegionSelector,
  value: Data,
  options: DirichletOptions = {},
): DirichletCondition {
  checkOptions("dirichlet", options, ["component", "clamped", "scope"]);
  const part = [options.component ?? []].flat().reduce((whole, index) => whole.sub(index), wholeOf(space));
  checkOrder(part.whole.mesh, region, value, options.scope);
  return new DirichletCondition(part, region, value, options);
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

/** A name means its facets if it has any. A predicate means boundary facets, or failing those, edges or vertices of the boundary. */
function setsOf(mesh: Mesh, selector: RegionSelector): EntitySet[] {
  const facetDimension = mesh.dimension - 1;
  if (typeof selector !== "function") {
    const named = mesh.regions.filter(
      ({ name, tag }) => name.normalize() === String(selector).normalize() || String(tag) === String(selector),
    );
    const dimensions = named.map(({ dimension }) => dimension);
    const isFacets = dimensions.length === 0 || dimensions.includes(facetDimension) || selector === "boundary";
    const dimension = isFacets ? facetDimension : Math.max(...dimensions);
    return oneSidedSets(mesh, dimension, mesh.select(selector, dimension));
  }
  for (let dimension = facetDimension; dimension >= 0; dimension--) {
    const isOnBoundary = boundaryFlags(mesh, dimension);
    const entities = mesh.select(selector, dimension).filter((entity) => isOnBoundary[entity] === 1);
    if (mesh.ranks.some(entities.length > 0)) return oneSidedSets(mesh, dimension, entities);
  }
  throw new InputError(
    "This Dirichlet condition constrains nothing: its predicate holds at no vertex of the boundary. " +
      "Compare coordinates with a tolerance; for a place inside the mesh, name it with mesh.defineRegion.",
  );
}

function dofsOnClosure({ cell, entityDofs }: FiniteElement, dimension: number, local: number): number[] {
  const corners = cell.entities[dimension][local];
  return cell.entities.flatMap((entities, lower) =>
    entities.flatMap((vertices, index) =>
      vertices.every((vertex) => corners.includes(vertex)) ? entityDofs[lower][index] : [],
    ),
  );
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
