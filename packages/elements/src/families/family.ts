import type { ReferenceCell } from "../cells/reference-cell.js";
import type { CellType } from "../cells/topology.js";
import type { FiniteElement } from "../element/finite-element.js";

/** The main name of each family that is built in. */
type BuiltInFamily =
  | "Lagrange"
  | "DG"
  | "Bernstein"
  | "Serendipity"
  | "Bubble"
  | "CR"
  | "MINI"
  | "RT"
  | "BDM"
  | "BDFM"
  | "N1curl"
  | "N2curl"
  | "Hermite"
  | "Morley"
  | "Argyris"
  | "Bell"
  | "HCT"
  | "Real"
  | "Quadrature";

/** The name of a family of elements. Editors offer the main names. Any letter case and the usual aliases serve too. */
export type FamilyName = BuiltInFamily | (string & {});

/** The name of one of a family's bases. */
export type VariantName = "lobatto" | "equispaced" | "orthonormal" | "nodal" | "bernstein" | (string & {});

/** A named way to build elements, with the cells, degrees and variants for which it exists. */
export interface Family {
  readonly name: BuiltInFamily;
  readonly aliases: readonly string[];
  /** By default, all cells. */
  readonly cells?: readonly CellType[];
  readonly lowestDegree: number | ((cell: ReferenceCell) => number);
  /** By default, the limit of all elements. */
  readonly highestDegree?: number | ((cell: ReferenceCell) => number);
  /** Whether the name alone means the lowest degree. */
  readonly degreeIsOptional?: boolean;
  /** What to tell a user who asks for too low a degree. */
  readonly lowDegreeAdvice?: string;
  /** The first is the default. */
  readonly variants?: readonly string[];
  build(cell: ReferenceCell, degree: number, variant?: string): FiniteElement;
}
