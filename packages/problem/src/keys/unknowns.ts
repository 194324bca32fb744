import type { Field } from "@weakform/assembly";
import type { Expression } from "@weakform/forms";

/** What a problem solves for. */
export interface Unknowns {
  /** All the fields as one. */
  readonly whole: Field;
  /** Its parts, which share its values. */
  readonly fields: Readonly<Record<string, Field>>;
  /** The fields and their test functions. */
  readonly scope: Readonly<Record<string, Expression>>;
}
