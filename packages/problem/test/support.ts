import { parseProblem } from "@weakform/problem";

/** -k u'' = f with u(0) = u(1) = 0, whose mean is f / (12 k). */
export const POISSON = `mesh: {unitSquare: 3}
fields:
  u: {family: Lagrange, degree: 2, test: v}
let:
  k: 0.5
  f: 3
equation: k*inner(grad(u), grad(v))*dx - f*v*dx
dirichlet:
  - {field: u, region: [left, right], value: 0}
report:
  mean: u*dx
`;

export function edited(...pairs) {
  let text = POISSON;
  for (let k = 0; k < pairs.length; k += 2) {
    if (!text.includes(pairs[k])) throw new Error(`The problem has no "${pairs[k]}".`);
    text = text.replace(pairs[k], pairs[k + 1]);
  }
  return text;
}

export async function solved(content, options = {}) {
  const problem = await parseProblem(content, { name: "p.yaml", ...options });
  const result = problem.solve();
  problem.dispose();
  return result;
}

/** The error that reading throws, before any solve. */
export function refusal(content, options = {}) {
  return parseProblem(content, { name: "p.yaml", ...options }).then(
    () => Promise.reject(new Error("The problem was accepted.")),
    (error) => error,
  );
}
