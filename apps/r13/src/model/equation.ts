import {
  assembleScalar,
  constant,
  ds,
  dx,
  type Expression,
  expression,
  type Form,
  type FunctionSpace,
  form,
  InputError,
  type Measure,
  type Mesh,
  negate,
  type Scope,
  testFunctions,
  trialFunctions,
} from "weakform";
import type { Datum, FieldName, Gas, Wall } from "./api.js";
import { cover } from "./regions.js";
import { TENSORS } from "./tensors.js";
import { BALANCES, type Balance, COUPLING, HEAT, PENALTIES, STRESS, type Terms } from "./weak-form.js";

const TEST_NAMES = { theta: "kappa", s: "r", p: "q", u: "v", sigma: "psi" };
/** Negating these equations makes the matrix symmetric, but for least squares, which halves the cost of its factors. */
const NEGATED = ["theta", "p", "sigma"];
const PARTS = { heat: [HEAT], stress: [STRESS], r13: [HEAT, STRESS, COUPLING] };

/** Numbers become constants, so that walls and the runs of a study share their kernels. */
function datum(mesh: Mesh, value: Datum = 0): Expression {
  return typeof value === "number" ? constant(value) : expression(value, { mesh });
}

function integrand(parts: readonly Terms[], kind: keyof Terms): string {
  return `(${parts.flatMap((terms) => terms[kind] ?? []).join(" + ")})`;
}

/** Whether a datum stands in this relation to zero at some point of the measure's rule. */
function somewhere(mesh: Mesh, value: Datum, relation: "<" | "<=" | ">", measure: Measure): boolean {
  if (typeof value === "number") return { "<": value < 0, "<=": value <= 0, ">": value > 0 }[relation];
  return (
    assembleScalar(form(`conditional(a ${relation} 0, 1, 0)*measure`, { mesh, a: datum(mesh, value), measure })) > 0
  );
}

function checkWall(mesh: Mesh, name: string, { chi = 1, epsilon = 0 }: Wall): void {
  if (somewhere(mesh, chi, "<=", ds(name, { degree: 4 }))) {
    throw new InputError(`chi_tilde must be positive, but on the boundary ${name} it is ${chi}.`);
  }
  if (somewhere(mesh, epsilon, "<", ds(name, { degree: 4 }))) {
    throw new InputError(`epsilon_w must not be negative, but on the boundary ${name} it is ${epsilon}.`);
  }
}

function wallScope(mesh: Mesh, wall: Wall): Scope {
  return {
    chi: datum(mesh, wall.chi ?? 1),
    epsilon: datum(mesh, wall.epsilon),
    thetaWall: datum(mesh, wall.theta),
    pWall: datum(mesh, wall.p),
    normalVelocity: datum(mesh, wall.normalVelocity),
    tangentialVelocity: datum(mesh, wall.tangentialVelocity),
  };
}

/** The least-squares terms of one region, whose measures are `cells` and `loadCells` in the scope. */
function leastSquares({ gls, mode = "r13" }: Gas, scope: Scope, tests: Scope): Form[] {
  return Object.entries(gls ?? {}).flatMap(([name, tau]) => {
    const { field, operator, coupling, source, power }: Balance = BALANCES[name as keyof typeof BALANCES];
    if (!(field in tests)) return [];
    const text = mode === "r13" && coupling ? `${operator} + ${coupling}` : operator;
    const [applied, tested] = [expression(text, scope), expression(text, { ...scope, ...tests })];
    const load = source ? ` - tau*h**${power}*inner(${source}, tested)*loadCells` : "";
    const names = { ...scope, applied, tested, tau: constant(tau) };
    return [form(`tau*h**${power}*inner(applied, tested)*cells${load}`, names)];
  });
}

/** The residual of the problem in the trial functions of a space, whose fields have these names. */
export function equationOf(gas: Gas, space: FunctionSpace, names: readonly FieldName[]): Form {
  const { mesh } = space;
  const parts = PARTS[gas.mode ?? "r13"];
  const trials = trialFunctions(space);
  const tests = testFunctions(space).map((test, k) => (NEGATED.includes(names[k]) ? negate(test) : test));
  const [forceX, forceY] = (gas.bodyForce ?? [0, 0]).map((value) => datum(mesh, value));
  const scope = {
    ...TENSORS,
    ...Object.fromEntries(names.map((name, k) => [name, trials[k]])),
    ...Object.fromEntries(names.map((name, k) => [TEST_NAMES[name], tests[k]])),
    heatSource: datum(mesh, gas.heatSource),
    massSource: datum(mesh, gas.massSource),
    bodyForce: expression("as_vector([forceX, forceY])", { forceX, forceY }),
  };
  const testsAsTrials = Object.fromEntries(names.map((name, k) => [name, tests[k]]));
  // Left to itself, the degree of the quadrature would grow with each function that the data nest.
  const degree = 2 * Math.max(...names.map((name) => gas.elements?.[name]?.degree ?? 1)) + 2;
  const forms: Form[] = [];

  const { knudsen } = gas;
  const regions = typeof knudsen === "object" ? cover(mesh, 2, knudsen) : [[undefined, knudsen] as const];
  for (const [name, value] of regions) {
    const loadCells = name === undefined ? dx({ degree }) : dx(name, { degree });
    if (somewhere(mesh, value, "<=", loadCells)) throw new InputError(`kn must be positive, but it is ${value}.`);
    const exactCells = name === undefined ? dx : dx(name);
    const local = {
      ...scope,
      Kn: datum(mesh, value),
      cells: typeof value === "number" ? exactCells : loadCells,
      loadCells,
    };
    forms.push(form(`${integrand(parts, "cell")}*cells - ${integrand(parts, "cellLoad")}*loadCells`, local));
    forms.push(...leastSquares(gas, local, testsAsTrials));
  }

  // Walls of one kind share their part of the matrix, which is the costly one to compile.
  const kinds = new Map<string, { wall: Wall; members: string[] }>();
  for (const [name, wall] of cover(mesh, 1, gas.walls)) {
    checkWall(mesh, name, wall);
    const edges = ds(name, { degree });
    forms.push(form(`-${integrand(parts, "wallLoad")}*edges`, { ...scope, ...wallScope(mesh, wall), edges }));
    const kind = JSON.stringify([wall.chi, wall.epsilon]);
    kinds.set(kind, { wall, members: [...(kinds.get(kind)?.members ?? []), name] });
  }
  for (const { wall, members } of kinds.values()) {
    const edges = ds(members, { degree });
    forms.push(form(`${integrand(parts, "wall")}*edges`, { ...scope, ...wallScope(mesh, wall), edges }));
  }

  for (const [name, delta] of Object.entries(gas.cip ?? {})) {
    if (!(name in scope)) continue;
    forms.push(form(`delta*${PENALTIES[name as keyof typeof PENALTIES]}*dS`, { ...scope, delta: constant(delta) }));
  }
  return forms.reduce((sum, term) => form("sum + term", { sum, term }));
}

/** Whether some wall lets gas through by its pressure, and so fixes the pressure's level. */
export function isOpen(gas: Gas, mesh: Mesh): boolean {
  const walls = cover(mesh, 1, gas.walls);
  return walls.some(([name, { epsilon = 0 }]) => somewhere(mesh, epsilon, ">", ds(name, { degree: 4 })));
}
