import type { Csr, SparseMatrix } from "@weakform/linalg";
import { checkMesh } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { cached, checkOptions } from "@weakform/runtime/internal";
import { checkSpace, type FunctionSpace } from "../spaces/function-space.js";
import { axesOf } from "./basis.js";
import type { InterpolateOptions } from "./interpolate.js";
import { meanTransfer } from "./mean-transfer.js";
import { type Nesting, nestingIn } from "./nesting.js";
import { physicalTransfer } from "./physical-transfer.js";
import { needsNoGeometry, referenceTransfer } from "./reference-transfer.js";
import { matrixOf, RowBuilder } from "./rows.js";

/** How one copy of a source element feeds one copy of a target element. */
interface Link {
  readonly source: { readonly leaf: number; readonly copy: number };
  readonly target: { readonly leaf: number; readonly copy: number };
  /** By [target axis][source axis]. */
  readonly mixing: Float64Array;
}

/**
 * The matrix that takes the unknowns of a field to those of its interpolant in another space of the same shape.
 * The meshes may be one, nested or unrelated. Where the field jumps at a shared unknown, one cell gives the value.
 */
export function interpolationMatrix(
  from: FunctionSpace,
  to: FunctionSpace,
  options: Pick<InterpolateOptions, "outside"> = {},
): SparseMatrix {
  checkSpaces(from, to, options);
  const isMoved = from.mesh.geometryVersion() + to.mesh.geometryVersion() > 0;
  return transferMatrix(from, to, isMoved ? undefined : nestingIn(to.mesh, from.mesh), options, meanTransfer);
}

/** The same, but cells that were refined from one another stay nested wherever they have moved, as multigrid needs. */
export function prolongationMatrix(
  from: FunctionSpace,
  to: FunctionSpace,
  options: Pick<InterpolateOptions, "outside"> = {},
): SparseMatrix {
  checkSpaces(from, to, options);
  return transferMatrix(from, to, nestingIn(to.mesh, from.mesh), options);
}

/** @param toMeans Takes other fields to `Real` ones, which the levels of a multigrid never need. */
function transferMatrix(
  from: FunctionSpace,
  to: FunctionSpace,
  nesting: Nesting | undefined,
  options: Pick<InterpolateOptions, "outside">,
  toMeans?: typeof meanTransfer,
): SparseMatrix {
  const isAligned = from.mesh === to.mesh || nesting !== undefined;
  const known = new Map<string, Csr>();
  const links = linksOf(from, to).map(({ source, target, mixing }) => {
    const [sourceMap, targetMap] = [from.leaves[source.leaf].dofMap, to.leaves[target.leaf].dofMap];
    const axes = axesOf(sourceMap);
    const isPlain = mixing.length === axes ** 2 && mixing.every((weight, k) => weight === (k % (axes + 1) ? 0 : 1));
    const nodes = cached(known, `${sourceMap.elements[0].key} ${targetMap.elements[0].key} ${mixing}`, () => {
      if (toMeans && targetMap.elements[0].global && !sourceMap.elements[0].global)
        return toMeans(sourceMap, targetMap.mesh, mixing, options);
      return isAligned && isPlain && needsNoGeometry(sourceMap, targetMap)
        ? referenceTransfer(sourceMap, targetMap, nesting)
        : physicalTransfer(sourceMap, targetMap, mixing, nesting, options);
    });
    const { offset, copies } = from.leaves[source.leaf];
    return { target, nodes, first: offset + source.copy, stride: copies };
  });
  if (links.length === 1) return matrixOf(links[0].nodes);

  const rows = new RowBuilder(to.dofCount, from.dofCount);
  for (const [leaf, { dofMap, copies }] of to.leaves.entries()) {
    const byCopy = Array.from({ length: copies }, (_, copy) =>
      links.filter(({ target }) => target.leaf === leaf && target.copy === copy),
    );
    for (let row = 0; row < dofMap.nodeCount * copies; row++) {
      const node = Math.floor(row / copies);
      for (const { nodes, first, stride } of byCopy[row % copies]) {
        for (let entry = nodes.rowStarts[node]; entry < nodes.rowStarts[node + 1]; entry++) {
          rows.add(first + stride * nodes.columns[entry], nodes.values[entry]);
        }
      }
      rows.endRow();
    }
  }
  return matrixOf(rows.finish());
}

/** Mirrored entries of a symmetric target are averaged. */
function linksOf(from: FunctionSpace, to: FunctionSpace): Link[] {
  const links = new Map<string, Link>();
  for (const [index, target] of to.components.entries()) {
    const source = from.components[index];
    const [rows, columns] = [axesOf(to.leaves[target.leaf].dofMap), axesOf(from.leaves[source.leaf].dofMap)];
    const key = [target.leaf, target.copy, source.leaf, source.copy].join();
    const { mixing } = cached(links, key, () => ({ source, target, mixing: new Float64Array(rows * columns) }));
    const alike = to.components.filter(
      ({ leaf, copy, axis }) => leaf === target.leaf && copy === target.copy && axis === target.axis,
    );
    mixing[target.axis * columns + source.axis] += 1 / alike.length;
  }
  return [...links.values()];
}

function checkSpaces(from: FunctionSpace, to: FunctionSpace, options: Pick<InterpolateOptions, "outside">): void {
  checkSpace(from);
  checkSpace(to);
  if (from.mesh !== to.mesh) checkMesh("Interpolation onto another mesh", from.mesh);
  checkOptions("interpolationMatrix", options, ["outside"]);
  const { outside = "throw" } = options;
  if (outside !== "throw" && outside !== "nearest") {
    throw new InputError(`The option "outside" of interpolationMatrix is "throw" or "nearest", but got "${outside}".`);
  }
  if (from.shape.join() !== to.shape.join()) {
    throw new InputError(
      `Interpolation keeps the shape of a value, but ${from} has the shape [${from.shape.join(", ")}] and ${to} has [${to.shape.join(", ")}].`,
    );
  }
  const [source, target] = [from.mesh.geometricDimension, to.mesh.geometricDimension];
  if (source !== target) {
    throw new InputError(`The source's mesh lies in ${source} dimensions, but the target's lies in ${target}.`);
  }
}
