import type { Expression, Field, Form, Mesh } from "weakform";

/** A number, or text in the form language. */
export type Datum = number | string;

/** Temperature, heat flux, pressure, velocity and stress. */
export type FieldName = "theta" | "s" | "p" | "u" | "sigma";

/** The scalar components of the fields, in the order in which they are reported. */
export const COMPONENTS = ["theta", "sx", "sy", "p", "ux", "uy", "sigmaxx", "sigmaxy", "sigmayy"];

/** What holds on one part of the boundary. The tangent is the outward normal turned anticlockwise. */
export interface Wall {
  /** The modified accommodation factor, 1 by default. All else is 0 by default. */
  readonly chi?: Datum;
  /** How freely gas passes: 0 prescribes the normal velocity, and a large value the pressure. */
  readonly epsilon?: Datum;
  readonly theta?: Datum;
  readonly p?: Datum;
  readonly normalVelocity?: Datum;
  readonly tangentialVelocity?: Datum;
}

/** A problem for the steady linear R13 equations in the plane. Regions and walls go by their names or tags. */
export interface Gas {
  /** The whole system (the default), or the part for heat or for stress alone. */
  readonly mode?: "r13" | "heat" | "stress";
  /** By default every field is continuous and linear. */
  readonly elements?: Partial<Record<FieldName, { readonly family?: string; readonly degree: number }>>;
  /** The weights of the continuous interior penalty. */
  readonly cip?: Readonly<Record<"theta" | "u" | "p", number>>;
  /** The weights of Galerkin least squares. */
  readonly gls?: Readonly<Record<"energy" | "heatFlux" | "mass" | "momentum" | "stress", number>>;
  /** The Knudsen number: one for all cells, or one for each region. */
  readonly knudsen: Datum | Readonly<Record<string, Datum>>;
  readonly walls: Readonly<Record<string, Wall>>;
  readonly heatSource?: Datum;
  readonly massSource?: Datum;
  readonly bodyForce?: readonly Datum[];
}

/** A solution. It holds only the fields of its mode. */
export interface Flow {
  readonly mesh: Mesh;
  readonly fields: Readonly<Record<string, Field>>;
  /** The scalars `theta`, `sx`, `sy`, `p`, `ux`, `uy`, `sigmaxx`, `sigmaxy`, `sigmayx` and `sigmayy`. */
  readonly components: Readonly<Record<string, Expression>>;
  readonly unknowns: number;
  /** The weak form that was solved, in trial functions. */
  readonly equation: Form;
}
