import { InputError } from "@weakform/runtime";
import { checkChoice, checkOptions } from "@weakform/runtime/internal";
import type { Preconditioner } from "../api.js";
import { checkSystem } from "../support/checks.js";
import { Component } from "../support/component.js";
import { additive, multiplicative } from "./compose.js";
import { checkCover, describeBlock, type FieldBlock, Selection } from "./fields.js";

/** The options of `fieldSplit`. */
export interface FieldSplitOptions {
  /** The diagonal blocks, each with its solver. */
  readonly blocks: readonly FieldBlock[];
  /** Block Jacobi (the default), block Gauss-Seidel in the given order, or that and back again. */
  readonly composition?: "additive" | "multiplicative" | "symmetric";
}

/** A solver of its own for each diagonal block. The blocks are named in the context's `fields`, and may overlap. */
export function fieldSplit(options: FieldSplitOptions): Preconditioner {
  checkOptions("fieldSplit", options, ["blocks", "composition"]);
  const { blocks, composition = "additive" } = options;
  checkChoice("The option composition", composition, ["additive", "multiplicative", "symmetric"]);
  if (!Array.isArray(blocks) || blocks.length === 0) {
    throw new InputError('fieldSplit expects a list of blocks, such as [{ field: "u", solver: amg() }].');
  }
  return {
    description: `${composition} field splitting (${blocks.map((block) => describeBlock("fieldSplit", block)).join("; ")})`,
    setUp(matrix, context = {}) {
      checkSystem("fieldSplit", matrix, context);
      const selections = blocks.map((block) => new Selection(block, context, matrix.rowCount));
      checkCover("fieldSplit", selections, matrix.rowCount, true);
      const parts = selections.map(onSelection);
      const symmetric = composition === "symmetric";
      return (composition === "additive" ? additive(parts) : multiplicative(parts, { symmetric })).setUp(
        matrix,
        context,
      );
    },
  };
}

/** Solves for the selected unknowns, and gives zero for the others. */
function onSelection(selection: Selection): Preconditioner {
  const { solver } = selection;
  return {
    description: solver.description,
    setUp(matrix) {
      const block = selection.ownBlock(matrix);
      const inner = new Component(solver, block, selection.contextFor(block));
      const [load, solution] = [new Float64Array(block.rowCount), new Float64Array(block.rowCount)];
      return {
        rowCount: matrix.rowCount,
        columnCount: matrix.rowCount,
        isVariable: inner.isVariable,
        apply(x, y) {
          const part = selection.read(x, load);
          selection.write(y.fill(0), solution, (result) => inner.apply(part, result));
        },
        update: (changed) => inner.update(selection.ownBlock(changed)),
        dispose: () => inner.dispose(),
      };
    },
  };
}
