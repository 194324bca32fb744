import { compileValues } from "@weakform/compiler";
import { Dx, type Expression, type Scalar } from "@weakform/forms";
import type { Mesh, PointLocations } from "@weakform/mesh";
import { cached } from "@weakform/runtime/internal";
import { BoundKernel } from "../paging/bound-kernel.js";
import { settingOf } from "../paging/entity-set.js";
import { KernelMemory } from "../paging/kernel-memory.js";
import { locatedSets } from "../paging/measures.js";
import { type Field, field } from "../spaces/field.js";
import { FunctionSpace } from "../spaces/function-space.js";
import type { DofMap } from "../spaces/numbering.js";

/** The basis functions of the cells that hold some points. */
export interface BasisValues {
  /** The most basis functions in a cell. */
  readonly width: number;
  /** The components of one function. */
  readonly axes: number;
  /** By [point][basis function][derivative][axis]. */
  readonly values: Float64Array;
}

/** The position of the block that holds a cell. */
export function blockIndexOf({ blocks }: Mesh, cell: number): number {
  let index = blocks.length - 1;
  while (blocks[index].offset > cell) index--;
  return index;
}

/** The number of physical components of one basis function. */
export function axesOf({ elements, mesh }: DofMap): number {
  return elements[0].pullback === "identity" ? elements[0].valueSize : mesh.geometricDimension;
}

/** A function that writes the present values of some scalars at each point, `stride` apart, from `start` on. */
export function samplerAt(
  mesh: Mesh,
  scalars: readonly Scalar[],
  locations: PointLocations,
): (out: Float64Array, start: number, stride: number) => void {
  const memory = new KernelMemory("an evaluation at points");
  const size = scalars.length;
  const parts = locatedSets(mesh, locations).map((set) => ({
    points: set.entities,
    kernel: new BoundKernel(memory, compileValues(scalars, settingOf(set), "own"), set, size),
  }));
  return (out, start, stride) => {
    memory.refresh(undefined);
    for (const { points, kernel } of parts) {
      kernel.run((page, first, end) => {
        for (let entity = first; entity < end; entity++) {
          for (let k = 0; k < size; k++) out[start + points[entity] * stride + k] = page[(entity - first) * size + k];
        }
      });
    }
  };
}

/** The physical basis at located points. Each derivative is a list of directions, and the first is the value. */
export function basisAt(
  dofMap: DofMap,
  locations: PointLocations,
  derivatives: readonly (readonly number[])[] = [[]],
): BasisValues {
  const width = Math.max(...dofMap.elements.map(({ dofCount }) => dofCount));
  const axes = axesOf(dofMap);
  const size = derivatives.length * axes;
  const basis = { width, axes, values: new Float64Array(locations.cells.length * width * size) };
  const isUnmapped = dofMap.elements[0].pullback === "identity" && !dofMap.transformPatterns.some(Boolean);
  if (isUnmapped && derivatives.length === 1) {
    tabulateInto(basis, dofMap, locations);
    return basis;
  }
  const local = cached(localFields, dofMap, () => localField(dofMap, width));
  const scalars = derivatives.flatMap(
    (directions) => directions.reduce<Expression>((lower, axis) => Dx(lower, axis), local).components,
  );
  const sample = samplerAt(dofMap.mesh, scalars, locations);
  for (let dof = 0; dof < width; dof++) {
    local.values.fill(0)[dof] = 1;
    sample(basis.values, dof * size, width * size);
  }
  return basis;
}

const localFields = new WeakMap<DofMap, Field>();

/** A field whose unknown k stands for basis function k of every cell, so that kernels map the basis as they always do. */
function localField(dofMap: DofMap, width: number): Field {
  const cellNodes = dofMap.cellNodes.map((nodes, block) => {
    const { dofCount } = dofMap.elements[block];
    return nodes.map((_, flat) => flat % dofCount);
  });
  const leaf = { dofMap: { ...dofMap, nodeCount: width, cellNodes }, copies: 1, offset: 0 };
  const components = Array.from({ length: axesOf(dofMap) }, (_, axis) => ({ leaf: 0, copy: 0, axis }));
  return field(new FunctionSpace(dofMap.mesh, [components.length], [leaf], components));
}

function tabulateInto({ width, axes, values }: BasisValues, dofMap: DofMap, locations: PointLocations): void {
  const { dimension, blocks } = dofMap.mesh;
  for (const [index, { offset, count }] of blocks.entries()) {
    const points: number[] = [];
    for (const [point, cell] of locations.cells.entries()) {
      if (cell >= offset && cell < offset + count) points.push(point);
    }
    if (points.length === 0) continue;
    const coordinates = new Float64Array(points.length * dimension).map(
      (_, flat) =>
        locations.referenceCoordinates[points[Math.floor(flat / dimension)] * dimension + (flat % dimension)],
    );
    const table = dofMap.elements[index].tabulate(coordinates);
    const size = table.length / points.length;
    for (const [row, point] of points.entries()) {
      for (let k = 0; k < size; k++) values[point * width * axes + k] = table[row * size + k];
    }
  }
}
