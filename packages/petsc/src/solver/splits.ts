import type { FunctionSpace } from "@weakform/assembly";
import { flaggedIndices } from "@weakform/mesh/internal";
import { solverContext } from "@weakform/solvers";
import { leavesOf } from "@weakform/solvers/internal";
import type { Holding } from "../binding/holdings.js";
import type { Library } from "../binding/library.js";
import type { Handle } from "../binding/signatures.js";
import { defineSplit } from "./fields.js";
import type { Layout } from "./layout.js";
import { prepareMaxwell } from "./maxwell.js";
import type { Plan } from "./table.js";

/** What a block of a split goes by in PETSc's options: the names of its fields, or else their places. */
export function splitNameOf({ fields }: Plan, space: FunctionSpace): string {
  const names = leavesOf(space).map(({ name }) => name);
  const areUsable = new Set(names).size === names.length && names.every((name) => /^\w+$/.test(name));
  return fields.map((field) => (areUsable ? names[field] : field)).join("_");
}

/** Gives a preconditioner, and those of its blocks, what their options cannot say. */
export function preparePlan(library: Library, layout: Layout, holding: Holding, outermost: Handle, whole: Plan): void {
  const space = layout.space as FunctionSpace;
  const { ranks } = layout.ownership;
  const leaves = leavesOf(space).map(({ space: leaf, offset }) => {
    const owned = flaggedIndices(layout.ownership.isOwned.subarray(offset, offset + leaf.dofCount));
    return { leaf, owned };
  });

  /** A block's rows lie rank after rank and, within each rank, field after field in the system's order. */
  function defineParts(preconditioner: Handle, { fields, parts = [] }: Plan): void {
    const countOf = (some: readonly number[]): number =>
      some.reduce((sum, field) => sum + leaves[field].owned.length, 0);
    const counts = ranks.sum(
      Array.from({ length: ranks.size }, (_, rank) => (rank === ranks.rank ? countOf(fields) : 0)),
    );
    const first = counts.slice(0, ranks.rank).reduce((sum, count) => sum + count, 0);
    for (const part of parts) {
      const rows = new Int32Array(countOf(part.fields));
      for (const field of part.fields) {
        const [from, to] = [fields, part.fields].map((some) => countOf(some.filter((other) => other < field)));
        for (let k = 0; k < leaves[field].owned.length; k++) rows[to + k] = first + from + k;
      }
      const { leaf, owned } = leaves[part.fields[0]];
      const isAlone = part.fields.length === 1;
      const modes = isAlone && part.needsModes ? solverContext(leaf).nearNullSpace : undefined;
      defineSplit(library, layout, holding, preconditioner, {
        name: splitNameOf(part, space),
        rows,
        blockSize: isAlone ? leaf.leaves[0].copies : 1,
        modes: modes?.map((mode) => Float64Array.from(owned, (dof) => mode[dof])),
      });
    }
  }

  function prepare(preconditioner: Handle, plan: Plan): void {
    if (plan.isMaxwell) prepareMaxwell(library, holding, preconditioner, leaves[plan.fields[0]].leaf);
    if (!plan.parts) return;
    defineParts(preconditioner, plan);
    if (!plan.parts.some(({ parts, isMaxwell }) => parts || isMaxwell)) return;
    // That makes the blocks' solvers. Each is set up only when it is first applied.
    library.call("PCSetUp", preconditioner);
    const solvers = library.handles("PCFieldSplitGetSubKSP", preconditioner);
    for (const [index, part] of plan.parts.entries()) prepare(library.handle("KSPGetPC", solvers[index]), part);
  }

  prepare(outermost, whole);
}
