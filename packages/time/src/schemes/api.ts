/** A small matrix, by rows. */
export type Rows = readonly (readonly number[])[];

/** Butcher's coefficients. */
export interface Tableau {
  /** By stage, the weights of all stages' rates in that stage's value. */
  readonly A: Rows;
  /** The weights of the stages' rates in the step's result. */
  readonly b: readonly number[];
  /** The time of each stage, as a share of the step. */
  readonly c: readonly number[];
}

/** A one-step scheme. For an equation with `Dt(u, 2)` it is used in Nyström's form. */
export interface RungeKuttaScheme extends Tableau {
  /** Tells it from a multistep scheme. */
  readonly kind: "rungeKutta";
  /** What reports and checkpoints call it. */
  readonly name: string;
  /** The power of the step with which its error falls. */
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
  /** Tells it from a Runge-Kutta scheme. */
  readonly kind: "bdf";
  /** What reports and checkpoints call it. */
  readonly name: string;
  /** Its order, from 1 to 5. */
  readonly order: number;
}

/** A way of stepping in time. It is plain data. */
export type Scheme = RungeKuttaScheme | MultistepScheme;
