import type { RegionSelector } from "@weakform/mesh";
import type { Subspace } from "../spaces/function-space.js";

/** The sum of weight × unknown is `value`. */
export interface LinearEquation {
  readonly dofs: readonly number[];
  readonly weights: readonly number[];
  readonly value: number;
}

/** An equation among unknowns that may lie anywhere. They go by their `globalNumbers`. */
export interface Link extends LinearEquation {
  /** The unknowns that it may be solved for. If other conditions determine them, it gives way. By default all. */
  readonly candidates?: readonly number[];
}

/** One node of a vector field, as one boundary facet sees it. */
export interface WallNode {
  /** The unknown of each component. */
  readonly dofs: readonly number[];
  readonly isVertex: boolean;
  /** The facet's unit normal at the node. */
  readonly normal: readonly number[];
  /** The integral of the node's basis function times the normal: the flux that the node carries. */
  readonly moment: readonly number[];
  /** Whether the basis function's integral vanishes, as at the vertices of a quadratic triangle. */
  readonly isWeightless: boolean;
  /** The facet's nodes whose flux this one answers for, by their places in the facet, each with its share. */
  readonly borrowed: readonly { readonly node: number; readonly moment: readonly number[] }[];
}

/** A boundary facet on which the normal or the tangential part of a vector is given. */
export interface WallFacet {
  readonly part: "normal" | "tangential";
  /** The facet's number in the mesh. */
  readonly facet: number;
  readonly nodes: readonly WallNode[];
  /** For each node, the vector whose part is imposed. */
  readonly values: readonly (readonly number[])[];
}

/** Takes in what a condition asks for. */
export interface EquationSink {
  /** Gives one unknown a value. */
  fix(dof: number, value: number): void;
  /** An equation within `group`, the unknowns of one mesh entity, from a facet that turns through the angle `bend`. */
  local(equation: LinearEquation, group: readonly number[], bend: number): void;
  /** The equations on a wall depend on all the facets around a node, whichever conditions they come from. */
  wall(facet: WallFacet): void;
  /** An equation among any unknowns. One rank gives it, or several give the same. */
  link(link: Link): void;
}

/** Anything that constrains the unknowns of a space by linear equations. */
export interface Condition {
  readonly part: Subspace;
  readonly region: RegionSelector;
  /** Gives the equations at a time, from the present values of what they depend on. */
  emit(sink: EquationSink, time: number | undefined): void;
}
