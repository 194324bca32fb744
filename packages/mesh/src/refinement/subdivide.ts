import { InputError } from "@weakform/runtime";
import { checkOptions, shown } from "@weakform/runtime/internal";
import type { CellBlock } from "../block.js";
import { inheritRegions, type Placement } from "../embedding.js";
import { placeNodes } from "../geometry/place-nodes.js";
import { latticeLookup, latticePoints, ShapeFunctions } from "../geometry/shape-functions.js";
import { Mesh } from "../mesh.js";
import { embedPlaced, inheritSenses, type PlacedBlock, type PlacedCells, sortPlaced } from "../placed-cells.js";
import { inheritShapes, snap } from "../shapes/snap.js";
import { closeGaps, type LatticeNumbering, numberLattice, ungluedTopology } from "../topology/lattice-numbering.js";
import { Topology } from "../topology/topology.js";

/** How the cells of a block are cut. Every child's vertices are points of its parent's lattice of degree 2. */
export interface Subdivision {
  readonly patterns: readonly Placement[];
  /** Each way to cut a cell, as its children's entries of `patterns`. */
  readonly splits: readonly (readonly number[])[];
  readonly splitOfCell: Uint16Array;
}

/** The options of `refine` and `bisect`. */
export interface RefineOptions {
  /** Whether new nodes move onto the shapes that the mesh knows, as they do by default. */
  readonly snap?: boolean;
}

/** Whether some options ask for snapping. */
export function wantsSnapping(owner: string, options: RefineOptions): boolean {
  checkOptions(owner, options, ["snap"]);
  const { snap: snaps = true } = options;
  if (typeof snaps === "boolean") return snaps;
  throw new InputError(
    `The option snap of ${owner} is true or false, but got ${shown(snaps)}. Give shapes to curveMesh.`,
  );
}

function childrenOf(
  parent: CellBlock,
  points: Int32Array,
  { patterns, splits, splitOfCell }: Subdivision,
): PlacedBlock {
  const { cell } = parent;
  const corners = cell.vertices.length;
  const width = points.length / parent.count;
  const positions = Int32Array.from(patterns.flat(), latticeLookup(cell.type, 2));
  const count = splitOfCell.reduce((sum, split) => sum + splits[split].length, 0);
  const nodes = new Int32Array(count * corners);
  const holders = new Int32Array(count);
  const patternOfCell = new Int32Array(count);
  let child = 0;
  for (let index = 0; index < parent.count; index++) {
    const split = splits[splitOfCell[index]];
    for (let part = 0; part < split.length; part++, child++) {
      holders[child] = parent.offset + index;
      patternOfCell[child] = split[part];
      for (let k = 0; k < corners; k++)
        nodes[child * corners + k] = points[index * width + positions[split[part] * corners + k]];
    }
  }
  return { cell, count, nodes, degree: 1, holders, patterns, patternOfCell };
}

/** For each point of the unglued lattice, its number in the glued one. */
function gluedNumbers(parent: Mesh, unglued: LatticeNumbering): Int32Array {
  const numbers = new Int32Array(unglued.count);
  for (const [index, glued] of numberLattice(parent.topology, 2).ofCells.entries()) {
    for (let k = 0; k < glued.length; k++) numbers[unglued.ofCells[index][k]] = glued[k];
  }
  return numbers;
}

/** If the mesh has a `Cover`: the sheets of its corners, interpolated to each point of the unglued lattice. */
function latticeSheets({ blocks }: Mesh, unglued: LatticeNumbering): Float64Array | undefined {
  const sheets = blocks[0].cover && new Float64Array(unglued.count);
  for (const [index, { cell, cover }] of blocks.entries()) {
    if (!sheets || !cover) break;
    const linear = new ShapeFunctions(cell, 1);
    const weights = latticePoints(cell.type, 2).map((point) => linear.at(point).values);
    for (const [flat, point] of unglued.ofCells[index].entries()) {
      const first = Math.floor(flat / weights.length) * cell.vertices.length;
      const sheetOf = (corner: number): number => cover.sheetOfCopy[cover.copies[first + corner]];
      sheets[point] = weights[flat % weights.length].reduce((sum, weight, corner) => sum + weight * sheetOf(corner), 0);
    }
  }
  return sheets;
}

function sortedChildren(
  parent: Mesh,
  subdivisions: readonly Subdivision[],
): { cells: PlacedCells; cornerCount: number } {
  const points = numberLattice(ungluedTopology(parent), 2);
  const placed = parent.blocks.map((block, index) => childrenOf(block, points.ofCells[index], subdivisions[index]));
  const used = closeGaps(
    placed.map(({ nodes }) => nodes),
    points.count,
  );
  if (!parent.isPeriodic) return { cells: sortPlaced(placed, used.length), cornerCount: used.length };
  const glued = gluedNumbers(parent, points);
  const classes = used.map((point) => glued[point]);
  closeGaps([classes], points.count);
  const sheets = latticeSheets(parent, points);
  const usedSheets = sheets && Float64Array.from(used, (point) => sheets[point]);
  return { cells: sortPlaced(placed, used.length, classes, usedSheets), cornerCount: used.length };
}

/** Visits the children in the order in which their parents are visited. Siblings are numbered in a row. */
function inheritedTraversal(parent: Mesh, holders: Int32Array): (block: CellBlock, index: number) => Int32Array {
  return ({ count, offset }, index) => {
    const parents = parent.blocks[index];
    const ends = new Int32Array(parents.count + 1);
    for (let child = 0; child < count; child++) ends[holders[offset + child] - parents.offset + 1] = child + 1;
    const order = new Int32Array(count);
    let next = 0;
    for (const cell of parent.traversal(index)) {
      for (let child = ends[cell]; child < ends[cell + 1]; child++) order[next++] = child;
    }
    return order;
  };
}

/** Cuts each cell as told, in any dimension. */
export function subdivide(parent: Mesh, subdivisions: readonly Subdivision[], snaps: boolean): Mesh {
  const { cells, cornerCount } = sortedChildren(parent, subdivisions);
  return childMesh(parent, cells, cornerCount, snaps);
}

/** The mesh of some children, given by their corners. Geometry, regions and orientation follow the parent's. */
export function childMesh(parent: Mesh, cells: PlacedCells, cornerCount: number, snaps: boolean): Mesh {
  const { degree } = parent.blocks[0];
  let { blocks } = cells;
  let nodeCount = cornerCount;
  if (degree > 1) {
    const unglued = blocks.map(({ cell, count, nodes }) => ({ cell, count, vertices: nodes }));
    const { count, ofCells } = numberLattice(new Topology(unglued, cornerCount, !parent.isPeriodic), degree);
    blocks = blocks.map((block, index) => ({ ...block, nodes: ofCells[index], degree }));
    nodeCount = count;
  }
  return new Mesh({
    ...cells,
    blocks,
    coordinates: placeNodes(parent, blocks, nodeCount, cells),
    geometricDimension: parent.geometricDimension,
    senses: inheritSenses(parent, cells),
    parent: (child) => embedPlaced(child, parent, cells),
    regions: (child) => inheritRegions(child, child.parent),
    shapes: (child) => (snaps ? snap(child, inheritShapes(child, child.parent)) : undefined),
    traversal: inheritedTraversal(parent, cells.holders),
  });
}
