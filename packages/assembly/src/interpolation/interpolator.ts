import { compileValues } from "@weakform/compiler";
import type { FiniteElement } from "@weakform/elements";
import {
  Dx,
  Expression,
  jacobian,
  jacobianDeterminant,
  jacobianInverse,
  multiply,
  type Scalar,
  spatialCoordinate,
  transpose,
} from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import { PhysicalCell } from "../geometry/physical-cell.js";
import { BoundKernel, nonFiniteError } from "../paging/bound-kernel.js";
import { type EntitySet, replaced, settingOf } from "../paging/entity-set.js";
import type { KernelMemory } from "../paging/kernel-memory.js";
import type { Subspace } from "../spaces/function-space.js";
import type { Leaf } from "../spaces/numbering.js";
import { Reorientation } from "../spaces/reorientation.js";
import { checkTurnedExpression } from "../spaces/turned-joins.js";
import { DualBasis, type Summand } from "./dual-basis.js";

/** Gives, at the point `x` of a cell, each of the `derivatives` of a function in turn, writing into `out` from `start` on. */
export type Sampler = (
  x: Float64Array,
  derivatives: DualBasis["derivatives"],
  out: Float64Array,
  start: number,
  cell: number,
) => void;

/** A function that different elements read in different ways. */
export interface SourceChoice {
  sourceFor(element: FiniteElement): Expression | Sampler;
}

/** The matrix that takes a physical vector back to the reference cell; nothing where the values stay as they are. */
export function inversePiola({ pullback, transform }: FiniteElement, mesh: Mesh): readonly Scalar[] {
  // Physical functionals act on physical values.
  if (pullback === "identity" || transform) return [];
  const matrix =
    pullback === "covariant" ? transpose(jacobian(mesh)) : multiply(jacobianDeterminant(mesh), jacobianInverse(mesh));
  return matrix.components;
}

/** Applies one leaf's functionals to a function, cell by cell over a set. It works out only what is asked for. */
export class Interpolator {
  readonly leaf: Leaf;
  readonly element: FiniteElement;
  /** The leaf's copies that the part holds. */
  readonly copies: readonly number[];
  /** The cell in hand, numbered within its block, and its geometry if the element needs that. */
  cell = 0;
  physical: PhysicalCell | undefined;
  private readonly dual: DualBasis;
  private readonly kernel: BoundKernel;
  /** By copy and axis, the function's components. Mirrored entries of a symmetric tensor are averaged. */
  private readonly components: number[][][] = [];
  private readonly size: number;
  private readonly piolaSize: number;
  private readonly stride: number;
  private readonly sampled: Float64Array;
  private readonly isSampled: Uint8Array;
  private readonly x: Float64Array;
  private readonly turn: Float64Array | undefined;
  private summands: DualBasis["summands"];
  private page: Float64Array = new Float64Array();
  private start = 0;
  private entity = 0;

  constructor(
    memory: KernelMemory,
    part: Subspace,
    leaf: number,
    private readonly source: Expression | Sampler,
    readonly set: EntitySet,
  ) {
    const { mesh } = set;
    this.leaf = part.whole.leaves[leaf];
    this.element = this.leaf.dofMap.elements[set.blocks[0]];
    this.dual = DualBasis.of(this.element);
    this.summands = this.dual.summands;
    this.size = part.components.length;
    for (const [index, component] of part.components.entries()) {
      if (component.leaf !== leaf) continue;
      this.components[component.copy] ??= [];
      const axes = this.components[component.copy];
      axes[component.axis] = [...(axes[component.axis] ?? []), index];
    }
    this.copies = Object.keys(this.components).map(Number);

    const { points, pointCount, derivatives } = this.dual;
    const piola = inversePiola(this.element, mesh);
    const values =
      source instanceof Expression
        ? derivatives.flatMap(
            (directions) => directions.reduce((lower, axis) => Dx(lower, axis), anchored(source, mesh)).components,
          )
        : spatialCoordinate(mesh).components;
    this.piolaSize = piola.length;
    this.stride = piola.length + values.length;
    this.x = new Float64Array(mesh.geometricDimension);
    this.sampled = new Float64Array(pointCount * derivatives.length * this.size);
    this.isSampled = new Uint8Array(pointCount);
    this.turn = Reorientation.of(this.element).isPermutation ? undefined : new Float64Array(this.element.dofCount ** 2);

    const placed = replaced(set, (local) => ({
      points,
      facet: set.dimension === mesh.dimension - 1 ? local : undefined,
    }));
    this.kernel = new BoundKernel(
      memory,
      compileValues([...piola, ...values], settingOf(set), pointCount),
      placed,
      pointCount * this.stride,
    );
  }

  /** Turns to each entity's cell, and calls `visit` with the entity's local number. The memory must be fresh. */
  forEachCell(visit: (local: number) => void): void {
    const { set, element, dual } = this;
    const block = set.mesh.blocks[set.blocks[0]];
    this.physical = element.physicalFunctionals && new PhysicalCell(set.mesh, block);
    this.kernel.run((page, first, end, { local }) => {
      this.page = page;
      for (this.entity = first; this.entity < end; this.entity++) {
        this.cell = set.cells[0][this.entity];
        this.start = (this.entity - first) * dual.pointCount * this.stride;
        if (typeof this.source === "function") this.isSampled.fill(0);
        if (this.turn) Reorientation.of(element).matrix(block, this.cell, this.turn, true);
        const functionals = this.physical && element.physicalFunctionals?.(this.physical.load(this.cell));
        if (functionals)
          this.summands = functionals
            .slice(0, element.dofCount)
            .map((functional, dof) => dual.summandsOf(functional, dof));
        visit(local);
      }
    });
  }

  /** The number in the space of one unknown of the cell in hand. */
  dofOf(dof: number, copy: number): number {
    const { dofMap, copies, offset } = this.leaf;
    return offset + dofMap.cellNodes[this.set.blocks[0]][this.cell * this.element.dofCount + dof] * copies + copy;
  }

  /** The value that interpolation gives one unknown of the cell in hand. */
  interpolated(dof: number, copy: number): number {
    const { turn, summands } = this;
    let value = turn ? 0 : this.apply(summands[dof], copy);
    for (let own = 0; turn && own < summands.length; own++) {
      const weight = turn[own * summands.length + dof];
      if (weight !== 0) value += weight * this.apply(summands[own], copy);
    }
    if (!Number.isFinite(value))
      throw nonFiniteError("The value to interpolate", this.kernel.compilation, this.set, this.entity);
    return value;
  }

  private apply(summands: readonly Summand[], copy: number): number {
    const axes = this.components[copy];
    let sum = 0;
    for (const { point, derivative, axis, weight } of summands) {
      if (this.piolaSize === 0) sum += weight * this.sample(point, derivative, axes[axis]);
      for (let physical = 0; this.piolaSize > 0 && physical < axes.length; physical++) {
        const entry = this.page[this.start + point * this.stride + axis * axes.length + physical];
        sum += weight * entry * this.sample(point, derivative, axes[physical]);
      }
    }
    return sum;
  }

  private sample(point: number, derivative: number, components: readonly number[]): number {
    const { source, dual, size, x } = this;
    let values = this.page;
    let first = this.start + point * this.stride + this.piolaSize;
    if (typeof source === "function") {
      if (this.isSampled[point] === 0) {
        for (let axis = 0; axis < x.length; axis++) x[axis] = values[first + axis];
        const cell = this.set.mesh.blocks[this.set.blocks[0]].offset + this.cell;
        source(x, dual.derivatives, this.sampled, point * dual.derivatives.length * size, cell);
        this.isSampled[point] = 1;
      }
      values = this.sampled;
      first = point * dual.derivatives.length * size;
    }
    let sum = 0;
    for (const component of components) sum += values[first + derivative * size + component];
    return sum / components.length;
  }
}

/** The expression, knowing its mesh even if it is a constant, so that it can be differentiated. */
export function anchored({ shape, components }: Expression, mesh: Mesh): Expression {
  return new Expression(shape, [], components, { arguments: [], domains: [mesh] });
}

/** An interpolator for each leaf of a part, on each set. */
export function interpolators(
  memory: KernelMemory,
  part: Subspace,
  source: Expression | Sampler | SourceChoice,
  sets: readonly EntitySet[],
): Interpolator[] {
  if (source instanceof Expression) checkTurnedExpression(part, source.components);
  const leaves = new Set(part.components.map(({ leaf }) => leaf));
  return [...leaves].flatMap((leaf) =>
    sets.map((set) => {
      const element = part.whole.leaves[leaf].dofMap.elements[set.blocks[0]];
      return new Interpolator(memory, part, leaf, "sourceFor" in source ? source.sourceFor(element) : source, set);
    }),
  );
}
