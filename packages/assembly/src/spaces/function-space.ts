import type { LocalLayout } from "@weakform/compiler";
import type { CellType, FiniteElement } from "@weakform/elements";
import type { Space } from "@weakform/forms";
import { type Ownership, soleOwnership } from "@weakform/linalg/internal";
import type { Mesh } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { isBrowserBundle, shown, sizeOf } from "@weakform/runtime/internal";
import type { Leaf } from "./numbering.js";
import { SharedUnknowns } from "./shared-unknowns.js";

/** The functions that some elements span on a mesh. Make one with `functionSpace` or `mixedSpace`. */
export class FunctionSpace implements Space {
  /** The number of unknowns, constrained ones included. A mixed space numbers them field by field. */
  readonly dofCount: number;
  #sharing: SharedUnknowns | undefined;
  #ownership: Ownership | undefined;

  /** @internal */
  constructor(
    /** The mesh that its functions are defined on. */
    readonly mesh: Mesh,
    /** The shape of a function's value. That of a mixed space is one long vector. */
    readonly shape: readonly number[],
    /** @internal */
    readonly leaves: readonly Leaf[],
    /** @internal Where each flat component of the value comes from. */
    readonly components: LocalLayout["components"],
    /** The parts of a mixed space. Any other space has none. */
    readonly subspaces: readonly FunctionSpace[] = [],
    /** The names of the parts of a mixed space that was made by name. */
    readonly names: readonly string[] = [],
  ) {
    this.dofCount = leaves.reduce((count, leaf) => count + leaf.dofMap.nodeCount * leaf.copies, 0);
  }

  /** On a distributed mesh: how the ranks share the unknowns. All ranks must ask at the same point. */
  get sharing(): SharedUnknowns | undefined {
    const { distribution } = this.mesh;
    if (isBrowserBundle) return undefined;
    this.#sharing ??= distribution && new SharedUnknowns(distribution, this.leaves, this.dofCount);
    return this.#sharing;
  }

  /** @internal The same for any mesh: on a whole one, a single rank owns all the unknowns. */
  get ownership(): Ownership {
    this.#ownership ??= this.sharing ?? soleOwnership(this.dofCount);
    return this.#ownership;
  }

  /** The highest polynomial degree of its elements. */
  get degree(): number {
    return Math.max(...this.leaves.flatMap(({ dofMap }) => dofMap.elements.map((element) => element.polynomialDegree)));
  }

  /**
   * The element, of which a vector or tensor space holds several copies. On a mesh with several types of cell, say for
   * which. A mixed space has one for each of its `subspaces`.
   */
  element(cellType?: CellType): FiniteElement {
    const { elements } = wholeOf(this).onlyLeaf().dofMap;
    const types = new Set(elements.map(({ cell }) => cell.type));
    const found = elements.find(({ cell }) => (cellType === undefined ? types.size === 1 : cell.type === cellType));
    if (found) return found;
    const choices = [...types].map((type) => `"${type}"`).join(" or ");
    throw new InputError(`Expected a type of cell that this mesh has, ${choices}, but got ${shown(cellType)}.`);
  }

  /** Whether a flat component of the value is continuous between cells. */
  isContinuous(component: number): boolean {
    const { elements } = this.leaves[this.components[component].leaf].dofMap;
    return elements.every(({ sobolev, global }) => global === true || sobolev === "H1" || sobolev === "H2");
  }

  /** One field of a mixed space, by position or name, or one row of a vector or tensor: a place for conditions. */
  sub(part: number | string): Subspace {
    return wholeOf(this).sub(part);
  }

  /** @internal The space as kernels see it on one block of cells. */
  layout(block: number): LocalLayout {
    const leaves = this.leaves.map(({ dofMap, copies }) => ({
      element: dofMap.elements[block],
      copies,
      transformPattern: dofMap.transformPatterns[block],
      groupSizes: dofMap.groupSizes[block],
    }));
    return { leaves, components: this.components };
  }

  /** The space in words, for messages. */
  toString(): string {
    if (this.subspaces.length > 0)
      return this.subspaces.map((space) => (space.subspaces.length ? `(${space})` : space)).join(" × ");
    const [{ dofMap, copies }] = this.leaves;
    const { family, degree } = dofMap.elements[0];
    return `${family} ${degree}${copies > 1 ? ` [${this.shape.join(", ")}]` : ""}`;
  }
}

/** Some components of a space's functions. */
export class Subspace {
  /** @internal */
  constructor(
    /** The space whose unknowns these are. */
    readonly whole: FunctionSpace,
    /** @internal */
    readonly firstComponent: number,
    /** The shape of this part's value. */
    readonly shape: readonly number[],
    /** The part as a space of its own, unless it is a row of a vector or tensor. */
    readonly space?: FunctionSpace,
    /** @internal The components, counted from the first, if they are not consecutive. */
    private readonly picked?: readonly number[],
  ) {}

  /** @internal The flat components of the whole that it holds. */
  get components(): LocalLayout["components"] {
    if (this.picked) return this.picked.map((index) => this.whole.components[this.firstComponent + index]);
    return this.whole.components.slice(this.firstComponent, this.firstComponent + sizeOf(this.shape));
  }

  /** @internal The copies of one element that the part lies in. A part of several fields is refused. */
  onlyLeaf(): Leaf {
    const { components } = this;
    const [{ leaf }] = components;
    if (components.every((component) => component.leaf === leaf)) return this.whole.leaves[leaf];
    throw new InputError(
      `The mixed space ${this.space} has an element for each field. ` +
        "Pick a field first, as in space.subspaces[0].element() or cell.sub(0).element.",
    );
  }

  /** A field or a row of this part. */
  sub(part: number | string): Subspace {
    const { subspaces = [], names = [] } = this.space ?? {};
    const count = subspaces.length || (this.shape[0] ?? 0);
    const index = typeof part === "string" ? names.indexOf(part) : part;
    if (!Number.isInteger(index) || index < 0 || index >= count) {
      const named = names.length > 0 ? `, named ${names.join(", ")}` : "";
      const parts = count === 0 ? "is scalar, and has no parts" : `has the parts 0 to ${count - 1}${named}`;
      throw new InputError(`This space ${parts}, but got ${JSON.stringify(part)}.`);
    }
    if (subspaces.length > 0) {
      const before = subspaces.slice(0, index).reduce((total, { shape }) => total + sizeOf(shape), 0);
      return new Subspace(this.whole, this.firstComponent + before, subspaces[index].shape, subspaces[index]);
    }
    const { family, valueSize } = this.whole.leaves[this.components[0].leaf].dofMap.elements[0];
    if (valueSize > 1 && this.shape.length === 1) {
      throw new InputError(`The components of a ${family} field have no unknowns of their own. Give the whole vector.`);
    }
    const shape = this.shape.slice(1);
    return new Subspace(this.whole, this.firstComponent + (this.picked?.[index] ?? index * sizeOf(shape)), shape);
  }

  /** @internal Some components of a vector, as a shorter one. */
  pick(indices: readonly number[]): Subspace {
    const picked = indices.map((index) => this.sub(index).firstComponent - this.firstComponent);
    if (new Set(picked).size < picked.length)
      throw new InputError(`Expected each component once, but got [${indices}].`);
    return new Subspace(this.whole, this.firstComponent, [picked.length], undefined, picked);
  }

  /** The unknowns of the whole space that belong to this part, ascending. */
  dofs(): Int32Array {
    const isHeld = new Uint8Array(this.whole.dofCount);
    for (const { leaf, copy } of this.components) {
      const { dofMap, copies, offset } = this.whole.leaves[leaf];
      for (let node = 0; node < dofMap.nodeCount; node++) isHeld[offset + node * copies + copy] = 1;
    }
    return new Int32Array(isHeld.length).map((_, dof) => dof).filter((dof) => isHeld[dof] === 1);
  }
}

/** A space as a part of itself, or a part unchanged. */
export function wholeOf(space: FunctionSpace | Subspace): Subspace {
  if (space instanceof Subspace) return space;
  checkSpace(space);
  return new Subspace(space, 0, space.shape, space);
}

/** Refuses anything but a function space. */
export function checkSpace(space: unknown): asserts space is FunctionSpace {
  if (space instanceof FunctionSpace) return;
  if (space instanceof Subspace) {
    throw new InputError(
      "Expected a whole function space, but got a part of one. Use the space that the part was made from.",
    );
  }
  throw new InputError("Expected a function space, as made by functionSpace(mesh, ...) or mixedSpace(...).");
}
