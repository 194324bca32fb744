import { InputError } from "@weakform/runtime";
import type { MultistepScheme, RungeKuttaScheme } from "./api.js";
import { gaussJacobi, lagrangeBasis, lagrangeIntegrals } from "./polynomials.js";
import { butcherTableau, checkCount, MOST_STAGES } from "./tableau.js";

function collocation(name: string, c: readonly number[], order: number): RungeKuttaScheme {
  const integrals = lagrangeIntegrals(c);
  return butcherTableau({ name: `${name}(${c.length})`, order, A: c.map(integrals), b: integrals(1), c });
}

/** Collocation at Gauss points, of order 2s. It damps nothing, and conserves quadratic invariants such as a wave's energy. */
export function gaussLegendre(stages: number): RungeKuttaScheme {
  checkCount("The number of stages of GaussLegendre", stages, 1, MOST_STAGES);
  return collocation("GaussLegendre", gaussJacobi(stages).nodes, 2 * stages);
}

/** Collocation at Radau points, of order 2s − 1: L-stable, and the first choice for diffusion and for constraints. */
export function radauIIA(stages: number): RungeKuttaScheme {
  checkCount("The number of stages of RadauIIA", stages, 1, MOST_STAGES);
  return collocation("RadauIIA", [...gaussJacobi(stages - 1, 1, 0).nodes, 1], 2 * stages - 1);
}

/** Collocation at Lobatto points, of order 2s − 2. Its first stage is explicit. */
export function lobattoIIIA(stages: number): RungeKuttaScheme {
  checkCount("The number of stages of a Lobatto scheme", stages, 2, MOST_STAGES);
  return collocation("LobattoIIIA", [0, ...gaussJacobi(stages - 2, 1, 1).nodes, 1], 2 * stages - 2);
}

/** The L-stable scheme on Lobatto points, of order 2s − 2. */
export function lobattoIIIC(stages: number): RungeKuttaScheme {
  const { b, c, order } = lobattoIIIA(stages);
  const integrals = lagrangeIntegrals(c.slice(1));
  const atStart = lagrangeBasis(c.slice(1), 0);
  const A = c.map((node) => [b[0], ...integrals(node).map((integral, j) => integral - b[0] * atStart[j])]);
  return butcherTableau({ name: `LobattoIIIC(${stages})`, order, A, b, c });
}

/** The implicit Euler scheme, which is RadauIIA with one stage. */
export function backwardEuler(): RungeKuttaScheme {
  return { ...radauIIA(1), name: "BackwardEuler" };
}

/** The trapezoidal rule, which is LobattoIIIA with two stages. */
export function crankNicolson(): RungeKuttaScheme {
  return { ...thetaMethod(0.5), name: "CrankNicolson" };
}

/** The rates at the step's start and end, weighted by 1 − θ and θ. It has order 2 for θ = ½, and else 1. */
export function thetaMethod(theta: number): RungeKuttaScheme {
  if (typeof theta !== "number" || !(theta >= 0 && theta <= 1)) {
    throw new InputError(`Theta must lie between 0 and 1, but got ${theta}.`);
  }
  const name = `Theta(${theta})`;
  if (theta === 0 || theta === 1) return butcherTableau({ name, A: [[theta]], b: [1] });
  const b = [1 - theta, theta];
  return butcherTableau({ name, A: [[], b], b, c: [0, 1] });
}

/** The diagonal of Alexander's scheme of order 3: the root of 6γ³ − 18γ² + 9γ − 1 that makes it A-stable. */
const ALEXANDER = 1 + Math.SQRT2 * Math.cos(Math.acos((2 * Math.SQRT2) / 3) / 3 - (2 * Math.PI) / 3);

/** L-stable, diagonally implicit schemes with one matrix for all stages: Alexander's to order 3, Hairer and Wanner's of order 4. */
export function dirk(order: number): RungeKuttaScheme {
  checkCount("The order of DIRK", order, 1, 4);
  const [g, h] = [1 - Math.SQRT1_2, ALEXANDER];
  const A = [
    [[1]],
    [[g], [1 - g, g]],
    [[h], [(1 - h) / 2, h], [-(6 * h * h - 16 * h + 1) / 4, (6 * h * h - 20 * h + 5) / 4, h]],
    [
      [1 / 4],
      [1 / 2, 1 / 4],
      [17 / 50, -1 / 25, 1 / 4],
      [371 / 1360, -137 / 2720, 15 / 544, 1 / 4],
      [25 / 24, -49 / 48, 125 / 16, -85 / 12, 1 / 4],
    ],
  ][order - 1];
  const embedded = order === 4 ? [59 / 48, -17 / 96, 225 / 32, -85 / 12, 0] : undefined;
  return butcherTableau({ name: `DIRK(${order})`, order, A, b: A[A.length - 1], embedded });
}

/** Qin and Zhang's symplectic, diagonally implicit scheme of order 2. */
export function qinZhang(): RungeKuttaScheme {
  return butcherTableau({ name: "QinZhang", order: 2, A: [[1 / 4], [1 / 2, 1 / 4]], b: [1 / 2, 1 / 2] });
}

/** The implicit-explicit pairs of Ascher, Ruuth and Spiteri: (1,1,1), (2,2,2) and (4,4,3). Both halves end on their last stage. */
export function imex(order: number): RungeKuttaScheme {
  checkCount("The order of IMEX", order, 1, 3);
  const g = 1 - Math.SQRT1_2;
  const d = 1 - 1 / (2 * g);
  const implicit = [
    [[], [0, 1]],
    [[], [0, g], [0, 1 - g, g]],
    [[], [0, 1 / 2], [0, 1 / 6, 1 / 2], [0, -1 / 2, 1 / 2, 1 / 2], [0, 3 / 2, -3 / 2, 1 / 2, 1 / 2]],
  ];
  const explicit = [
    [[], [1, 0]],
    [[], [g], [d, 1 - d, 0]],
    [[], [1 / 2], [11 / 18, 1 / 18], [5 / 6, -5 / 6, 1 / 2], [1 / 4, 7 / 4, 3 / 4, -7 / 4, 0]],
  ];
  const [first, second] = [implicit[order - 1], explicit[order - 1]].map((A) => ({ A, b: A[A.length - 1] }));
  return butcherTableau({ name: `IMEX(${order})`, order, ...first, explicit: second });
}

/** Pareschi and Russo's pair SSP2(2,2,2), whose explicit half preserves strong stability. */
export function sspImex(): RungeKuttaScheme {
  const g = 1 - Math.SQRT1_2;
  const b = [1 / 2, 1 / 2];
  return butcherTableau({ name: "SSPIMEX", order: 2, A: [[g], [1 - 2 * g, g]], b, explicit: { A: [[], [1]], b } });
}

/** The backward differentiation formula of an order from 1 to 5. It starts by itself, and takes steps of any size. */
export function bdf(order: number): MultistepScheme {
  checkCount("The order of BDF", order, 1, 5);
  return { kind: "bdf", name: `BDF(${order})`, order };
}
