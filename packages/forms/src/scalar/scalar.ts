import type { Domain, Space } from "../domain.js";

/** A test function (number 0), a trial function (1) or a later argument. Equal if number and space are. */
export interface ArgumentSource {
  /** Tells it from the other sources of values in a form. */
  readonly role: "argument";
  /** 0 for a test function, 1 for a trial function, and so on. */
  readonly number: number;
  /** The space that it ranges over. */
  readonly space: Space;
}

/** A known function in a space: the `Coefficient` itself. Equal only to itself. */
export interface CoefficientSource {
  /** Tells it from the other sources of values in a form. */
  readonly role: "coefficient";
  /** The space that it lies in. */
  readonly space: Space;
  /** The extent of each axis of its value. A scalar has none. */
  readonly shape: readonly number[];
  /** What messages call it. */
  readonly name: string | undefined;
  /** Its name in printed forms. */
  toString(): string;
}

/** A number, or nested arrays of numbers for a tensor. */
export type ConstantValue = number | readonly ConstantValue[];

/** A value that is the same everywhere: the `Constant` itself. Equal only to itself. */
export interface ConstantSource {
  /** Tells it from the other sources of values in a form. */
  readonly role: "constant";
  /** The same value, flat and row by row. */
  readonly values: Float64Array;
  /** Its present value, as a number or as nested lists. */
  value: ConstantValue;
  /** The extent of each axis of its value. A scalar has none. */
  readonly shape: readonly number[];
  /** What messages call it. */
  readonly name: string | undefined;
  /** Its text in printed forms. */
  toString(): string;
}

/** The time `t`. */
export interface TimeSource {
  /** Tells it from the other sources of values in a form. */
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
  /** Tells it from the other sources of values in a form. */
  readonly role: "geometry";
  /** Which geometric quantity it is. */
  readonly quantity: GeometricQuantity;
  /** The mesh whose geometry it is. */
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

/** What all nodes of the graph of scalars have. */
interface Node<Kind extends string> {
  /** Which kind of node it is. */
  readonly kind: Kind;
  /**
   * Which products of arguments the expanded node holds: bit m is set if some term has exactly the arguments whose
   * numbers are the bits of m. So zero has 0, and any other node without arguments has 1.
   */
  readonly terms: number;
}

/** A node that combines other nodes. */
interface Operation<Kind extends string, Operands extends readonly Scalar[]> extends Node<Kind> {
  /** The nodes that it combines. */
  readonly operands: Operands;
}

/** One component of a source, perhaps differentiated and restricted. */
export interface Terminal extends Node<"terminal"> {
  /** The field, argument, constant or geometric quantity that it reads. */
  readonly source: Source;
  /** The row-major index into the source's shape. */
  readonly component: number;
  /** Physical directions in the order applied; sorted, except on manifolds, where they do not commute. */
  readonly derivatives: readonly number[];
  /** How often it is differentiated in time. */
  readonly timeDerivative: number;
  /** The side of an interior facet that it is restricted to, if any. */
  readonly side: Side | undefined;
}

/** Says that a node is `Dt(quantity)`, differentiated afterwards along some directions in space. */
export interface Rate {
  /** The quantity whose time derivative the node is. */
  readonly quantity: Scalar;
  /** The directions of the derivatives in space, in the order applied. */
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
