import type { Preconditioner } from "@weakform/iterative";
import { Component } from "@weakform/iterative/internal";

/**
 * A preconditioner that goes on serving for new matrices while `mayKeep` says so. It must hold copies of what it needs
 * from a matrix, as those of the table do, since the next assembly overwrites that.
 */
export function lagged(recipe: Preconditioner, mayKeep: () => boolean): Preconditioner {
  return {
    description: recipe.description,
    setUp(matrix, context = {}) {
      const inner = new Component(recipe, matrix, context);
      return {
        rowCount: inner.rowCount,
        columnCount: inner.columnCount,
        isVariable: inner.isVariable,
        apply: (x, y) => inner.apply(x, y),
        update(changed) {
          if (!mayKeep()) inner.update(changed);
        },
        dispose: () => inner.dispose(),
      };
    },
  };
}
