import { compileIntegral, type IntegralOptions, type Part, type Schedule } from "@weakform/compiler";
import { Form, FormError, type Integral, type Measure } from "@weakform/forms";
import { checkHomogeneous } from "@weakform/forms/internal";
import type { Mesh } from "@weakform/mesh";
import { checkMeshOrPart } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { blockMeshesAreInUse, cached } from "@weakform/runtime/internal";
import { macroSets } from "../block-meshes/macro-sets.js";
import type { TracedCompilation } from "../paging/bound-kernel.js";
import { type EntitySet, settingOf } from "../paging/entity-set.js";
import { entitySetsOf } from "../paging/measures.js";
import { together } from "../paging/together.js";
import { checkTurnedIntegral } from "../spaces/turned-joins.js";

/** How to compile a form. */
export interface AssemblerOptions {
  /** Forces one way of computing element tensors, wherever it fits. By default a cost model picks. */
  readonly schedule?: Schedule;
}

/** The kernel of the integrals that share a measure, on one set of entities. */
export interface CompiledIntegral {
  readonly compilation: TracedCompilation;
  readonly set: EntitySet;
  readonly part: Part;
}

/** How to compile a form's integrals. */
export interface CompileOptions
  extends Pick<IntegralOptions, "schedule" | "changing" | "storeFactors" | "isSingle" | "isEconomical"> {
  /** Whether the results go into a vector, so that cell integrals on a block mesh can go by macro cells. */
  readonly inBlocks?: boolean;
  /** Given if integrals over cells are to visit only these. */
  readonly sample?: Int32Array;
}

const RANK_NAMES = ["a functional", "a linear form", "a bilinear form"];
const ASSEMBLERS = ["assembleScalar", "assembleVector", "assembleMatrix"];

/** Refuses anything but a form of the given rank. */
export function checkRank(form: Form, rank: number): void {
  if (!(form instanceof Form)) throw new InputError('Expected a form, as made by form("u*v*dx", { u, v }).');
  if (form.rank === rank) return;
  const remedy = `Use ${ASSEMBLERS[form.rank] ?? "elementTensors"} for it.`;
  throw new InputError(
    `Expected ${RANK_NAMES[rank]}, but got ${RANK_NAMES[form.rank] ?? `a form of rank ${form.rank}`}. ${remedy}`,
  );
}

/** Compiles each of the given parts of each of a form's integrals. */
export function compileIntegrals(
  form: Form,
  parts: readonly Part[],
  { inBlocks, sample, ...options }: CompileOptions,
): CompiledIntegral[] {
  checkHomogeneous(form);
  checkMeshOrPart("Assembly", form.domain);
  const mesh = form.domain as Mesh;
  const predicates: unknown[] = [];
  const numberPredicates = (_: string, value: unknown): unknown => {
    if (typeof value !== "function") return value;
    if (!predicates.includes(value)) predicates.push(value);
    return { predicate: predicates.indexOf(value) };
  };
  const domainKey = ({ type, region, plus, at }: Measure): string =>
    JSON.stringify({ type, region, plus, at }, numberPredicates);

  const groups = new Map<string, Integral[]>();
  for (const integral of form.integrals) {
    const { measure } = integral;
    if (mesh.isPeriodic) located(integral, () => together(mesh, () => checkTurnedIntegral(mesh, integral)));
    cached(groups, `${domainKey(measure)} ${measure.degree} ${measure.scheme}`, () => []).push(integral);
  }
  const domains = new Map<string, EntitySet[]>();
  return [...groups.values()].flatMap((group) =>
    located(group[0], () => {
      const { measure } = group[0];
      const { type, degree, scheme } = measure;
      const integrands = group.map(({ integrand }) => integrand);
      const macro =
        blockMeshesAreInUse && inBlocks && !options.changing && !options.storeFactors
          ? macroSets(form, integrands, measure)
          : undefined;
      const sets = macro ?? cached(domains, domainKey(measure), () => entitySetsOf(mesh, measure, sample));
      return sets.flatMap((set) => {
        const split = set.split && { cellsPerSide: set.split.mesh.cellsPerSide, isAffine: set.split.isAffine };
        const facetType = type === "cell" || type === "point" ? undefined : set.entityType;
        const choices = { ...options, type, facetType, degree, scheme, split };
        return parts.map((part) => ({
          set,
          part,
          compilation: {
            ...compileIntegral(integrands, form.arguments, settingOf(set), { ...choices, part }),
            integrals: group,
          },
        }));
      });
    }),
  );
}

/** Makes an error in the input point at the integral in the user's text. */
function located<Result>({ place }: Integral, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!place || !(error instanceof InputError) || (error instanceof FormError && error.place)) throw error;
    throw new FormError(error.message, place);
  }
}
