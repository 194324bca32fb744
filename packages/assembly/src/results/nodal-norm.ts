import { InputError } from "@weakform/runtime";
import { checkOptions, shown } from "@weakform/runtime/internal";
import { Field } from "../spaces/field.js";

/** The options of `nodalNorm`. */
export interface NodalNormOptions {
  /** The p of the norm, 1 or more. By default it is `Infinity`, which gives the largest size. */
  readonly power?: number;
}

const NODAL_FAMILIES = ["Lagrange", "DG", "CR", "Quadrature"];

/** The ℓᵖ norm of a field's values at its nodes, where a vector or tensor counts by its Euclidean length. */
export function nodalNorm(value: Field, options: NodalNormOptions = {}): number {
  checkOptions("nodalNorm", options, ["power"]);
  const { power = Infinity } = options;
  if (typeof power !== "number" || !(power >= 1)) {
    throw new InputError(`The power of nodalNorm must be 1 or more, or Infinity, but got ${shown(power)}.`);
  }
  const lengths = nodalLengths(value);
  const { ranks } = value.space.mesh;
  const [largest] = ranks.max([lengths.reduce((most, length) => Math.max(most, length), 0)]);
  if (power === Infinity || largest === 0) return largest;
  const [sum] = ranks.sum([lengths.reduce((total, length) => total + (length / largest) ** power, 0)]);
  return largest * sum ** (1 / power);
}

function nodalLengths(value: Field): Float64Array {
  const leaves = value instanceof Field ? value.space.leaves : [];
  const isNodal = leaves[0]?.dofMap.elements.every(
    ({ family, variant }) => NODAL_FAMILIES.includes(family) && variant !== "orthonormal",
  );
  if (!isNodal || leaves.length > 1) {
    throw new InputError(
      "nodalNorm expects one field whose unknowns are values at nodes, such as a Lagrange one. Interpolate into such a space.",
    );
  }
  const [{ dofMap, copies }] = leaves;
  const { components, ownership } = value.space;
  return new Float64Array(dofMap.nodeCount).map((_, node) => {
    let squares = 0;
    for (const { copy } of components) squares += value.values[node * copies + copy] ** 2;
    return ownership.isOwned[node * copies] === 0 ? 0 : Math.sqrt(squares);
  });
}
