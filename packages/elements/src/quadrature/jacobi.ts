/** The (a, b, c) of Pₙ₊₁(x) = (a x + b) Pₙ(x) − c Pₙ₋₁(x), for the Jacobi weight (1 − x)^alpha (1 + x)^beta. */
export function jacobiRecurrence(n: number, alpha: number, beta: number): [number, number, number] {
  if (n === 0) return [(alpha + beta + 2) / 2, (alpha - beta) / 2, 0];
  const sum = 2 * n + alpha + beta;
  const denominator = 2 * (n + 1) * (n + alpha + beta + 1) * sum;
  return [
    ((sum + 1) * (sum + 2) * sum) / denominator,
    ((sum + 1) * (alpha ** 2 - beta ** 2)) / denominator,
    (2 * (n + alpha) * (n + beta) * (sum + 2)) / denominator,
  ];
}

/** The value and slope of a Jacobi polynomial at x in [−1, 1]. */
export function jacobi(degree: number, alpha: number, beta: number, x: number): { value: number; slope: number } {
  let value = 1;
  let slope = 0;
  let previousValue = 0;
  let previousSlope = 0;
  for (let n = 0; n < degree; n++) {
    const [a, b, c] = jacobiRecurrence(n, alpha, beta);
    const nextValue = (a * x + b) * value - c * previousValue;
    const nextSlope = (a * x + b) * slope + a * value - c * previousSlope;
    previousValue = value;
    previousSlope = slope;
    value = nextValue;
    slope = nextSlope;
  }
  return { value, slope };
}

/** The roots of a Jacobi polynomial, ascending, by Newton's method with the roots so far divided out. */
export function jacobiRoots(degree: number, alpha: number, beta: number): number[] {
  const roots: number[] = [];
  for (let k = 0; k < degree; k++) {
    let x = -Math.cos(((2 * k + 1) * Math.PI) / (2 * degree));
    if (k > 0) x = (x + roots[k - 1]) / 2;
    for (let iteration = 0; iteration < 100; iteration++) {
      const { value, slope } = jacobi(degree, alpha, beta, x);
      const step = value / (slope - value * roots.reduce((sum, root) => sum + 1 / (x - root), 0));
      x -= step;
      if (Math.abs(step) < 4 * Number.EPSILON) break;
    }
    roots.push(x);
  }
  roots.sort((a, b) => a - b);
  return alpha === beta ? roots.map((root, k) => (root - roots[degree - 1 - k]) / 2) : roots;
}
