import { referenceCell } from "@weakform/elements";
import { InputError, warn } from "@weakform/runtime";
import { checkChoice, checkOptions, checkWhole, shown } from "@weakform/runtime/internal";
import { blockOfCell, type CellBlock, cornerNodes, type RawBlock, type SortedBlocks, sortBlocks } from "./block.js";
import { checkDegree, checkSize } from "./checks.js";
import type { Geometry } from "./geometry/cell-map.js";
import { latticePoints } from "./geometry/shape-functions.js";
import { checkCellShapes, describeCell } from "./geometry/validity.js";
import { type CellsInput, indexTable, type MeshInput, pointTable } from "./input.js";
import { Mesh } from "./mesh.js";
import { regionsFromInput, type StrayHandler } from "./regions/from-input.js";
import { cornerRanks } from "./topology/cover.js";
import { warnOfCracks } from "./topology/cracks.js";
import { checkGluing, joinNodes, TooCoarseError, tooCoarse } from "./topology/gluing.js";
import { findRepeats, haveSame, type Repeat, withoutRepeats } from "./topology/repeated-cells.js";
import { sheetsFromTranslations } from "./topology/sheets.js";

const MOST_AXES = 8;
/** The copies and the working arrays, for each node of each cell. */
const BYTES_PER_NODE = 24;

function readBlock(input: CellsInput, nodeCount: number): RawBlock {
  checkOptions("A block of cells", input, ["type", "nodes", "degree"]);
  const { type, degree = 1 } = input;
  const cell = referenceCell(type);
  checkDegree(degree);
  const width = latticePoints(type, degree).length;
  const nodes = indexTable(`The nodes of the ${type} cells of degree ${degree}`, input.nodes, width, nodeCount);
  checkSize("createMesh", nodes.length / width, width, BYTES_PER_NODE);
  return { cell, degree, nodes, count: nodes.length / width };
}

/** Checked copies of the blocks that have cells. */
export function readBlocks(cells: readonly CellsInput[], nodeCount: number, axes: number): RawBlock[] {
  if (!Array.isArray(cells)) {
    throw new InputError(`A mesh's cells must be a list like [{ type: "triangle", nodes }], but got ${shown(cells)}.`);
  }
  const blocks = cells.map((input) => readBlock(input, nodeCount)).filter((block) => block.count > 0);
  if (blocks.length === 0) throw new InputError("A mesh needs at least one cell, but got none.");
  const [first] = blocks;
  for (const { cell, degree } of blocks) {
    if (cell.dimension !== first.cell.dimension) {
      throw new InputError(
        `A mesh's cells must have one dimension, but got ${first.cell.type} and ${cell.type} cells. ` +
          "List those of lower dimension as regions.",
      );
    }
    if (degree !== first.degree) {
      throw new InputError(`A mesh's geometry must have one degree, but got ${first.degree} and ${degree}.`);
    }
  }
  if (first.cell.dimension > axes) {
    throw new InputError(`A ${first.cell.type} needs ${first.cell.dimension} axes, but geometricDimension is ${axes}.`);
  }
  return blocks;
}

function ascendStrictly(vertices: Int32Array, corners: number): boolean {
  for (let start = 0; start < vertices.length; start += corners) {
    for (let k = start + 1; k < start + corners; k++) if (vertices[k] <= vertices[k - 1]) return false;
  }
  return true;
}

function checkDistinctVertices(geometry: Geometry, block: CellBlock): void {
  const vertices = cornerRanks(block);
  const corners = block.cell.vertices.length;
  if (block.cell.isSimplex && ascendStrictly(vertices, corners)) return;
  for (let start = 0; start < vertices.length; start += corners) {
    for (let later = start + 1; later < start + corners; later++) {
      for (let earlier = start; earlier < later; earlier++) {
        if (vertices[earlier] !== vertices[later]) continue;
        const cell = describeCell(geometry, block, start / corners);
        const nodes = cornerNodes(block);
        if (nodes[earlier] !== nodes[later]) throw tooCoarse(cell);
        throw new InputError(`Cell ${cell} is degenerate: it has node ${nodes[later]} as a vertex twice.`);
      }
    }
  }
}

/** Refuses repeated cells, except those with the very same nodes where they are to be merged. */
function checkRepeats(
  geometry: Geometry,
  { blocks, isPeriodic }: SortedBlocks,
  repeats: readonly Repeat[],
  merge: boolean,
): void {
  for (const { cell, original } of repeats) {
    const isCopy = haveSame(blocks, "nodes", cell, original);
    if (merge && isCopy) continue;
    const block = blocks[blockOfCell(blocks, cell)];
    const description = describeCell(geometry, block, cell - block.offset);
    if (isPeriodic && !isCopy) throw tooCoarse(description);
    const remedy = isCopy
      ? "List each cell once."
      : "Cells are told apart by their vertices, so use more of them there.";
    throw new InputError(`Cell ${description} has the same vertices as cell ${original}. ${remedy}`);
  }
}

/** The options of `createMesh`. */
export interface CreateMeshOptions {
  /** What becomes of a region's entities that no cell has: "throw" (the default), or "drop" with a warning. */
  readonly strayEntities?: "throw" | "drop";
  /** What becomes of a cell that is listed again: "throw" (the default), or "merge" it into its first listing. */
  readonly repeatedCells?: "throw" | "merge";
  /** What cells that touch or overlap without being joined draw: "warn" (the default), or "allow" for a slit that is meant. */
  readonly cracks?: "warn" | "allow";
}

/** Refuses the entities of a region that no cell has. */
export const refuseStray: StrayHandler = (_name, _count, description) => {
  throw new InputError(`${description} A region's entities must be those of the cells, by the same nodes.`);
};

const dropStray: StrayHandler = (name, count, description) => {
  warn(
    `${description} It and all like it, ${count} in all, are left out of "${name}". ` +
      "To keep them, embed them in the domain when you mesh it.",
  );
};

type SheetFinder = (geometry: Geometry, pairs: Int32Array) => Float64Array | undefined;

/**
 * Makes a mesh from plain arrays, which it checks and copies. Nodes that no cell uses are kept and ignored. Cells that touch
 * or overlap without being joined draw a warning.
 */
export function createMesh(input: MeshInput, options: CreateMeshOptions = {}): Mesh {
  const mesh = createConforming(input, options);
  if (options.cracks !== "allow") warnOfCracks(mesh);
  return mesh;
}

/** The same with no search for cracks. The sheets of a `Cover` are found only if the vertices alone will not do. */
export function createConforming(
  input: MeshInput,
  options: CreateMeshOptions = {},
  findSheets: SheetFinder = sheetsFromTranslations,
): Mesh {
  try {
    return buildMesh(input, options, () => undefined);
  } catch (error) {
    if (!(error instanceof TooCoarseError)) throw error;
    return buildMesh(input, options, findSheets);
  }
}

function buildMesh(input: MeshInput, options: CreateMeshOptions, findSheets: SheetFinder): Mesh {
  checkOptions("createMesh", input, ["coordinates", "geometricDimension", "cells", "regions", "periodicNodes"]);
  checkOptions("createMesh", options, ["strayEntities", "repeatedCells", "cracks"]);
  const { strayEntities = "throw", repeatedCells = "throw", cracks = "warn" } = options;
  checkChoice("strayEntities", strayEntities, ["throw", "drop"]);
  checkChoice("repeatedCells", repeatedCells, ["throw", "merge"]);
  checkChoice("cracks", cracks, ["warn", "allow"]);
  const { geometricDimension, regions = [], periodicNodes = [] } = input;
  checkWhole("geometricDimension", geometricDimension, 1, MOST_AXES);
  const geometry = { coordinates: pointTable("node", input.coordinates, geometricDimension), geometricDimension };
  const nodeCount = geometry.coordinates.length / geometricDimension;
  const raw = readBlocks(input.cells, nodeCount, geometricDimension);
  const pairs = indexTable("The periodic nodes", periodicNodes, 2, nodeCount);

  const classes = pairs.length > 0 ? joinNodes(pairs, nodeCount) : undefined;
  const listed = sortBlocks(raw, nodeCount, classes, findSheets(geometry, pairs));
  for (const block of listed.blocks) checkDistinctVertices(geometry, block);
  const repeats = findRepeats(listed.blocks);
  checkRepeats(geometry, listed, repeats, repeatedCells === "merge");
  const { sorted, newCell } =
    repeats.length > 0 ? withoutRepeats(listed, repeats) : { sorted: listed, newCell: undefined };
  checkCellShapes(geometry, sorted.blocks);
  const onStray = strayEntities === "throw" ? refuseStray : dropStray;
  const mesh = new Mesh({
    ...geometry,
    ...sorted,
    regions: (made) => regionsFromInput(made, regions, onStray, newCell),
  });
  if (mesh.isPeriodic && mesh.dimension > 0) checkGluing(mesh, pairs);
  return mesh;
}
