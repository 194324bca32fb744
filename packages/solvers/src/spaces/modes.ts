import { type FunctionSpace, functionSpace } from "@weakform/assembly";
import { nodalValues } from "@weakform/assembly/internal";
import { asVector, type Expression, spatialCoordinate, subtract } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import { elementOf } from "./parts.js";

/** The space of one copy of a leaf's element. */
export function singleCopy(leaf: FunctionSpace, shape: readonly number[] = []): FunctionSpace {
  const { elements } = leaf.leaves[0].dofMap;
  const types = elements.map(({ cell }) => cell.type);
  return functionSpace(leaf.mesh, (type) => elements[types.indexOf(type)], { shape });
}

/** Whether a leaf is made of copies of a scalar element. */
export function isScalarElement(leaf: FunctionSpace): boolean {
  const { pullback, valueSize } = elementOf(leaf);
  return pullback === "identity" && valueSize === 1;
}

/** Whether a leaf can hold a displacement of its mesh. */
export function isDisplacement(leaf: FunctionSpace): boolean {
  const { geometricDimension } = leaf.mesh;
  return isScalarElement(leaf) && leaf.shape.length === 1 && leaf.shape[0] === geometricDimension;
}

/** The unknowns of each constant function that a leaf holds: one for each copy or, for a vector element, each axis. */
export function constantModes(leaf: FunctionSpace): Float64Array[] {
  if (!isScalarElement(leaf)) {
    const axes = leaf.components.map((_, axis) => axis);
    if (leaf.shape.length !== 1) return [];
    return axes.map((axis) => nodalValues(leaf, asVector(axes.map((k) => (k === axis ? 1 : 0)))));
  }
  const { copies, dofMap } = leaf.leaves[0];
  const one = elementOf(leaf).family === "Lagrange" ? undefined : nodalValues(singleCopy(leaf), 1);
  return Array.from({ length: copies }, (_, copy) => {
    const mode = new Float64Array(leaf.dofCount);
    for (let node = 0; node < dofMap.nodeCount; node++) mode[node * copies + copy] = one ? one[node] : 1;
    return mode;
  });
}

/** The constants and then, for a displacement, the rotations about the middle of the mesh, all of about unit size. */
export function rigidModes(leaf: FunctionSpace): Float64Array[] {
  const modes = constantModes(leaf);
  const { mesh } = leaf;
  if (!isDisplacement(leaf) || mesh.isPeriodic || elementOf(leaf).global) return modes;
  const axes = mesh.geometricDimension;
  const { arm, radius } = fromMiddle(mesh);
  const values = nodalValues(leaf, arm);
  for (let first = 0; first < axes; first++) {
    for (let second = first + 1; second < axes; second++) {
      const rotation = new Float64Array(values.length);
      for (let start = 0; start < values.length; start += axes) {
        rotation[start + first] = -values[start + second] / radius;
        rotation[start + second] = values[start + first] / radius;
      }
      modes.push(rotation);
    }
  }
  return modes;
}

function fromMiddle(mesh: Mesh): { arm: Expression; radius: number } {
  const { coordinates, geometricDimension: axes } = mesh;
  const [ownLeast, ownMost] = [Infinity, -Infinity].map((start) => new Array<number>(axes).fill(start));
  for (let k = 0; k < coordinates.length; k++) {
    ownLeast[k % axes] = Math.min(ownLeast[k % axes], coordinates[k]);
    ownMost[k % axes] = Math.max(ownMost[k % axes], coordinates[k]);
  }
  const least = mesh.ranks.max(ownLeast.map((low) => -low)).map((low) => -low);
  const most = mesh.ranks.max(ownMost);
  const middle = least.map((low, axis) => (low + most[axis]) / 2);
  const radius = Math.max(...most.map((high, axis) => high - middle[axis]));
  return { arm: subtract(spatialCoordinate(mesh), asVector(middle)), radius };
}

/** A part's vector as one of the whole space. */
export function embedded(vector: Float64Array, offset: number, size: number): Float64Array {
  if (vector.length === size) return vector;
  const whole = new Float64Array(size);
  whole.set(vector, offset);
  return whole;
}
