/** A small matrix, by rows. */
export type Rows = readonly (readonly number[])[];

/** Butcher's coefficients. */
export interface Tableau {
  readonly A: Rows;
  readonly b: readonly number[];
  readonly c: readonly number[];
}

/** A one-step scheme. For an equation with `Dt(u, 2)` it is used in Nyström's form. */
export interface RungeKuttaScheme extends Tableau {
  readonly kind: "rungeKutta";
  readonly name: string;
  readonly order: number;
  /** Weights of an order one lower, for adaptive steps. Without them, an estimate is derived from the nodes. */
  readonly embedded?: readonly number[];
  /** Of a Nyström scheme: the coefficients Ā and b̄, by which accelerations enter the values. */
  readonly nystrom?: Pick<Tableau, "A" | "b">;
  /** Of an implicit-explicit pair: the tableau for the explicit terms. */
  readonly explicit?: Tableau;
}

/** A backward differentiation formula. */
export interface MultistepScheme {
  readonly kind: "bdf";
  readonly name: string;
  readonly order: number;
}

/** A way of stepping in time. It is plain data. */
export type Scheme = RungeKuttaScheme | MultistepScheme;
