import { blockOfCell, type CellBlock } from "../block.js";
import type { Placement } from "../embedding.js";
import type { Mesh } from "../mesh.js";
import { latticePoints, mapThroughCorners, ShapeFunctions } from "./shape-functions.js";

/** A point as a combination of a cell's nodes, without those of no weight and with the heaviest first. */
interface Stencil {
  readonly nodes: Int32Array;
  readonly weights: Float64Array;
}

/** Shape functions are of order 1, and are this small only where rounding hides a zero. */
const NO_WEIGHT = 1e-13;

function stencilsOf(block: CellBlock, holder: CellBlock, placement: Placement): Stencil[] {
  const shape = new ShapeFunctions(holder.cell, holder.degree);
  return mapThroughCorners(block.cell, placement, latticePoints(block.cell.type, block.degree)).map((point) => {
    const { values } = shape.moveTo(point);
    const nodes = Int32Array.from(values.keys()).filter((node) => Math.abs(values[node]) > NO_WEIGHT);
    nodes.sort((a, b) => values[b] - values[a]);
    return { nodes, weights: Float64Array.from(nodes, (node) => values[node]) };
  });
}

/**
 * The coordinates that put the nodes of placed cells on the maps of their holders. Summing offsets from the nearest
 * node keeps old nodes, and sides on which a coordinate is constant, exact to the last bit.
 */
export function placeNodes(
  outer: Mesh,
  blocks: readonly CellBlock[],
  nodeCount: number,
  { holders, placements, corners }: { holders: Int32Array; placements: Int32Array; corners: readonly Placement[] },
): Float64Array {
  const { coordinates: source, geometricDimension: axes } = outer;
  const coordinates = new Float64Array(nodeCount * axes);
  const isPlaced = new Uint8Array(nodeCount);
  const known: (Stencil[] | undefined)[] = corners.map(() => undefined);
  for (const block of blocks) {
    const width = block.nodes.length / block.count;
    for (let cell = 0; cell < block.count; cell++) {
      for (let k = 0; k < width; k++) {
        const node = block.nodes[cell * width + k];
        if (isPlaced[node] === 1) continue;
        isPlaced[node] = 1;
        const holder = outer.blocks[blockOfCell(outer.blocks, holders[block.offset + cell])];
        const row = (holders[block.offset + cell] - holder.offset) * (holder.nodes.length / holder.count);
        const placement = placements[block.offset + cell];
        known[placement] ??= stencilsOf(block, holder, corners[placement]);
        const { nodes, weights } = known[placement][k];
        for (let axis = 0; axis < axes; axis++) {
          const nearest = source[holder.nodes[row + nodes[0]] * axes + axis];
          let offset = 0;
          for (let j = 1; j < nodes.length; j++)
            offset += weights[j] * (source[holder.nodes[row + nodes[j]] * axes + axis] - nearest);
          coordinates[node * axes + axis] = nearest + offset;
        }
      }
    }
  }
  return coordinates;
}
