import { parseProblem } from "@weakform/problem";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { dataChanges, fuzz, mutated, pathsIn, replaceValue, valueAt } from "../../io/test/fuzzing.js";

const SCALAR = `fields: {u: {family: Lagrange, degree: 1, test: v}}
equation: k*inner(grad(u), grad(v))*dx + (u - f)*v*dx
let: {k: 2, f: "k*x[0]"}
`;

/** Between them, these use nearly every key. */
const originals = [
  `${SCALAR}mesh: {rectangle: [[0, 0], [k, 1]], divisions: [3, 1], diagonal: left, periodic: {from: left, map: "[x[0] + k, x[1]]"}}
refine: 0
regions: {a: {cells: "x[0] < 1"}, b: {boundary: "x[1] == 0"}}
dirichlet: [{field: u, region: [b, 4], value: f, clamped: false}]
initial: {u: 1}
solver: {tolerance: 1e-6, maxIterations: 3, linear: {method: cg, preconditioner: {method: amg, cycle: V, sweeps: 1, smoother: {method: ssor, relaxation: 1}}}}
report: {mean: u*dx("a")}
probes: {p: {value: grad(u), at: [1, 1], outside: nearest}}
output: [{file: u.png, show: f, title: T}, u.vtu]`,
  `${SCALAR}mesh: {unitInterval: 1, steps: [{extrude: {layers: [0, 1], simplices: true, ends: [a, b]}}, {map: {to: "2*x", degree: 1}}, {refine: 1}, {perturb: {amount: 0.1, seed: 1}}, {submesh: {cells: "x[0] < 1"}}]}
adapt: {indicator: h*u**2*dx, maxSteps: 2, fraction: 0.5}`,
  `${SCALAR}mesh: {polygon: {boundary: [[0, 0], {from: [3, 0], name: a}, [0, 3]], holes: [{center: [1, 1], radius: 0.5}]}, size: 3, minAngle: 1}`,
  `${SCALAR}mesh: {disc: 1, radius: k, center: [0, 1], steps: [{curve: {degree: 1, region: boundary, distance: "x[0]**2 + (x[1] - 1)**2 - 4"}}], boundary: true}`,
  `mesh: {unitInterval: 2}
fields: {u: {family: Lagrange, degree: 1, test: v}}
equation: u.dx(0)*v.dx(0)*dx
eigen: {mass: u*v*dx, count: 2, target: {above: 1}, mode: 1}`,
  `mesh: {interval: [0, 1], divisions: 2}
fields: {u: {family: Lagrange, degree: 1, test: v, bounds: [0, null]}}
equation: Dt(u)*v*dx + u*v*dx
time: {scheme: {A: [[1]], b: [1], c: [1]}, start: 0, step: 1, end: 2, unknowns: value}
report: {mean: u*dx}
output: [{file: u.pvd, every: 1}, {file: u.csv, curves: mean}]
checkpoint: {file: u.wfc, every: 1, seconds: 1}`,
  `mesh: {unitInterval: 2}
fields: {u: {family: Lagrange, degree: 1, test: v}}
equation: Dt(u, 2)*v*dx + u*v*dx
initialRate: {u: 1}
time: {scheme: GaussLegendre, stages: 1, step: 1, end: 1, tolerance: 0.5, minStep: 0.1, maxStep: 1, scale: [1]}`,
  `mesh: {unitSquare: 1, cell: quadrilateral}
fields: {u: {family: Lagrange, degree: 1, shape: [2], test: v}, p: {family: DG, degree: 1, variant: orthonormal, test: q}}
equation: (inner(grad(u), grad(v)) + p*q)*dx
dirichlet: {field: u, region: left, component: 0, value: 0}
nullSpace: {u: [[0, 1]]}
solver: {linear: {method: gmres, restart: 3, preconditioner: {method: fieldSplit, blocks: [{field: u, solver: jacobi}, {field: p, solver: lu}]}}}`,
].map((text) => parse(text));

const parts = originals.flatMap((data) => pathsIn(data).map((path) => [path.at(-1), valueAt(data, path)]));

/** Adds a key that some problem has somewhere. */
const graft = replaceValue((value, pick) => {
  const [key, part] = structuredClone(pick(parts));
  return value?.constructor === Object ? { ...value, [key]: part } : part;
});

const formula = replaceValue((_, pick) =>
  pick([
    "u",
    "v",
    "x",
    "t",
    "n",
    "dx",
    "u*dx",
    "Dt(u)",
    "x[0] > 0",
    "1/x[0]",
    "ln(x[0] - 9)",
    "x[i]",
    "mesh",
    "sin",
    "'a'",
  ]),
);

test("the problems that are changed are sound", async () => {
  for (const data of originals) expect((await parseProblem(stringify(data))).mesh.cellCount).toBeGreaterThan(0);
});

async function read(text) {
  try {
    (await parseProblem(text, { name: "p.yaml" })).dispose();
  } catch (error) {
    expect(error.message, error.stack).toMatch(/^p\.yaml:\d+:\d+:/);
    throw error;
  }
}

test("a changed problem is accepted, or refused at a line of its file", () =>
  fuzz(mutated(originals, [...dataChanges, graft, formula]), (data) => read(stringify(data)), 200));

test("so is one whose YAML is changed", () => {
  const text = `${SCALAR}mesh: {interval: &ends [0, max(1, k)], divisions: 2}
dirichlet:
  - &held {field: u, region: [left], value: 0}
  - {<<: *held, region: 'right'}
report:
  mean: > # of u
    u*dx # all
    + u*ds
`;
  const marks = [
    ...":,[]{}()#&*!|>'\"-?%\\\n\t 0",
    "",
    ": ",
    "? ",
    "- ",
    "<<: ",
    "*ends",
    "&a ",
    "!!str ",
    "~",
    "\n---\n",
  ];
  const splice = (old, pick) => {
    const at = pick(Array.from(old, (_, k) => k));
    return old.slice(0, at) + pick(marks) + old.slice(at + pick([0, 0, 1, 2, 5]));
  };
  return fuzz(mutated([text], [splice]), read, 200);
});
