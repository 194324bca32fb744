import type { Domain, Space } from "../domain.js";

/** A test function (number 0), a trial function (1) or a later argument. Equal if number and space are. */
export interface ArgumentSource {
  readonly role: "argument";
  readonly number: number;
  readonly space: Space;
}

/** A known function in a space: the `Coefficient` itself. Equal only to itself. */
export interface CoefficientSource {
  readonly role: "coefficient";
  readonly space: Space;
  readonly shape: readonly number[];
  readonly name: string | undefined;
  toString(): string;
}

/** A number, or nested arrays of numbers for a tensor. */
export type ConstantValue = number | readonly ConstantValue[];

/** A value that is the same everywhere: the `Constant` itself. Equal only to itself. */
export interface ConstantSource {
  readonly role: "constant";
  readonly values: Float64Array;
  value: ConstantValue;
  readonly shape: readonly number[];
  readonly name: string | undefined;
  toString(): string;
}

/** The time `t`. */
export interface TimeSource {
  readonly role: "time";
}

/** The quantities that a mesh supplies. */
export type GeometricQuantity =
  | "x"
  | "facetNormal"
  | "cellNormal"
  | "cellDiameter"
  | "cellVolume"
  | "circumradius"
  | "facetArea"
  | "minCellEdgeLength"
  | "maxCellEdgeLength"
  | "minFacetEdgeLength"
  | "maxFacetEdgeLength"
  | "jacobian"
  | "jacobianInverse"
  | "jacobianDeterminant";

/** A geometric quantity of a mesh. Equal if quantity and domain are. */
export interface GeometrySource {
  readonly role: "geometry";
  readonly quantity: GeometricQuantity;
  readonly domain: Domain;
}

/** What a terminal takes its value from. */
export type Source = ArgumentSource | CoefficientSource | ConstantSource | TimeSource | GeometrySource;

/** One of the two cells at an interior facet. */
export type Side = "+" | "-";

/** The elementary functions. `atan2`, `min`, `max` and those of Bessel take two operands, the others one. */
export type FunctionName =
  | "sqrt"
  | "abs"
  | "sign"
  | "exp"
  | "ln"
  | "sin"
  | "cos"
  | "tan"
  | "asin"
  | "acos"
  | "atan"
  | "atan2"
  | "sinh"
  | "cosh"
  | "tanh"
  | "erf"
  | "min"
  | "max"
  | `bessel_${"J" | "Y" | "I" | "K"}`;

/** What a mean is taken over. */
export type MeanEntity = "cell" | "facet";

/** The comparisons of two scalars. */
export type Comparison = "lt" | "le" | "gt" | "ge" | "eq" | "ne";

interface Node<Kind extends string> {
  readonly kind: Kind;
  /**
   * Which products of arguments the expanded node holds: bit m is set if some term has exactly the arguments whose
   * numbers are the bits of m. So zero has 0, and any other node without arguments has 1.
   */
  readonly terms: number;
}

interface Operation<Kind extends string, Operands extends readonly Scalar[]> extends Node<Kind> {
  readonly operands: Operands;
}

/** One component of a source, perhaps differentiated and restricted. */
export interface Terminal extends Node<"terminal"> {
  readonly source: Source;
  /** The row-major index into the source's shape. */
  readonly component: number;
  /** Physical directions in the order applied; sorted, except on manifolds, where they do not commute. */
  readonly derivatives: readonly number[];
  readonly timeDerivative: number;
  readonly side: Side | undefined;
}

/** Says that a node is `Dt(quantity)`, differentiated afterwards along some directions in space. */
export interface Rate {
  readonly quantity: Scalar;
  readonly directions: readonly number[];
}

/** A node of the immutable graph that every expression is expanded into. Nodes are shared: never walk it as a tree. */
export type Scalar =
  | Terminal
  | (Node<"number"> & { readonly value: number })
  | Operation<"add", readonly [Scalar, Scalar]>
  | Operation<"multiply", readonly [Scalar, Scalar]>
  | Operation<"divide", readonly [Scalar, Scalar]>
  | Operation<"power", readonly [Scalar, Scalar]>
  | (Operation<"call", readonly Scalar[]> & { readonly name: FunctionName })
  | (Operation<"compare", readonly [Scalar, Scalar]> & { readonly operator: Comparison })
  | Operation<"and", readonly [Scalar, Scalar]>
  | Operation<"or", readonly [Scalar, Scalar]>
  | Operation<"not", readonly [Scalar]>
  | (Operation<"conditional", readonly [Scalar, Scalar, Scalar]> & {
      /** Set, to the root's text, if the first branch is a zero that stands in for the infinite slope of a root. */
      readonly slopeOfRoot?: string;
    })
  | (Operation<"mean", readonly [Scalar]> & { readonly entity: MeanEntity })
  | (Operation<"variable", readonly [Scalar]> & { readonly label: symbol; readonly rate?: Rate });
