import { InputError } from "@weakform/runtime";
import {
  checkChoice,
  checkOptions,
  checkWhole,
  flagsAt,
  pointArgument,
  shown,
  suggestion,
  warnOfSeparateCoordinates,
} from "@weakform/runtime/internal";
import { flaggedIndices, lazy } from "../arrays.js";
import { lookUp, verticesOfNodes } from "../block.js";
import type { CellComplex } from "../cell-complex.js";
import { CellMap } from "../geometry/cell-map.js";
import { meanPoint } from "../geometry/shape-functions.js";
import { type LoneFacets, Neighbourhood } from "../topology/neighbourhood.js";
import { outlineOf } from "../topology/outline.js";
import { isNamed, lazyRegion, loneFacetsOf, type Region, type RegionOptions, type RegionSelector } from "./region.js";

/** A mesh as selectors see it. */
interface NamedCells extends CellComplex {
  readonly regions: readonly Region[];
  readonly vertexCount: number;
  readonly isPeriodic: boolean;
  readonly distribution?: unknown;
  readonly ranks: { some(flag: boolean): boolean };
}

type Predicate = (x: Float64Array) => boolean;

const MOST_LISTED = 40;

/** What the entities of a dimension are called in a mesh. */
export function entityNoun(mesh: CellComplex, dimension: number): string {
  if (dimension === mesh.dimension) return "cells";
  if (dimension === mesh.dimension - 1) return "facets";
  return ["vertices", "edges", "faces"][dimension] ?? `entities of dimension ${dimension}`;
}

/** Flags the entities all of whose corner nodes pass a test, in any one of their cells. Each node is tested once. */
function flagByNodes(mesh: CellComplex, dimension: number, test: (node: number) => boolean, flags: Uint8Array): void {
  const verdicts = new Int8Array(mesh.coordinates.length / mesh.geometricDimension);
  for (const block of mesh.blocks) {
    const { cell: reference, count, nodes } = block;
    const masks = reference.entities[dimension].map((local) => local.reduce((mask, corner) => mask | (1 << corner), 0));
    const entities = mesh.cellEntities(block, dimension);
    const corners = reference.vertices.length;
    const width = nodes.length / count;
    for (let cell = 0; cell < count; cell++) {
      let passing = 0;
      for (let corner = 0; corner < corners; corner++) {
        const node = nodes[cell * width + corner];
        if (verdicts[node] === 0) verdicts[node] = test(node) ? 1 : -1;
        if (verdicts[node] > 0) passing |= 1 << corner;
      }
      if (passing === 0) continue;
      for (let local = 0; local < masks.length; local++) {
        if ((passing & masks[local]) === masks[local]) flags[entities[cell * masks.length + local]] = 1;
      }
    }
  }
}

function testCorners(vertexOfNode: Int32Array, test: (node: number) => boolean): Uint8Array {
  const verdicts = new Uint8Array(vertexOfNode.length);
  for (let node = 0; node < verdicts.length; node++) if (vertexOfNode[node] >= 0 && test(node)) verdicts[node] = 1;
  return verdicts;
}

/** The region of the facets all of whose corner nodes pass a test. */
export function facetsAmong(
  mesh: NamedCells,
  label: Pick<Region, "name" | "tag">,
  test: (node: number) => boolean,
): Region {
  const dimension = mesh.dimension - 1;
  // Both ways to the facets must agree, even if the mesh moves between them.
  const verdicts = lazy(() => testCorners(verticesOfNodes(mesh), test));
  const find = (): Int32Array => {
    const flags = new Uint8Array(mesh.entityCount(dimension));
    flagByNodes(mesh, dimension, (node) => verdicts()[node] === 1, flags);
    return flaggedIndices(flags);
  };
  const place = (): LoneFacets | undefined => {
    if (mesh.isPeriodic) return undefined;
    const passes = flagsAt(lookUp(flaggedIndices(verdicts()), verticesOfNodes(mesh)), mesh.vertexCount);
    return new Neighbourhood(mesh.blocks, dimension, passes).place(() => true);
  };
  return lazyRegion({ ...label, dimension }, find, place);
}

function holds(predicate: Predicate, x: Float64Array): boolean {
  const verdict = predicate(pointArgument(x));
  if (typeof verdict === "boolean") return verdict;
  throw new InputError(
    `A region's predicate must return true or false, but it returned ${shown(verdict)}. Write one like (x) => x[0] < 0.5.`,
  );
}

function flagByVertices(mesh: CellComplex, dimension: number, predicate: Predicate, flags: Uint8Array): void {
  const x = new Float64Array(mesh.geometricDimension);
  const test = (node: number): boolean => {
    for (let axis = 0; axis < x.length; axis++) x[axis] = mesh.coordinates[node * x.length + axis];
    return holds(predicate, x);
  };
  flagByNodes(mesh, dimension, test, flags);
}

function flagByMidpoints(mesh: CellComplex, dimension: number, predicate: Predicate, flags: Uint8Array): void {
  if (dimension === 0) {
    flagByVertices(mesh, dimension, predicate, flags);
    return;
  }
  const x = new Float64Array(mesh.geometricDimension);
  for (const block of mesh.blocks) {
    const map = new CellMap(mesh, block);
    const { entities: locals, vertices } = block.cell;
    const midpoints = locals[dimension].map((local) => map.shape.at(meanPoint(local.map((k) => vertices[k]))));
    const entities = mesh.cellEntities(block, dimension);
    for (let cell = 0; cell < block.count; cell++) {
      map.load(cell);
      for (let local = 0; local < midpoints.length; local++) {
        const entity = entities[cell * midpoints.length + local];
        if (flags[entity] === 0 && holds(predicate, map.position(midpoints[local], x))) flags[entity] = 1;
      }
    }
  }
}

/** Flags the entities that lie in a boundary facet, or the cells that have one. */
export function boundaryFlags(mesh: CellComplex, dimension: number): Uint8Array {
  const flags = new Uint8Array(mesh.entityCount(dimension));
  if (mesh.dimension === 0) return flags;
  const isBoundary = flagsAt(mesh.boundaryFacets(), mesh.entityCount(mesh.dimension - 1));
  for (const block of mesh.blocks) {
    const locals = block.cell.entities[dimension];
    const touching = block.cell.entities[mesh.dimension - 1].map((facet) =>
      [...locals.keys()].filter((k) => dimension === mesh.dimension || locals[k].every((v) => facet.includes(v))),
    );
    const facets = mesh.cellEntities(block, mesh.dimension - 1);
    const entities = mesh.cellEntities(block, dimension);
    for (let pair = 0; pair < facets.length; pair++) {
      if (isBoundary[facets[pair]] === 0) continue;
      const cell = Math.floor(pair / touching.length);
      for (const local of touching[pair % touching.length]) flags[entities[cell * locals.length + local]] = 1;
    }
  }
  return flags;
}

function listRegions(mesh: NamedCells): string {
  const entries = mesh.regions.slice(0, MOST_LISTED).map(({ name, tag, dimension }) => {
    const tagged = tag === undefined || String(tag) === name ? "" : `tag ${tag}, `;
    return `"${name}" (${tagged}${entityNoun(mesh, dimension)})`;
  });
  if (mesh.regions.length > MOST_LISTED) entries.push(`${mesh.regions.length - MOST_LISTED} more`);
  if (!mesh.regions.some(({ name, dimension }) => name === "boundary" && dimension === mesh.dimension - 1)) {
    entries.push('"boundary" (the whole boundary)');
  }
  return `Its regions are: ${entries.join(", ")}.`;
}

function hintFor(mesh: NamedCells, name: string): string {
  if (/x\[\d\]/.test(name)) {
    return ' A condition is no name: give a function such as ([x, y]) => x < 0.5, or in a problem file an entry of "regions".';
  }
  return suggestion(name, [...mesh.regions.map((region) => region.name), "boundary"]);
}

/** The regions that a key may mean, the likelier ones first. */
function regionsCalled(mesh: NamedCells, key: string | number): Region[][] {
  const byName = mesh.regions.filter((region) => isNamed(region, key));
  const byTag = mesh.regions.filter(({ tag }) => tag !== undefined && String(tag) === String(key));
  return typeof key === "string" ? [byName, byTag] : [byTag, byName];
}

function namedEntities(mesh: NamedCells, key: string | number, dimension: number): Int32Array[] {
  const candidates = regionsCalled(mesh, key);
  for (const regions of candidates) {
    const fitting = regions.filter((region) => region.dimension === dimension);
    if (fitting.length > 0) return fitting.map((region) => region.entities);
  }
  if (key === "boundary" && dimension === mesh.dimension - 1) return [mesh.boundaryFacets()];

  const dimensions = new Set(candidates.flat().map((region) => region.dimension));
  if (key === "boundary" && mesh.dimension > 0) dimensions.add(mesh.dimension - 1);
  if (dimensions.size === 0) {
    const hint = typeof key === "string" ? hintFor(mesh, key) : "";
    throw new InputError(`The mesh has no region ${shown(key)}.${hint} ${listRegions(mesh)}`);
  }
  const kind = (d: number): string => `${entityNoun(mesh, d)} (dimension ${d})`;
  throw new InputError(
    `The mesh's region ${shown(key)} holds ${[...dimensions].map(kind).join(" and ")}, ` +
      `but ${kind(dimension)} are needed here. ${listRegions(mesh)}`,
  );
}

function setFlags(flags: Uint8Array, entities: Int32Array): void {
  for (let k = 0; k < entities.length; k++) flags[entities[k]] = 1;
}

/**
 * For each cell, a bit for each of its facets that some names or tags pick, if all those lie on the boundary. This spares
 * a large mesh the numbering of its facets. Where it gives nothing, `select` has the answer or the error.
 * With no selector the whole boundary is meant, even if a region has the name "boundary".
 */
export function boundaryFacetBits(mesh: NamedCells, selector: RegionSelector | undefined): Uint8Array | undefined {
  const dimension = mesh.dimension - 1;
  if (mesh.distribution || dimension < 1 || dimension > 2) return undefined;
  const bits = new Uint8Array(mesh.cellCount);
  const add = (facets: LoneFacets | undefined): boolean => {
    for (let k = 0; facets && k < facets.cells.length; k++) bits[facets.cells[k]] |= 1 << facets.locals[k];
    return facets !== undefined;
  };
  const addBoundary = (): boolean => outlineOf(mesh).isComplete && add(outlineOf(mesh).facets);
  const addPart = (part: RegionSelector): boolean => {
    if (typeof part !== "string" && typeof part !== "number") return Array.isArray(part) && part.every(addPart);
    const regions = regionsCalled(mesh, part)
      .map((candidates) => candidates.filter((region) => region.dimension === dimension))
      .find((fitting) => fitting.length > 0);
    return regions ? regions.every((region) => add(loneFacetsOf(region))) : part === "boundary" && addBoundary();
  };
  return (selector === undefined ? addBoundary() : addPart(selector)) ? bits : undefined;
}

/** Flags the entities that a selector picks. */
export function selectionFlags(
  mesh: NamedCells,
  selector: RegionSelector,
  dimension: number,
  test = "vertices",
): Uint8Array {
  const flags = new Uint8Array(mesh.entityCount(dimension));
  const add = (part: RegionSelector): void => {
    if (typeof part === "function") {
      warnOfSeparateCoordinates(part);
      (test === "midpoint" ? flagByMidpoints : flagByVertices)(mesh, dimension, part, flags);
    } else if (typeof part === "string" || typeof part === "number") {
      for (const entities of namedEntities(mesh, part, dimension)) setFlags(flags, entities);
    } else if (Array.isArray(part)) {
      for (const member of part) add(member);
    } else {
      throw new InputError(`A region is selected by a name, a tag, a predicate or a list, but got ${shown(part)}.`);
    }
  };
  add(selector);
  return flags;
}

/** The region that `mesh.defineRegion` adds. */
export function newRegion(
  mesh: NamedCells,
  name: string,
  dimension: number,
  selector: RegionSelector,
  options: RegionOptions,
): Region {
  checkOptions("defineRegion", options, ["tag", "test", "boundaryOnly", "except"]);
  const { tag, test = "vertices", boundaryOnly = false, except } = options;
  if (typeof name !== "string" || name === "") {
    throw new InputError(`A region's name must be some text, but got ${shown(name)}.`);
  }
  checkChoice("A region's test", test, ["vertices", "midpoint"]);
  if (tag !== undefined) checkWhole("A region's tag", tag, 0);
  const noun = entityNoun(mesh, dimension);
  for (const other of mesh.regions.filter((region) => region.dimension === dimension)) {
    if (isNamed(other, name)) {
      throw new InputError(`The mesh already has a region "${name}" of ${noun}. Choose another name.`);
    }
    if (tag !== undefined && other.tag === tag) {
      throw new InputError(`The tag ${tag} already belongs to the ${noun} of "${other.name}". Choose another tag.`);
    }
  }
  const flags = selectionFlags(mesh, selector, dimension, test);
  if (except !== undefined) {
    for (const entity of flaggedIndices(selectionFlags(mesh, except, dimension, test))) flags[entity] = 0;
  }
  const allowed = boundaryOnly ? boundaryFlags(mesh, dimension) : undefined;
  const entities = flaggedIndices(allowed ? flags.map((flag, entity) => flag & allowed[entity]) : flags);
  if (!mesh.ranks.some(entities.length > 0)) {
    throw new InputError(
      `The region "${name}" would be empty: its selector picks no ${noun}${boundaryOnly ? " on the boundary" : ""}. ` +
        `A predicate must hold at ${test === "midpoint" ? "the midpoint" : "all vertices"} of an entity; ` +
        "compare coordinates with a tolerance.",
    );
  }
  return lazyRegion({ name, tag, dimension }, () => entities);
}
