import type { Form } from "@weakform/forms";
import { SparseMatrix } from "@weakform/linalg";
import { during } from "@weakform/runtime/internal";
import { BoundKernel } from "../paging/bound-kernel.js";
import { together } from "../paging/together.js";
import type { FunctionSpace } from "../spaces/function-space.js";
import type { TimeOptions } from "../time-options.js";
import { type CompiledIntegral, checkRank } from "./integrals.js";
import { type NodeTable, scatterPattern } from "./pattern.js";
import { Reassembler, type ReassemblyOptions } from "./reassembler.js";

/** The vector fields of a mixed space whose components meet only themselves, as a velocity does under a Laplacian. */
function uncoupledLeaves({ leaves }: FunctionSpace, integrals: readonly CompiledIntegral[]): number[] {
  const coupled = integrals.flatMap(({ compilation }) => compilation.compiled.coupledLeaves);
  return [...leaves.keys()].filter((leaf) => leaves.length > 1 && leaves[leaf].copies > 1 && !coupled.includes(leaf));
}

/** Assembles a bilinear form again and again, into one matrix whose pattern is found once. */
export class MatrixAssembler extends Reassembler {
  /** The matrix that `assemble` fills. It lives in the assembler's memory. */
  readonly matrix: SparseMatrix;

  constructor(form: Form, options?: ReassemblyOptions);
  /** @internal With `isLean`, a field of a mixed space has no entries between components that no term joins. */
  constructor(form: Form, options: ReassemblyOptions, isLean: boolean);
  constructor(form: Form, options: ReassemblyOptions = {}, isLean = false) {
    checkRank(form, 2);
    super(form, options, "the matrix with its assembler");
    const { memory } = this;
    const { arena } = memory;
    const [test, trial] = this.spaces;
    const links = this.integrals.flatMap((integral) =>
      integral.compilation.compiled.links.map((slots) => ({
        integral,
        slots,
        lists: slots.map((slot, argument) => memory.slotNodes(integral.set, this.spaces[argument], slot)),
      })),
    );

    const couplings = links.map(({ integral, slots, lists }) => {
      const table = (argument: number): NodeTable => ({ slot: slots[argument], nodes: lists[argument] });
      return { count: integral.set.cells[0].length, test: table(0), trial: table(1) };
    });
    const uncoupled = isLean && test === trial ? uncoupledLeaves(test, this.integrals) : [];
    const pattern = scatterPattern(arena, test, trial, couplings, uncoupled);
    this.matrix = new SparseMatrix(pattern, arena);
    const { values, rowStarts } = this.matrix.storage;
    const linkTargets = links.map(({ slots, lists }, index) => {
      return [
        lists[0].address,
        pattern.positions[index].address,
        rowStarts.address + 4 * test.leaves[slots[0].leaf].offset,
      ];
    });

    const sink = { kind: "matrix", isBlocked: pattern.blockSize > 1, positions: pattern.storage, uncoupled } as const;
    this.kernels = this.integrals.map((integral) => {
      const targets = [values.address, ...linkTargets.filter((_, index) => links[index].integral === integral).flat()];
      const { compilation, set } = integral;
      return new BoundKernel(memory, compilation, set, {
        sink,
        targets,
        footprints: () => memory.footprints(compilation, set, test),
      });
    });
    arena.seal();
  }

  /** Fills `matrix` anew, and returns it. On a distributed mesh it holds the terms of the rank's own cells. */
  assemble(options: TimeOptions = {}): SparseMatrix {
    during("assembly", () => together(this.mesh, () => this.fill(this.matrix.storage.values, options)));
    return this.matrix;
  }
}
