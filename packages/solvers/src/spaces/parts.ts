import { type FunctionSpace, functionSpace, type SpaceOptions } from "@weakform/assembly";
import { joinedSpace } from "@weakform/assembly/internal";
import type { FiniteElement } from "@weakform/elements";
import { norm } from "@weakform/linalg/internal";
import type { Mesh } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { suggestion } from "@weakform/runtime/internal";

/** A space within another, and its first unknown there. */
export interface Part {
  /** Its name, or else its position. */
  readonly name: string;
  readonly space: FunctionSpace;
  readonly offset: number;
}

/** The spaces of which a mixed one is made. */
export function partsOf(space: FunctionSpace, start = 0): Part[] {
  let offset = start;
  return space.subspaces.map((part, index) => {
    offset += part.dofCount;
    return { name: space.names[index] ?? String(index), space: part, offset: offset - part.dofCount };
  });
}

/** The spaces of one element within a space, in order. */
export function leavesOf(space: FunctionSpace, offset = 0, name = ""): Part[] {
  if (space.subspaces.length === 0) return [{ name, space, offset }];
  return partsOf(space, offset).flatMap((part) => leavesOf(part.space, part.offset, part.name));
}

/** Where the unknowns of each leaf start, and where the last ones end. */
export function fieldStartsOf(space: FunctionSpace): number[] {
  return [...space.leaves.map(({ offset }) => offset), space.dofCount];
}

function namedParts(space: FunctionSpace, offset = 0): Part[] {
  return partsOf(space, offset).flatMap((part, index) => [
    ...(index < space.names.length ? [part] : []),
    ...namedParts(part.space, part.offset),
  ]);
}

/** The part at a position, or the parts of a name at any depth: in several copies of a space, one in each. */
export function partsNamed(space: FunctionSpace, name: string | number, owner: string): Part[] {
  const own = partsOf(space);
  const named = namedParts(space);
  const found = named.filter((part) => part.name === String(name));
  if (found.length > 0) return found;
  if (/^\d+$/.test(String(name)) && own[Number(name)]) return [own[Number(name)]];
  const known = [...new Set([...own, ...named].map((part) => part.name))];
  const choices = known.length > 0 ? `Its fields are: ${known.join(", ")}.` : "It is not a mixed space.";
  throw new InputError(`The space has no field "${name}" for ${owner}.${suggestion(String(name), known)} ${choices}`);
}

/** The same arrangement of fields, with each leaf replaced. */
function mapLeaves(space: FunctionSpace, replace: (leaf: FunctionSpace) => FunctionSpace): FunctionSpace {
  if (space.subspaces.length === 0) return replace(space);
  const parts = space.subspaces.map((part) => mapLeaves(part, replace));
  return joinedSpace(
    space.names.length > 0 ? Object.fromEntries(space.names.map((name, k) => [name, parts[k]])) : parts,
  );
}

/** The element of a leaf, on the first block of cells. */
export function elementOf(leaf: FunctionSpace): FiniteElement {
  return leaf.leaves[0].dofMap.elements[0];
}

/** The options that made a leaf a vector or a tensor of copies. */
function arrangementOf(leaf: FunctionSpace): Required<Pick<SpaceOptions, "shape" | "symmetric">> {
  const { pullback, valueSize } = elementOf(leaf);
  const shape = pullback !== "identity" || valueSize > 1 ? leaf.shape.slice(0, -1) : leaf.shape;
  return { shape, symmetric: leaf.leaves[0].copies < shape.reduce((size, extent) => size * extent, 1) };
}

/** The same elements on another mesh. */
export function onMesh(space: FunctionSpace, mesh: Mesh): FunctionSpace {
  return mapLeaves(space, (leaf) => {
    const { elements } = leaf.leaves[0].dofMap;
    const { family, degree, variant } = elements[0];
    const types = elements.map(({ cell }) => cell.type);
    if (mesh.blocks.every(({ cell }) => types.includes(cell.type))) {
      return functionSpace(mesh, (type) => elements[types.indexOf(type)], arrangementOf(leaf));
    }
    return functionSpace(mesh, family, degree, { ...arrangementOf(leaf), variant });
  });
}

/** The plainest family of each leaf's smoothness, at a lower degree. A leaf that has none stays as it is. */
export function lowered(space: FunctionSpace, degreeOf: (present: number) => number): FunctionSpace {
  return mapLeaves(space, (leaf) => {
    const { sobolev, degree, family, global, pullback, valueSize } = elementOf(leaf);
    const isOwnKind = pullback === "identity" ? valueSize > 1 || sobolev === "H2" : sobolev === "L2";
    const target = Math.min(degree, degreeOf(degree));
    if (global || isOwnKind || target === 0) return leaf;
    const scalar = family === "Serendipity" && target > 1 ? family : "Lagrange";
    const families = { Hdiv: "RT", Hcurl: "N1curl", H1: scalar, H2: scalar, L2: target > 1 ? "DG" : scalar };
    const isPressure = sobolev === "L2" && space.leaves.length > 1;
    return functionSpace(leaf.mesh, isPressure ? "DG" : families[sobolev], target, arrangementOf(leaf));
  });
}

/** So many whole numbers from `first` on. */
export function range(first: number, count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let k = 0; k < count; k++) numbers[k] = first + k;
  return numbers;
}

/** A function that gives the norm of each field in a vector, the same on all ranks. */
export function fieldNorms(space: FunctionSpace): (vector: Float64Array) => number[] {
  const starts = fieldStartsOf(space);
  return (vector) =>
    space.mesh.ranks.sum(starts.slice(1).map((end, field) => norm(vector.subarray(starts[field], end))));
}

/** What to call each leaf of a space. */
export function leafNames(space: FunctionSpace, name: string): string[] {
  if (space.subspaces.length === 0) return [name];
  return space.subspaces.flatMap((part, index) => leafNames(part, space.names[index] ?? `part ${index} of ${name}`));
}

/** A distinct name for each leaf, as a key of a solver's context. One that is a number would be listed out of turn. */
export function fieldNamesOf(space: FunctionSpace): string[] {
  const names = leafNames(space, "the unknown");
  const isUsable = new Set(names).size === names.length && !names.some((name) => /^\d+$/.test(name));
  return isUsable ? names : names.map((name, leaf) => `${name} (${leaf + 1})`);
}
