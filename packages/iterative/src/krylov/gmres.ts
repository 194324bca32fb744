import type { LinearSolver } from "../api.js";
import { checkCount } from "../support/checks.js";
import { GROUP } from "./group-kernels.js";
import { iterativeSolver } from "./iterative-solver.js";
import type { Iteration, IterativeOptions, KrylovSystem } from "./method.js";
import type { Vector, Workspace } from "./workspace.js";

/** The options of `gmres` and `fgmres`. */
export interface GmresOptions extends IterativeOptions {
  /** The most vectors kept before starting afresh. By default 100; memory is taken only as they are needed. */
  readonly restart?: number;
}

/** All vectors lie in one memory. A huge system restarts sooner, rather than run out of room halfway. */
const [WORKSPACE_BYTES, OTHER_VECTORS] = [3.9 * 2 ** 30, 6];

/** Restarted GMRES for any regular matrix, preconditioned from the right. It turns flexible where that is needed. */
export function gmres(options: GmresOptions = {}): LinearSolver {
  return restarted("gmres", false, options);
}

/** Flexible GMRES, whose preconditioner may change from one iteration to the next. It keeps twice the vectors. */
export function fgmres(options: GmresOptions = {}): LinearSolver {
  return restarted("fgmres", true, options);
}

function restarted(id: string, isFlexible: boolean, options: GmresOptions): LinearSolver {
  const restart = options?.restart ?? 100;
  checkCount("restart", restart);
  const prepare = (system: KrylovSystem): Iteration => {
    const keepsBoth = isFlexible || system.preconditioner.isVariable;
    const room = Math.floor(WORKSPACE_BYTES / (8 * system.matrix.rowCount)) - OTHER_VECTORS;
    return cycle(system, Math.max(1, Math.min(restart, Math.floor(room / (keepsBoth ? 2 : 1)))), keepsBoth);
  };
  return iterativeSolver({ id, name: id.toUpperCase(), extraOptions: ["restart"], prepare }, options);
}

function cycle({ matrix, preconditioner, vectors }: KrylovSystem, restart: number, isFlexible: boolean): Iteration {
  const basis = (index: number): Vector => vectors.vector(`v${index}`);
  const preconditioned = (index: number): Vector => vectors.vector(`z${isFlexible ? index : 0}`);
  return (x, r, history) => {
    const problem = new HessenbergProblem(vectors.norm(r));
    const arnoldi = new GramSchmidt(vectors);
    vectors.scale(basis(0), 1 / problem.residual, r);
    for (let step = 0; step < restart; step++) {
      const [z, next] = [preconditioned(step), basis(step + 1)];
      preconditioner.apply(basis(step).view, z.view);
      matrix.apply(z.view, next.view);
      const column = arnoldi.orthogonalise(basis(step), next);
      const length = vectors.norm(next);
      history.checkFinite(length);
      const isIndependent = problem.append([...column, length]);
      if (!isIndependent && step === 0) {
        history.fail("breakdown", "the matrix or the preconditioner is singular. Give the matrix's nullSpace");
      }
      if (history.record(problem.residual) || !isIndependent || length === 0) break;
      vectors.scale(next, 1 / length, next);
    }
    const weights = problem.solve();
    const directions = weights.map((_, index) => (isFlexible ? preconditioned(index) : basis(index)));
    if (isFlexible) return vectors.addCombination(x, weights, directions);
    r.view.fill(0);
    vectors.addCombination(r, weights, directions);
    preconditioner.apply(r.view, preconditioned(0).view);
    vectors.add(x, 1, preconditioned(0));
  };
}

/**
 * The modified Gram-Schmidt process, by groups of vectors, which halves its memory traffic. The products within a group
 * make it as stable as it is one vector at a time: see Świrydowicz, Langou, Ananthan, Yang and Thomas, "Low synchronization
 * Gram-Schmidt and generalized minimal residual algorithms".
 */
class GramSchmidt {
  /** The basis so far. `overlaps` has each vector's products with those before it in its group. */
  private readonly groups: { members: Vector[]; overlaps: number[][] }[] = [];

  constructor(private readonly vectors: Workspace) {}

  /** Adds a unit vector to the basis, takes the basis out of `next`, and returns how much of each vector that was. */
  orthogonalise(latest: Vector, next: Vector): number[] {
    const { vectors, groups } = this;
    if ((groups.at(-1)?.members.length ?? GROUP) === GROUP) groups.push({ members: [], overlaps: [] });
    const last = groups[groups.length - 1];
    last.overlaps.push(last.members.length > 0 ? vectors.innerWithEach(latest, last.members) : []);
    last.members.push(latest);
    return groups.flatMap(({ members, overlaps }) => {
      const shares = vectors.innerWithEach(next, members);
      for (const [own, products] of overlaps.entries()) {
        for (const [earlier, product] of products.entries()) shares[own] -= product * shares[earlier];
      }
      vectors.addCombination(
        next,
        shares.map((share) => -share),
        members,
      );
      return shares;
    });
  }
}

/** The small least-squares problem of GMRES, kept triangular by Givens rotations. */
class HessenbergProblem {
  private readonly columns: number[][] = [];
  private readonly rotations: { cosine: number; sine: number }[] = [];
  private readonly target: number[];

  constructor(initialResidual: number) {
    this.target = [initialResidual];
  }

  get residual(): number {
    return Math.abs(this.target[this.columns.length]);
  }

  /** Adds a column, unless it depends on the earlier ones. Says whether it did. */
  append(column: number[]): boolean {
    for (const [row, { cosine, sine }] of this.rotations.entries()) {
      const [upper, lower] = [column[row], column[row + 1]];
      column[row] = cosine * upper + sine * lower;
      column[row + 1] = cosine * lower - sine * upper;
    }
    const last = this.columns.length;
    const pivot = Math.hypot(column[last], column[last + 1]);
    if (pivot <= Number.EPSILON * Math.hypot(...column)) return false;
    const [cosine, sine] = [column[last] / pivot, column[last + 1] / pivot];
    column[last] = pivot;
    this.rotations.push({ cosine, sine });
    this.columns.push(column);
    this.target.push(-sine * this.target[last]);
    this.target[last] *= cosine;
    return true;
  }

  solve(): number[] {
    const weights = this.target.slice(0, -1);
    for (let column = weights.length - 1; column >= 0; column--) {
      weights[column] /= this.columns[column][column];
      for (let row = 0; row < column; row++) weights[row] -= this.columns[column][row] * weights[column];
    }
    return weights;
  }
}
