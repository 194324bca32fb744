import type { Form } from "@weakform/forms";
import type { ArenaArray } from "@weakform/runtime/internal";
import { BoundKernel } from "../paging/bound-kernel.js";
import type { KernelMemory } from "../paging/kernel-memory.js";
import type { FunctionSpace } from "../spaces/function-space.js";
import { dofsOf, extentOf } from "./element-tensors.js";
import { type CompiledIntegral, type CompileOptions, compileIntegrals } from "./integrals.js";
import { vectorKernel } from "./vector.js";

/** A function that overwrites `diagonal` with that of a bilinear form, from the values that the memory holds. */
export function bindDiagonal(
  form: Form,
  memory: KernelMemory,
  diagonal: ArenaArray<Float64Array>,
  options: CompileOptions,
): () => void {
  const space = form.arguments[0].space as FunctionSpace;
  // With a transform, or with both cells of a facet, entries off a block's diagonal reach the matrix's.
  const isTransformed = space.leaves.some(({ dofMap }) => dofMap.transformPatterns.some((pattern) => pattern));
  const isPlain = !isTransformed && form.integrals.every(({ measure }) => measure.type !== "interiorFacet");
  const inBlocks = isPlain && options.inBlocks;
  const adders = compileIntegrals(form, [isPlain ? "diagonal" : "whole"], { ...options, inBlocks }).map((integral) => {
    if (!isPlain) return fromTensors(memory, integral, space, diagonal);
    const kernel = vectorKernel(memory, integral, space, diagonal);
    return () => kernel.run();
  });
  return () => {
    memory.arena.clear(diagonal);
    for (const add of adders) add();
  };
}

function fromTensors(
  memory: KernelMemory,
  { compilation, set }: CompiledIntegral,
  space: FunctionSpace,
  sums: ArenaArray<Float64Array>,
): () => void {
  const [slots] = compilation.compiled.slots;
  const extent = extentOf(slots);
  const kernel = new BoundKernel(memory, compilation, set, extent ** 2);
  return () => {
    const dofs = dofsOf(space, slots, set);
    const diagonal = sums.view;
    kernel.run((tensors, first, end) => {
      for (let row = first * extent; row < end * extent; row++) {
        const start = row - (row % extent);
        for (let j = 0; j < extent; j++) {
          if (dofs[start + j] === dofs[row]) diagonal[dofs[row]] += tensors[(row - first * extent) * extent + j];
        }
      }
    });
  };
}
