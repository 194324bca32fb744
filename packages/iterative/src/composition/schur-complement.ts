import { type LinearOperator, SparseMatrix } from "@weakform/linalg";
import { addScaled, gather, scatter, subtractFrom } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import { checkChoice, checkOptions } from "@weakform/runtime/internal";
import type { Preconditioner, PreparedPreconditioner, SolverContext } from "../api.js";
import { checkOperands, checkRecipe, checkSystem, checkUpdate } from "../support/checks.js";
import { Component } from "../support/component.js";
import {
  applySigns,
  type Blocks,
  commutatorOf,
  complementSigns,
  diagonalComplement,
  exactComplement,
} from "./complements.js";
import { type Approximation, builtFrom } from "./compose.js";
import { ConvectionTerm } from "./convection.js";
import { checkCover, describeBlock, type FieldBlock, Selection } from "./fields.js";

/** The options of `schurComplement`, for a matrix [A B; C D] with the complement S = D − C A⁻¹ B. */
export interface SchurComplementOptions {
  /** The block A, which is eliminated. */
  readonly first: FieldBlock;
  /** The other unknowns. Their solver gets ±S, with the sign that makes it positive. */
  readonly second: FieldBlock;
  /**
   * Which factors of the block factorisation are applied, by default "full".
   * "diagonal" is positive definite, for MINRES; "lower" and "upper" solve with A only once.
   */
  readonly factorisation?: "diagonal" | "lower" | "upper" | "full";
  /**
   * What stands for ±S. "diagonal", the default, assembles it with the diagonal of A in place of A. "exact" is
   * matrix-free, through the first solver. Or give a positive matrix, such as the pressure mass matrix over viscosity.
   * "commutator" is for flow with convection or inertia: it solves twice with the "diagonal" one, which is like a Laplacian.
   */
  readonly complement?: "diagonal" | "exact" | "commutator" | Approximation;
  /**
   * For steady flow with convection, beside a `complement` that stands for the viscous terms alone. The commutator of the
   * skew part of A is added to its inverse, and this solves the commutator's two problems, which are like Laplacians.
   */
  readonly convection?: Preconditioner;
}

type Settings = Required<Omit<SchurComplementOptions, "convection">> & Pick<SchurComplementOptions, "convection">;

/** Block elimination of one field, for saddle points and other systems of two blocks. */
export function schurComplement(options: SchurComplementOptions): Preconditioner {
  checkOptions("schurComplement", options, ["first", "second", "factorisation", "complement", "convection"]);
  const { first, second, factorisation = "full", complement = "diagonal", convection } = options;
  if (convection !== undefined) checkRecipe("convection", convection);
  checkChoice("The option factorisation", factorisation, ["diagonal", "lower", "upper", "full"]);
  if (typeof complement === "string")
    checkChoice("The option complement", complement, ["diagonal", "exact", "commutator"]);
  const parts = [first, second].map((block) => describeBlock("schurComplement", block));
  if (second.byComponent) {
    throw new InputError(
      "schurComplement takes the option byComponent only in its first block. Leave it out of the second.",
    );
  }
  return {
    description: `the ${factorisation} Schur complement factorisation (${parts.join("; ")}${convection ? `; ${convection.description} for convection` : ""})`,
    setUp(matrix, context = {}) {
      checkSystem("schurComplement", matrix, context);
      return new BlockElimination({ first, second, factorisation, complement, convection }, matrix, context);
    },
  };
}

class BlockElimination implements PreparedPreconditioner {
  readonly rowCount: number;
  readonly columnCount: number;
  private readonly selections: Selection[];
  private readonly firstSolver: Component;
  private readonly secondSolver: Component;
  private readonly work: Record<"f" | "u" | "coupled" | "g" | "p", Float64Array>;
  private blocks: Blocks;
  private commutator: LinearOperator | undefined;
  private convection: ConvectionTerm | undefined;
  private signs: Float64Array = new Float64Array(0);

  constructor(
    private readonly options: Settings,
    matrix: LinearOperator,
    context: SolverContext,
  ) {
    const { first, second, complement } = options;
    this.rowCount = matrix.rowCount;
    this.columnCount = matrix.rowCount;
    this.selections = [first, second].map((block) => new Selection(block, context, matrix.rowCount));
    checkCover("schurComplement", this.selections, matrix.rowCount, false);
    const [f, g] = this.selections.map(({ indices }) => new Float64Array(indices.length));
    this.work = { f, u: f.slice(), coupled: f.slice(), g, p: g.slice() };
    this.blocks = this.split(matrix);
    this.firstSolver = new Component(
      this.selections[0].solver,
      this.blocks.a,
      this.selections[0].contextFor(this.blocks.a),
    );
    const schur = this.positiveComplement();
    const recipe = typeof complement === "string" ? second.solver : builtFrom(complement, second.solver);
    // The second part of any null vector of the whole is a null vector of S.
    const known = this.selections[1].contextFor(schur instanceof SparseMatrix ? schur : undefined);
    this.secondSolver = new Component(recipe, schur, known);
    if (options.convection) {
      const contextFor = (laplacian: LinearOperator): SolverContext => this.selections[1].contextFor(laplacian);
      this.convection = new ConvectionTerm(options.convection, this.blocks, this.signs, contextFor);
    }
  }

  get isVariable(): boolean {
    return this.firstSolver.isVariable || this.secondSolver.isVariable || this.convection?.isVariable === true;
  }

  apply(x: Float64Array, y: Float64Array): void {
    checkOperands(x, y, this.rowCount);
    const { firstSolver, secondSolver, blocks, selections } = this;
    const { u, coupled, g, p } = this.work;
    const { factorisation } = this.options;
    const f = selections[0].read(x, this.work.f);
    gather(x, selections[1].indices, g);
    const isLower = factorisation === "lower" || factorisation === "full";
    if (factorisation !== "upper") {
      const first = selections[0].write(y, u, (result) => firstSolver.apply(f, result));
      if (isLower) blocks.c.apply(first, p);
      if (isLower) addScaled(g, -1, p);
    }
    if (factorisation !== "diagonal") applySigns(this.signs, g);
    secondSolver.apply(g, p);
    this.convection?.addTo(g, p);
    if (this.commutator) {
      this.commutator.apply(p, g);
      secondSolver.apply(g, p);
    }
    if (factorisation === "upper" || factorisation === "full") {
      blocks.b.apply(p, coupled);
      subtractFrom(f, coupled);
      selections[0].write(y, u, (result) => firstSolver.apply(coupled, result));
    }
    scatter(p, selections[1].indices, y);
  }

  update(matrix: LinearOperator): void {
    checkUpdate(matrix, this.rowCount);
    this.blocks = this.split(matrix);
    this.firstSolver.update(this.blocks.a);
    this.secondSolver.update(this.positiveComplement());
    this.convection?.update(this.blocks, this.signs);
  }

  dispose(): void {
    this.firstSolver.dispose();
    this.secondSolver.dispose();
    this.convection?.dispose();
  }

  private split(matrix: LinearOperator): Blocks {
    const [u, p] = this.selections;
    return { a: u.ownBlock(matrix), b: u.block(matrix, p), c: p.block(matrix, u), d: p.block(matrix) };
  }

  private positiveComplement(): LinearOperator {
    const { blocks, firstSolver } = this;
    this.signs = complementSigns(blocks, firstSolver);
    const { complement } = this.options;
    if (complement === "commutator") this.commutator = commutatorOf(blocks, this.signs);
    if (complement === "diagonal" || complement === "commutator") return diagonalComplement(blocks, this.signs);
    return exactComplement(blocks, firstSolver, this.signs);
  }
}
