import type { ReferenceCell } from "../cells/reference-cell.js";
import type { QuadratureRule } from "../quadrature/rule.js";

/** An entity of a cell, as [dimension, index]. */
export type Entity = readonly [dimension: number, index: number];

/** How values move from the reference cell: unchanged, by J/det J, or by J⁻ᵀ. */
export type Pullback = "identity" | "contravariant" | "covariant";

/** The smoothest space in which an element's global functions lie. */
export type SobolevSpace = "L2" | "H1" | "H2" | "Hdiv" | "Hcurl";

/** A weighted sum of one derivative of a function over some points. */
export interface FunctionalTerm {
  /** How many times to differentiate in each direction. */
  readonly derivative: number[];
  /** By [point][component]. */
  readonly weights: Float64Array;
}

/** A degree of freedom, as the sum of its terms. An element's functionals on one entity share one `points` array. */
export interface Functional {
  /** The vertex, edge, face or interior that it belongs to. */
  readonly entity: Entity;
  /** Where it reads a function, in the cell's reference coordinates, by [point][axis]. */
  readonly points: Float64Array;
  /** The weights of the values and derivatives that it adds up. */
  readonly terms: FunctionalTerm[];
  /** "facet" if the derivatives turn with the facet, as a normal derivative does. Otherwise they stay Cartesian. */
  readonly frame?: "facet";
}

/** One physical cell, in a space of its own dimension. */
export interface CellGeometry {
  /** Coordinates by [vertex][axis]. */
  readonly vertices: ArrayLike<number>;
  /** For each vertex, a length on which all its cells agree. */
  readonly vertexSizes: ArrayLike<number>;
  /** Writes ∂x/∂X at a reference point, by [physical axis][reference axis]. */
  jacobian(referencePoint: Float64Array, out: Float64Array): void;
}

/** The matrix M of a cell, with physical basis = M × pulled-back reference basis. */
export interface NodalTransform {
  /** By [dof][reference basis function]: 1 where M can be non-zero. */
  readonly pattern: Uint8Array;
  /** Whether M holds on cells whose map is not affine. If not, such cells must be refused. */
  readonly validOnCurvedCells: boolean;
  /** Writes M, by [dof][reference basis function]. */
  matrix(geometry: CellGeometry, out: Float64Array): void;
}

/** How an element on a quadrilateral or hexahedron is a product of one on the interval. */
export interface TensorProduct {
  /** The element on the interval. */
  readonly factor: FiniteElement;
  /** With n dofs in the factor, the product of its functions i in x, j in y and k in z is dof `dofs[i + n (j + n k)]`. */
  readonly dofs: Int32Array;
}

/** A space of functions on a reference cell, with the basis that is dual to its functionals. */
export interface FiniteElement {
  /** The name of its family, such as "Lagrange". */
  readonly family: string;
  /** Which of the family's bases this is, where it has several. */
  readonly variant?: string;
  /** Differs between distinct elements. */
  readonly key: string;
  /** The reference cell that it is defined on. */
  readonly cell: ReferenceCell;
  /** The degree by which the element is named. */
  readonly degree: number;
  /** The highest degree in the space; in each direction on quadrilaterals and hexahedra. */
  readonly polynomialDegree: number;
  /** The number of degrees of freedom on one cell. */
  readonly dofCount: number;
  /** The number of reference basis functions: more than `dofCount` only if `transform` is rectangular. */
  readonly basisCount: number;
  /** 1, or the cell's dimension. */
  readonly valueSize: number;
  /** How its values are mapped from the reference cell to a physical one. */
  readonly pullback: Pullback;
  /** The continuity that its functions have between cells. */
  readonly sobolev: SobolevSpace;
  /** The dofs by [dimension][entity]. They are numbered in that order. */
  readonly entityDofs: number[][][];
  /** The degrees of freedom, in their order. */
  readonly functionals: Functional[];
  /** Whether all cells of a mesh share the same dofs. */
  readonly global?: boolean;
  /** Present if it is a product of elements on the interval. */
  readonly tensorProduct?: TensorProduct;
  /** Present if the pulled-back basis is not dual to the physical functionals. */
  readonly transform?: NodalTransform;
  /** The basis, or one derivative (so many times in each direction), by [point][basis function][component]. */
  tabulate(points: Float64Array, derivative?: readonly number[]): Float64Array;
  /** The rule to integrate it by: one that is exact on each piece of a macro element, or that of its own points. On facets the ordinary rules hold. */
  quadrature?(degree: number): QuadratureRule;
  /**
   * Present with `transform`: the dofs of a physical cell, scaled by its sizes. Points are in reference coordinates,
   * and derivatives are by physical Cartesian coordinates.
   */
  physicalFunctionals?(geometry: CellGeometry): Functional[];
}
