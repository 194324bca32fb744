import { type LinearOperator, SingularMatrixError, SparseMatrix } from "@weakform/linalg";
import { addScaled, checkVector, haveSamePattern } from "@weakform/linalg/internal";
import { InputError, SolveError, warn } from "@weakform/runtime";
import type { LinearSolution, LinearSolveOptions, PreparedSolver, SolverContext } from "@weakform/solvers";
import { Regularity, singularSomewhere } from "@weakform/solvers/internal";
import type { Holding } from "../binding/holdings.js";
import type { Session } from "../binding/session.js";
import { type System, settle, solveChecked } from "./checked-solve.js";
import { KrylovSolver } from "./krylov-solver.js";
import { Layout } from "./layout.js";
import { type Method, methodsFor } from "./methods.js";
import { springsFor } from "./null-spaces.js";

/** Rounding in the assembly of a right-hand side leaves about this share of it outside the range. */
const LEAST_IMBALANCE = 1e-10;

function entriesOf(matrix: LinearOperator): SparseMatrix {
  if (matrix instanceof SparseMatrix && matrix.rowCount === matrix.columnCount) return matrix;
  throw new InputError("PETSc needs a square matrix with its entries. Assemble it, and leave out matrixFree.");
}

/** PETSc's solver for one matrix, or for the sum of the ranks' shares of one. */
export class PreparedPetsc implements PreparedSolver {
  readonly rowCount: number;
  readonly columnCount: number;
  private readonly layout: Layout;
  private readonly nullSpace: Float64Array[];
  /** The one in use comes first. */
  private methods: Method[];
  /** The matrices since the first, or nothing once a method has failed and the choice is final. */
  private updates: number | undefined = 0;
  private share: SparseMatrix;
  private holding: Holding = [];
  private solver: KrylovSolver | undefined;
  private hasSolved = false;

  constructor(
    private readonly world: Session,
    private readonly options: string,
    matrix: LinearOperator,
    private readonly context: SolverContext,
  ) {
    this.share = entriesOf(matrix);
    if (context.leftNullSpace) throw new InputError("PETSc's solver takes no leftNullSpace. Use direct or gmres.");
    this.layout = new Layout(world.library, matrix.rowCount, context);
    this.rowCount = this.columnCount = this.layout.size;
    this.nullSpace = this.layout.orthonormal((context.nullSpace ?? []).map((vector) => this.layout.gather(vector)));
    this.methods = this.choose();
    // Most matrices serve once, and many entries may be zero. Multigrid and field splits need whole blocks, though.
    this.build(this.layout.blockSize > 1 || Object.keys(context.fields ?? {}).length > 1);
  }

  /** An iteration is not quite a linear map. */
  get isVariable(): boolean {
    return this.solver?.isDirect === false;
  }

  update(matrix: LinearOperator = this.share): void {
    const [former, share] = [this.share, entriesOf(matrix)];
    if (share.rowCount !== former.rowCount)
      throw new InputError(`Expected a matrix of ${former.rowCount} rows, but got ${share.rowCount}.`);
    this.share = share;
    const isAlike = share === former || haveSamePattern(share, former);
    const [{ options }] = this.methods;
    // An equation's kind changes early or slowly, as when convection sets in.
    if (this.updates !== undefined && Number.isInteger(Math.log2(++this.updates))) this.methods = this.choose();
    if (this.layout.max(Number(!isAlike)) > 0 || this.methods[0].options !== options || !this.solver?.matrix.keepsZeros)
      this.build(true);
    else this.solver.refill(share, springsFor(this.layout, share, this.nullSpace));
  }

  solve(rightHandSide: Float64Array, options: LinearSolveOptions = {}): LinearSolution {
    checkVector("the right-hand side", rightHandSide, this.rowCount);
    if (options.guess) checkVector("the guess", options.guess, this.rowCount);
    for (;;) {
      const { solver, layout, share, nullSpace } = this;
      if (!solver) throw new InputError("This solver has been disposed of. Set it up again.");
      const system = { solver, layout, share, nullSpace };
      const load = this.balanced(system, layout.gather(rightHandSide), options.project === true);
      if (!this.hasSolved) this.checkRegular(system);
      try {
        return this.attempt(system, load, options);
      } catch (error) {
        if (!(error instanceof SolveError) || this.methods.length === 1) throw error;
        this.updates = undefined;
        const failed = this.methods.shift() as Method;
        if (this.world.rank === 0)
          warn(`${failed.name} has failed, so ${this.methods[0].name} takes over. ${error.message}`);
        this.build(true);
      }
    }
  }

  apply(x: Float64Array, y: Float64Array): void {
    y.set(this.solve(x, { project: true }).solution);
  }

  dispose(): void {
    if (this.layout.isShared) this.world.holdings.release(this.holding);
    else this.world.holdings.free(this.holding);
    this.solver = undefined;
  }

  private choose(): Method[] {
    return methodsFor(`${this.world.ambientOptions} ${this.options}`, this.context, this.layout, this.share);
  }

  private build(keepsZeros: boolean): void {
    const { world, layout, context, share } = this;
    world.holdings.free(this.holding);
    this.holding = world.holdings.open();
    const ingredients = { library: world.library, layout, context, method: this.methods[0], keepsZeros };
    try {
      this.solver = new KrylovSolver(this.holding, ingredients, share, springsFor(layout, share, this.nullSpace));
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  /** A singular system has many solutions if its load is balanced, and PETSc would return any of them. */
  private checkRegular(system: System): void {
    const { solver, layout, share } = system;
    const regularity = new Regularity(layout.ownership.whole(share), this.context, layout.space);
    const solve = (load: Float64Array): LinearSolution => {
      const found = solveChecked(system, this.balanced(system, layout.gather(load), true), undefined, solver.tolerance);
      return { ...found, solution: layout.spread(found.solution) };
    };
    const [equations, unknowns] = [solver.scaling.rows, solver.scaling.columns].map((factors) =>
      layout.spread(factors),
    );
    try {
      // Under `solve` and the time steppers, an iteration is tested in full after it has run.
      if (!solver.isDirect && !this.context.origin) regularity.checkUsualVectors();
      if (solver.isDirect && !regularity.checkByRandomSolve({ solve }, { equations, unknowns })) {
        throw new SolveError(
          "PETSc's factors do not recover a known solution, so the matrix is singular or nearly so.",
        );
      }
    } catch (error) {
      throw error instanceof SingularMatrixError ? singularSomewhere(error) : error;
    }
  }

  private attempt(system: System, load: Float64Array, { guess, tolerance }: LinearSolveOptions): LinearSolution {
    const { solver, layout, nullSpace } = system;
    const start = guess && !solver.isDirect ? layout.gather(guess) : undefined;
    const found = solveChecked(system, load, start, tolerance ?? solver.tolerance);
    const mustSettle = tolerance === undefined && this.methods[0].isSettled;
    const iterations = found.iterations + (mustSettle ? settle(system, load, found.solution) : 0);
    if (!this.hasSolved && (solver.isDirect || found.iterations > 0)) {
      solver.warnOfUnused(this.options);
      this.hasSolved = true;
    }
    layout.projectOut(nullSpace, found.solution);
    return { ...found, iterations, solution: layout.spread(found.solution) };
  }

  private balanced({ solver, layout, nullSpace }: System, load: Float64Array, mayProject: boolean): Float64Array {
    if (nullSpace.length === 0) return load;
    const balanced = load.slice();
    layout.projectOut([...nullSpace, ...nullSpace], balanced);
    const before = solver.scaling.loadNorm(load);
    addScaled(load, -1, balanced);
    if (mayProject || solver.scaling.loadNorm(load) <= LEAST_IMBALANCE * before) return balanced;
    throw new SolveError(
      "The singular system has no solution: a part of the right-hand side lies along the null space. " +
        "Balance the loads, or drop that part with the option project.",
    );
  }
}
