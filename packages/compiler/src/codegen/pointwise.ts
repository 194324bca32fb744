import { cached } from "@weakform/runtime";
import { type Graph, inOrder, type Node, type Reading } from "../graph/graph.js";
import { CHECK_ROW, type Frame, type Integer, ROW_BYTES, VECTOR_BYTES, type Vector, type Workspace } from "./frame.js";
import { emitStraightLine } from "./straight-line.js";

/** Gives the value of a symbol. `lanes` and `point` are the workspace, moved to the vector and to the point in hand. */
export type SymbolReader = (symbol: Reading, at: { lanes: Integer; point: Integer }) => Vector;

/** Computes nodes into rows of the workspace: once for the cell where they do not vary, else at every point. */
export class PointwiseStage {
  private readonly stores: { node: Node; row: number }[] = [];
  private readonly firstRows = new Map<string, number>();

  private readonly watched: Node[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly workspace: Workspace,
    private readonly pointCount: number,
  ) {}

  /** The first of consecutive rows that will hold `nodes`: one row each, or one for each point if the node varies. */
  rowsOf(nodes: readonly Node[]): number {
    return cached(this.firstRows, nodes.map(({ id }) => id).join(), () => {
      const first = this.workspace.allocate(0);
      for (const node of nodes) {
        const row = this.workspace.allocate(node.varies ? this.pointCount : 1);
        this.stores.push({ node, row });
        cached(this.firstRows, `${node.id}`, () => row);
      }
      return first;
    });
  }

  /** Has the sum of `nodes` added to the check row. */
  watch(nodes: readonly Node[]): void {
    const distinct = [...new Set(nodes.map((node) => this.graph.unsigned(node)))];
    for (const varies of [false, true]) {
      const alike = distinct.filter((node) => node.varies === varies);
      if (alike.length > 0) this.watched.push(this.graph.sum(alike));
    }
  }

  /** The symbols that the requested nodes read. */
  symbols(): Reading[] {
    return inOrder([...this.stores.map(({ node }) => node), ...this.watched]).flatMap(({ symbol }) =>
      symbol ? [symbol] : [],
    );
  }

  emit({ k, work }: Frame, readSymbol: SymbolReader): void {
    const requests = (varies: boolean): { node: Node; row: number }[] =>
      [...this.stores, ...this.watched.map((node) => ({ node, row: CHECK_ROW }))].filter(
        ({ node }) => node.varies === varies,
      );
    const varying = requests(true);
    const isHoisted = (node: Node): boolean => !node.varies && node.operands.length > 0;
    const hoisted = inOrder(
      varying.map(({ node }) => node),
      isHoisted,
    ).filter(isHoisted);
    const hoistedRows = new Map(hoisted.map((node) => [node, this.rowsOf([node])]));
    const uniform = requests(false);

    const emitLoop = (stores: typeof uniform, rowCount: number, known: ReadonlyMap<Node, number>): void => {
      const body = (offset: Integer): void => {
        const point = k.let("point", work.add(offset));
        const lanes = rowCount === 1 ? point : k.let("lanes", work.add(offset.and(ROW_BYTES - 1)));
        const results = stores.map(({ node, row }) => ({
          node,
          store: (value: Vector) =>
            row === CHECK_ROW
              ? k.accumulate(lanes, value, row * ROW_BYTES)
              : k.store("f64x2", point, value, row * ROW_BYTES),
        }));
        emitStraightLine(k, results, (node) => {
          const row = known.get(node);
          if (row !== undefined) return k.load("f64x2", lanes, row * ROW_BYTES);
          return node.symbol && readSymbol(node.symbol, { lanes, point });
        });
      };
      k.for("offset", 0, rowCount * ROW_BYTES, body, VECTOR_BYTES);
    };
    if (uniform.length > 0) {
      k.comment("What is the same throughout a cell");
      emitLoop(uniform, 1, new Map());
    }
    if (varying.length > 0) {
      k.comment(`What differs between the ${this.pointCount} points`);
      emitLoop(varying, this.pointCount, hoistedRows);
    }
  }
}
