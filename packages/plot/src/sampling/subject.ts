import type { Expression } from "@weakform/forms";
import type { Quantity } from "./complex.js";
import type { Sampling } from "./patches.js";

/** What a picture of a field shows, with all text read. */
export interface Subject extends Sampling {
  /** The scalar that gives the colours. */
  readonly scalar: Quantity;
  readonly label: string;
  readonly arrows?: Expression;
  readonly streamlines?: Expression;
  readonly deform?: Expression;
}
