import type { Form } from "@weakform/forms";
import { SparseMatrix } from "@weakform/linalg";
import { BoundKernel } from "../paging/bound-kernel.js";
import { checkRank, type TimeOptions } from "./integrals.js";
import { type NodeTable, type Positions, scatterPattern } from "./pattern.js";
import { Reassembler, type ReassemblyOptions } from "./reassembler.js";

const POSITION_STORAGE = { 1: "u8", 2: "u16", 4: "i32" } as const;

/** Assembles a bilinear form again and again, into one matrix whose pattern is found once. */
export class MatrixAssembler extends Reassembler {
  /** The matrix that `assemble` fills. It lives in the assembler's memory. */
  readonly matrix: SparseMatrix;

  constructor(form: Form, options: ReassemblyOptions = {}) {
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
      const table = (argument: number): NodeTable => ({ slot: slots[argument], nodes: lists[argument].view });
      return { count: integral.set.cells[0].length, test: table(0), trial: table(1) };
    });
    const pattern = scatterPattern(test, trial, couplings);
    this.matrix = new SparseMatrix(pattern, arena);
    const { values, rowStarts } = this.matrix.storage;
    // No closure may name the pattern: the kernels' own closures would keep its arrays alive.
    const linkTargets = pattern.positions.map((positions, index) => {
      const { slots, lists } = links[index];
      const copy = arena.copy<Positions>(positions.constructor as Uint8ArrayConstructor, positions);
      return [lists[0].address, copy.address, rowStarts.address + 4 * test.leaves[slots[0].leaf].offset];
    });

    const positions = POSITION_STORAGE[(pattern.positions[0]?.BYTES_PER_ELEMENT ?? 1) as 1 | 2 | 4];
    const sink = { kind: "matrix", isBlocked: pattern.blockSize > 1, positions } as const;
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

  /** Fills `matrix` anew, and returns it. */
  assemble(options: TimeOptions = {}): SparseMatrix {
    this.fill(this.matrix.storage.values, options);
    return this.matrix;
  }
}
