import { InputError } from "@weakform/runtime";
import { checkOptions, checkWhole, shown } from "@weakform/runtime/internal";
import { identity } from "../arrays.js";
import { checkDegree, checkSize } from "../checks.js";
import { jacobianSigns } from "../geometry/jacobian-signs.js";
import { placeNodes } from "../geometry/place-nodes.js";
import { latticePoints } from "../geometry/shape-functions.js";
import { checkCellShapes, checkNotInverted } from "../geometry/validity.js";
import { checkMesh, Mesh, type MeshParts, settledSenses } from "../mesh.js";
import { numberLattice, ungluedTopology } from "../topology/lattice-numbering.js";
import { type FittedShapes, imageOf, type PointMap, projectionOf, type Shape } from "./projection.js";
import { shapesOf, snap } from "./snap.js";

/** The options of `curveMesh`. */
export interface CurveMeshOptions {
  /** The degree of the geometry, by default the mesh's own. */
  readonly degree?: number;
  /** Shapes to add to those that the mesh knows. On an entity that two of them claim, the later one counts. */
  readonly shapes?: Shape | readonly Shape[];
}

/** The options of `mapMesh`. */
export interface MapMeshOptions {
  /** The degree of the geometry, by default the mesh's own. */
  readonly degree?: number;
}

/** The same cells, entities and regions, with new nodes that interpolate the geometry at a degree. */
function partsOfDegree(owner: string, mesh: Mesh, degree: number): MeshParts {
  checkDegree(degree);
  for (const { cell } of mesh.blocks) checkSize(owner, mesh.cellCount, latticePoints(cell.type, degree).length);
  const { count, ofCells } = numberLattice(ungluedTopology(mesh), degree);
  const blocks = mesh.blocks.map((block, index) => ({ ...block, degree, nodes: ofCells[index] }));
  const placements = new Int32Array(mesh.cellCount);
  for (const [index, { offset }] of blocks.entries()) placements.fill(index, offset);
  const corners = blocks.map(({ cell }) => cell.vertices);
  const { geometricDimension, vertexCount, isPeriodic, senses, regions } = mesh;
  return {
    coordinates: placeNodes(mesh, blocks, count, { holders: identity(mesh.cellCount), placements, corners }),
    geometricDimension,
    blocks,
    vertexCount,
    isPeriodic,
    senses,
    regions: () => [...regions],
    traversal: (_, index) => mesh.traversal(index),
  };
}

/** The shapes that a mesh knows, and some more. */
function withShapes(mesh: Mesh, shapes: readonly Shape[]): FittedShapes | undefined {
  const known = shapesOf(mesh);
  if (shapes.length === 0) return known;
  const projections = [...(known?.projections ?? [])];
  const ofEntities = new Map([...(known?.ofEntities ?? [])].map(([dimension, table]) => [dimension, table.slice()]));
  for (const shape of shapes) {
    const index = projections.push(projectionOf(shape, mesh.geometricDimension)) - 1;
    const { dimension = Math.min(mesh.dimension, mesh.geometricDimension - 1) } = shape;
    const { region = dimension === mesh.dimension ? (): boolean => true : "boundary" } = shape;
    const entities = mesh.select(region, dimension);
    if (entities.length === 0) {
      throw new InputError(
        "A shape's region is empty. A predicate must hold at all vertices of an entity; compare with a tolerance.",
      );
    }
    const table = ofEntities.get(dimension) ?? new Int32Array(mesh.entityCount(dimension)).fill(-1);
    for (const entity of entities) table[entity] = index;
    ofEntities.set(dimension, table);
  }
  return { projections, ofEntities };
}

/**
 * A copy of a mesh with geometry of a degree, whose nodes lie on the given shapes and on those that it knows. The cells
 * beside a shape bend smoothly. The copy remembers its shapes, so refining it snaps the new nodes too.
 */
export function curveMesh(mesh: Mesh, options: CurveMeshOptions = {}): Mesh {
  checkMesh("curveMesh", mesh);
  checkOptions("curveMesh", options, ["degree", "shapes"]);
  const { degree = mesh.blocks[0].degree, shapes = [] } = options;
  return fitMesh(mesh, degree, withShapes(mesh, [shapes].flat()));
}

/** `curveMesh` for a generator's named sides. One rank's piece of a mesh may reach none of a side. */
export function curveSides(mesh: Mesh, degree: number, sides: Readonly<Record<string, PointMap>>): Mesh {
  const shapes = Object.entries(sides).map(([region, project]) => ({ region, project }));
  const reached = shapes.filter(({ region }) => mesh.select(region, mesh.dimension - 1).length > 0);
  return fitMesh(mesh, degree, withShapes(mesh, reached));
}

/** A copy of a mesh at a degree, snapped to some shapes. */
export function fitMesh(mesh: Mesh, degree: number, shapes: FittedShapes | undefined): Mesh {
  const curved = new Mesh({ ...partsOfDegree("curveMesh", mesh, degree), shapes: (made) => snap(made, shapes) });
  if (degree < mesh.blocks[0].degree) checkCellShapes(curved, curved.blocks);
  return curved;
}

/** The image of a mesh under a map, interpolated at a degree. The map may change the number of axes. */
export function mapMesh(mesh: Mesh, map: PointMap, options: MapMeshOptions = {}): Mesh {
  checkMesh("mapMesh", mesh);
  checkOptions("mapMesh", options, ["degree"]);
  if (typeof map !== "function") {
    throw new InputError(`mapMesh expects a function such as ([x, y]) => [2 * x, y], but got ${shown(map)}.`);
  }
  const image = imageMesh(mesh, map, options.degree ?? mesh.blocks[0].degree);
  if (image.geometricDimension === mesh.dimension) {
    checkNotInverted(image, image.senses, jacobianSigns(image), "The map", "Give a one-to-one map, or a finer mesh.");
  }
  return image;
}

/** `mapMesh` for a map that is known to be one-to-one. */
export function imageMesh(mesh: Mesh, map: PointMap, degree: number): Mesh {
  const parts = partsOfDegree("mapMesh", mesh, degree);
  const pointOf = (node: number): Float64Array =>
    parts.coordinates.subarray(node * mesh.geometricDimension, (node + 1) * mesh.geometricDimension);
  const axes = imageOf("The map of mapMesh", map, pointOf(0)).length;
  checkWhole("The number of coordinates that the map of mapMesh returns", axes, mesh.dimension, 8);
  const nodeCount = parts.coordinates.length / mesh.geometricDimension;
  const coordinates = new Float64Array(nodeCount * axes);
  for (let node = 0; node < nodeCount; node++) {
    coordinates.set(imageOf("The map of mapMesh", map, pointOf(node), axes), node * axes);
  }
  const senses = settledSenses(mesh);
  const image = new Mesh({ ...parts, coordinates, geometricDimension: axes, senses });
  checkCellShapes(image, image.blocks);
  return image;
}
