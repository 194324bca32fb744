import type { SparseMatrix } from "@weakform/linalg";
import { SolveError, warn } from "@weakform/runtime";
import type { SolverContext } from "@weakform/solvers";
import type { Holding } from "../binding/holdings.js";
import type { Library } from "../binding/library.js";
import { type Handle, PETSC } from "../binding/signatures.js";
import { Combination } from "./combination.js";
import { defineFields } from "./fields.js";
import type { Layout, Vector } from "./layout.js";
import { Matrix, type Shift } from "./matrix.js";
import { complexPairsIn, type Method } from "./methods.js";
import { nullSpaceOf } from "./null-spaces.js";
import { namesIn } from "./options.js";
import { Scaling } from "./scaling.js";
import { preparePlan } from "./splits.js";

/** What a `KrylovSolver` is made from. */
export interface Ingredients {
  readonly library: Library;
  readonly layout: Layout;
  readonly context: SolverContext;
  readonly method: Method;
  readonly keepsZeros: boolean;
}

/** One of PETSc's KSP objects, with its matrix and its own options. */
export class KrylovSolver {
  readonly matrix: Matrix;
  /** What frees the given matrix of its units. */
  scaling: Scaling;
  /** Whether it applies its preconditioner once, as with a factorisation, rather than iterating. */
  readonly isDirect: boolean;
  /** The relative tolerance of its options. */
  readonly tolerance: number;
  /** How PETSc's equations are made of the given ones, and the factors on their rows and columns. */
  private combination: Combination | undefined;
  private factors: Pick<Scaling, "rows" | "columns">;
  private readonly method: Method;
  private readonly library: Library;
  private readonly layout: Layout;
  private readonly handle: Handle;
  private readonly database: Handle;
  private readonly load: Vector;
  private readonly solution: Vector;

  constructor(holding: Holding, ingredients: Ingredients, share: SparseMatrix, shifts: readonly Shift[]) {
    const { library, layout, context, method, keepsZeros } = ingredients;
    const { options, plan } = method;
    this.method = method;
    this.library = library;
    this.layout = layout;
    this.database = library.handle("PetscOptionsCreate");
    holding.push(["PetscOptionsDestroy", this.database]);
    library.call("PetscOptionsInsertString", this.database, options);
    const combined = this.combined(share);
    this.matrix = new Matrix(library, layout, holding, combined, keepsZeros);
    this.load = layout.vector(holding);
    this.solution = layout.vector(holding);
    this.scaling = new Scaling(layout, share);
    this.factors = this.fill(combined, combined === share, shifts);
    this.handle = library.handle("KSPCreate", layout.communicator);
    holding.push(["KSPDestroy", this.handle]);
    library.call("KSPSetOperators", this.handle, this.matrix.handle, this.matrix.handle);
    this.withOptions(() => library.call("KSPSetFromOptions", this.handle));

    const isOfType = (object: Handle, type: string): boolean =>
      library.integer("PetscObjectTypeCompare", object, type) % 256 !== 0;
    const preconditioner = library.handle("KSPGetPC", this.handle);
    this.isDirect = isOfType(this.handle, "preonly");
    const tolerance = new Float64Array(1);
    library.call("KSPGetTolerances", this.handle, tolerance, null, null, null);
    this.tolerance = tolerance[0];
    if (plan) {
      this.withOptions(() => preparePlan(library, layout, holding, preconditioner, plan));
    } else if (isOfType(preconditioner, "fieldsplit")) {
      this.withOptions(() => defineFields(library, layout, holding, preconditioner, context));
    }
    if (!["lu", "cholesky"].some((type) => isOfType(preconditioner, type)) && context.nearNullSpace) {
      const modes = context.nearNullSpace.map((mode) => this.scaling.scaled(layout.gather(mode)));
      library.call(
        "MatSetNearNullSpace",
        this.matrix.handle,
        nullSpaceOf(library, layout, holding, modes, layout.blockSize),
      );
    }
  }

  /** Takes in new values of the same pattern. PETSc keeps what it has found from the pattern alone. */
  refill(share: SparseMatrix, shifts: readonly Shift[]): void {
    this.library.call("MatZeroEntries", this.matrix.handle);
    const combined = this.combined(share);
    this.scaling = new Scaling(this.layout, share);
    this.factors = this.fill(combined, combined === share, shifts);
  }

  /** One solve from zero, in owned entries. */
  solve(given: Float64Array, tolerance: number): { solution: Float64Array; iterations: number } {
    const { library, handle } = this;
    const { rows, columns } = this.factors;
    const load = (this.combination?.load(given) ?? given).map((entry, k) => entry * rows[k]);
    const unit = this.layout.norm(load) || 1;
    const entries = this.writable(this.load);
    for (let k = 0; k < load.length; k++) entries[k] = load[k] / unit;
    library.call("KSPSetTolerances", handle, tolerance, PETSC.default, PETSC.default, PETSC.default);
    this.withOptions(() => library.call("KSPSolve", handle, this.load.handle, this.solution.handle));
    const iterations = this.isDirect ? 0 : library.integer("KSPGetIterationNumber", handle);
    if (library.integer("KSPGetConvergedReason", handle) > 0) {
      return { solution: this.solution.entries.map((entry, k) => entry * unit * columns[k]), iterations };
    }
    const reason = library.text("KSPGetConvergedReasonString", handle);
    const remedy = /PC_FAILED/.test(reason)
      ? "The matrix may be singular, or unfit for this preconditioner. Check the boundary conditions."
      : "Raise -ksp_max_it, or choose another -ksp_type or -pc_type.";
    throw new SolveError(`PETSc's solver stopped with ${reason} after ${iterations} iterations. ${remedy}`);
  }

  /** Warns of those of some options that no part of the solver has read. */
  warnOfUnused(options: string): void {
    const isUnused = (name: string): boolean => this.library.integer("PetscOptionsUsed", this.database, name) === 0;
    const unused = namesIn(options).filter(isUnused);
    if (unused.length === 0 || this.layout.ownership.ranks.rank > 0) return;
    warn(
      `PETSc has not used ${unused.map((name) => `-${name}`).join(", ")}. Check the spelling, and that the method has such an option.`,
    );
  }

  /** The user's own method gets the equations as they were written. */
  private combined(share: SparseMatrix): SparseMatrix {
    const { plan } = this.method;
    this.combination = plan && new Combination(this.layout, share, complexPairsIn(plan));
    return this.combination?.matrix(share) ?? share;
  }

  private fill(combined: SparseMatrix, isAsGiven: boolean, shifts: readonly Shift[]): typeof this.factors {
    const { rows: sizes, columns } = isAsGiven ? this.scaling : new Scaling(this.layout, combined);
    const signs = this.combination?.signs;
    const rows = signs ? sizes.map((size, k) => size * signs[k]) : sizes;
    this.matrix.add(combined, shifts);
    this.writable(this.load).set(rows);
    this.writable(this.solution).set(columns);
    this.library.call("MatDiagonalScale", this.matrix.handle, this.load.handle, this.solution.handle);
    return { rows, columns };
  }

  /** PETSc caches a vector's norm until its array has been lent out. */
  private writable({ handle, entries }: Vector): Float64Array {
    const lent = this.library.handle("VecGetArray", handle);
    this.library.call("VecRestoreArray", handle, BigUint64Array.of(BigInt(lent)));
    return entries;
  }

  /** The parts of a solver read their options when they are made, which may be as late as the solve. */
  private withOptions(work: () => void): void {
    this.library.call("PetscOptionsPush", this.database);
    try {
      work();
    } finally {
      this.library.call("PetscOptionsPop");
    }
  }
}
