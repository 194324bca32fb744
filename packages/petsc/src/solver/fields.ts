import { InputError } from "@weakform/runtime";
import type { FieldIndices, SolverContext } from "@weakform/solvers";
import type { Holding } from "../binding/holdings.js";
import type { Library } from "../binding/library.js";
import { type Handle, PETSC } from "../binding/signatures.js";
import type { Layout } from "./layout.js";
import { nullSpaceOf } from "./null-spaces.js";

/** Fields that share no unknown: by their names where they have any, and else by their positions. */
function disjointFields({ fields = {} }: SolverContext, size: number): [string, FieldIndices][] {
  const isPosition = ([name]: [string, unknown]): number => Number(/^\d+$/.test(name));
  const isTaken = new Uint8Array(size);
  return Object.entries(fields)
    .sort((a, b) => isPosition(a) - isPosition(b))
    .flatMap(([name, given]): [string, FieldIndices][] => {
      const field = "indices" in given ? given : { indices: given };
      const indices = Int32Array.from(field.indices);
      if (indices.some((dof) => isTaken[dof] === 1)) return [];
      for (const dof of indices) isTaken[dof] = 1;
      return [[name, field]];
    });
}

/** Tells a field split its fields, so that the options of the field u start with -fieldsplit_u_. */
export function defineFields(
  library: Library,
  layout: Layout,
  holding: Holding,
  split: Handle,
  context: SolverContext,
): void {
  const fields = disjointFields(context, layout.numbers.length);
  if (fields.length < 2) {
    if (layout.blockSize > 1) return;
    throw new InputError("-pc_type fieldsplit needs several fields or components, but this system has one.");
  }
  for (const [name, { indices, blockSize = 1, nearNullSpace }] of fields) {
    const places = Int32Array.from(indices, (_, k) => k).filter((k) => layout.ownership.isOwned[indices[k]] !== 0);
    const rows = places.map((k) => layout.numbers[indices[k]]);
    const modes = nearNullSpace?.map((mode) => Float64Array.from(places, (k) => mode[k]));
    defineSplit(library, layout, holding, split, { name, rows, blockSize, modes });
  }
}

/** One block of a field split: the rows that this rank has of it, and its near-null vectors on those. */
interface Block {
  readonly name: string;
  readonly rows: Int32Array;
  readonly blockSize: number;
  readonly modes: readonly Float64Array[] | undefined;
}

/** Adds a block to a field split. */
export function defineSplit(library: Library, layout: Layout, holding: Holding, split: Handle, block: Block): void {
  const { name, rows, blockSize, modes } = block;
  const set = library.handle("ISCreateGeneral", layout.communicator, rows.length, rows, PETSC.copyValues);
  holding.push(["ISDestroy", set]);
  library.call("ISSetBlockSize", set, blockSize);
  if (modes)
    library.call("PetscObjectCompose", set, "nearnullspace", nullSpaceOf(library, layout, holding, modes, blockSize));
  library.call("PCFieldSplitSetIS", split, name, set);
}
