import type { Graph, Node } from "./graph.js";

/** A product of variables, given by their numbers in ascending order, times a coefficient. */
export interface Monomial {
  readonly variables: readonly number[];
  readonly coefficient: Node;
}

/** A sum of monomials whose coefficients are nodes of a graph. */
export class Polynomial {
  private readonly terms = new Map<string, Monomial>();

  constructor(private readonly graph: Graph) {}

  /** The polynomial with one monomial. */
  static of(graph: Graph, coefficient: Node, ...variables: number[]): Polynomial {
    return new Polynomial(graph).accumulate(variables, coefficient);
  }

  get size(): number {
    return this.terms.size;
  }

  get monomials(): Monomial[] {
    return [...this.terms.values()];
  }

  /** The coefficient of a product of variables; with none, the constant term. */
  coefficient(...variables: number[]): Node {
    return this.terms.get(variables.join())?.coefficient ?? this.graph.zero;
  }

  /** Adds a monomial in place. */
  accumulate(variables: readonly number[], coefficient: Node): this {
    const sorted = variables.toSorted((a, b) => a - b);
    const total = this.graph.add(this.coefficient(...sorted), coefficient);
    if (total === this.graph.zero) this.terms.delete(sorted.join());
    else this.terms.set(sorted.join(), { variables: sorted, coefficient: total });
    return this;
  }

  plus(other: Polynomial): Polynomial {
    const sum = new Polynomial(this.graph);
    for (const [key, monomial] of this.terms) sum.terms.set(key, monomial);
    for (const { variables, coefficient } of other.terms.values()) sum.accumulate(variables, coefficient);
    return sum;
  }

  times(other: Polynomial): Polynomial {
    const product = new Polynomial(this.graph);
    for (const a of this.terms.values()) {
      for (const b of other.terms.values()) {
        product.accumulate([...a.variables, ...b.variables], this.graph.multiply(a.coefficient, b.coefficient));
      }
    }
    return product;
  }

  /** The polynomial with each coefficient changed. */
  map(change: (coefficient: Node) => Node): Polynomial {
    const changed = new Polynomial(this.graph);
    for (const { variables, coefficient } of this.terms.values()) changed.accumulate(variables, change(coefficient));
    return changed;
  }

  /** One polynomial or the other, by a condition that is free of the variables. */
  orElse(condition: Node, other: Polynomial): Polynomial {
    const chosen = new Polynomial(this.graph);
    for (const { variables } of new Map([...this.terms, ...other.terms]).values()) {
      const branches = [this.coefficient(...variables), other.coefficient(...variables)] as const;
      chosen.accumulate(variables, this.graph.select(condition, ...branches));
    }
    return chosen;
  }
}
