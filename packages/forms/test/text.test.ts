import { evaluateText, expression, FormError, form, grad, sym } from "@weakform/forms";
import { onWarning } from "@weakform/runtime";
import fc from "fast-check";
import { expect, test } from "vitest";
import { faultOf, scopeOf, valuesOf } from "./support.js";

const scope = { ...scopeOf(), other: scopeOf().u, eps: (w) => sym(grad(w)), list: [1, 2, 3], name: "steel" };

test.each([
  ["1. + .5 + 1e-1 + 1.0D+00 + 1d1 + 1_000", 1012.6],
  ["\ufeff2\u00a0−\t1e−1 # a comment\r\n + 1 \\\n + 1", 3.9],
  ["λ*µ + σ₁ + π - pi", 10],
  ["-2**2 + 2**-1 + 2**3**2 - 8/4/2", 507.5],
  ["1 if 1 < 2 <= 2 and not 1 == 2 else 0", 1],
  ["list[-1] + list[::-1][0] + as_vector(list)[1:][0] + sum(list) + len(list)", 17],
  ["ufl.cos(0) + Constant((1, 2))[1] + conditional(condition=True, false_value=0, true_value=1)", 4],
  ["h + t + k + lambda", 6],
  ["\u200e5 ‐ 1 — 1 － 1e‑1\u00ad + \\ 𝜋 - pi", 2.9],
  ["[1,5][1] + max(0,5) + [[0,1], [2,3]][1][0] + [0.5,1, 2][1] + [1,2, ][1] + 0e-999", 15],
])("reads %j", (text, value) => {
  expect(evaluateText(text, { λ: 2, μ: 3, "σ₁": 4, list: [1, 2, 3], h: 1, t: 2, k: 3, lambda: 0 })).toBeCloseTo(
    value,
    12,
  );
});

test("calls the scope's functions and takes its strings", () => {
  expect(valuesOf(expression("eps(w)", scope))).toEqual(valuesOf(expression("sym(grad(w))", scope)));
  expect(form("u*dx(name)", scope).integrals[0].measure.region).toBe("steel");
});

test.each([
  ["u^2*v*dx", "^", "Write a power with **"],
  ["u²", "²", "Write a power with **"],
  ["0,5*u", ",", "Write decimals with a point"],
  ["(1 + 0,5*u)*v", ",", "Write decimals with a point"],
  ["sin(0,5)", ",", "Write decimals with a point"],
  ["eps(0,5)", ",", "Write decimals with a point"],
  ["as_vector([0,5, 2])", ",", "If these are two items, put a space"],
  ["dot((1,5*u, 2), list)", ",", "If these are two items, put a space"],
  ["dot([1,05], w)", ",", "Write decimals with a point"],
  ["1 000*u", "000", "without spaces"],
  ["1e-400*u", "1e-400", "too small"],
  ["u\u202e + 1", "\u202e", "U+202E"],
  ["eps*v*dx", "eps", "pass interpolate(V, eps)"],
  ["name*v*dx", "name", "pass expression(text, { mesh })"],
  ["u > 0 ? 1 : 0", "?", "a if condition else b"],
  ["lambda a, b: a", "a", "no loops or functions of its own"],
  ["gard(u)", "gard", 'Did you mean "grad"?'],
  ["iner(w, w)", "iner", 'Did you mean "inner"?'],
  ["log(u)", "log", "is ln"],
  ["extract_blocks(u)", "extract_blocks", "This part of UFL is not supported"],
  ["2 u", "u", "Write a product with *"],
  ["2(u + 1)", "2(u + 1)", "Cannot call 2"],
  ["sin(u", "(", "never closed"],
  ["u)", ")", "closes nothing"],
  ["a = u", "=", "no assignment"],
  ["k*u", "k", "k is an index"],
  ["u + w", "+", "Cannot add a scalar and a vector of length 2"],
  ["w*w", "*", "Use inner, dot or outer"],
  ["w[i] + w[j]", "+", "free index"],
  ["w[2]", "[2]", "from 0 to 1"],
  ["w[i]*as_vector(list)[i]", "*", "runs over 2 values in one place and 3"],
  ["1 + inner(w, A)", "inner(w, A)", "a vector of length 2 and a 2×2 matrix"],
  ["w*dx", "w*dx", "An integrand must be a scalar"],
  ["sqrt(-1)", "sqrt(-1)", "not a finite real number"],
  ["u/(1 - 1)", "/", "divides by zero"],
  ["(u > 0)*u", "*", "conditional(condition, 1, 0)"],
  ["u*v*v*dx", "*", "linear in the test function"],
  ["sin(du)*v*dx", "sin(du)", "write the unknown as a field"],
  ["1/v*dx", "/", "in a denominator"],
  ["v**2*dx", "**", "in a power"],
  ["conditional(v > 0, 1, 0)*dx", ">", "in a condition"],
  ["du*v*dx + 2*u*dx", "2*u*dx", "lacks the test function"],
  ["(2*u + du*v)*dx", "2*u", "lacks the test function"],
  ["du*dx", "du*dx", "lacks the test function"],
  ["u*v*dx - c*v", "c*v", "has no measure"],
  ["v*dx*u", "*", "scaled only by numbers and constants"],
  ["avg(u)*jump(v)/h*dS", "h", "avg(h)"],
  ["jump(v)*dS + u*jump(v)*dS", "u", "u('+')"],
  ["jump(v)*ds", "v", "dS, with a capital S"],
  ["avg(u('+'))*dS", "avg(u('+'))", "restricted twice"],
  ["dot(w, n)*dx", "n", "only on facets"],
  ["u*other*dx", "u*other*dx", "one mesh"],
  ["u*dx(degre=2)", "dx(degre=2)", 'Did you mean "degree"?'],
  ["u*dP", "u*dP", "needs its points"],
  ["derivative(u*v*dx, u, v)", "derivative(u*v*dx, u, v)", "in use"],
  ["diff(u, 2*u)", "diff(u, 2*u)", "variable(...)"],
  ["u.constructor", "constructor", "no attribute"],
  ["toString(u)", "toString", "Unknown name"],
  ["__proto__", "__proto__", "Unknown name"],
  ["list['length']", "['length']", "A subscript is"],
])("refuses %s at %s", (text, place, reason) => {
  const { error, marked } = faultOf(text, scope);
  expect(error.message).toContain(reason);
  expect(marked).toBe(place);
});

test("a call whose arguments fit draws a warning for a comma that looks like a decimal point", () => {
  const warnings = [];
  const stop = onWarning((message) => warnings.push(message));
  expression("conditional(u>0,1,0) + conditional(u < 0,5, 1)", scope);
  stop();
  expect(warnings).toEqual([expect.stringContaining("Write decimals with a point")]);
});

test("takes the quotes of any typography", () => {
  const { integrals } = form("u*ds(“a–b”) + u*ds(„a–b“) + u*ds(‘a–b’) + u(’–’)*dS('a–b')", scope);
  expect(integrals.map(({ measure }) => measure.region)).toEqual(new Array(4).fill("a–b"));
});

test("shows the line with carets", () => {
  expect(faultOf("u*v*dx\r\n+ sin(v)*dx", scope).error.message.split("\n").slice(1)).toEqual([
    "  line 2: + sin(v)*dx",
    "            ^^^^^^",
  ]);
});

function expectOnlyOurErrors(text) {
  try {
    String(evaluateText(text, scope));
  } catch (error) {
    if (!(error instanceof FormError)) throw error;
    expect(0 <= error.start && error.start <= error.end && error.end <= text.length).toBe(true);
  }
}

const words = (text) => fc.constantFrom(...text.split(" "));
const atoms = words(
  "u v du w A T c x n t i j 0 1 2 -1 0.5 1e300 dx ds dS dP mesh V list name eps sin other '+' True () [] {} (u*v*dx) (du*v*dx) (u*dx) (u>0) (ds+ds)",
);
const callees = words(
  "abs sqrt imag variable avg split len shape atan2 pow max transpose tr dev det inv cofac diag perp inner dot cross outer elem_pow elem_op sum grad div curl Dn nabla_div Dx Dt diff jump lt And Not conditional as_tensor as_vector as_matrix Constant Identity PermutationSymbol zero unit_vector unit_matrix unit_vectors lhs rhs system adjoint action energy_norm derivative replace Argument TestFunctions CellNormal Jacobian dx dS dP eps u u.dx",
);
const runs = 2000 * Number(process.env.FUZZ_SCALE ?? 1);

test("any run of tokens gives a value or our own error", () => {
  const token = fc.oneof(
    atoms,
    callees,
    words("( ) [ ] { } , : . ... = == < + - * / ** ^ if else not # ' T"),
    fc.string({ unit: "binary", maxLength: 2 }),
  );
  fc.assert(
    fc.property(fc.array(token, { maxLength: 8 }), fc.constantFrom("", " "), (tokens, gap) =>
      expectOnlyOurErrors(tokens.join(gap)),
    ),
    { numRuns: runs },
  );
});

test("any well-formed text gives a value or our own error", () => {
  const shapes = words(
    "#+@ #-@ #*@ #/@ #**@ #==@ #<@ #^(@,) (#)[@] (#)[@:] (#)[...,@] [#,@] {#:@} -# (#).T (#).dx(@) (#)(@) dx(#,degree=@) dP(at=#) dx(metadata=#) dS(plus=#,domain=@) (#).geometric_dimension()",
  );
  const { text } = fc.letrec((tie) => ({
    text: fc.oneof(
      { maxDepth: 2 },
      atoms,
      fc.tuple(shapes, tie("text"), tie("text")).map(([shape, a, b]) => `(${shape.replace("#", a).replace("@", b)})`),
      fc
        .tuple(callees, fc.array(fc.oneof(atoms, tie("text")), { maxLength: 3 }))
        .map(([name, items]) => `${name}(${items.join(", ")})`),
    ),
  }));
  fc.assert(fc.property(text, expectOnlyOurErrors), { numRuns: 2 * runs });
});
