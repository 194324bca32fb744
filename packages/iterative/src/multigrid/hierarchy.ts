import { type LinearOperator, SparseMatrix } from "@weakform/linalg";
import { Arena } from "@weakform/runtime";
import { copyArrays, memoize } from "@weakform/runtime/internal";
import type { Preconditioner, SolverContext } from "../api.js";
import { coarseMatrix } from "../blocks/products.js";
import { Triangles } from "../relaxation/triangles.js";
import type { BlockCsr } from "../support/block-csr.js";
import { checkRecipe, entriesOf } from "../support/checks.js";
import { Component } from "../support/component.js";
import { looksSymmetric } from "../support/inspection.js";
import { type Survey, survey } from "../support/survey.js";
import { type Workbench, withWorkbench } from "../support/workbench.js";
import {
  gaussSeidelSmoothing,
  type LevelVectors,
  noSmoothing,
  operatorSmoothing,
  type Smoothing,
} from "./smoothing.js";
import { Transfer } from "./transfer.js";

/** The multiply-adds that a cycle spends on an entry, counting the wait for memory. */
const WORK_PER_ENTRY = 32;

/** A level's matrix, and what is known about it. */
export interface Inspected extends Survey {
  readonly matrix: LinearOperator;
  readonly context: SolverContext;
}

/** A level while it is set up. */
export interface Stage extends Inspected {
  readonly bench: Workbench;
}

/** Inspects a level's matrix. A matrix-free one shows no diagonal and no Dirichlet rows. */
export function inspect(matrix: LinearOperator, context: SolverContext): Inspected {
  if (!(matrix instanceof SparseMatrix))
    return { matrix, context, diagonal: new Float64Array(0), isolated: new Int32Array(0) };
  const found = survey(matrix);
  return {
    matrix,
    context: { ...context, symmetric: context.symmetric ?? looksSymmetric(matrix, found.diagonal) },
    ...found,
  };
}

/** The step from one level to the next coarser one. */
export interface Coarsening {
  readonly prolongation: BlockCsr;
  /** By default the Galerkin product. */
  readonly operator?: LinearOperator;
  readonly context: SolverContext;
}

/** Finds the level below the given one, where the finest has depth 0, or nothing if this is the coarsest. */
export type Coarsener = (stage: Stage, depth: number) => Coarsening | undefined;

/** How a cycle runs. */
export interface CycleSettings {
  /** The smoother at a depth, or nothing for Gauss-Seidel. */
  smootherAt(depth: number): Preconditioner | undefined;
  readonly sweeps: number;
  /** A level is visited twice, as in a W-cycle, if it has less than this share of the entries of the one above. */
  readonly revisitedShare: number;
  readonly coarseSolver: Preconditioner;
}

interface Level {
  readonly smoothingOn: (vectors: LevelVectors) => Smoothing;
  readonly transfer: Transfer;
  readonly below: Omit<Coarsening, "prolongation">;
}

/** The vectors of each level, and its smoothing on them. */
interface Pass {
  readonly vectors: readonly LevelVectors[];
  readonly smoothings: readonly Smoothing[];
}

/** The levels of a multigrid method, each with its vectors, sweeps and transfer in one arena, and the cycle on them. */
export class Hierarchy {
  /** The unknowns on each level, finest first. */
  readonly sizes: number[] = [];
  private readonly arenas: Arena[] = [];
  private readonly levels: Level[] = [];
  /** By depth: the smoothers that are not Gauss-Seidel, and last the coarse solver. */
  private readonly components = new Map<number, Component>();
  private readonly entryCounts: number[] = [];
  /** Whether a cycle can take several interleaved vectors at once: with single entries, and Gauss-Seidel throughout. */
  takesCopies = true;

  private readonly passFor = memoize((copies: number): Pass => {
    const vectors = this.arenas.map((arena, depth) => {
      const [b, x, r] = [0, 1, 2].map(() => arena.allocate(Float64Array, copies * this.sizes[depth]));
      return { b, x, r, copies };
    });
    return { vectors, smoothings: this.levels.map(({ smoothingOn }, depth) => smoothingOn(vectors[depth])) };
  });

  /** @param previous A hierarchy with the same levels, whose smoothers and coarse solver are updated and taken over. */
  constructor(
    finest: Inspected,
    coarsen: Coarsener,
    private readonly settings: CycleSettings,
    previous?: Hierarchy,
  ) {
    for (let next: Inspected | undefined = finest; next; ) {
      const level: Inspected = next;
      next = withWorkbench(level.matrix, (bench) => this.addLevel({ ...level, bench }, coarsen, previous));
    }
    previous?.components.clear();
  }

  get isVariable(): boolean {
    return [...this.components.values()].some((component) => component.isVariable);
  }

  /** Gives the transfers of this hierarchy again, for another matrix. */
  readonly repeat: Coarsener = (_, depth) => {
    const level = this.levels.at(depth);
    return level && { prolongation: level.transfer.toBlocks(), ...level.below };
  };

  /** One cycle, from zero. */
  apply(copies: number, x: Float64Array, y: Float64Array): void {
    const pass = this.passFor(copies);
    const [vectors] = pass.vectors;
    copyArrays([[vectors.b.view, x]]);
    this.cycle(pass, 0, true);
    copyArrays([[y, vectors.x.view]]);
  }

  dispose(): void {
    for (const arena of this.arenas) arena.dispose();
    for (const component of this.components.values()) component.dispose();
  }

  private cycle(pass: Pass, depth: number, isFromZero: boolean): void {
    const [vectors, coarse] = [pass.vectors[depth], pass.vectors[depth + 1]];
    if (depth === this.levels.length) {
      if (isFromZero) this.components.get(depth)?.applyToEach(vectors.copies, vectors.b.view, vectors.x.view);
      return;
    }
    const [smoothing, { transfer }] = [pass.smoothings[depth], this.levels[depth]];
    smoothing.before(isFromZero);
    transfer.restrict(vectors.r, coarse.b, vectors.copies);
    this.cycle(pass, depth + 1, true);
    if (this.entryCounts[depth + 1] < this.settings.revisitedShare * this.entryCounts[depth])
      this.cycle(pass, depth + 1, false);
    transfer.prolong(coarse.x, vectors.x, vectors.copies);
    smoothing.after();
  }

  /** Sets up a level, and returns the one below it, if any. */
  private addLevel(stage: Stage, coarsen: Coarsener, previous?: Hierarchy): Inspected | undefined {
    const { bench, matrix, context } = stage;
    const { settings } = this;
    const depth = this.levels.length;
    const entryCount = matrix instanceof SparseMatrix ? matrix.values.length : matrix.rowCount;
    const arena = new Arena("a multigrid level", bench.arena.isShared ? WORK_PER_ENTRY * entryCount : 0);
    this.arenas.push(arena);
    this.sizes.push(matrix.rowCount);
    this.entryCounts.push(entryCount);
    const coarsening = matrix.rowCount > 0 ? coarsen(stage, depth) : undefined;
    const recipe = coarsening ? settings.smootherAt(depth) : settings.coarseSolver;
    if (recipe && matrix.rowCount > 0) this.addComponent(depth, recipe, matrix, context, previous);
    if (!coarsening) return undefined;

    const { prolongation: given, ...below } = coarsening;
    const prolongation = bench.adopt(given);
    this.takesCopies &&= !recipe && prolongation.height * prolongation.width === 1;
    const transfer = new Transfer(arena, bench, prolongation);
    this.levels.push({ smoothingOn: this.smoothingFor(depth, stage), transfer, below });
    const coarse = below.operator ?? coarseMatrix(bench, entriesOf("A Galerkin product", matrix), prolongation);
    const origin = context.origin?.restrictedTo(new Int32Array(0));
    return inspect(coarse, {
      ...below.context,
      origin,
      symmetric: (!below.operator && context.symmetric) || undefined,
    });
  }

  private addComponent(
    depth: number,
    recipe: Preconditioner,
    matrix: LinearOperator,
    context: SolverContext,
    previous?: Hierarchy,
  ): void {
    checkRecipe(`the smoother of level ${depth}`, recipe);
    const kept = previous?.components.get(depth);
    kept?.update(matrix);
    this.components.set(depth, kept ?? new Component(recipe, matrix, context));
  }

  private smoothingFor(depth: number, { bench, matrix, context, diagonal }: Stage): Level["smoothingOn"] {
    const [smoother, sweeps] = [this.components.get(depth), this.settings.sweeps];
    if (sweeps === 0) return noSmoothing;
    if (smoother) return byOperator(matrix, smoother, sweeps);
    const owner = "Gauss-Seidel smoothing";
    const options = { owner, isSymmetric: context.symmetric ?? false, precision: "f32", diagonal } as const;
    return byTriangles(new Triangles(this.arenas[depth], bench, entriesOf(owner, matrix), options), sweeps);
  }
}

// Each closure has a scope of its own, so that Gauss-Seidel does not keep a coarse matrix alive.
function byOperator(matrix: LinearOperator, smoother: LinearOperator, sweeps: number): Level["smoothingOn"] {
  return (vectors) => operatorSmoothing(matrix, smoother, vectors, sweeps);
}

function byTriangles(triangles: Triangles, sweeps: number): Level["smoothingOn"] {
  return (vectors) => gaussSeidelSmoothing(triangles, vectors, sweeps);
}
