import type { CellType, QuadratureRule } from "@weakform/elements";
import { type ArgumentSource, FormError, type MeasureType, type Scalar, type Source } from "@weakform/forms";
import { withoutOverflow } from "@weakform/forms/internal";
import { InputError, warn } from "@weakform/runtime";
import { blockMeshesAreInUse, range, suggestion } from "@weakform/runtime/internal";
import { SCHEDULES, type Schedule, type Setting } from "./api.js";
import { buildBlockKernel } from "./blocks/block-kernel.js";
import { CompiledKernel, type PagedKernel } from "./compiled-kernel.js";
import { quadratureDegree, reducedDegree } from "./degree.js";
import { buildIntegral, elementWithRule, type Part, ruleFor } from "./integral.js";
import { Lowering } from "./lowering/lowering.js";
import { Plan } from "./plan.js";
import { type Bindings, meanEntityOf, type Specification, specify, structuralKey } from "./specification.js";

/** How to integrate. */
export interface IntegralOptions {
  /** Whether the integral runs over cells, facets or points. */
  readonly type: MeasureType;
  /** The shape of the facets, for an integral over facets. */
  readonly facetType?: CellType;
  /** By default, the degree that is exact for polynomials. */
  readonly degree?: number;
  /** The kind of quadrature rule, as `quadrature` names it. */
  readonly scheme?: string;
  /** Forces one way of computing the element tensor, wherever it fits. By default a cost model picks. */
  readonly schedule?: Schedule;
  /** "whole" by default. */
  readonly part?: Part;
  /** For the parts "steady" and "changing": the fields, constants and time that are expected to change. */
  readonly changing?: readonly Source[];
  /** Whether steady factors are kept in memory, where there are any. By default, if that is faster. */
  readonly storeFactors?: boolean;
  /** For the part "action", into a vector: whether the operand, the result and the arithmetic are in floats. */
  readonly isSingle?: boolean;
  /**
   * Takes short cuts that a preconditioner can check afterwards: the rule that constant data on an affine cell would
   * need and, in single precision, factors that are rounded one by one.
   */
  readonly isEconomical?: boolean;
  /** Makes the entities macro cells, for a vector over cells. Every leaf of the setting then needs its lattice. */
  readonly split?: { readonly cellsPerSide: number; readonly isAffine: boolean };
}

/** A kernel, which many forms of one structure share, and what it stands for in one of them. */
export interface Compilation extends Bindings {
  /** The kernel. */
  readonly compiled: PagedKernel;
  /** For an integral over ordinary cells or facets: compiles the values of some scalars at its quadrature points. */
  readonly atSamePoints?: (scalars: readonly Scalar[]) => Compilation;
}

const MOST_CACHED = 256;
const cache = new Map<string, PagedKernel>();

/** The least recently used kernel makes room, so that memory stays flat however many forms pass. */
function remembered(specification: Specification, options: object, build: () => PagedKernel): PagedKernel {
  const key = structuralKey(specification, options);
  const compiled = cache.get(key) ?? build();
  cache.delete(key);
  cache.set(key, compiled);
  if (cache.size > MOST_CACHED) cache.delete(cache.keys().next().value as string);
  return compiled;
}

/** Compiles the sum of `integrands`, each of which has every argument, into a kernel for its element tensors. */
export function compileIntegral(
  integrands: readonly Scalar[],
  formArguments: readonly ArgumentSource[],
  setting: Setting,
  options: IntegralOptions,
): Compilation {
  const { type, facetType, scheme = "default", schedule = "auto", part = "whole", storeFactors, split } = options;
  if (!SCHEDULES.includes(schedule)) {
    const hint = suggestion(String(schedule), SCHEDULES);
    throw new InputError(`There is no schedule "${schedule}".${hint} The schedules are: ${SCHEDULES.join(", ")}.`);
  }
  const { specification, bindings } = specify(withoutOverflow(integrands), formArguments, setting);
  const isEconomical = options.isEconomical === true;
  const asked = options.degree ?? (type === "cell" ? degreeOfStoredRule(specification) : undefined);
  const full = type === "point" ? 0 : (asked ?? checkedEstimate(integrands, setting, specification));
  const mayReduce = isEconomical && scheme === "default" && !elementWithRule(specification.layouts);
  const degree = mayReduce ? Math.min(full, reducedDegree(integrands, setting)) : full;
  const changingAmong = (sources: readonly Source[]): number[] =>
    range(sources.length).filter((k) => options.changing?.includes(sources[k]));
  const changing = {
    sources: changingAmong(bindings.sources),
    parameters: changingAmong(bindings.parameters.map(({ source }) => source)),
  };
  const isSingle = part === "action" && options.isSingle === true;
  const settled = { type, facetType, degree, scheme, schedule, part, changing, storeFactors, isSingle, isEconomical };
  const build = (): PagedKernel =>
    blockMeshesAreInUse && split
      ? buildBlockKernel(specification, settled, split.cellsPerSide, split.isAffine)
      : buildIntegral(specification, settled);
  const atSamePoints = (scalars: readonly Scalar[]): Compilation => {
    const values = specify(scalars, [], setting);
    const rule = ruleFor(specification, settled);
    const buildSampler = (): PagedKernel => buildValues(values.specification, rule.weights.length, rule);
    return {
      ...values.bindings,
      compiled: remembered(values.specification, { points: [...rule.points] }, buildSampler),
    };
  };
  const compiled = remembered(specification, { ...settled, split }, build);
  return { ...bindings, compiled, atSamePoints: split ? undefined : atSamePoints };
}

/**
 * Compiles a kernel for the values of `components` at `pointCount` reference points of each cell, by point and then by
 * component. With "own" in place of a count, each entity has one point of its own, and its bases are inputs.
 */
export function compileValues(
  components: readonly Scalar[],
  setting: Setting,
  pointCount: number | "own",
): Compilation {
  const { specification, bindings } = specify(withoutOverflow(components), [], setting);
  const entity = meanEntityOf(specification);
  if (entity) throw new FormError(`${entity}_avg has a value only in an integral. Project it onto a space instead.`);
  return {
    ...bindings,
    compiled: remembered(specification, { pointCount }, () => buildValues(specification, pointCount)),
  };
}

/** A field of values at quadrature points brings its own rule, so the integrand's degree need not be estimated. */
function degreeOfStoredRule({ layouts }: Specification): number | undefined {
  const leaves = layouts.flat().flatMap((layout) => layout.leaves);
  return leaves.find(({ element }) => element.family === "Quadrature")?.element.degree;
}

const HIGHEST_ESTIMATE = 120;

function checkedEstimate(integrands: readonly Scalar[], setting: Setting, { layouts }: Specification): number {
  const degree = integrands.reduce((highest, integrand) => Math.max(highest, quadratureDegree(integrand, setting)), 0);
  const elements = layouts.flat().flatMap(({ leaves }) => leaves.map(({ element }) => element));
  const elementDegree = Math.max(1, ...elements.map((element) => element.polynomialDegree));
  const finding = `The estimated quadrature degree of this integral is ${degree}, for elements of degree ${elementDegree}.`;
  const remedy = `Give the degree in the measure, as in dx(degree=${2 * elementDegree + 2}).`;
  if (degree > HIGHEST_ESTIMATE) throw new FormError(`${finding} The limit is ${HIGHEST_ESTIMATE}. ${remedy}`);
  if (degree > Math.max(30, 10 * elementDegree)) warn(`${finding} That is slow. ${remedy}`);
  return degree;
}

function buildValues(specification: Specification, pointCount: number | "own", given?: QuadratureRule): CompiledKernel {
  const { graph, inputs, roots } = new Lowering(specification, pointCount === "own");
  const count = pointCount === "own" ? 1 : pointCount;
  const plan = new Plan(graph, inputs, { pointCount: count });
  const nodes = roots.map((root) => root.coefficient());
  const firstRows = nodes.map((node) => plan.pointwise.rowsOf([node]));
  const rows = Int32Array.from(
    range(count).flatMap((point) => nodes.map(({ varies }, k) => firstRows[k] + (varies ? point : 0))),
  );
  const rule = given ?? { points: new Float64Array(), weights: new Float64Array(count) };
  return new CompiledKernel(
    plan,
    { links: [], denseRows: () => rows },
    { cells: specification.cells, slots: [], rule, cost: plan.costOf(nodes), reports: [] },
  );
}
