import {
  assembleMatrix,
  assembleScalar,
  assembleVector,
  field,
  functionSpace,
  interpolate,
  NonFiniteError,
} from "@weakform/assembly";
import { constant, derivative, form, postOrder, testFunction, trialFunction } from "@weakform/forms";
import { unitInterval, unitSquare } from "@weakform/mesh";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const mesh = unitSquare(2);
const [V, Q] = [functionSpace(mesh, "Lagrange", 1, { shape: [2] }), functionSpace(mesh, "Lagrange", 1)];
const [u, s] = [field(V, { name: "u" }), field(Q, { name: "s" })];
const scope = {
  u,
  s,
  v: testFunction(V),
  q: testFunction(Q),
  du: trialFunction(V),
  trial: trialFunction(Q),
  two: constant(2),
  p: constant(2.5),
};
const NORM = "sqrt(inner(u, u))";
const SLOPE = "sqrt(inner(grad(s), grad(s)))";
const formOf = (integrand, measure = "dx") => form(`(${integrand})*${measure}`, scope);
const unknownOf = (text) => (/\bu\b/.test(text) ? u : s);

/** Compares a matrix with a multiple of the mass matrix, or of the stiffness matrix if the text has a gradient. */
function expectMultiple(actual, text, factor) {
  const [trial, tested] = unknownOf(text) === u ? ["du", "v"] : ["trial", "q"];
  const plain = text.includes("grad") ? `inner(grad(${trial}), grad(${tested}))` : `inner(${trial}, ${tested})`;
  const x = Float64Array.from(unknownOf(text).values, (_, k) => Math.sin(k + 1));
  const expected = assembleMatrix(formOf(plain)).multiply(x);
  expect([...assembleMatrix(actual).multiply(x)]).toEqual([...expected].map((y) => expect.closeTo(factor * y, 12)));
}

describe("at zero", () => {
  test.each([
    [`(1 + ${NORM})*inner(u, v)`, 1],
    [`inner(u + ${NORM}*u, v)`, 1],
    [`inner(u, v)/(0.5 + ${NORM})`, 2],
    [`exp(1 - ${NORM})*inner(u, v)`, Math.E],
    [`(3 + ${SLOPE}**(p - 2))*inner(grad(s), grad(q))`, 3],
    [`(3 + ${SLOPE}**(two - 2))*inner(grad(s), grad(q))`, 4],
    ["(3 + inner(grad(s), grad(s))**0.01)*inner(grad(s), grad(q))", 3],
    [`(1 + (2*${SLOPE})**0.7)**(-0.4)*inner(grad(s), grad(q))`, 1],
    ["(1 + abs(s)**0.852)*s*q", 1],
    ["(2 + sqrt(s))*inner(grad(s), grad(q))", 2],
    [`(1 + cell_avg(${NORM}**3))*inner(u, v)`, 1],
  ])("the Jacobian of %s is found", (text, factor) => {
    expectMultiple(derivative(formOf(text), unknownOf(text)), text, factor);
  });

  test.each([
    [`${NORM}**2 + ${NORM}**3`, 2],
    [`${NORM}*${NORM} + ${NORM}*inner(u, u)`, 2],
    [`${SLOPE}**two + ${SLOPE}**p`, 2],
    ["inner(grad(s), grad(s))**(two/2) + inner(grad(s), grad(s))**(p/2)", 2],
    [`sqrt(1 + (3*${NORM})**2) + ${NORM}**4`, 9],
    ["abs(s)**two + abs(s)**p", 2],
    ["abs(s)*abs(s)", 2],
  ])("so is the second derivative of the energy %s", (text, factor) => {
    const first = derivative(formOf(text), unknownOf(text));
    expect(assembleVector(first).every((entry) => entry === 0)).toBe(true);
    expectMultiple(derivative(first, unknownOf(text)), text, factor);
  });

  test.each([
    ["sqrt(s)*q", /sqrt\(s\) has an infinite slope .* the Jacobian is infinite/],
    ["sign(s)*abs(s)**0.5*q", /abs\(s\)\*\*0.5 has an infinite slope/],
    ["sqrt(s)*s**0.3*q", /infinite slope/],
    [`${NORM}*v[0]`, /sqrt\(u\[0\]\*u\[0\] \+ u\[1\]\*u\[1\]\) has a kink .* the Jacobian does not exist/],
    [`cell_avg(${NORM})*v[0]`, /NaN or infinite/],
    ["ln(s)*q", /is infinite there, by a division by zero/],
    ["sqrt(s - 1)*s*q", /\(s - 1\).* is NaN there, where its base is -1/],
  ])("the Jacobian of %s is refused", (text, message) => {
    const assemble = () => assembleMatrix(derivative(formOf(text), unknownOf(text)));
    expect(assemble).toThrow(NonFiniteError);
    expect(assemble).toThrow(message);
  });

  test.each([`${NORM}**1.5`, "abs(s)**1.5", `cosh(${NORM})`, `${NORM}*(${NORM} + u[0]**2)`])(
    "a second derivative of %s that the chain rule cannot find is not taken for zero",
    (text) => {
      const unknown = unknownOf(text);
      expect(() => assembleMatrix(derivative(derivative(formOf(text), unknown), unknown))).toThrow(NonFiniteError);
    },
  );

  test("the message shows the integral at fault, on facets too", () => {
    const residual = form("s*q*dx + s*q*ds + s**0.25*q*ds + avg(s)*avg(q)*dS", scope);
    expect(() => assembleMatrix(derivative(residual, s))).toThrow(
      /s\*\*0.25 has an infinite slope.* integral s\*\*0.25\*q\*ds\.$/,
    );
    expect(() => assembleVector(formOf("ln(avg(s))*avg(q)", "dS"))).toThrow(/The term ln.* where its operand is 0/);
  });

  test("a field whose square underflows counts as zero", () => {
    const tiny = interpolate(field(V), "as_vector([1e-170, 0])");
    const residual = form("(1 + sqrt(inner(tiny, tiny)))*inner(tiny, v)*dx", { ...scope, tiny });
    expectMultiple(derivative(residual, tiny), "u", 1);
  });

  test("a product of powers is differentiated exactly if their degrees add up to more than 1", () => {
    const tenths = fc.integer({ min: 1, max: 9 });
    fc.assert(
      fc.property(tenths, tenths, (a, b) => {
        const text = `${NORM}**${a / 10}*inner(u, u)**${b / 20}*v[0] + inner(u, v)`;
        const jacobian = derivative(formOf(text), u);
        if (a + b > 10) expectMultiple(jacobian, text, 1);
        else expect(() => assembleMatrix(jacobian)).toThrow(a + b === 10 ? "kink" : "infinite slope");
      }),
      { numRuns: 8, seed: 1 },
    );
  });

  test("a root that cannot vanish costs no checks", () => {
    const [{ integrand }] = derivative(formOf("inner(u, v)/sqrt(1 + inner(u, u))"), u).integrals;
    expect(postOrder([integrand]).map(({ kind }) => kind)).not.toContain("conditional");
  });
});

describe("exponentials that cancel", () => {
  const logistic = (x) => (x > 0 ? 1 / (1 + Math.exp(-x)) : Math.exp(x) / (1 + Math.exp(x)));
  const bell = (x) => logistic(x) * logistic(-x);
  const softplus = (x) => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
  const step = [logistic, bell, (x) => -bell(x) * Math.tanh(x / 2)];
  const tanh = [Math.tanh, (x) => 4 * bell(2 * x), (x) => -8 * bell(2 * x) * Math.tanh(x)];
  const line = unitInterval(1);

  test.each([
    ["1/(1 + exp(-c))", step],
    ["exp(c)/(1 + exp(c))", step],
    ["exp(c)*(1 + exp(c))**(-1)", step],
    ["exp(3*c)/(exp(2*c) + exp(3*c))", step, [-100, 0.3, 45, 800, 1e5]],
    ["1/(1 + 10**(-c/ln(10)))", step],
    ["ln(1 + exp(c))", [softplus, logistic, bell]],
    ["(exp(c) - exp(-c))/(exp(c) + exp(-c))", tanh],
    ["sinh(c)/cosh(c)", tanh],
    ["ln(2*cosh(c))", [(x) => softplus(2 * x) - x, ...tanh]],
    ["1/cosh(c)**2", tanh.slice(1)],
    ["sqrt(exp(2*c)/(1 + exp(c))**2)", step, [-100, 0.3, 45, 800, 1e5]],
  ])("%s and its derivatives never overflow", (text, exact, points = [-1e5, -800, -45, -2, 0, 0.3, 45, 800, 1e5]) => {
    const c = constant(0);
    let functional = form(`(${text})*dx`, { c, line });
    for (const expected of exact) {
      for (const x of points) {
        c.values[0] = x;
        expect(Math.abs(assembleScalar(functional) - expected(x))).toBeLessThan(1e-13 * (1 + Math.abs(expected(x))));
      }
      functional = derivative(functional, c);
    }
  });

  test("a true overflow is named", () => {
    const functional = form("exp(c)*dx", { c: constant(1000), line });
    expect(() => assembleScalar(functional)).toThrow("The term exp(c) is infinite there, where its operand is 1000.");
  });
});
