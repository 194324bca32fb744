import type { Form } from "@weakform/forms";
import { checkOptions } from "@weakform/runtime/internal";
import { BoundKernel, type PageListener } from "../paging/bound-kernel.js";
import { together } from "../paging/together.js";
import type { TimeOptions } from "../time-options.js";
import { Assembler } from "./assembler.js";
import { type AssemblerOptions, checkRank } from "./integrals.js";

/** Computes a functional again and again. */
export class ScalarAssembler extends Assembler {
  constructor(
    form: Form,
    options: AssemblerOptions = {},
    /** @internal The only cells to visit. */ sample?: Int32Array,
  ) {
    checkRank(form, 0);
    checkOptions("An assembler", options, ["schedule"]);
    super(form, ["whole"], { ...options, sample }, "the assembler of a functional");
    this.memory.allowsWindows = true;
    this.kernels = this.integrals.map(({ compilation, set }) => new BoundKernel(this.memory, compilation, set, 1));
    this.memory.arena.seal();
  }

  /** The functional's value. */
  assemble(options: TimeOptions = {}): number {
    // Neumaier's compensated sum: the result does not lose digits as the mesh is refined.
    const sum = new Float64Array(2);
    const add: PageListener = (values, first, end) => {
      let total = sum[0];
      let lost = sum[1];
      for (let k = 0; k < end - first; k++) {
        const next = total + values[k];
        lost += Math.abs(total) >= Math.abs(values[k]) ? total - next + values[k] : values[k] - next + total;
        total = next;
      }
      sum[0] = total;
      sum[1] = lost;
    };
    together(this.mesh, () => this.run(options, () => add));
    return this.mesh.ranks.sum([sum[0] + sum[1]])[0];
  }

  /** Each cell's share of the value. An interior facet gives half to each of its cells. */
  assemblePerCell(options: TimeOptions = {}): Float64Array {
    const shares = new Float64Array(this.mesh.cellCount);
    this.run(options, ({ set }) => (values, first, end) => {
      for (const [side, cells] of set.cells.entries()) {
        const { offset } = this.mesh.blocks[set.blocks[side]];
        for (let k = first; k < end; k++) shares[offset + cells[k]] += values[k - first] / set.cells.length;
      }
    });
    this.mesh.distribution?.cells().accumulate(shares, 1);
    return shares;
  }
}
