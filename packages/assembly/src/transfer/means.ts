import { dx, Expression, form } from "@weakform/forms";
import type { RegionSelector } from "@weakform/mesh";
import { assembleScalar } from "../assemble/assemble.js";
import type { Field } from "../spaces/field.js";

/** A mean this near to the value at a point is that of a constant, which is kept without the quadrature's round-off. */
const ROUND_OFF = 1e-13;

/** Sets the `Real` unknowns of a field, if it has any, to the means of a value that is given region by region. */
export function setMeans(
  { space, values }: Field,
  partsOf: () => readonly [RegionSelector | undefined, Expression][],
  time: number | undefined,
): void {
  const isReal = (leaf: number): boolean => space.leaves[leaf].dofMap.elements[0].global === true;
  if (!space.components.some(({ leaf }) => isReal(leaf))) return;
  const parts = partsOf();
  const integral = (integrandOf: (value: Expression) => Expression | number): number =>
    parts.reduce((sum, [region, value]) => {
      const scope = { f: integrandOf(value), measure: dx({ region, domain: space.mesh }) };
      return sum + assembleScalar(form("f*measure", scope), { time });
    }, 0);
  const volume = integral(() => 1);
  const means = new Map<number, number[]>();
  for (const [index, { leaf, copy }] of space.components.entries()) {
    if (!isReal(leaf)) continue;
    const dof = space.leaves[leaf].offset + copy;
    const mean = integral((value) => new Expression([], [], [value.components[index]], value)) / volume;
    // Mirrored entries of a symmetric tensor share an unknown.
    means.set(dof, [...(means.get(dof) ?? []), mean]);
  }
  for (const [dof, list] of means) {
    const mean = list.reduce((sum, own) => sum + own, 0) / list.length;
    if (Math.abs(mean - values[dof]) > ROUND_OFF * Math.abs(mean)) values[dof] = mean;
  }
}
