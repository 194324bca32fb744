import { checkOptions } from "@weakform/runtime/internal";
import { type Domain, isDomain } from "../domain.js";
import { FormError } from "../errors.js";
import { describe } from "../expression/operands.js";
import { limits } from "../limits.js";
import { inspect } from "../scalar/print.js";

/** What an integral runs over. */
export type MeasureType = "cell" | "exteriorFacet" | "interiorFacet" | "point";

/** Picks a part of a mesh: a name, a tag, a predicate or a list of them. The assembler resolves it. */
export type RegionSelector = string | number | ((...point: never[]) => unknown) | readonly RegionSelector[];

/** What a call of a measure can set. */
export interface MeasureOptions {
  /** The cells, facets or vertices to integrate over. By default, all that the measure can take. */
  readonly region?: RegionSelector;
  /** The degree of the quadrature rule, in place of the estimate. */
  readonly degree?: number;
  /** The name of the quadrature rule. */
  readonly scheme?: "default" | "gauss" | "lobatto" | "GLL" | "vertex" | (string & {});
  /** For `dS`: the region of cells on the "+" side. */
  readonly plus?: RegionSelector;
  /** For `dP`: a point, or a list of points. */
  readonly at?: readonly number[] | readonly (readonly number[])[];
  /** The mesh, for an integrand that does not tell it. */
  readonly domain?: Domain;
  /** UFL's way to give the degree and the scheme. */
  readonly metadata?: {
    readonly quadrature_degree?: number;
    readonly quadrature_rule?: string;
    readonly quadrature_scheme?: string;
  };
}

/** What a measure integrates over, and by which rule. */
interface MeasureData extends Omit<MeasureOptions, "metadata" | "at"> {
  /** Whether it runs over cells, boundary facets, interior facets or points. */
  readonly type: MeasureType;
  /** For `dP`: the points. */
  readonly at?: readonly (readonly number[])[];
}

/** Where and how to integrate. It is immutable: a call, such as `dx("steel", { degree: 4 })`, makes another. */
export interface Measure extends MeasureData {
  /** The same measure with further options. */
  (options?: MeasureOptions): Measure;
  /** The measure on a region or a mesh. */
  (region: RegionSelector | Domain, options?: MeasureOptions): Measure;
}

/** Several measures for one integrand, as in `f*(ds(1) + ds(2))`. */
export class MeasureSum {
  /** The measures that are added. */
  readonly measures: readonly Measure[];

  constructor(measures: readonly Measure[]) {
    if (measures.length > limits.integrals) throw new FormError(`A sum can have ${limits.integrals} measures at most.`);
    this.measures = measures;
  }

  /** The sum as text. */
  toString(): string {
    return this.measures.join(" + ");
  }
}

/** The usual name of each type of measure. */
export const measureNames = { cell: "dx", exteriorFacet: "ds", interiorFacet: "dS", point: "dP" } as const;

const brand = Symbol("measure");

/** Whether a value is a measure. */
export function isMeasure(value: unknown): value is Measure {
  return typeof value === "function" && brand in value;
}

function createMeasure(data: MeasureData): Measure {
  const call = (...given: unknown[]): Measure => createMeasure(refine(data, optionsOfCall(data.type, given)));
  const print = (): string => printMeasure(data);
  Object.defineProperties(call, { [brand]: { value: true }, [inspect]: { value: print }, toString: { value: print } });
  return Object.freeze(Object.assign(call, data));
}

function isPlainObject(value: unknown): boolean {
  return typeof value === "object" && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

function optionsOfCall(type: MeasureType, given: readonly unknown[]): MeasureOptions {
  const name = measureNames[type];
  const values = given.filter((value) => value !== undefined);
  const last = values.at(-1);
  const hasOptions = isPlainObject(last) && !isDomain(last);
  const options = hasOptions ? (values.pop() as MeasureOptions) : {};
  const special = { cell: [], exteriorFacet: [], interiorFacet: ["plus"], point: ["at"] }[type];
  checkOptions(name, options, ["region", "degree", "scheme", "domain", "metadata", ...special]);
  const domain = isDomain(values.at(-1)) ? (values.pop() as Domain) : options.domain;
  if (values.length > (options.region === undefined ? 1 : 0)) {
    throw new FormError(`${name} takes one region. Give several as a list: ${name}(["a", "b"]).`);
  }
  return { ...options, domain, region: values.length > 0 ? (values[0] as RegionSelector) : options.region };
}

function refine(data: MeasureData, options: MeasureOptions): MeasureData {
  const { metadata = {}, domain } = options;
  if (!isPlainObject(metadata)) {
    throw new FormError(`Expected metadata such as {"quadrature_degree": 4}, but got ${describe(metadata)}.`);
  }
  checkOptions("metadata", metadata, ["quadrature_degree", "quadrature_rule", "quadrature_scheme"]);
  const degree = options.degree ?? metadata.quadrature_degree;
  const scheme = options.scheme ?? metadata.quadrature_rule ?? metadata.quadrature_scheme;
  if (degree !== undefined && !(Number.isInteger(degree) && degree >= 0)) {
    throw new FormError(`A quadrature degree must be a whole number from 0 up, but got ${describe(degree)}.`);
  }
  if (scheme !== undefined && typeof scheme !== "string") {
    throw new FormError(`A quadrature scheme must be a name in quotes, but got ${describe(scheme)}.`);
  }
  if (domain !== undefined && !isDomain(domain)) {
    throw new FormError(`The domain of a measure must be a mesh, but got ${describe(domain)}.`);
  }
  const region = options.region === undefined ? undefined : checkedRegion(options.region);
  const plus = options.plus === undefined ? undefined : checkedRegion(options.plus);
  const at = options.at === undefined ? undefined : checkedPoints(options.at);
  const changes = Object.entries({ region, degree, scheme, plus, at, domain });
  const refined = { ...data, ...Object.fromEntries(changes.filter(([, value]) => value !== undefined)) };
  if (refined.region === "everywhere") delete refined.region;
  if (refined.region !== undefined && refined.at !== undefined) {
    throw new FormError("dP takes either a region or points, but got both.");
  }
  return refined;
}

function checkedRegion(region: RegionSelector): RegionSelector {
  const members: unknown[] = Array.isArray(region) ? region.flat() : [region];
  const isSelector = (member: unknown): boolean =>
    typeof member === "string" || Number.isInteger(member) || (typeof member === "function" && !isMeasure(member));
  if (members.length === 0 || !members.every(isSelector)) {
    const odd = members.find((member) => !isSelector(member)) ?? region;
    throw new FormError(
      `A region is a name in quotes, a tag, a predicate or a list of them, but got ${describe(odd)}.`,
    );
  }
  return Array.isArray(region) ? Object.freeze(members as RegionSelector[]) : region;
}

function checkedPoints(at: unknown): number[][] {
  const points: unknown[] = Array.isArray(at) && Array.isArray(at[0]) ? at : [at];
  return points.map((point) => {
    if (Array.isArray(point) && point.length > 0 && point.every(Number.isFinite)) return [...point];
    throw new FormError(`"at" expects a point such as [0.3, 0.2], or a list of points, but got ${describe(point)}.`);
  });
}

function printMeasure({ type, region, degree, scheme, plus, at }: MeasureData): string {
  const show = (value: unknown): string =>
    JSON.stringify(value, (_, member) => (typeof member === "function" ? "<predicate>" : member));
  const settings = Object.entries({ degree, scheme, plus, at }).filter(([, value]) => value !== undefined);
  const parts = settings.map(([key, value]) => `${key}=${show(value)}`);
  if (region !== undefined) parts.unshift(show(region));
  return parts.length === 0 ? measureNames[type] : `${measureNames[type]}(${parts.join(", ")})`;
}

/** Integration over cells. */
export const dx: Measure = createMeasure({ type: "cell" });

/** Integration over the facets of the boundary. */
export const ds: Measure = createMeasure({ type: "exteriorFacet" });

/** Integration over interior facets. */
export const dS: Measure = createMeasure({ type: "interiorFacet" });

/** The sum of values at points. */
export const dP: Measure = createMeasure({ type: "point" });
