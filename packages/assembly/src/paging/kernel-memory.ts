import { type Compilation, type KernelInput, SINGLE_BATCH, type Slot } from "@weakform/compiler";
import type { ConstantSource } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import { verticesOfNodes } from "@weakform/mesh/internal";
import { Arena, InputError } from "@weakform/runtime";
import { type ArenaArray, cached, rowsOf } from "@weakform/runtime/internal";
import { derived } from "../geometry/derived.js";
import { cellQuantity, facetQuantity } from "../geometry/sizes.js";
import { vertexMapOf } from "../spaces/dof-map.js";
import { Field } from "../spaces/field.js";
import type { FunctionSpace } from "../spaces/function-space.js";
import type { DofMap } from "../spaces/numbering.js";
import { readyRows } from "../spaces/ordered-rows.js";
import { cellTransforms } from "../spaces/transforms.js";
import type { Footprint } from "./colouring.js";
import { type EntitySet, entitiesOf } from "./entity-set.js";
import { type ListWindow, LONGEST_PAGE } from "./list-window.js";
import type { LocatedSet } from "./measures.js";

/** An array outside the arena, and its copy inside. */
interface Mirror {
  readonly copy: ArenaArray<Float64Array>;
  /** The present contents, or nothing if they are as they were at the last call. */
  read(time: number | undefined): ArrayLike<number> | undefined;
}

/** A list of fewer numbers is not worth a window. */
const LEAST_WINDOWED = 2 ** 18;

/** The arena of some kernels, with one copy of each array that they read. */
export class KernelMemory {
  readonly arena: Arena;
  /** By their addresses. */
  readonly windows = new Map<number, ListWindow>();
  /** May be set before any kernel is bound, if nothing but those kernels will read the lists of nodes. */
  allowsWindows = false;
  private readonly mirrors = new Map<unknown, Mirror>();
  private readonly nodeLists = new Map<Int32Array, Map<Int32Array | undefined, ArenaArray<Int32Array>>>();
  private readonly constants = new Map<ConstantSource, Float64Array>();
  /** The vector that stands in for the trial function in the kernels of an action. It is set before those are bound. */
  operand: ArenaArray<Float64Array | Float32Array> | undefined;
  private latest: { time: number | undefined; mirrorCount: number } = { time: undefined, mirrorCount: 0 };

  /** @param work The multiply-adds of one run of all kernels, if threads could share that. */
  constructor(purpose: string, work = 0) {
    this.arena = new Arena(purpose, work);
  }

  /** The time of the last refresh. */
  get time(): number | undefined {
    return this.latest.time;
  }

  /** Brings the copies up to date. */
  refresh(time: number | undefined): void {
    if (time !== undefined && !Number.isFinite(time))
      throw new InputError(`The time must be a finite number, but got ${time}.`);
    this.constants.clear();
    for (const { copy, read } of this.mirrors.values()) copy.view.set(read(time) ?? []);
    this.latest = { time, mirrorCount: this.mirrors.size };
  }

  /** Fills the copies that were made since the last refresh, and leaves the others as they are. */
  fillNewCopies(): void {
    const { time, mirrorCount } = this.latest;
    for (const { copy, read } of [...this.mirrors.values()].slice(mirrorCount)) copy.view.set(read(time) ?? []);
    this.latest = { time, mirrorCount: this.mirrors.size };
  }

  /** The rows of `table` for each of `cells` in turn, or the cells' own numbers, padded for the last batch. */
  nodesOf(cells: Int32Array, table?: Int32Array, width = 1): ArenaArray<Int32Array> {
    const ofCells = cached(this.nodeLists, cells, () => new Map());
    return cached(ofCells, table, () => {
      const ready = table ? readyRows(table, width, cells) : cells;
      // Threads need the whole list, and they share the cost of its memory.
      if (ready && ready.length >= LEAST_WINDOWED && this.allowsWindows && this.arena.threads === 1) {
        const buffer = this.arena.allocate(Int32Array, (LONGEST_PAGE + SINGLE_BATCH) * width);
        this.windows.set(buffer.address, { buffer, rows: ready, width });
        return buffer;
      }
      const list = this.arena.allocate(Int32Array, (cells.length + SINGLE_BATCH) * width);
      if (ready) list.write(ready);
      else if (table) {
        list.touch();
        rowsOf(table, width, cells, list.view);
      }
      return list;
    });
  }

  /** The nodes of a space that a set's entities hold in one slot. */
  slotNodes(set: EntitySet, space: FunctionSpace, { side, leaf }: Slot): ArenaArray<Int32Array> {
    return this.nodesIn(set, side, space.leaves[leaf].dofMap);
  }

  /** The nodes of each entity's cell on one side; for macro cells, the frames from which those follow. */
  private nodesIn({ mesh, cells, blocks, split }: EntitySet, side: number, dofMap: DofMap): ArenaArray<Int32Array> {
    const frames = split && dofMap.lattice?.numbering.frames;
    if (frames) return this.nodesOf(cells[side], frames, frames.length / mesh.cellCount);
    return this.nodesOf(cells[side], dofMap.cellNodes[blocks[side]], dofMap.elements[blocks[side]].dofCount);
  }

  /** The nodes of the test space that a kernel adds to. */
  footprints({ compiled }: Compilation, set: EntitySet, space: FunctionSpace): Footprint[] {
    if (set.split) {
      // Macro cells that share any node share a vertex.
      const { blocks, vertexCount, dimension } = set.mesh;
      const width = 2 ** dimension;
      const nodes = rowsOf(blocks[0].vertices, width, set.cells[0]);
      return [{ leaf: 0, nodeCount: vertexCount, nodes, width }];
    }
    return [...new Set(compiled.links.map(([slot]) => slot))].map((slot) => ({
      leaf: slot.leaf,
      nodeCount: space.leaves[slot.leaf].dofMap.nodeCount,
      nodes: this.slotNodes(set, space, slot).view,
      width: slot.dofCount,
    }));
  }

  /** The list of addresses that a kernel takes as `sources`. */
  sources(compilation: Compilation, set: EntitySet): ArenaArray<Int32Array> {
    const { parameters, compiled } = compilation;
    const values = this.mirror(parameters, parameters.length, (time) =>
      parameters.map(({ source, component }) =>
        source.role === "constant" ? this.valuesOf(source)[component] : requireTime(time),
      ),
    );
    const addresses = compiled.inputs.flatMap((input) => this.input(input, compilation, set));
    return this.arena.copy(Int32Array, [values, ...addresses]);
  }

  /** A constant as it was at the last refresh, so that kernels which are added later agree with the others. */
  private valuesOf(constant: ConstantSource): Float64Array {
    return cached(this.constants, constant, () => constant.values.slice());
  }

  private mirror(key: unknown, length: number, read: Mirror["read"]): number {
    return cached(this.mirrors, key, () => ({ copy: this.arena.allocate(Float64Array, length), read })).copy.address;
  }

  /**
   * The addresses of the cells' nodes and of their coordinates. If the nodes are numbered by a space too, as for linear
   * elements on straight cells, the coordinates take that order. One list then serves both, and neighbours lie close.
   */
  private coordinates(mesh: Mesh, block: number, cells: Int32Array): [number, number] {
    const { nodes, count, degree } = mesh.blocks[block];
    const dofMap = degree === 1 && !mesh.isPeriodic ? vertexMapOf(mesh) : undefined;
    return [
      this.nodesOf(cells, dofMap?.cellNodes[block] ?? nodes, nodes.length / count).address,
      this.mirror(dofMap ?? mesh, mesh.coordinates.length, coordinateReader(mesh, dofMap?.nodeOfVertex)),
    ];
  }

  /** The addresses of an input's node numbers and of its records. */
  private input(input: KernelInput, { sources }: Compilation, set: EntitySet): [number, number] {
    const { mesh } = set;
    const block = set.blocks[input.side];
    const cells = set.cells[input.side];
    const perCell = (key: string, read: () => Float64Array): [number, number] => [
      this.nodesOf(cells).address,
      this.mirror(`${key} ${block}`, mesh.blocks[block].count * input.width, read),
    ];
    switch (input.kind) {
      case "coordinates":
        return this.coordinates(mesh, block, cells);
      case "coefficient": {
        const source = sources[input.source];
        const { leaves, dofCount } = source.space as FunctionSpace;
        if (source.role !== "argument" && !(source instanceof Field)) {
          throw new InputError("A coefficient has no values. Make it with field(space).");
        }
        const { dofMap, offset } = leaves[input.leaf];
        const values =
          source instanceof Field
            ? this.mirror(source, dofCount, () => source.values) + 8 * offset
            : addressOf(this.operand as ArenaArray<Float64Array | Float32Array>, offset);
        return [this.nodesIn(set, input.side, dofMap).address, values];
      }
      case "transform": {
        const { dofMap } = (sources[input.source].space as FunctionSpace).leaves[input.leaf];
        return perCell(dofMap.elements[block].key, () => cellTransforms(dofMap, block));
      }
      case "cellQuantity":
        return perCell(input.quantity, () => cellQuantity(mesh, block, input.quantity));
      case "facetQuantity": {
        const values = this.mirror(input.quantity, mesh.entityCount(mesh.dimension - 1), () =>
          facetQuantity(mesh, input.quantity),
        );
        return [this.nodesOf(entitiesOf(set)).address, values];
      }
      case "basis": {
        const values = input.element.tabulate((set as LocatedSet).points, input.derivative);
        return [this.nodesOf(cells.map((_, entity) => entity)).address, this.arena.copy(Float64Array, values).address];
      }
    }
  }
}

/** Gives a mesh's coordinates whenever it has moved. Asking also refuses a mesh that has been moved into a tangle. */
function coordinateReader(mesh: Mesh, places: Int32Array | undefined): Mirror["read"] {
  let seen: number | undefined;
  return () => {
    const former = seen;
    seen = mesh.geometryVersion();
    if (seen === former) return undefined;
    return places ? derived(mesh, "coordinates by node", () => placedPoints(mesh, places)) : mesh.coordinates;
  };
}

function placedPoints(mesh: Mesh, places: Int32Array): Float64Array {
  const { coordinates, geometricDimension: axes } = mesh;
  const vertices = verticesOfNodes(mesh);
  const points = new Float64Array(places.length * axes);
  for (let node = 0; node < vertices.length; node++) {
    if (vertices[node] < 0) continue;
    const start = places[vertices[node]] * axes;
    for (let axis = 0; axis < axes; axis++) points[start + axis] = coordinates[node * axes + axis];
  }
  return points;
}

function requireTime(time: number | undefined): number {
  if (time !== undefined) return time;
  throw new InputError(
    "This depends on the time t, but no time was given. Pass the option { time }, or define t yourself.",
  );
}

/** The address of an entry of a vector, in either precision. */
export function addressOf({ address, view }: ArenaArray<Float64Array | Float32Array>, index: number): number {
  return address + view.BYTES_PER_ELEMENT * index;
}
