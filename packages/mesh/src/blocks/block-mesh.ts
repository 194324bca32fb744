import { InputError } from "@weakform/runtime";
import { cached, checkWhole, range, useBlockMeshes } from "@weakform/runtime/internal";
import { lazy } from "../arrays.js";
import type { CellBlock } from "../block.js";
import { checkSize } from "../checks.js";
import { embed, inheritRegions, type Placement } from "../embedding.js";
import { MotionWatch } from "../geometry/motion.js";
import { checkMesh, Mesh, type MeshEmbedding, settledSenses } from "../mesh.js";
import type { Region } from "../regions/region.js";
import { MacroLattice } from "./macro-lattice.js";

/**
 * A mesh whose cells are the k^d equal parts of each cell of a macro mesh. Make one with `blockMesh`. Cell
 * `m k^d + i + k (j + k l)` is part (i, j, l) of macro cell m. Connectivity and coordinates are made when first read.
 */
export class BlockMesh extends Mesh {
  /** @internal The regions that came from the macro mesh. */
  readonly inheritedRegions: readonly Region[];
  readonly #lattices = new Map<string, MacroLattice>();
  readonly #macroVersion: number;
  #motion: MotionWatch | undefined;

  /** @internal */
  constructor(
    /** The coarse mesh whose cells were split. */
    readonly macro: Mesh,
    /** How many micro cells lie along each axis of a macro cell. */
    readonly cellsPerSide: number,
  ) {
    const vertices = new MacroLattice(macro, cellsPerSide + 1, true);
    const perMacro = cellsPerSide ** macro.dimension;
    super({
      blocks: [microCells(macro, vertices)],
      vertexCount: vertices.nodeCount,
      geometricDimension: macro.geometricDimension,
      coordinates: new Float64Array(),
      isPeriodic: false,
      senses: microSenses(macro, perMacro),
      parent: (mesh) => embedding(mesh, macro, cellsPerSide),
      regions: (mesh) => inheritRegions(mesh, mesh.parent),
      traversal: ({ count }) => {
        const order = macro.traversal(0);
        return new Int32Array(count).map(
          (_, step) => order[Math.floor(step / perMacro)] * perMacro + (step % perMacro),
        );
      },
    });
    this.inheritedRegions = this.regions;
    this.#lattices.set(`${vertices.side} true`, vertices);
    this.#macroVersion = macro.geometryVersion();

    const corners = macro.coordinates.slice();
    Object.defineProperty(this, "coordinates", { get: () => this.#watched(placeVertices(macro, corners, vertices)) });
  }

  /** @internal Whether the macro mesh still gives the geometry: neither it nor this mesh has been moved. */
  get followsMacro(): boolean {
    return this.geometryVersion() === 0 && this.macro.geometryVersion() === this.#macroVersion;
  }

  /** A number that changes when the coordinates have. */
  override geometryVersion(): number {
    return this.#motion?.version() ?? 0;
  }

  /** @internal The numbering of `side` points along each axis of every macro cell, which neighbours may share. */
  lattice(side: number, isShared: boolean): MacroLattice {
    return cached(this.#lattices, `${side} ${isShared}`, () => new MacroLattice(this.macro, side, isShared));
  }

  #watched(coordinates: Float64Array): Float64Array {
    Object.defineProperty(this, "coordinates", { value: coordinates });
    this.#motion = new MotionWatch(this);
    return coordinates;
  }
}

/**
 * Splits each quadrilateral or hexahedron into `cellsPerSide` parts along each axis. The result serves as any mesh does,
 * but vectors and matrix-free operators on it are computed macro cell by macro cell, with no data for the micro cells.
 */
export function blockMesh(macro: Mesh, cellsPerSide: number): BlockMesh {
  checkMesh("blockMesh", macro);
  checkWhole("The number of micro cells along a side", cellsPerSide, 1);
  const types = macro.blocks.map(({ cell }) => cell.type);
  if (types.length > 1 || (types[0] !== "quadrilateral" && types[0] !== "hexahedron")) {
    throw new InputError(
      `blockMesh expects quadrilaterals or hexahedra alone, but the mesh has cells of type ${types.join(" and ")}. ` +
        'Make one with unitSquare(8, { cell: "quadrilateral" }), for example, or use refine.',
    );
  }
  if (macro.blocks[0].degree > 1 || macro.isPeriodic) {
    const kind = macro.isPeriodic ? "periodic" : "curved";
    throw new InputError(`blockMesh expects a plain mesh with straight edges, but this one is ${kind}. Use refine.`);
  }
  checkSize("blockMesh", macro.cellCount * cellsPerSide ** macro.dimension, 2 ** macro.dimension, 0);
  useBlockMeshes();
  return new BlockMesh(macro, cellsPerSide);
}

function microCells({ blocks: [{ cell, count }] }: Mesh, lattice: MacroLattice): CellBlock {
  const { side } = lattice;
  const offsets = cell.vertices.map(([i, j, l = 0]) => i + side * (j + side * l));
  const vertices = lazy(() => lattice.microNodes(1, offsets));
  return {
    cell,
    count: count * (side - 1) ** cell.dimension,
    offset: 0,
    degree: 1,
    get vertices(): Int32Array {
      return vertices();
    },
    get nodes(): Int32Array {
      return vertices();
    },
  };
}

function microSenses(macro: Mesh, perMacro: number): Int8Array {
  const given = macro.dimension === macro.geometricDimension ? macro.senses : settledSenses(macro);
  const senses = new Int8Array(macro.cellCount * perMacro);
  for (const [cell, sense] of given.entries()) senses.fill(sense, cell * perMacro, (cell + 1) * perMacro);
  return senses;
}

/** Interpolating axis by axis keeps the corners, and sides on which a coordinate is constant, exact to the last bit. */
function placeVertices(macro: Mesh, corners: Float64Array, lattice: MacroLattice): Float64Array {
  const { dimension, geometricDimension: axes } = macro;
  const last = lattice.side - 1;
  const between = (a: number, b: number, step: number): number => (step === last ? b : a + ((b - a) * step) / last);
  const coordinates = new Float64Array(lattice.nodeCount * axes);
  for (let cell = 0; cell < macro.cellCount; cell++) {
    const at = (corner: number, axis: number): number =>
      corners[macro.blocks[0].nodes[(cell << dimension) + corner] * axes + axis];
    const alongZ = (corner: number, axis: number, l: number): number =>
      l === 0 ? at(corner, axis) : between(at(corner, axis), at(corner + 4, axis), l);
    lattice.forEachLine(cell, "owned", (node, stride, count, i, j, l) => {
      for (let axis = 0; axis < axes; axis++) {
        const from = between(alongZ(0, axis, l), alongZ(2, axis, l), j);
        const to = between(alongZ(1, axis, l), alongZ(3, axis, l), j);
        for (let step = 0; step < count; step++) {
          coordinates[(node + step * stride) * axes + axis] = between(from, to, i + step);
        }
      }
    });
  }
  return coordinates;
}

function embedding(mesh: Mesh, macro: Mesh, k: number): MeshEmbedding {
  const perMacro = k ** macro.dimension;
  const digits = (index: number, base: number): number[] =>
    range(macro.dimension).map((axis) => Math.floor(index / base ** axis) % base);
  const placementAt = (position: number[]): Placement =>
    macro.blocks[0].cell.vertices.map((vertex) => vertex.map((x, axis) => (position[axis] + x) / k));
  const cells = lazy(() => new Int32Array(mesh.cellCount).map((_, cell) => Math.floor(cell / perMacro)));
  const placements = lazy(() => new Int32Array(mesh.cellCount).map((_, cell) => cell % perMacro));
  const referenceVertices = lazy(() =>
    range(perMacro).map((at) => Float64Array.from(placementAt(digits(at, k)).flat())),
  );
  // Which macro entities a micro cell touches depends only on whether it is first, last or neither along each axis.
  const byKind = lazy(() => {
    const kindAlong = (position: number): number => (position === k - 1 ? 2 : Math.min(position, 1));
    const kinds = range(perMacro).map((at) => digits(at, k).reduceRight((kind, e) => 3 * kind + kindAlong(e), 0));
    const samples = range(3 ** macro.dimension).map((kind) =>
      placementAt(digits(kind, 3).map((e) => [0, 1, k - 1][e])),
    );
    const kindOfCell = new Int32Array(mesh.cellCount).map((_, cell) => kinds[cell % perMacro]);
    return embed(mesh, macro, cells(), kindOfCell, samples);
  });
  return {
    mesh: macro,
    get cells(): Int32Array {
      return cells();
    },
    get placements(): Int32Array {
      return placements();
    },
    get referenceVertices(): Float64Array[] {
      return referenceVertices();
    },
    entities: (dimension) => byKind().entities(dimension),
  };
}

/** Whether a mesh came from `blockMesh`. Unlike `instanceof`, this does not keep the class in a bundle. */
export function isBlockMesh(mesh: object): mesh is BlockMesh {
  return "cellsPerSide" in mesh;
}
