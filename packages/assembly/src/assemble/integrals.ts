import { type Compilation, compileIntegral, type Schedule } from "@weakform/compiler";
import { checkHomogeneous, Form, FormError, type Integral, type Measure } from "@weakform/forms";
import { checkMesh, type Mesh } from "@weakform/mesh";
import { cached, checkOptions, InputError } from "@weakform/runtime";
import type { BoundKernel, PageListener } from "../paging/bound-kernel.js";
import { type EntitySet, settingOf } from "../paging/entity-set.js";
import { KernelMemory } from "../paging/kernel-memory.js";
import { entitySetsOf } from "../paging/measures.js";
import { checkSpace, type FunctionSpace } from "../spaces/function-space.js";

/** How to compile a form. */
export interface AssemblerOptions {
  /** Forces one way of computing element tensors, wherever it fits. By default a cost model picks. */
  readonly schedule?: Schedule;
}

/** What changes from one assembly to the next, besides fields, constants and coordinates. */
export interface TimeOptions {
  /** The value of `t`. */
  readonly time?: number;
}

/** The kernel of the integrals that share a measure, on one set of entities. */
export interface CompiledIntegral {
  readonly compilation: Compilation;
  readonly set: EntitySet;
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

/** What all assemblers do: compile a form's integrals, keep their memory, and run them. */
export abstract class Assembler {
  /** The spaces of the form's arguments. */
  readonly spaces: readonly FunctionSpace[];
  protected readonly mesh: Mesh;
  protected readonly memory: KernelMemory;
  protected readonly integrals: readonly CompiledIntegral[];
  protected kernels: readonly BoundKernel[] = [];
  /** The geometry in which the form's points were located, if it has any. */
  private readonly locatedIn: number | undefined;

  protected constructor(form: Form, options: AssemblerOptions, purpose: string) {
    checkOptions("An assembler", options, ["schedule"]);
    checkHomogeneous(form);
    checkMesh("Assembly", form.domain);
    this.mesh = form.domain as Mesh;
    this.spaces = form.arguments.map(({ space }) => {
      checkSpace(space);
      return space;
    });
    this.memory = new KernelMemory(purpose);
    this.integrals = compileIntegrals(form, this.mesh, options);
    this.locatedIn = form.integrals.some(({ measure }) => measure.at) ? this.mesh.geometryVersion() : undefined;
  }

  /** Whether the mesh has moved from under the form's points, `dP(at=…)`, so that a new assembler is needed. */
  get isStale(): boolean {
    return this.locatedIn !== undefined && this.locatedIn !== this.mesh.geometryVersion();
  }

  /** The kernels, as readable text. */
  listing(): string {
    return this.kernels.map(({ kernel }) => kernel.listing()).join("\n\n");
  }

  /** Lets go of the memory now, rather than when the assembler is collected. */
  dispose(): void {
    this.memory.arena.dispose();
  }

  /** Runs every kernel on the present values of fields, constants and coordinates. */
  protected run(options: TimeOptions, listenerFor?: (kernel: BoundKernel) => PageListener): void {
    checkOptions("assemble", options, ["time"]);
    if (this.isStale)
      throw new InputError("The mesh has moved since the points of dP(at=…) were located. Make a new assembler.");
    this.memory.refresh(options.time);
    for (const kernel of this.kernels) kernel.run(listenerFor?.(kernel));
  }
}

function compileIntegrals(form: Form, mesh: Mesh, { schedule }: AssemblerOptions): CompiledIntegral[] {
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
    cached(groups, `${domainKey(measure)} ${measure.degree} ${measure.scheme}`, () => []).push(integral);
  }
  const domains = new Map<string, EntitySet[]>();
  return [...groups.values()].flatMap((group) =>
    located(group[0], () => {
      const { measure } = group[0];
      const { type, degree, scheme } = measure;
      const integrands = group.map(({ integrand }) => integrand);
      return cached(domains, domainKey(measure), () => entitySetsOf(mesh, measure)).map((set) => {
        const facetType = type === "cell" || type === "point" ? undefined : set.entityType;
        return {
          set,
          compilation: compileIntegral(integrands, form.arguments, settingOf(set), {
            type,
            facetType,
            degree,
            scheme,
            schedule,
          }),
        };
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
