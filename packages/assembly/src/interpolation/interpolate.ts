import { Dx, type Expression, type Scope } from "@weakform/forms";
import type { LocateOptions, Mesh, RegionSelector } from "@weakform/mesh";
import { checkMesh } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { checkPointwise, type Data, shapedData } from "../data.js";
import { cellSets, type EntitySet } from "../paging/entity-set.js";
import { KernelMemory } from "../paging/kernel-memory.js";
import { together } from "../paging/together.js";
import { evaluate } from "../points/evaluate.js";
import { Field, field } from "../spaces/field.js";
import { type FunctionSpace, wholeOf } from "../spaces/function-space.js";
import type { TimeOptions } from "../time-options.js";
import { checkedRegions, type DataByRegion, isByRegion } from "./by-region.js";
import { Callback } from "./callback.js";
import { interpolators, type Sampler } from "./interpolator.js";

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
 * Where the value jumps at an unknown that cells share, one of them gives it. A failure leaves the field unchanged.
 */
export function interpolate(
  target: Field | FunctionSpace,
  value: Data | DataByRegion,
  options: InterpolateOptions = {},
): Field {
  checkOptions("interpolate", options, ["scope", "time", "region", "outside"]);
  const result = target instanceof Field ? target : field(target);
  result.values = isByRegion(value) ? valuesByRegion(result, value, options) : valuesOf(result, value, options);
  return result;
}

function valuesByRegion(target: Field, values: DataByRegion, options: InterpolateOptions): Float64Array {
  if (options.region !== undefined) throw new InputError('Values by region take no option "region". Leave it out.');
  const draft = target.clone();
  for (const [region, value] of checkedRegions(target.space.mesh, values)) {
    draft.values = valuesOf(draft, value, { ...options, region });
  }
  return draft.values;
}

function valuesOf(target: Field, value: Data, options: InterpolateOptions): Float64Array {
  const { space } = target;
  const data = shapedData(value, space.shape, space.mesh, options.scope);
  if (typeof data === "function")
    return interpolant(target, (sets) => new Callback(data, wholeOf(space), sets), options);
  checkPointwise(data, false);
  const isForeign = data.domains.some((domain) => domain !== space.mesh);
  const source = isForeign ? foreignSampler(target, data, options) : data;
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
  const [mesh] = value.domains as Mesh[];
  checkMesh("Interpolation onto another mesh", mesh);
  if (mesh.geometricDimension !== target.space.mesh.geometricDimension) {
    const dimensions = [mesh, target.space.mesh].map(({ geometricDimension }) => geometricDimension);
    throw new InputError(
      `The value's mesh lies in ${dimensions[0]} dimensions, but the target's lies in ${dimensions[1]}.`,
    );
  }
  const points: number[] = [];
  const samples = new Map<string, Float64Array>();
  const record: Sampler = (x) => points.push(...x);
  interpolant(target, () => record, options);

  const { time, outside } = options;
  const size = value.components.length;
  let point = 0;
  return (_, derivatives, out, start) => {
    for (const [index, directions] of derivatives.entries()) {
      let values = samples.get(directions.join());
      if (!values) {
        const derived = directions.reduce((lower, axis) => Dx(lower, axis), value);
        values = evaluate(derived, Float64Array.from(points), { time, outside });
        samples.set(directions.join(), values);
      }
      for (let k = 0; k < size; k++) out[start + index * size + k] = values[point * size + k];
    }
    point++;
  };
}
