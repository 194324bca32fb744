import type { FunctionSpace } from "@weakform/assembly";
import type { Preconditioner, SolverContext } from "@weakform/iterative";
import {
  type AmgOptions,
  additive,
  amg as algebraicMultigrid,
  type CycleOptions,
  chebyshev,
  coarseCorrection,
  direct,
  multigrid,
  multiplicative,
} from "@weakform/iterative";
import {
  CYCLE_OPTIONS,
  checkCount,
  checkRecipe,
  cycleSettings,
  describeCycle,
  type MultigridPreconditioner,
} from "@weakform/iterative/internal";
import { SparseMatrix } from "@weakform/linalg";
import type { Mesh } from "@weakform/mesh";
import { checkMesh } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { checkChoice, checkOptions } from "@weakform/runtime/internal";
import { FormMultigrid } from "../levels/form-multigrid.js";
import { extended, lowerDegrees, solverContext, unknownsOf } from "../spaces/context.js";
import { lowered, onMesh } from "../spaces/parts.js";
import { vertexStar } from "./patches.js";

/** The options of `twoLevelSchwarz`. */
export interface TwoLevelSchwarzOptions {
  /** By default `vertexStar()` or, for the multiplicative method, two Chebyshev steps around that. */
  readonly smoother?: Preconditioner;
  /** By default `direct()`. */
  readonly coarseSolver?: Preconditioner;
  /** The degree of the coarse space, by default 1. */
  readonly degree?: number;
  /** The mesh of the coarse space, by default the system's own. */
  readonly mesh?: Mesh;
  /** By default "additive". The other is symmetric too. */
  readonly composition?: "additive" | "multiplicative";
}

/**
 * The options of `geometricMultigrid`. The default smoother is two Chebyshev steps around `vertexStar()`
 * or, without a matrix, a few around the diagonal.
 */
export interface GeometricMultigridOptions extends CycleOptions {
  /** The coarser meshes, finest first, which need not be nested. By default all that the mesh was refined from. */
  readonly meshes?: readonly Mesh[];
}

/**
 * The options of `pMultigrid`. The default smoother is two Chebyshev steps around `vertexStar()`
 * or, without a matrix, a few around the diagonal.
 */
export interface PMultigridOptions extends CycleOptions {
  /** The degrees of the coarser levels, descending. By default the degree is halved down to 1. */
  readonly degrees?: readonly number[];
}

const starSmoother = (): Preconditioner => chebyshev({ iterations: 2, preconditioner: vertexStar() });

/** Patch solves together with a coarse space of low degree. The iteration count depends on neither mesh size nor degree. */
export function twoLevelSchwarz(options: TwoLevelSchwarzOptions = {}): Preconditioner {
  checkOptions("twoLevelSchwarz", options, ["smoother", "coarseSolver", "degree", "mesh", "composition"]);
  const { coarseSolver = direct(), degree = 1, mesh, composition = "additive" } = options;
  const { smoother = composition === "additive" ? vertexStar() : starSmoother() } = options;
  checkChoice("The option composition", composition, ["additive", "multiplicative"]);
  checkRecipe("smoother", smoother);
  checkRecipe("coarseSolver", coarseSolver);
  checkCount("degree", degree);
  if (mesh !== undefined) checkMesh("twoLevelSchwarz", mesh);
  return {
    description: `two-level Schwarz (${smoother.description}, and ${coarseSolver.description} at degree ${degree})`,
    setUp(matrix, context) {
      const unknowns = unknownsOf("twoLevelSchwarz", matrix, context);
      const low = lowered(unknowns.space, () => degree);
      const coarse = mesh ? onMesh(low, mesh) : low;
      const [prolongation] = unknowns.prolongations([coarse]);
      const parts = [smoother, coarseCorrection({ prolongation, solver: onSpace(coarseSolver, coarse) })];
      return (composition === "additive" ? additive(parts) : multiplicative(parts, { symmetric: true })).setUp(
        matrix,
        context,
      );
    },
  };
}

/**
 * Smoothed-aggregation algebraic multigrid, for positive definite and semidefinite matrices. It coarsens first by the
 * context's `prolongations`, if any, and keeps its `nearNullSpace` on all levels. Given an operator without entries, it
 * halves the degree down to 1 without matrices, and assembles only that level.
 */
export function amg(options: AmgOptions = {}): MultigridPreconditioner {
  const algebraic = algebraicMultigrid(options);
  return {
    description: algebraic.description,
    setUp(matrix, context = {}) {
      if (matrix instanceof SparseMatrix) return algebraic.setUp(matrix, context);
      const settings = cycleSettings({ ...options, coarseSolver: algebraic });
      return new FormMultigrid("amg", matrix, context, ({ space }) => ({
        ...settings,
        spaces: orItself(space, lowerDegrees(space, 2)),
      }));
    },
  };
}

/** Multigrid over the same elements on coarser meshes. Coarse operators are Galerkin products or, without a matrix, the form's. */
export function geometricMultigrid(options: GeometricMultigridOptions = {}): MultigridPreconditioner {
  checkOptions("geometricMultigrid", options, [...CYCLE_OPTIONS, "meshes"]);
  const { meshes, ...cycle } = options;
  if (meshes !== undefined && !Array.isArray(meshes)) {
    throw new InputError("geometricMultigrid expects a list of coarser meshes, finest first.");
  }
  for (const mesh of meshes ?? []) checkMesh("geometricMultigrid", mesh);
  return overSpaces("geometric multigrid", cycle, (space) => {
    const coarser = meshes ?? ancestorsOf(space.mesh);
    if (coarser.length === 0) {
      throw new InputError(
        "geometricMultigrid needs coarser meshes. Make the mesh with refine, list them in the option meshes, or use amg().",
      );
    }
    if (coarser.some(({ cellCount }, level) => cellCount > (coarser[level - 1] ?? space.mesh).cellCount)) {
      const counts = [space.mesh, ...coarser].map(({ cellCount }) => cellCount);
      throw new InputError(
        `Expected ever coarser meshes, finest first, but the levels have ${counts.join(", ")} cells.`,
      );
    }
    return coarser.map((mesh) => onMesh(space, mesh));
  });
}

/** Multigrid over lower degrees on the same mesh. For large meshes, give it `amg()` or `geometricMultigrid()` as coarse solver. */
export function pMultigrid(options: PMultigridOptions = {}): MultigridPreconditioner {
  checkOptions("pMultigrid", options, [...CYCLE_OPTIONS, "degrees"]);
  const { degrees, ...cycle } = options;
  const descends = (degree: number, level: number, all: readonly number[]): boolean =>
    Number.isInteger(degree) && degree >= 1 && degree < (all[level - 1] ?? Infinity);
  if (degrees !== undefined && !(Array.isArray(degrees) && degrees.every(descends))) {
    throw new InputError(`pMultigrid expects descending degrees, such as [2, 1], but got ${JSON.stringify(degrees)}.`);
  }
  return overSpaces(
    "p-multigrid",
    cycle,
    (space) => degrees?.map((degree) => lowered(space, () => degree)) ?? lowerDegrees(space, 2),
  );
}

/** The meshes that one was refined from, finest first. Steps that add few cells, as adaptive ones do, are passed over. */
function ancestorsOf(mesh: Mesh): Mesh[] {
  let ancestor = mesh.parent?.mesh;
  while (ancestor?.parent && 2 * ancestor.cellCount > mesh.cellCount) ancestor = ancestor.parent.mesh;
  return ancestor ? [ancestor, ...ancestorsOf(ancestor)] : [];
}

function overSpaces(
  name: string,
  options: CycleOptions,
  coarsen: (space: FunctionSpace) => FunctionSpace[],
): MultigridPreconditioner {
  const settings = cycleSettings(options);
  const { smoother = starSmoother(), coarseSolver = direct() } = options;
  // What the default steps go around depends on whether there is a matrix.
  const named = options.smoother ?? { ...starSmoother(), description: "Chebyshev steps" };
  return {
    description: `${name} (${describeCycle({ smoother: named, coarseSolver })})`,
    setUp(matrix, context) {
      if (!(matrix instanceof SparseMatrix)) {
        return new FormMultigrid(name, matrix, context ?? {}, ({ space }) => ({
          ...settings,
          spaces: orItself(space, coarsen(space)),
        }));
      }
      const unknowns = unknownsOf(name, matrix, context);
      const spaces = coarsen(unknowns.space);
      const atLevel = (recipe: Preconditioner, level: number): Preconditioner =>
        level === 0 ? recipe : onSpace(recipe, spaces[level - 1]);
      return multigrid({
        ...options,
        prolongations: unknowns.prolongations(spaces),
        smoother: (level) =>
          atLevel((typeof smoother === "function" ? smoother(level) : smoother) ?? starSmoother(), level),
        coarseSolver: atLevel(coarseSolver, spaces.length),
      }).setUp(matrix, context);
    },
  };
}

/** A space that has no coarser one is itself the level that is assembled. */
function orItself(space: FunctionSpace, coarser: FunctionSpace[]): FunctionSpace[] {
  return coarser.length > 0 ? coarser : [space];
}

/** Tells a recipe on a coarse level what its space is. */
function onSpace(recipe: Preconditioner, space: FunctionSpace): Preconditioner {
  return {
    description: recipe.description,
    setUp: (matrix, { nullSpace, symmetric, origin }: SolverContext = {}) =>
      recipe.setUp(
        matrix,
        extended(solverContext(space), { nullSpace, symmetric, origin: origin?.restrictedTo(new Int32Array(0)) }),
      ),
  };
}
