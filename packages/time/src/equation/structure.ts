import type { Field } from "@weakform/assembly";
import type { Form } from "@weakform/forms";
import { scalar, substitute, terminalsOf } from "@weakform/forms/internal";
import { mapIntegrands, rootsOf } from "./watch.js";

/** What the pattern of an equation's derivatives in time says about it as a differential-algebraic system. */
export interface Structure {
  /** The structural index: 0 for a differential equation, 2 for incompressible flow, 3 for a pendulum on a rod. */
  readonly index: number;
  /** Whether some component of the unknown follows from the others at each instant. */
  readonly hasAlgebraic: boolean;
  /** The equations that must be differentiated in time before they determine the highest derivatives. */
  readonly constraints: Form;
}

/** An equation that has been differentiated this often determines nothing. */
const MOST_DIFFERENTIATIONS = 8;

/** Finds the structure from which components of the unknown each component of the test function meets. */
export function structureOf(form: Form, unknown: Field): Structure {
  const { components, leaves } = unknown.space;
  const rowsOf = (kept: readonly number[]): Form =>
    mapIntegrands(form, (roots) =>
      substitute(roots, (own) => (own.source.role === "argument" && !kept.includes(own.component) ? scalar.zero : own)),
    );
  const all = [...components.keys()];
  const signature = all.map((row) => {
    const orders = all.map(() => -Infinity);
    for (const { source, component, timeDerivative } of terminalsOf(rootsOf(rowsOf([row])))) {
      if (source === unknown) orders[component] = Math.max(orders[component], timeDerivative);
    }
    return orders;
  });
  // One number, such as a multiplier for the mean pressure, cannot meet a constraint that holds at every point.
  const fields = all.filter((k) => leaves[components[k].leaf].dofMap.elements[0].family !== "Real");
  const [whole, local] = [all, fields].map((kept) => pantelides(signature, kept));
  const { index, differentiated } = local.index > Math.max(1, whole.index) ? local : whole;
  return { index, hasAlgebraic: whole.hasAlgebraic, constraints: rowsOf(differentiated) };
}

/**
 * Pantelides's algorithm. It matches each equation with an unknown whose highest derivative it holds, and differentiates
 * those that cannot be matched. `signature` has the highest derivative of each unknown in each equation.
 */
function pantelides(
  signature: readonly (readonly number[])[],
  kept: readonly number[],
): { index: number; hasAlgebraic: boolean; differentiated: number[] } {
  const rows = kept.filter((i) => kept.some((j) => signature[i][j] >= 0));
  const highest = signature.map((_, j) => Math.max(...rows.map((i) => signature[i][j])));
  const columns = kept.filter((j) => highest[j] >= 0);
  const hasAlgebraic = columns.some((j) => highest[j] === 0);
  const counts = signature.map(() => 0);
  const matches = new Map<number, number>();
  const augment = (i: number, seen: Set<number>): boolean =>
    columns.some((j) => {
      if (seen.has(j) || signature[i][j] + counts[i] !== highest[j]) return false;
      seen.add(j);
      const rival = matches.get(j);
      if (rival !== undefined && !augment(rival, seen)) return false;
      matches.set(j, i);
      return true;
    });
  for (const i of rows) {
    for (let seen = new Set<number>(); !augment(i, seen); seen = new Set()) {
      if (++counts[i] > MOST_DIFFERENTIATIONS) return { index: Number(hasAlgebraic), hasAlgebraic, differentiated: [] };
      for (const j of seen) {
        highest[j]++;
        counts[matches.get(j) as number]++;
      }
    }
  }
  const index = Math.max(...counts) + Number(columns.some((j) => highest[j] === 0));
  return { index, hasAlgebraic, differentiated: rows.filter((i) => counts[i] > 0) };
}
