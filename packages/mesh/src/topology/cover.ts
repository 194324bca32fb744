/**
 * Where a period is only one or two cells wide, different edges and faces have the same vertices. They are told apart
 * in the covering space, where the mesh is repeated along its periods. Each node lies on a numbered sheet of that, and
 * a period adds the same number to all sheets. So entities are one if their vertices agree and their sheets differ alike.
 */
export interface Cover {
  /** By [cell][local vertex], the copy of the vertex. They ascend by vertex and then by sheet, which periods keep. */
  readonly copies: Int32Array;
  /** By copy, for all blocks. */
  readonly vertexOfCopy: Int32Array;
  readonly sheetOfCopy: Float64Array;
}

/** Each period adds this many times as much to the sheets as the one before, so that no cell can confuse them. */
export const SHEET_RADIX = 8;

/** The corner nodes of a block's cells, by [cell][local vertex]. */
interface Corners {
  readonly nodes: Int32Array;
  readonly width: number;
}

/** Whether any two vertices of a cell are one, or are joined in more than one way. */
function needsCover(blocks: readonly Corners[], vertexOfNode: Int32Array, sheetOfNode: Float64Array): boolean {
  const steps = new Map<number, number>();
  for (const { nodes, width } of blocks) {
    for (let later = 0; later < nodes.length; later++) {
      for (let earlier = later - (later % width); earlier < later; earlier++) {
        const [first, second] = [vertexOfNode[nodes[earlier]], vertexOfNode[nodes[later]]];
        if (first === second) return true;
        const pair = Math.min(first, second) * vertexOfNode.length + Math.max(first, second);
        const step = (sheetOfNode[nodes[later]] - sheetOfNode[nodes[earlier]]) * Math.sign(second - first);
        if ((steps.get(pair) ?? step) !== step) return true;
        steps.set(pair, step);
      }
    }
  }
  return false;
}

/** Numbers the copies of the vertices, unless the vertices alone tell all entities apart. */
export function numberCopies(
  blocks: readonly Corners[],
  vertexOfNode: Int32Array,
  sheetOfNode: Float64Array,
): (Omit<Cover, "copies"> & { copyOfNode: Int32Array }) | undefined {
  if (!needsCover(blocks, vertexOfNode, sheetOfNode)) return undefined;
  const compare = (a: number, b: number): number =>
    vertexOfNode[a] - vertexOfNode[b] || sheetOfNode[a] - sheetOfNode[b];
  const corners = [...new Set(blocks.flatMap(({ nodes }) => [...nodes]))].sort(compare);
  const copyOfNode = new Int32Array(vertexOfNode.length).fill(-1);
  const firsts: number[] = [];
  for (const [index, node] of corners.entries()) {
    if (index === 0 || compare(corners[index - 1], node) !== 0) firsts.push(node);
    copyOfNode[node] = firsts.length - 1;
  }
  return {
    copyOfNode,
    vertexOfCopy: Int32Array.from(firsts, (node) => vertexOfNode[node]),
    sheetOfCopy: Float64Array.from(firsts, (node) => sheetOfNode[node]),
  };
}

/** By [cell][local vertex], numbers that differ within a cell, and by whose order neighbours agree on what they share. */
export function cornerRanks(block: { readonly vertices: Int32Array; readonly cover?: Cover }): Int32Array {
  return block.cover?.copies ?? block.vertices;
}
