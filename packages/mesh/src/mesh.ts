import { InputError } from "@weakform/runtime";
import { checkWhole, isBrowserBundle, shown } from "@weakform/runtime/internal";
import { flaggedIndices } from "./arrays.js";
import type { CellBlock, SortedBlocks } from "./block.js";
import { type CellOwnership, Distribution } from "./distribution/distribution.js";
import { ONE_RANK, type Ranks } from "./distribution/ranks.js";
import type { Geometry } from "./geometry/cell-map.js";
import { jacobianSigns, type NormalField } from "./geometry/jacobian-signs.js";
import { MotionWatch } from "./geometry/motion.js";
import type { Region, RegionOptions, RegionSelector } from "./regions/region.js";
import { newRegion, selectionFlags } from "./regions/select.js";
import type { FittedShapes } from "./shapes/projection.js";
import { findBoundaryFacets, findFacetSides } from "./topology/facets.js";
import { orientByNormal, orientByWalking } from "./topology/orientation.js";
import { Topology } from "./topology/topology.js";
import { curveTraversal } from "./topology/traversal.js";

/** Where a mesh's cells lie in another mesh. */
export interface MeshEmbedding {
  /** The other mesh. */
  readonly mesh: Mesh;
  /** Per cell, the cell of `mesh` that holds it. */
  readonly cells: Int32Array;
  /** Per cell, its entry of `referenceVertices`. There are few, so what depends only on them can be computed once. */
  readonly placements: Int32Array;
  /** Per placement, by [local vertex][reference axis], a cell's vertices in the reference coordinates of its holder. */
  readonly referenceVertices: readonly Float64Array[];
  /** Per entity of a dimension, the entity of `mesh` of the same dimension that holds it, or -1. */
  entities(dimension: number): Int32Array;
}

/** What a mesh is made of. The functions are given the mesh that they describe. */
export interface MeshParts extends Geometry, Omit<SortedBlocks, "sortings"> {
  readonly regions?: (mesh: Mesh) => Region[];
  readonly parent?: (mesh: Mesh) => MeshEmbedding;
  readonly host?: (mesh: Mesh) => MeshEmbedding;
  /** It may still move the nodes. */
  readonly shapes?: (mesh: Mesh) => FittedShapes | undefined;
  /** An order of each block's cells, where a good one is known without a space-filling curve. */
  readonly traversal?: (block: CellBlock, index: number) => Int32Array;
  /** For one rank's part of a mesh: who owns its cells, and which of its facets lie on the boundary of the whole. */
  readonly part?: { readonly ownership: CellOwnership; readonly boundary: (mesh: Mesh) => Int32Array };
}

/**
 * Cells in blocks of one type, with their geometry and named regions. Make one with `createMesh`, a generator or a
 * file. The arrays that it hands out are its own: only `coordinates` may be written to.
 */
export class Mesh {
  /** The dimension of the cells. */
  readonly dimension: number;
  /** The dimension of the space that the cells lie in. */
  readonly geometricDimension: number;
  /** The number of cells, of all types together. */
  readonly cellCount: number;
  /** The number of vertices. Corners that are joined periodically count once. */
  readonly vertexCount: number;
  /** By [node][axis]. Write to it to move the mesh. */
  readonly coordinates: Float64Array;
  /** Cells are numbered block after block. */
  readonly blocks: readonly CellBlock[];
  /** Whether some vertex stands for nodes in several places. */
  readonly isPeriodic: boolean;
  /** The mesh that this one refines. */
  readonly parent?: MeshEmbedding;
  /** The mesh of which this one is a part: some of its facets, or some of its cells. */
  readonly host?: MeshEmbedding;
  /** Set if this is one rank's part of a mesh. Its counts and numbers are then those of the part, ghosts included. */
  readonly distribution?: Distribution;
  /** @internal */
  readonly topology: Topology;
  /** @internal Per cell, the sign that gives the stored vertex order the sense in which the cell was given. */
  senses: Int8Array;
  /** @internal Per cell, where `bisect` cuts it next, if `bisect` made it. */
  bisectionLabels?: Uint16Array;
  /** @internal The true shapes of its parts, as long as it has not been moved. */
  shapes?: FittedShapes;
  readonly #motion: MotionWatch;
  #regions: readonly Region[] = [];
  #facetSides?: Int32Array;
  #boundaryFacets?: Int32Array;
  #orientations?: Int8Array;
  readonly #traversals: (Int32Array | undefined)[] = [];
  readonly #findTraversal: MeshParts["traversal"];

  /** @internal */
  constructor(parts: MeshParts) {
    this.topology = new Topology(parts.blocks, parts.vertexCount);
    this.dimension = this.topology.dimension;
    this.geometricDimension = parts.geometricDimension;
    this.cellCount = this.topology.cellCount;
    this.vertexCount = parts.vertexCount;
    this.coordinates = parts.coordinates;
    this.blocks = parts.blocks;
    this.isPeriodic = parts.isPeriodic;
    this.senses = parts.senses;
    this.#findTraversal = parts.traversal;
    this.parent = parts.parent?.(this);
    this.host = parts.host?.(this);
    this.#regions = parts.regions?.(this) ?? [];
    this.shapes = parts.shapes?.(this);
    this.distribution = isBrowserBundle ? undefined : parts.part && new Distribution(this, parts.part.ownership);
    this.#boundaryFacets = parts.part?.boundary(this);
    this.#motion = new MotionWatch(this);
  }

  /** The processes that share the mesh: this one alone, unless it is distributed. */
  get ranks(): Ranks {
    return this.distribution?.ranks ?? ONE_RANK;
  }

  /** The named sets of entities. They may overlap, and a name or tag may serve in several dimensions. */
  get regions(): readonly Region[] {
    return this.#regions;
  }

  /**
   * A number that changes when the coordinates have, for those who keep results that depend on them.
   * A mesh that has been moved into degenerate or inverted cells is an InputError.
   */
  geometryVersion(): number {
    return this.#motion.version();
  }

  /** How many entities a dimension has. */
  entityCount(dimension: number): number {
    return this.topology.count(this.#checked(dimension));
  }

  /** By [cell of the block][local entity], the mesh's entity. The block may be given by its position. */
  cellEntities(block: CellBlock | number, dimension: number): Int32Array {
    return this.topology.cellEntities(this.#indexOf(block), this.#checked(dimension));
  }

  /**
   * By [entity][vertex], in rows as wide as the widest entity and padded with -1. Cells keep their stored order.
   * Other simplices ascend, and other quadrilaterals start at their lowest vertex, towards its lower neighbour.
   */
  entityVertices(dimension: number): Int32Array {
    return this.topology.entityVertices(this.#checked(dimension));
  }

  /**
   * Four numbers per facet: its lower cell, the local facet there, the other cell and the local facet there, or -1
   * for both. A facet of three or more cells is an InputError.
   */
  facetSides(): Int32Array {
    this.#facetSides ??= findFacetSides(this);
    return this.#facetSides;
  }

  /** The facets of exactly one cell of the whole mesh, ascending. */
  boundaryFacets(): Int32Array {
    this.#boundaryFacets ??= findBoundaryFacets(this);
    return this.#boundaryFacets;
  }

  /** A block's cells, numbered within it, in an order that keeps neighbours close. */
  traversal(block: CellBlock | number): Int32Array {
    const index = this.#indexOf(block);
    const found = this.blocks[index];
    this.#traversals[index] ??= this.#findTraversal?.(found, index) ?? curveTraversal(this, found);
    return this.#traversals[index];
  }

  /**
   * Per cell, the sign that turns its stored vertex order into a consistent orientation. Where the cells fill their
   * space it is the sign of det J, computed at each call. A mesh that is not orientable is an InputError.
   */
  cellOrientations(): Int8Array {
    if (this.dimension < this.geometricDimension) {
      this.#orientations ??= orientByWalking(this, this.senses);
      return this.#orientations;
    }
    const signs = jacobianSigns(this);
    return this.isPeriodic ? orientByWalking(this, signs) : signs;
  }

  /** Turns the normals of a surface in space, or of a curve in the plane, to the side of a field. Call it before use. */
  orient(normal: NormalField): this {
    this.senses = orientByNormal(this, normal);
    this.#orientations = this.senses;
    return this;
  }

  /** The entities of a dimension that a selector picks, ascending. A predicate must hold at all of an entity's vertices. */
  select(selector: RegionSelector, dimension: number): Int32Array {
    return flaggedIndices(selectionFlags(this, selector, this.#checked(dimension)));
  }

  /**
   * Names the entities that a selector picks. The name must be new in that dimension, and the region not empty.
   *
   * @example
   * ```ts
   * import { unitSquare } from "weakform";
   *
   * const mesh = unitSquare(4);
   * mesh.defineRegion("steel", 2, ([x]) => x < 0.5, { test: "midpoint" });
   * console.log(mesh.select("steel", 2).length); // → 16
   * ```
   */
  defineRegion(name: string, dimension: number, selector: RegionSelector, options: RegionOptions = {}): Region {
    const region = newRegion(this, name, this.#checked(dimension), selector, options);
    this.#regions = [...this.#regions, region];
    return region;
  }

  #checked(dimension: number): number {
    checkWhole("The dimension of this mesh's entities", dimension, 0, this.dimension);
    return dimension;
  }

  #indexOf(block: CellBlock | number): number {
    const index = typeof block === "number" ? block : this.blocks.indexOf(block);
    if (this.blocks[index]) return index;
    throw new InputError(`Expected one of this mesh's ${this.blocks.length} blocks, but got ${shown(block)}.`);
  }
}

/** Refuses anything but a whole mesh. */
export function checkMesh(owner: string, mesh: unknown): void {
  checkMeshOrPart(owner, mesh);
  if (!(mesh as Mesh).distribution) return;
  throw new InputError(
    `${owner} needs a whole mesh, but got one rank's part of a distributed one. Use it before distribute, or on one rank.`,
  );
}

/** Refuses anything but a mesh or one rank's part of a mesh. */
export function checkMeshOrPart(owner: string, mesh: unknown): void {
  if (mesh instanceof Mesh) return;
  const hint = mesh instanceof Promise ? "a promise. Did you forget an await?" : `${shown(mesh)}.`;
  throw new InputError(`${owner} expects a mesh, but got ${hint}`);
}

/** The orientation of a mesh, or the senses of its cells where it branches or is not orientable. */
export function settledSenses(mesh: Mesh): Int8Array {
  try {
    return mesh.cellOrientations();
  } catch (error) {
    if (error instanceof InputError) return mesh.senses;
    throw error;
  }
}
