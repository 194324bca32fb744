import type { BlockReport, Part } from "@weakform/compiler";
import type { Form } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import type { BoundKernel, PageListener } from "../paging/bound-kernel.js";
import { KernelMemory } from "../paging/kernel-memory.js";
import { checkSpace, type FunctionSpace } from "../spaces/function-space.js";
import type { TimeOptions } from "../time-options.js";
import { type CompiledIntegral, type CompileOptions, compileIntegrals } from "./integrals.js";

/** What one kernel of an assembler does. */
export interface KernelReport {
  /** The cells or facets that it serves. */
  readonly entities: number;
  /** If it goes through a block mesh by macro cells: how many those are. */
  readonly macroCells?: number;
  /** The quadrature points in each cell or facet. */
  readonly quadraturePoints: number;
  /** The blocks of the element tensor that are computed. Equal and mirrored blocks are computed once. */
  readonly blocks: readonly BlockReport[];
  /** An estimate of all its work for each entity, in multiply-adds. */
  readonly cost: number;
}

/** Unless they are asked for, factors are kept only if they leave half of the assembler's memory to the rest. */
const MOST_STORED = 2 ** 31;

function storedBytesOf(integrals: readonly CompiledIntegral[]): number {
  return integrals.reduce(
    (sum, { compilation: { compiled }, set }) =>
      sum + (compiled.storedBytes / compiled.storedBatch) * set.cells[0].length,
    0,
  );
}

/** What all assemblers do: compile a form's integrals, keep their memory, and run them. */
export abstract class Assembler {
  /** The spaces of the form's arguments. */
  readonly spaces: readonly FunctionSpace[];
  /** @internal */
  protected readonly mesh: Mesh;
  /** @internal */
  protected readonly memory: KernelMemory;
  /** @internal */
  protected readonly integrals: readonly CompiledIntegral[];
  /** @internal */
  protected kernels: readonly BoundKernel[] = [];
  /** The geometry in which the form's points were located, if it has any. */
  private readonly locatedIn: number | undefined;

  /** @internal */
  protected constructor(form: Form, parts: readonly Part[], options: CompileOptions, purpose: string) {
    this.spaces = form.arguments.map(({ space }) => {
      checkSpace(space);
      return space;
    });
    const integrals = compileIntegrals(form, parts, options);
    const mustRecompute =
      options.storeFactors === undefined && !options.isSingle && storedBytesOf(integrals) > MOST_STORED;
    this.integrals = mustRecompute ? compileIntegrals(form, parts, { ...options, storeFactors: false }) : integrals;
    this.mesh = form.domain as Mesh;
    const work = this.integrals.reduce(
      (sum, { compilation, set }) => sum + compilation.compiled.cost * set.cells[0].length,
      0,
    );
    this.memory = new KernelMemory(purpose, work);
    this.locatedIn = form.integrals.some(({ measure }) => measure.at) ? this.mesh.geometryVersion() : undefined;
  }

  /** Whether the mesh has moved from under the form's points, `dP(at=…)`, or its macro cells, so that a new assembler is needed. */
  get isStale(): boolean {
    return this.hasLostBlocks || (this.locatedIn !== undefined && this.locatedIn !== this.mesh.geometryVersion());
  }

  private get hasLostBlocks(): boolean {
    return this.integrals.find(({ set }) => set.split)?.set.split?.mesh.followsMacro === false;
  }

  /** The bytes of memory that it holds. */
  get bytes(): number {
    return this.memory.arena.size;
  }

  /** The kernels, as readable text. */
  listing(): string {
    return this.kernels.map(({ kernel }) => kernel.listing()).join("\n\n");
  }

  /** The schedules that were chosen, and their operation counts. */
  report(): KernelReport[] {
    return this.kernels.map(({ set: { cells, split, dimension }, compilation: { compiled } }) => {
      const parts = split ? split.mesh.cellsPerSide ** dimension : 1;
      return {
        entities: cells[0].length * parts,
        ...(split && { macroCells: cells[0].length }),
        quadraturePoints: compiled.pointCount,
        blocks: compiled.reports,
        cost: compiled.cost / parts,
      };
    });
  }

  /** Lets go of the memory now, rather than when the assembler is collected. */
  dispose(): void {
    this.memory.arena.dispose();
  }

  /** @internal Takes in the present values of fields, constants and coordinates. */
  protected refresh(options: TimeOptions): void {
    checkOptions("assemble", options, ["time"]);
    if (this.hasLostBlocks) {
      throw new InputError(
        "The block mesh or its macro mesh has moved since this was set up. Move the macro mesh and call blockMesh again, " +
          "or make a new assembler or solver, which will go cell by cell.",
      );
    }
    if (this.isStale)
      throw new InputError("The mesh has moved since the points of dP(at=…) were located. Make a new assembler.");
    this.memory.refresh(options.time);
  }

  /** @internal Runs every kernel on the present values. */
  protected run(options: TimeOptions, listenerFor?: (kernel: BoundKernel) => PageListener): void {
    this.refresh(options);
    for (const kernel of this.kernels) kernel.run(listenerFor?.(kernel));
  }
}
