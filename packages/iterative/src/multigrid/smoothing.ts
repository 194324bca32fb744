import type { LinearOperator } from "@weakform/linalg";
import { addScaled, subtractFrom } from "@weakform/linalg/internal";
import { type ArenaArray, copyArrays } from "@weakform/runtime/internal";
import type { Triangles } from "../relaxation/triangles.js";

/** The right-hand side, the solution and the residual of a level, each with so many interleaved copies. */
export type LevelVectors = Record<"b" | "x" | "r", ArenaArray<Float64Array>> & { readonly copies: number };

/** What a cycle does on a level before and after the coarse correction. */
export interface Smoothing {
  /** Improves x and leaves its residual in r. It starts from zero, or else from where `after` ended. */
  before(isFromZero: boolean): void;
  after(): void;
}

/** Gauss-Seidel, forward before and backward after. Each sweep reads one triangle once, and the residual is free. */
export function gaussSeidelSmoothing(triangles: Triangles, vectors: LevelVectors, sweeps: number): Smoothing {
  const { b, r } = vectors;
  return {
    before(isFromZero) {
      // Every sweep but the one that gives the residual leaves b − U x in r, which is all that the next one needs.
      for (let sweep = 1; sweep <= sweeps; sweep++) {
        const source = isFromZero && sweep === 1 ? b : r;
        triangles.sweep("forward", vectors, source, sweep === sweeps ? 1 : 0);
      }
    },
    after() {
      for (let sweep = 1; sweep <= sweeps; sweep++) {
        copyArrays([[r.view, b.view]]);
        triangles.sweep("backward", vectors);
      }
    },
  };
}

/** Richardson steps x += S (b − A x) with any preconditioner S. */
export function operatorSmoothing(
  matrix: LinearOperator,
  smoother: LinearOperator,
  { b, x, r }: LevelVectors,
  sweeps: number,
): Smoothing {
  const correction = new Float64Array(matrix.rowCount);
  const renewResidual = (): void => {
    matrix.apply(x.view, r.view);
    subtractFrom(b.view, r.view);
  };
  const smooth = (count: number): void => {
    for (let sweep = 0; sweep < count; sweep++) {
      renewResidual();
      smoother.apply(r.view, correction);
      addScaled(x.view, 1, correction);
    }
  };
  return {
    before(isFromZero) {
      if (isFromZero) smoother.apply(b.view, x.view);
      smooth(isFromZero ? sweeps - 1 : sweeps);
      renewResidual();
    },
    after: () => smooth(sweeps),
  };
}

/** Nothing but the residual of zero, for a bare coarse correction. */
export function noSmoothing({ b, x, r }: LevelVectors): Smoothing {
  return {
    before() {
      x.arena.clear(x);
      r.view.set(b.view);
    },
    after() {},
  };
}
