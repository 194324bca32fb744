import { temporarily, temporary } from "../../scratch.js";
import { type Graph, groupBy, identity, select, subgraph } from "../graph.js";
import { minimumDegree } from "../minimum-degree.js";
import { Bisector } from "./bisect.js";
import { SEPARATOR } from "./refine.js";

/** Further cuts would save less time than they take. */
const MOST_PIECES = 400;
const SMALLEST_PIECE = 100;
/** The first few separators cause most of the work, so they get several attempts. */
const ATTEMPTS = 4;

/**
 * The nodes in order of elimination. Separators cut the graph in ever smaller pieces and come after them.
 * The last pieces are ordered by minimum degree, with their separators in view.
 */
export function nestedDissection(graph: Graph): Int32Array {
  const order = temporary(graph.size);
  const held = new Uint8Array(graph.size);
  const bisector = new Bisector(graph.size);
  const smallestPiece = Math.max(SMALLEST_PIECE, graph.size / MOST_PIECES);
  let end = graph.size;

  const dissect = (piece: Graph, nodes: Int32Array): void => {
    const attempts = piece.size > graph.size / 5 ? ATTEMPTS : 1;
    const { starts, members } = groupBy(
      temporarily(() => bisector.bisect(piece, attempts)),
      3,
    );
    const [first, second, separator] = [0, 1, SEPARATOR].map((part) =>
      members.subarray(starts[part], starts[part + 1]),
    );
    if (first.length === 0 || second.length === 0) return;
    for (let i = separator.length - 1; i >= 0; i--) {
      order[--end] = nodes[separator[i]];
      held[order[end]] = 1;
    }
    for (const side of [first, second]) {
      if (side.length > smallestPiece) temporarily(() => dissect(subgraph(piece, side), select(nodes, side)));
    }
  };
  if (graph.size > smallestPiece) dissect(graph, identity(graph.size));
  order.set(minimumDegree(graph, held));
  return order;
}
