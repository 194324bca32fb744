import { temporarily, temporary, uninitialised } from "../../scratch.js";
import { type Graph, identity } from "../graph.js";
import { minimumDegree } from "../minimum-degree.js";
import { Bisector } from "./bisect.js";
import { SEPARATOR, SeparatorRefiner } from "./refine.js";
import { Skeleton } from "./skeleton.js";

/** Further cuts would save less time than they take. */
const MOST_PIECES = 400;
const SMALLEST_PIECE = 100;
/** The first few separators cause most of the work, so they get several attempts. */
const ATTEMPTS = 4;
/** Moves in the whole graph are dear, so the separator of a small piece is left after so many that bring nothing. */
const HASTE = 10;
/** The part of the nodes in earlier separators. */
const ORDERED = 3;

/**
 * The nodes in order of elimination. Separators cut the graph in ever smaller pieces and come after them.
 * The last pieces are ordered by minimum degree, with their separators in view.
 */
export function nestedDissection(graph: Graph): Int32Array {
  const order = temporary(graph.size);
  const held = new Uint8Array(graph.size);
  const smallestPiece = Math.max(SMALLEST_PIECE, graph.size / MOST_PIECES);
  if (graph.size > smallestPiece) {
    temporarily(() => new Dissection(graph, smallestPiece, order, held).dissect(identity(graph.size)));
  }
  order.set(minimumDegree(graph, held));
  return order;
}

/** Fills an order with separators from its end, and flags their nodes as held. */
class Dissection {
  private readonly skeleton: Skeleton;
  private readonly bisector: Bisector;
  private readonly refiner: SeparatorRefiner;
  private readonly parts: Uint8Array;
  private end: number;

  constructor(
    private readonly graph: Graph,
    private readonly smallestPiece: number,
    private readonly order: Int32Array,
    private readonly held: Uint8Array,
  ) {
    this.skeleton = new Skeleton(graph);
    this.refiner = new SeparatorRefiner(graph.size);
    this.bisector = new Bisector(this.refiner);
    this.parts = new Uint8Array(graph.size);
    this.end = graph.size;
  }

  dissect(nodes: Int32Array): void {
    const { parts } = this;
    temporarily(() => this.separate(nodes));
    const [first, second, separator] = [0, 1, SEPARATOR].map((part) => inPart(nodes, parts, part));
    if (first.length === 0 || second.length === 0) return;
    for (let i = separator.length - 1; i >= 0; i--) {
      this.order[--this.end] = separator[i];
      this.held[separator[i]] = 1;
      parts[separator[i]] = ORDERED;
    }
    for (const side of [first, second]) if (side.length > this.smallestPiece) temporarily(() => this.dissect(side));
  }

  /** Sets the parts of a piece's nodes. */
  private separate(nodes: Int32Array): void {
    const { graph, skeleton, parts } = this;
    const attempts = nodes.length > graph.size / 5 ? ATTEMPTS : 1;
    const piece = skeleton.within(nodes);
    skeleton.extend(nodes, this.bisector.bisect(piece, attempts), parts);
    if (!skeleton.isWhole) this.refiner.refine(graph, parts, nodes, nodes.length > graph.size / 20 ? undefined : HASTE);
  }
}

function inPart(nodes: Int32Array, parts: Uint8Array, part: number): Int32Array {
  const chosen = uninitialised(countInPart(nodes, parts, part));
  for (let i = 0, next = 0; next < chosen.length; i++) if (parts[nodes[i]] === part) chosen[next++] = nodes[i];
  return chosen;
}

function countInPart(nodes: Int32Array, parts: Uint8Array, part: number): number {
  let count = 0;
  for (let i = 0; i < nodes.length; i++) if (parts[nodes[i]] === part) count++;
  return count;
}
