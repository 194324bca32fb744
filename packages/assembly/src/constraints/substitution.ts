import { InputError } from "@weakform/runtime";
import { cached } from "@weakform/runtime/internal";
import type { Link } from "./api.js";
import { PARALLEL, type PartlyFixed } from "./frame.js";

/** A weight for each of some free parameters, and a constant under the key `CONSTANT`. */
type Combination = Map<number, number>;

const CONSTANT = -1;
/** A sum this small beside its terms is what round-off has left of a zero. */
const CANCELLED = 1e-12;

/** One row of u = P u + g. */
export interface Tie {
  readonly dof: number;
  readonly columns: readonly number[];
  readonly weights: readonly number[];
  readonly value: number;
  /** The first unknown of the entity whose directions it is mixed with, or else itself. */
  readonly leader: number;
  /** Whether its column of P is one of a basis of all the vectors that P keeps. */
  readonly isFree: boolean;
}

/**
 * Writes the unknowns that equations tie together in terms of free parameters. A parameter is an unknown that nothing
 * constrains, or a free direction of an entity. Each link eliminates one, as in Gaussian elimination, so chains resolve.
 */
export function resolveTies(
  entities: readonly PartlyFixed[],
  links: readonly Link[],
  fixed: ReadonlyMap<number, number>,
): Tie[] {
  const entityOf = new Map(entities.flatMap((entity) => entity.dofs.map((dof) => [dof, entity] as const)));
  const elimination = new Elimination();
  const expand = (dof: number): Combination => {
    const [value, entity] = [fixed.get(dof), entityOf.get(dof)];
    if (value !== undefined) return new Map([[CONSTANT, value]]);
    if (!entity) return elimination.expanded([[dof, 1]]);
    const i = entity.dofs.indexOf(dof);
    const terms = entity.free.map(({ place, direction }): [number, number] => [entity.dofs[place], direction[i]]);
    return elimination.expanded([...terms, [CONSTANT, entity.values[i]]]);
  };
  for (const link of links.toReversed()) elimination.add(link, link.dofs.map(expand));

  /** How a parameter is read from a vector. */
  const readingOf = (parameter: number): Combination => {
    const entity = entityOf.get(parameter);
    const own = entity?.free.find(({ place }) => entity.dofs[place] === parameter);
    return new Map(entity && own ? entity.dofs.map((dof, i) => [dof, own.direction[i]]) : [[parameter, 1]]);
  };
  return [...new Set([...entityOf.keys(), ...elimination.dependents.keys()])].map((dof) => {
    const expansion = expand(dof);
    const terms = [...expansion].filter(([parameter]) => parameter !== CONSTANT);
    const row = sumOf(terms.map(([parameter, weight]) => [readingOf(parameter), weight]));
    const entity = entityOf.get(dof);
    const isParameter = entity?.free.some(({ place }) => entity.dofs[place] === dof) ?? false;
    return {
      dof,
      columns: [...row.keys()],
      weights: [...row.values()],
      value: expansion.get(CONSTANT) ?? 0,
      leader: entity?.dofs[0] ?? dof,
      isFree: isParameter && !elimination.dependents.has(dof),
    };
  });
}

class Elimination {
  /** Each parameter that has been eliminated, in terms of those that are still free. */
  readonly dependents = new Map<number, Combination>();
  /** For each free parameter, the dependents that it enters. */
  private readonly users = new Map<number, Set<number>>();

  expanded(terms: readonly (readonly [parameter: number, weight: number])[]): Combination {
    return sumOf(terms.map(([key, weight]) => [this.dependents.get(key) ?? new Map([[key, 1]]), weight]));
  }

  /** Takes in an equation, given each of its unknowns in terms of the free parameters. */
  add(link: Link, expansions: readonly Combination[]): void {
    const terms = expansions.map((expansion, k): [Combination, number] => [expansion, link.weights[k]]);
    const row = sumOf([...terms, [new Map([[CONSTANT, 1]]), -link.value]]);
    const pivot = this.pivotOf(row, link);
    if (pivot === undefined) {
      if (link.candidates || !row.has(CONSTANT)) return;
      throw new InputError(
        `The constraints contradict each other: the others leave one equation off by ${row.get(CONSTANT)?.toPrecision(2)}. ` +
          "Check that unknowns which are tied together are not also given different values.",
      );
    }
    const factor = -1 / (row.get(pivot) as number);
    row.delete(pivot);
    this.define(pivot, sumOf([[row, factor]]));
    for (const user of this.users.get(pivot) ?? []) {
      this.define(user, this.expanded([...(this.dependents.get(user) as Combination)]));
    }
    this.users.delete(pivot);
  }

  /** A large weight keeps the elimination stable, and a parameter with few users keeps it quick. */
  private pivotOf(row: Combination, { candidates, weights }: Link): number | undefined {
    const size = (key: number): number => Math.abs(row.get(key) ?? 0);
    const least = candidates ? PARALLEL * Math.max(...weights.map(Math.abs)) : 0;
    const choices = (candidates ?? [...row.keys()]).filter((key) => key !== CONSTANT && size(key) > least);
    const largest = choices.reduce((most, key) => Math.max(most, size(key)), 0);
    const userCount = (key: number): number => this.users.get(key)?.size ?? 0;
    return choices
      .filter((key) => size(key) >= largest / 2)
      .sort((a, b) => userCount(a) - userCount(b) || size(b) - size(a))[0];
  }

  private define(dependent: number, definition: Combination): void {
    this.dependents.set(dependent, definition);
    for (const key of definition.keys()) if (key !== CONSTANT) cached(this.users, key, () => new Set()).add(dependent);
  }
}

function sumOf(terms: readonly (readonly [Combination, number])[]): Combination {
  const [sum, gross]: Combination[] = [new Map(), new Map()];
  for (const [combination, factor] of terms) {
    for (const [key, weight] of combination) {
      sum.set(key, (sum.get(key) ?? 0) + factor * weight);
      gross.set(key, (gross.get(key) ?? 0) + Math.abs(factor * weight));
    }
  }
  for (const [key, size] of gross) if (Math.abs(sum.get(key) as number) <= CANCELLED * size) sum.delete(key);
  return sum;
}
