import type { FiniteElement, ReferenceCell } from "@weakform/elements";
import type { Space } from "@weakform/forms";

/** How an element's dofs lie in the lattice of points of a macro cell, which is numbered with x fastest. */
export interface LatticeLayout {
  /** The points along each axis. */
  readonly side: number;
  /** The points from one micro cell to the next. */
  readonly step: number;
  /** Each dof's point in the first micro cell. */
  readonly offsets: readonly number[];
  /** The parts within which node numbers are affine in the position. A private one is numbered in a row. */
  readonly boxes: readonly { start: readonly number[]; extents: readonly number[]; isPrivate: boolean }[];
}

/** Identical copies of one element, as the components of a vector field are. */
export interface LocalLeaf {
  /** The element of each copy. */
  readonly element: FiniteElement;
  /** How many copies there are. */
  readonly copies: number;
  /** Where a cell's matrix from reference to physical basis may be non-zero (dofs × basis functions), if it has one. */
  readonly transformPattern?: Uint8Array;
  /** The dofs fall into groups of these sizes. A group's nodes are consecutive, and lie in the same cells. */
  readonly groupSizes: readonly number[];
  /** For a kernel over macro cells. */
  readonly lattice?: LatticeLayout;
}

/** A space on one type of cell. Each flat component of its value is one axis of one copy of one leaf. */
export interface LocalLayout {
  /** The elements that make up the space, each with its copies. */
  readonly leaves: readonly LocalLeaf[];
  /**
   * For each flat component of the value: its leaf, the copy of that leaf's element, and the axis of the element's
   * value.
   */
  readonly components: readonly { readonly leaf: number; readonly copy: number; readonly axis: number }[];
}

/** A type of cell and the element that maps it into space. */
export interface CellKind {
  /** The reference cell. */
  readonly cell: ReferenceCell;
  /** The element whose basis functions map it into space. */
  readonly geometry: FiniteElement;
  /** Whether that map has a constant Jacobian. */
  readonly isAffine: boolean;
  /** For a micro cell: how many lie along each axis of its macro cell. */
  readonly cellsPerSide?: number;
}

/** All that the compiler knows of a mesh and its spaces. */
export interface Setting {
  /** The dimension of the space that the cells lie in. */
  readonly geometricDimension: number;
  /** One kind of cell for each side: two for interior facets, else one. */
  readonly cells: readonly CellKind[];
  /** The elements of a space on the cell of one side. */
  layoutOf(space: Space, side: number): LocalLayout;
}

/** The ways to compute an element tensor. They agree to round-off. */
export const SCHEDULES = [
  "auto",
  "tensor",
  "sparseTensor",
  "optimisedTensor",
  "khatriRao",
  "quadrature",
  "sumFactorisation",
] as const;

/** A way to compute element tensors; "auto" takes the cheapest for each block. */
export type Schedule = (typeof SCHEDULES)[number];

/** How one block of an element tensor is computed from its coefficients. */
export interface BlockReport {
  /** The schedule that was chosen. */
  readonly schedule: Schedule;
  /** The entries that are computed: one triangle, for a symmetric block. */
  readonly entries: number;
  /** The work for each cell or facet. */
  readonly multiplyAdds: number;
  /** In unrolled code, how many entries and helper sums take 0, 1, 2, … multiply-adds. Zeros and copies take none. */
  readonly entriesByCost?: readonly number[];
}

/** Numbers that the assembler works out for each cell. */
export type CellQuantity =
  "orientation" | "cellVolume" | "cellDiameter" | "circumradius" | "minCellEdgeLength" | "maxCellEdgeLength";

/** Numbers that the assembler works out for each facet. */
export type FacetQuantity = "facetArea" | "minFacetEdgeLength" | "maxFacetEdgeLength";

/** What an input holds. `source` is a position in the compiled kernel's list of sources. */
export type InputContent =
  | { readonly kind: "coordinates" }
  | { readonly kind: "coefficient" | "transform"; readonly source: number; readonly leaf: number }
  | { readonly kind: "basis"; readonly element: FiniteElement; readonly derivative: readonly number[] }
  | { readonly kind: "cellQuantity"; readonly quantity: CellQuantity }
  | { readonly kind: "facetQuantity"; readonly quantity: FacetQuantity };

/** An array that a kernel gathers from: each entity names `count` records of `width` doubles. */
export type KernelInput = InputContent & { readonly side: number; readonly count: number; readonly width: number };

/** One leaf of an argument's space on one side. An element tensor's axis runs through its slots in order. */
export interface Slot {
  /** 0, or 1 for the second cell of an interior facet. */
  readonly side: number;
  /** The leaf's position in the space's layout. */
  readonly leaf: number;
  /** The dofs of one copy. */
  readonly dofCount: number;
  /** The sizes of the groups that those dofs fall into. */
  readonly groupSizes: readonly number[];
  /** The number of copies of the leaf's element. */
  readonly copies: number;
}

/** Where in the reference cell one side's points lie: on a facet in its agreed frame, or as given. */
export type Placement =
  { readonly facet: number; readonly orientation: number } | { readonly points: Float64Array; readonly facet?: number };

/**
 * Where a kernel puts its element tensors. `targets`, a parameter of the kernel, is the address of a list of addresses:
 * - "none": of nothing.
 * - "dense": of one array that takes each entity's tensor in turn.
 * - "vector": for each link, of the entities' node numbers and of the leaf's part of the vector.
 * - "matrix": of the values; then for each link, of the test nodes, of the positions of the trial groups within the test
 *   groups' rows, and of the row start of the test leaf's first node.
 */
export type Sink =
  | { readonly kind: "none" | "dense" | "vector" }
  | {
      readonly kind: "matrix";
      readonly isBlocked: boolean;
      readonly positions: "u8" | "u16" | "i32";
      /** The leaves within which a row has only the columns of its own copy, one for each node. */
      readonly uncoupled?: readonly number[];
    };

/** How many entities a kernel works on at once. */
export const BATCH = 4;

/** The same in single precision. Lists of node numbers must be readable this far past their end. */
export const SINGLE_BATCH = 2 * BATCH;
