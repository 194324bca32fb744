import { Dx, type Expression, type Scope } from "@weakform/forms";
import type { LocateOptions, Mesh, PointLocations, RegionSelector } from "@weakform/mesh";
import { locateFromCells } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { cached, checkOptions } from "@weakform/runtime/internal";
import { checkPointwise, type Data, shapedData } from "../data.js";
import { Callback } from "../interpolation/callback.js";
import { anchored, interpolators, type Sampler } from "../interpolation/interpolator.js";
import { cellSets, type EntitySet } from "../paging/entity-set.js";
import { KernelMemory } from "../paging/kernel-memory.js";
import { together } from "../paging/together.js";
import { checkSources, isForeign, MultiMeshValue } from "../points/multi-mesh-value.js";
import { functionSpace } from "../spaces/create.js";
import { Field, field } from "../spaces/field.js";
import { type FunctionSpace, wholeOf } from "../spaces/function-space.js";
import type { TimeOptions } from "../time-options.js";
import { brokenProjection } from "./broken-projection.js";
import { checkedRegions, type DataByRegion, isByRegion } from "./by-region.js";
import { warnOfJumpAcross } from "./interfaces.js";
import { setMeans } from "./means.js";

/** How to interpolate. */
export interface InterpolateOptions extends TimeOptions {
  /** The names that a value given as text may use. */
  readonly scope?: Scope;
  /** Sets only the unknowns of these cells. */
  readonly region?: RegionSelector;
  /** For a value that lies on another mesh: whether a point outside that mesh is an error, or takes the nearest value. */
  readonly outside?: Exclude<LocateOptions["outside"], "mark">;
}

/**
 * Sets a field, or a new one in a space, to the interpolant of a value, which may lie on another mesh.
 * Values by region, such as `{ steel: 210e9, rubber: 1e7 }`, must give each cell exactly one.
 * Each cell sees the value from its inside. Where it jumps at an unknown that cells share, one of them gives it.
 * A `Real` field takes the mean. A failure leaves the field unchanged.
 *
 * @example
 * ```ts
 * import { evaluate, functionSpace, interpolate, unitSquare } from "weakform";
 *
 * const V = functionSpace(unitSquare(4), "Lagrange", 2);
 * const u = interpolate(V, "x[0]*x[1]");
 * interpolate(u, ([x, y]) => x + y); // sets u anew
 * console.log(evaluate(u, [0.3, 0.4])[0].toFixed(2)); // → 0.70
 * ```
 */
export function interpolate(
  target: Field | FunctionSpace,
  value: Data | DataByRegion,
  options: InterpolateOptions = {},
): Field {
  checkOptions("interpolate", options, ["scope", "time", "region", "outside"]);
  const result = target instanceof Field ? target : field(target);
  const { mesh, shape } = result.space;
  const parts = partsOf(mesh, value, options.region);
  const draft = result.clone();
  for (const [region, data] of parts) draft.values = valuesOf(draft, data, { ...options, region });
  const integrands = (): [RegionSelector | undefined, Expression][] =>
    parts.map(([region, data]) => [region, expressionOn(data, shape, mesh, DEGREE_MARGIN, { ...options, region })]);
  setMeans(draft, integrands, options.time);
  result.values = draft.values;
  return result;
}

/** The unknowns of a value's interpolant, where a `Real` field takes the value at one point rather than the mean. */
export function nodalValues(space: FunctionSpace, value: Data | DataByRegion, time?: number): Float64Array {
  const draft = field(space);
  for (const [region, data] of partsOf(space.mesh, value)) draft.values = valuesOf(draft, data, { time, region });
  return draft.values;
}

/** How many degrees above a space's own a function is resolved to, in order to integrate it. */
export const DEGREE_MARGIN = 3;

/**
 * Data as an expression on a mesh, fit for integrals. What cannot be one as it stands goes into a broken space of
 * `degree`: a JavaScript function by interpolation, and what lies on other meshes by projection. That is exact in
 * products with polynomials up to `testDegree`, which may allow a smaller space.
 */
export function expressionOn(
  data: Data,
  shape: readonly number[],
  mesh: Mesh,
  degree: number,
  { testDegree = degree, ...options }: InterpolateOptions & { testDegree?: number },
): Expression {
  const shaped = shapedData(data, shape, mesh, options.scope);
  if (typeof shaped !== "function") {
    return isForeign(shaped, mesh) ? brokenProjection(shaped, mesh, testDegree, options) : anchored(shaped, mesh);
  }
  // The modal basis samples inside the cells, so a jump between cells is kept.
  return interpolate(functionSpace(mesh, "DG", degree, { shape, variant: "orthonormal" }), shaped, options);
}

function partsOf(
  mesh: Mesh,
  value: Data | DataByRegion,
  region?: RegionSelector,
): [RegionSelector | undefined, Data][] {
  if (!isByRegion(value)) return [[region, value]];
  if (region !== undefined) throw new InputError('Values by region take no option "region". Leave it out.');
  return checkedRegions(mesh, value);
}

function valuesOf(target: Field, value: Data, options: InterpolateOptions): Float64Array {
  const { space } = target;
  const data = shapedData(value, space.shape, space.mesh, options.scope);
  if (typeof data === "function")
    return interpolant(target, (sets) => new Callback(data, wholeOf(space), sets), options);
  checkPointwise(data, false);
  const source = isForeign(data, space.mesh) ? foreignSampler(target, data, options) : data;
  return interpolant(target, () => source, options);
}

function interpolant(
  target: Field,
  sourceOn: (sets: readonly EntitySet[]) => Expression | Sampler | Callback,
  { time, region }: InterpolateOptions,
): Float64Array {
  const { mesh } = target.space;
  const sets = cellSets(mesh, region === undefined ? undefined : mesh.select(region, mesh.dimension));
  if (!mesh.ranks.some(sets.length > 0))
    throw new InputError("The region to interpolate in has no cells. A predicate must hold at all vertices of a cell.");
  const values = together(mesh, () => withInterpolant(target, sets, sourceOn(sets), time));
  target.space.ownership.update(values);
  return values;
}

function withInterpolant(
  { space, values: former }: Field,
  sets: readonly EntitySet[],
  source: Expression | Sampler | Callback,
  time: number | undefined,
): Float64Array {
  const memory = new KernelMemory("an interpolation");
  const all = interpolators(memory, wholeOf(space), source, sets);
  if (source instanceof Callback) source.refresh(time);
  memory.refresh(time);

  const values = former.slice();
  const isSet = new Uint8Array(values.length);
  for (const interpolator of all) {
    const { element, copies } = interpolator;
    interpolator.forEachCell(() => {
      for (let dof = 0; dof < element.dofCount; dof++) {
        const first = interpolator.dofOf(dof, 0);
        if (isSet[first] === 1) continue;
        isSet[first] = 1;
        for (const copy of copies) values[first + copy] = interpolator.interpolated(dof, copy);
      }
    });
  }
  return values;
}

/** A dry run lists the points in the order in which they are needed, so that all can be located at once. */
function foreignSampler(target: Field, value: Expression, options: InterpolateOptions): Sampler {
  const { mesh } = target.space;
  checkSources(value, mesh);
  warnOfJumpAcross(value, mesh, options.time);
  const points: number[] = [];
  const cells: number[] = [];
  const record: Sampler = (x, _derivatives, _out, _start, cell) => {
    points.push(...x);
    cells.push(cell);
  };
  interpolant(target, () => record, options);

  const { time, outside } = options;
  const locations = new Map<Mesh, PointLocations>();
  const locationsIn = (source: Mesh): PointLocations =>
    cached(locations, source, () => locateFromCells(source, Float64Array.from(points), mesh, cells, { outside }));
  const samples = new Map<string, Float64Array>();
  const size = value.components.length;
  let point = 0;
  return (_, derivatives, out, start) => {
    for (const [index, directions] of derivatives.entries()) {
      let values = samples.get(directions.join());
      if (!values) {
        const derived = directions.reduce((lower, axis) => Dx(lower, axis), value);
        values = new MultiMeshValue(derived.components, mesh).at(locationsIn, time);
        samples.set(directions.join(), values);
      }
      for (let k = 0; k < size; k++) out[start + index * size + k] = values[point * size + k];
    }
    point++;
  };
}
