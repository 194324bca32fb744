import type { Mesh } from "@weakform/mesh";
import { InputError, SolveError, WeakformError } from "@weakform/runtime";
import { NonFiniteError } from "./bound-kernel.js";

/** Each is listed before those that it extends. */
const KINDS = [NonFiniteError, SolveError, InputError, WeakformError];

/**
 * Does some work that needs no other rank. If it fails on any rank it throws on all, so that all take the same way out,
 * as when Newton's method shortens a step that has left the equation's domain in one cell.
 */
export function together<Result>(mesh: Mesh, work: () => Result): Result {
  if (!mesh.distribution) return work();
  let result: Result | undefined;
  let own: WeakformError | undefined;
  try {
    result = work();
  } catch (error) {
    if (!(error instanceof WeakformError)) throw error;
    own = error;
  }
  const failure = mesh.ranks.first(
    own && JSON.stringify([KINDS.findIndex((kind) => own instanceof kind), own.message]),
  );
  if (failure === undefined) return result as Result;
  const [kind, message]: [number, string] = JSON.parse(failure);
  throw own?.message === message ? own : new KINDS[kind](message);
}
