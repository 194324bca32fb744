import type { Form } from "@weakform/forms";
import { checkVector } from "@weakform/linalg/internal";
import { type ArenaArray, during } from "@weakform/runtime/internal";
import { BoundKernel } from "../paging/bound-kernel.js";
import type { Footprint } from "../paging/colouring.js";
import { addressOf, type KernelMemory } from "../paging/kernel-memory.js";
import { together } from "../paging/together.js";
import type { FunctionSpace } from "../spaces/function-space.js";
import type { TimeOptions } from "../time-options.js";
import { type CompiledIntegral, checkRank } from "./integrals.js";
import { Reassembler, type ReassemblyOptions } from "./reassembler.js";

/** An integral's kernel, set to add to a vector over `space`. */
export function vectorKernel(
  memory: KernelMemory,
  { compilation, set }: CompiledIntegral,
  space: FunctionSpace,
  vector: ArenaArray<Float64Array | Float32Array>,
): BoundKernel {
  const targets = compilation.compiled.links.flatMap(([slot]) => [
    memory.slotNodes(set, space, slot).address,
    addressOf(vector, space.leaves[slot.leaf].offset),
  ]);
  const footprints = (): Footprint[] => memory.footprints(compilation, set, space);
  return new BoundKernel(memory, compilation, set, { sink: { kind: "vector" }, targets, footprints });
}

/** Assembles a linear form again and again. */
export class VectorAssembler extends Reassembler {
  private readonly vector: ArenaArray<Float64Array>;

  constructor(form: Form, options: ReassemblyOptions = {}) {
    checkRank(form, 1);
    super(form, options, "the assembler of a vector");
    const { memory } = this;
    const [space] = this.spaces;
    // An assembler with hints is meant to run many times, which repays the memory for whole lists.
    memory.allowsWindows = !options.changing;
    this.vector = memory.arena.allocate(Float64Array, space.dofCount);
    this.kernels = this.integrals.map((integral) => vectorKernel(memory, integral, space, this.vector));
    memory.arena.seal();
  }

  /** The vector, written into `out` if that is given. */
  assemble(options: TimeOptions = {}, out: Float64Array = new Float64Array(this.vector.length)): Float64Array {
    checkVector("the vector to assemble into", out, this.vector.length);
    during("assembly", () => together(this.mesh, () => this.fill(this.vector, options)));
    out.set(this.vector.view);
    this.spaces[0].ownership.accumulate(out);
    return out;
  }
}
