import type { GeometricQuantity } from "@weakform/forms";
import { WeakformError } from "@weakform/runtime";
import { blockMeshesAreInUse, cached } from "@weakform/runtime/internal";
import type { CellKind } from "../api.js";
import type { Graph, Node } from "../graph/graph.js";
import { cofactor, determinant, inverse, type Matrix, rowProducts, transpose } from "../graph/matrices.js";
import { type BasisTable, basisTable, differentiated, remainingDegree } from "../tables.js";
import type { InputList } from "./inputs.js";
import { macroMap } from "./macro-map.js";

/** The map from the reference cell to the cell on one side, as nodes. */
export class Geometry {
  readonly position: readonly Node[];
  /** ∂x/∂X, with a row for each physical direction. */
  readonly jacobian: Matrix;
  /** The inverse, or on a manifold the pseudo-inverse, with a row for each reference direction. */
  readonly inverse: Matrix;
  /** Physical over reference volume, always positive. */
  readonly volumeScale: Node;
  private readonly derivatives = new Map<string, Node>();

  constructor(
    private readonly graph: Graph,
    private readonly inputs: InputList,
    private readonly kind: CellKind,
    private readonly side: number,
    geometricDimension: number,
  ) {
    const directions = new Array<number>(kind.cell.dimension).fill(0);
    const coordinates = inputs.numberOf({ kind: "coordinates" }, side, kind.geometry.dofCount, geometricDimension);
    const values = basisTable(kind.geometry, side, 0, directions);
    this.position = Array.from({ length: geometricDimension }, (_, axis) =>
      blockMeshesAreInUse && kind.cellsPerSide
        ? macroMap(graph, inputs.weights(coordinates, axis), kind.cellsPerSide, kind.isAffine)
        : this.coordinate(coordinates, axis, values),
    );
    this.jacobian = this.position.map((x) => directions.map((_, direction) => this.referenceDerivative(x, direction)));
    if (this.isManifold) {
      const tangents = transpose(this.jacobian);
      const metric = rowProducts(graph, tangents, tangents);
      this.inverse = rowProducts(graph, inverse(graph, metric), this.jacobian);
      this.volumeScale = graph.apply("sqrt", determinant(graph, metric));
    } else {
      this.inverse = inverse(graph, this.jacobian);
      this.volumeScale = graph.apply("abs", this.determinant());
    }
  }

  private get isManifold(): boolean {
    return this.kind.cell.dimension < this.position.length;
  }

  /** Whether a quantity is constant where it has a value, though the formula that extends it into the cell may not be. */
  isConstant(quantity: GeometricQuantity): boolean {
    const { cell, geometry } = this.kind;
    return quantity === "facetNormal" && cell.dimension === 2 && geometry.degree === 1 && !this.isManifold;
  }

  /** The signed determinant. On a manifold the sign is the cell's orientation. */
  determinant(): Node {
    if (!this.isManifold) return determinant(this.graph, this.jacobian);
    return this.graph.multiply(this.orientation(), this.volumeScale);
  }

  /** Physical over reference area of the facet in hand (Nanson's formula). */
  facetScale(): Node {
    return this.graph.multiply(this.volumeScale, this.length(this.conormal()));
  }

  /** A flat component of a geometric quantity. */
  quantity(quantity: GeometricQuantity, component: number): Node {
    const { graph, inputs, side } = this;
    switch (quantity) {
      case "x":
        return this.position[component];
      case "jacobian":
        return this.jacobian.flat()[component];
      case "jacobianInverse":
        return this.inverse.flat()[component];
      case "jacobianDeterminant":
        return this.determinant();
      case "facetNormal": {
        const conormal = this.conormal();
        return graph.multiply(conormal[component], graph.divide(graph.one, this.length(conormal)));
      }
      case "cellNormal": {
        // The normal completes the tangents to a positive frame.
        const frame = this.jacobian.map((row) => [...row, graph.zero]);
        return graph.divide(cofactor(graph, frame, component, this.kind.cell.dimension), this.determinant());
      }
      case "facetArea":
      case "minFacetEdgeLength":
      case "maxFacetEdgeLength":
        return inputs.datum(inputs.numberOf({ kind: "facetQuantity", quantity }, 0), 0);
      default:
        return inputs.datum(inputs.numberOf({ kind: "cellQuantity", quantity }, side), 0);
    }
  }

  /** The derivative of a geometric node in a physical direction; tangential on a manifold. */
  derivative(node: Node, axis: number): Node {
    return this.graph.sum(
      this.inverse.map((row, direction) => this.graph.multiply(row[axis], this.referenceDerivative(node, direction))),
    );
  }

  /** The derivative of a geometric node in a reference direction. */
  referenceDerivative(node: Node, direction: number): Node {
    if (!node.varies) return this.graph.zero;
    return cached(this.derivatives, `${node.id} ${direction}`, () => this.differentiate(node, direction));
  }

  private differentiate(node: Node, direction: number): Node {
    const { graph } = this;
    if (node.symbol?.kind === "expansion") {
      return this.coordinate(node.symbol.input, node.symbol.copy, differentiated(node.symbol.table, direction));
    }
    if (node.symbol?.kind === "macroPosition") return node.symbol.axis === direction ? graph.one : graph.zero;
    const [a, b] = node.operands;
    const [da, db] = node.operands.map((operand) => this.referenceDerivative(operand, direction));
    switch (node.operation) {
      case "add":
        return graph.add(da, db);
      case "sub":
        return graph.subtract(da, db);
      case "neg":
        return graph.negate(da);
      case "mul":
        return graph.dot([da, a], [b, db]);
      case "div":
        return graph.divide(graph.subtract(da, graph.multiply(node, db)), b);
      case "sqrt":
        return graph.divide(da, graph.add(node, node));
      default:
        throw new WeakformError(`The geometry holds the operation ${node.operation}, which has no derivative here.`);
    }
  }

  private coordinate(input: number, axis: number, table: BasisTable): Node {
    const order = table.derivative.reduce((total, count) => total + count, 0);
    return this.inputs.expansion(input, axis, table, this.kind.isAffine ? 1 - order : remainingDegree(table));
  }

  private orientation(): Node {
    return this.inputs.datum(this.inputs.numberOf({ kind: "cellQuantity", quantity: "orientation" }, this.side), 0);
  }

  /** The outward normal of the facet within the cell's own tangent space, not of unit length. */
  private conormal(): Node[] {
    const { graph, side } = this;
    const normal = this.inverse.map((_, axis) =>
      graph.symbol(`normal ${side} ${axis}`, { kind: "referenceNormal", side, axis }),
    );
    return transpose(this.inverse).map((column) => graph.dot(column, normal));
  }

  private length(vector: readonly Node[]): Node {
    return this.graph.apply("sqrt", this.graph.dot(vector, vector));
  }
}
