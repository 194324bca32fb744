import { cached } from "@weakform/runtime/internal";
import { type Graph, inOrder, type Node, type Reading } from "../graph/graph.js";
import {
  CHECK_ROW,
  type Frame,
  type Integer,
  type Lanes,
  ROW_BYTES,
  VECTOR_BYTES,
  VECTOR_OFFSETS,
  type Workspace,
} from "./frame.js";
import { emitStraightLine } from "./straight-line.js";

/** Gives the value of a symbol. `lanes` and `point` are the workspace, moved to the vector and to the point in hand. */
export type SymbolReader = (symbol: Reading, at: { lanes: Integer; point: Integer }) => Lanes;

/** A node that is to be put into a row, or into one for each point. */
interface Request {
  readonly node: Node;
  readonly row: number;
  readonly isAtPoints: boolean;
  /** Whether its values are added to the one row instead. */
  readonly isSummed?: boolean;
}

/** Computes nodes into rows of the workspace: once for the cell where they do not vary, else at every point. */
export class PointwiseStage {
  /** Nodes that are not computed, but read from these rows of the batch's stored factors. */
  storedRows: ReadonlyMap<Node, number> = new Map();
  /** How many of those rows lie between a varying node's values at one point and at the next. */
  storedStride = 1;
  private readonly requests: Request[] = [];
  private readonly watched = new Set<Node>();
  private readonly firstRows = new Map<string, number>();

  constructor(
    private readonly graph: Graph,
    private readonly workspace: Workspace,
    private readonly pointCount: number,
    /** Whether `watch` has any effect. */
    private readonly isChecked = true,
  ) {}

  /** All that has been asked for. */
  get nodes(): Node[] {
    return this.requests.map(({ node }) => node);
  }

  /** The first of consecutive rows that will hold `nodes`: one row each, or one for each point if the node varies. */
  rowsOf(nodes: readonly Node[]): number {
    return cached(this.firstRows, nodes.map(({ id }) => id).join(), () => {
      const first = this.workspace.allocate(0);
      for (const node of nodes) {
        const row = this.request(node, node.varies);
        cached(this.firstRows, `${node.id}`, () => row);
      }
      return first;
    });
  }

  /** The first of the rows that will hold a node for each point, whether it varies or not. */
  rowsAtPoints(node: Node): number {
    return node.varies
      ? this.rowsOf([node])
      : cached(this.firstRows, `spread ${node.id}`, () => this.request(node, true));
  }

  /** Has the sum of `nodes` added to the check row. */
  watch(nodes: readonly Node[]): void {
    if (!this.isChecked) return;
    const distinct = [...new Set(nodes.map((node) => this.graph.unsigned(node)))].filter(
      (node) => !this.watched.has(node),
    );
    for (const node of distinct) this.watched.add(node);
    for (const isAtPoints of [false, true]) {
      const alike = distinct.filter((node) => node.varies === isAtPoints);
      if (alike.length > 0)
        this.requests.push({ node: this.graph.sum(alike), row: CHECK_ROW, isAtPoints, isSummed: true });
    }
  }

  /** The symbols that the requested nodes read. */
  symbols(): Reading[] {
    const computed = inOrder(this.nodes, (node) => this.storedRows.has(node)).filter(
      (node) => !this.storedRows.has(node),
    );
    return computed.flatMap(({ symbol }) => (symbol ? [symbol] : []));
  }

  emit(frame: Frame, readSymbol: SymbolReader): void {
    const totalRows = this.emitTotals(frame, readSymbol);
    const atPoints = this.requests.filter(({ isAtPoints }) => isAtPoints);
    const isHoisted = (node: Node): boolean => !node.varies && node.operands.length > 0 && !this.storedRows.has(node);
    const roots = atPoints.map(({ node }) => node);
    const hoisted = inOrder(roots, (node) => isHoisted(node) || this.storedRows.has(node)).filter(isHoisted);
    const hoistedRows = new Map(hoisted.map((node) => [node, this.rowsOf([node])]));
    const uniform = this.requests.filter(({ isAtPoints }) => !isAtPoints);
    if (uniform.length > 0) {
      frame.k.comment("What is the same throughout a cell");
      this.emitLoop(frame, uniform, totalRows, readSymbol);
    }
    if (atPoints.length > 0) {
      frame.k.comment(`What differs between the ${this.pointCount} points`);
      this.emitLoop(frame, atPoints, hoistedRows, readSymbol);
    }
  }

  /** Computes the sums over the points, those that need no other first, and returns their rows. */
  private emitTotals(frame: Frame, readSymbol: SymbolReader): Map<Node, number> {
    const rows = new Map<Node, number>();
    const isKnown = (node: Node): boolean => rows.has(node) || this.storedRows.has(node);
    const totalsUnder = (roots: readonly Node[]): Node[] =>
      inOrder(roots, isKnown).filter((node) => node.operation === "total" && !isKnown(node));
    for (let left = totalsUnder(this.nodes); left.length > 0; left = totalsUnder(left)) {
      frame.k.comment("Sums over the points");
      const ready = left.filter(({ operands }) => totalsUnder(operands).length === 0);
      const requests = ready.map((total) => {
        const row = this.workspace.allocate(1);
        for (const offset of VECTOR_OFFSETS) frame.k.store("f64x2", frame.work, 0, row * ROW_BYTES + offset);
        rows.set(total, row);
        return { node: total.operands[0], row, isAtPoints: true, isSummed: true };
      });
      this.emitLoop(frame, requests, rows, readSymbol);
    }
    return rows;
  }

  private request(node: Node, isAtPoints: boolean): number {
    const row = this.workspace.allocate(isAtPoints ? this.pointCount : 1);
    this.requests.push({ node, row, isAtPoints });
    return row;
  }

  private emitLoop(
    { k, work, stored, precision }: Frame,
    requests: readonly Request[],
    hoistedRows: ReadonlyMap<Node, number>,
    readSymbol: SymbolReader,
  ): void {
    const { vector } = precision;
    const rowCount = requests[0].isAtPoints ? this.pointCount : 1;
    const body = (offset: Integer): void => {
      const inRow = offset.and(ROW_BYTES - 1);
      const point = k.let("point", work.add(offset));
      const lanes = rowCount === 1 ? point : k.let("lanes", work.add(inRow));
      const rowStart = offset.sub(inRow).mul(this.storedStride);
      const atPoint = this.storedRows.size > 0 ? k.let("factors", stored.add(rowStart).add(inRow)) : stored;
      const results = requests.map(({ node, row, isSummed }) => ({
        node,
        store: (value: Lanes) =>
          isSummed ? k.accumulate(lanes, value, row * ROW_BYTES) : k.store(vector, point, value, row * ROW_BYTES),
      }));
      emitStraightLine({ k, precision }, results, (node) => {
        const [storedRow, hoistedRow] = [this.storedRows.get(node), hoistedRows.get(node)];
        if (storedRow !== undefined)
          return k.load(vector, node.varies ? atPoint : stored.add(inRow), storedRow * ROW_BYTES);
        if (hoistedRow !== undefined) return k.load(vector, lanes, hoistedRow * ROW_BYTES);
        return node.symbol && readSymbol(node.symbol, { lanes, point });
      });
    };
    k.for("offset", 0, rowCount * ROW_BYTES, body, VECTOR_BYTES);
  }
}
