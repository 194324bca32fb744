import type { Slot } from "@weakform/compiler";
import { Form } from "@weakform/forms";
import { checkOptions, sizeOf } from "@weakform/runtime/internal";
import { BoundKernel } from "../paging/bound-kernel.js";
import type { EntitySet } from "../paging/entity-set.js";
import type { FunctionSpace } from "../spaces/function-space.js";
import type { TimeOptions } from "../time-options.js";
import { Assembler } from "./assembler.js";
import { type AssemblerOptions, checkRank } from "./integrals.js";

/** The element tensors of one measure on entities of one kind. */
export interface ElementTensors {
  /** How many entities there are. */
  readonly count: number;
  /** For each side, each entity's cell. */
  readonly cells: readonly Int32Array[];
  /** The extents of one tensor: one for each argument. */
  readonly shape: readonly number[];
  /** For each argument, by [entity][index along its axis], the unknown of its space. */
  readonly dofs: readonly Int32Array[];
  /** The tensors, one after another, each row-major. */
  readonly values: Float64Array;
}

/** The length of an element tensor's axis. */
export function extentOf(slots: readonly Slot[]): number {
  return slots.reduce((extent, { dofCount, copies }) => extent + dofCount * copies, 0);
}

class TensorAssembler extends Assembler {
  constructor(form: Form, options: AssemblerOptions) {
    checkOptions("An assembler", options, ["schedule"]);
    super(form, ["whole"], options, "the assembler of element tensors");
    this.kernels = this.integrals.map(
      ({ compilation, set }) =>
        new BoundKernel(this.memory, compilation, set, sizeOf(compilation.compiled.slots.map(extentOf))),
    );
  }

  assemble(options: TimeOptions): ElementTensors[] {
    const results: ElementTensors[] = [];
    this.run(options, ({ compilation, set }) => {
      const { slots } = compilation.compiled;
      const count = set.cells[0].length;
      const shape = slots.map(extentOf);
      const size = sizeOf(shape);
      const values = new Float64Array(count * size);
      const cells = set.cells.map((local, side) =>
        local.map((cell) => cell + this.mesh.blocks[set.blocks[side]].offset),
      );
      results.push({
        count,
        cells,
        shape,
        values,
        dofs: slots.map((axis, argument) => dofsOf(this.spaces[argument], axis, set)),
      });
      return (page, first, end) => values.set(page.subarray(0, (end - first) * size), first * size);
    });
    return results;
  }
}

/** By [entity][index along the axis], the unknown of the space. */
export function dofsOf(space: FunctionSpace, slots: readonly Slot[], set: EntitySet): Int32Array {
  const dofs = new Int32Array(set.cells[0].length * extentOf(slots));
  let next = 0;
  for (let entity = 0; next < dofs.length; entity++) {
    for (const { side, leaf, dofCount, copies } of slots) {
      const { dofMap, offset } = space.leaves[leaf];
      const nodes = dofMap.cellNodes[set.blocks[side]];
      for (let dof = 0; dof < dofCount; dof++) {
        const first = offset + nodes[set.cells[side][entity] * dofCount + dof] * copies;
        for (let copy = 0; copy < copies; copy++) dofs[next++] = first + copy;
      }
    }
  }
  return dofs;
}

/** The tensors of a form of any rank on each cell and facet, not added up. */
export function elementTensors(form: Form, options: AssemblerOptions & TimeOptions = {}): ElementTensors[] {
  checkOptions("elementTensors", options, ["schedule", "time"]);
  if (!(form instanceof Form)) checkRank(form, 0);
  return new TensorAssembler(form, { schedule: options.schedule }).assemble({ time: options.time });
}
