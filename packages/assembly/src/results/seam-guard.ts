// A seam that turns joins the components of a vector as they are. That is right all the same if the turn leaves the solution
// unchanged everywhere, as a rotation does a flow along its axis. The forces on the seam's two sides are then turned images
// of each other and also equal and opposite, so they have no part that the turn would change.
// Only the solution shows whether that is so. A solver therefore puts the refusal off, and has the solution checked.
import { Expression, type Form, form } from "@weakform/forms";
import { SolveError, warn } from "@weakform/runtime";
import { cached } from "@weakform/runtime/internal";
import { assembleScalar } from "../assemble/assemble.js";
import { type Field, field } from "../spaces/field.js";
import type { FunctionSpace } from "../spaces/function-space.js";
import { changesUnder, deferringRefusal, vectorError } from "../spaces/turned-joins.js";

/** A turn that changes the solution's values by this share leaves it alone, whatever the gradient of that round-off. */
const ROUND_OFF = 1e-9;
/** Up to this share, the part that turns is the error of an iterative solver. */
const NEGLIGIBLE = 1e-6;
/** Up to this share, it may be the error of the discretisation. */
const SMALL = 1e-2;

/** Lets a solver assemble forms of vectors across a seam that turns, and refuses the solutions that this makes wrong. */
export class SeamGuard {
  /** The turns for which a form would have been refused. */
  private readonly turns = new Set<Float64Array>();
  private readonly measures = new Map<Float64Array, Form[][]>();
  private solution: Field | undefined;
  private hasWarned = false;

  /** Does some work of the solver, in which forms may be compiled. */
  allowing<Result>(work: () => Result): Result {
    try {
      return deferringRefusal(this.turns, work);
    } catch (error) {
      if (error instanceof SolveError && this.turns.size > 0) error.message += ` ${vectorError().message}`;
      throw error;
    }
  }

  /** Refuses a solution that the seam has made wrong. It costs nothing unless a refusal was put off. */
  check(space: FunctionSpace, values: Float64Array): void {
    for (const turn of this.turns) {
      this.solution ??= field(space);
      this.solution.values.set(values);
      const share = this.turningShare(this.solution, turn);
      if (!(share <= SMALL)) throw vectorError();
      if (share <= NEGLIGIBLE || this.hasWarned) continue;
      this.hasWarned = true;
      warn(
        "The seam of this periodic mesh does not turn vectors, which is right only for a solution along its axis. " +
          `This one has a part across the axis, of ${(100 * share).toPrecision(2)}% of its size or its gradient. That part is ` +
          "wrong, and the rest may be off by as much. Unless it shrinks as the mesh is refined, mesh the whole domain.",
      );
    }
  }

  /** The largest share of any field, or of its gradient, that a turn changes. A slender body shows it in the gradient alone. */
  private turningShare(solution: Field, turn: Float64Array): number {
    const measures = cached(this.measures, turn, () => measuresOf(solution, turn));
    const shares = measures.map((forms) => {
      const [change, size, changeOfGradient, gradient] = forms.map((own) => Math.sqrt(assembleScalar(own)));
      return change <= ROUND_OFF * size ? 0 : Math.max(change / size, changeOfGradient && changeOfGradient / gradient);
    });
    return Math.max(...shares, shares.length === 0 ? Infinity : 0);
  }
}

/** For each field that may be a vector: the squared norms of its change and of itself, and those of their gradients. */
function measuresOf(solution: Field, turn: Float64Array): Form[][] {
  return changesUnder(solution.space, turn).map(({ first, change }) => {
    const u = new Expression([change.length], [], solution.components.slice(first, first + change.length), solution);
    const texts = ["inner(C*u, C*u)", "inner(u, u)", "inner(grad(C*u), grad(C*u))", "inner(grad(u), grad(u))"];
    return texts.map((text) => form(`${text}*dx`, { u, C: change }));
  });
}
