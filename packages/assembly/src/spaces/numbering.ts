import type { LatticeLayout } from "@weakform/compiler";
import type { FiniteElement } from "@weakform/elements";
import type { Mesh } from "@weakform/mesh";
import type { MacroLattice } from "@weakform/mesh/internal";

/** Copies of one element within a space. Copy c of node n is the unknown `offset + n * copies + c`. */
export interface Leaf {
  readonly dofMap: DofMap;
  readonly copies: number;
  readonly offset: number;
}

/** One element's unknowns ("nodes") across a mesh. The copies of a vector field share them. */
export interface DofMap {
  readonly mesh: Mesh;
  readonly nodeCount: number;
  /** By block. */
  readonly elements: readonly FiniteElement[];
  /** By block, then by [cell][dof]. */
  readonly cellNodes: readonly Int32Array[];
  /** By block: where each cell's matrix from reference to physical basis can be non-zero, if one is needed. */
  readonly transformPatterns: readonly (Uint8Array | undefined)[];
  /** By block: the sizes of the groups of dofs whose nodes are consecutive and lie in the same cells. */
  readonly groupSizes: readonly (readonly number[])[];
  /** Given if there is one node at each vertex, and no other. */
  readonly nodeOfVertex?: Int32Array;
  /** For a product element on a block mesh: the nodes by macro cell. */
  readonly lattice?: NodeLattice;
}

/** How the nodes of a product element lie in the macro cells of a block mesh. */
export interface NodeLattice {
  readonly numbering: MacroLattice;
  readonly layout: LatticeLayout;
  /** The dofs of the element's factor on the interval, in the order of their points. */
  readonly lineDofs: readonly number[];
}
