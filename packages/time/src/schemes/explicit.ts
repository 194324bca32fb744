import type { RungeKuttaScheme } from "./api.js";
import { butcherTableau, checkCount } from "./tableau.js";

/** The explicit Euler scheme. */
export function forwardEuler(): RungeKuttaScheme {
  return { ...ssp(1), name: "ForwardEuler" };
}

/** Shu and Osher's strong-stability-preserving schemes of orders 1 to 3, with as many stages. */
export function ssp(order: number): RungeKuttaScheme {
  checkCount("The order of SSP", order, 1, 3);
  const A = [[], [1], [1 / 4, 1 / 4]].slice(0, order);
  const b = [[1], [1 / 2, 1 / 2], [1 / 6, 1 / 6, 2 / 3]][order - 1];
  return butcherTableau({ name: `SSP(${order})`, order, A, b });
}

/** The classical explicit scheme of order 4. */
export function rk4(): RungeKuttaScheme {
  const A = [[], [1 / 2], [0, 1 / 2], [0, 0, 1]];
  return butcherTableau({ name: "RK4", order: 4, A, b: [1 / 6, 1 / 3, 1 / 3, 1 / 6] });
}

/** Dormand and Prince's explicit scheme of order 5, with an error estimate of order 4. */
export function dormandPrince(): RungeKuttaScheme {
  const b = [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84, 0];
  const A = [
    [],
    [1 / 5],
    [3 / 40, 9 / 40],
    [44 / 45, -56 / 15, 32 / 9],
    [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
    [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
    b,
  ];
  const c = [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
  const embedded = [5179 / 57600, 0, 7571 / 16695, 393 / 640, -92097 / 339200, 187 / 2100, 1 / 40];
  return butcherTableau({ name: "DormandPrince", order: 5, A, b, c, embedded });
}

/** Nyström's explicit scheme of order 4, for equations with `Dt(u, 2)`. */
export function nystrom(): RungeKuttaScheme {
  const { A, b } = rk4();
  const values = { A: [[], [1 / 8], [1 / 8], [0, 0, 1 / 2]], b: [1 / 6, 1 / 6, 1 / 6, 0] };
  return butcherTableau({ name: "Nystrom", order: 4, A, b, nystrom: values });
}

/** Central differences for equations with `Dt(u, 2)`, written as a one-step scheme. It solves for one stage in a step. */
export function centralDifferences(): RungeKuttaScheme {
  const b = [1 / 2, 1 / 2];
  const values = { A: [[], [1 / 2]], b: [1 / 2, 0] };
  return butcherTableau({ name: "CentralDifferences", order: 2, A: [[], b], b, nystrom: values });
}
