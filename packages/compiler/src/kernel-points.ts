import type { QuadratureRule } from "@weakform/elements";
import type { Tabulator } from "./tables.js";

/** The points at which a kernel works. */
export interface KernelPoints {
  readonly pointCount: number;
  /** Tabulates at them, if they are the same for every entity. */
  readonly fixedPoints?: Tabulator;
  /** The rule on the interval of which they are a product, if sum factorisation may use that. */
  readonly lineRule?: QuadratureRule;
}
