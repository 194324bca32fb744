import {
  assembleMatrix,
  blockMesh,
  field,
  form,
  functionSpace,
  MatrixFreeOperator,
  type Mesh,
  testFunction,
  trialFunction,
} from "weakform";
import { type Measurements, timed } from "../timing.js";

const ROUNDS = 11;

/** Seconds on the wall and of processor time. The second is little disturbed by other programs. */
function timesOf(work: () => void): { wall: number; processor: number } {
  const before = process.cpuUsage();
  const [wall] = timed(work);
  const { user, system } = process.cpuUsage(before);
  return { wall, processor: Math.max(1, user + system) / 1e6 };
}

/**
 * The action of a Q1 form in `u`, `v` and a coefficient `c` for each micro cell, on macro cells of 16 cells a side, beside
 * the CSR product on the same grid. The two take turns, so that both meet the same load on the machine.
 */
export function blockAction(text: string, macro: Mesh): Measurements {
  const mesh = blockMesh(macro, 16);
  const V = functionSpace(mesh, "Lagrange", 1);
  const c = field(functionSpace(mesh, "DG", 0));
  c.values.set(c.values.map((_, cell) => 1.25 + 0.75 * Math.sin(cell)));
  const a = form(text, { u: trialFunction(V), v: testFunction(V), c });
  const [first, operator] = timed(() => new MatrixFreeOperator(a));
  const matrix = assembleMatrix(a);

  const [x, y] = [new Float64Array(V.dofCount).map((_, dof) => Math.cos(dof)), new Float64Array(V.dofCount)];
  const rounds = Array.from({ length: ROUNDS }, () =>
    [operator, matrix].map((each) => timesOf(() => each.apply(x, y))),
  );
  const median = (which: number, clock: "wall" | "processor"): number =>
    rounds.map((round) => round[which][clock]).sort((p, q) => p - q)[ROUNDS >> 1];
  const csrBytes = matrix.values.byteLength + matrix.columns.byteLength + matrix.rowStarts.byteLength;
  return {
    unknowns: V.dofCount,
    first,
    product: median(0, "wall"),
    csrProduct: median(1, "wall"),
    speedOverCsr: median(1, "processor") / median(0, "processor"),
    memoryOverCsr: operator.bytes / csrBytes,
  };
}
