import {
  direct,
  type Expression,
  expression,
  field,
  functionSpace,
  InputError,
  type Mesh,
  mixedSpace,
  solve,
} from "weakform";
import type { FieldName, Flow, Gas } from "./api.js";
import { equationOf, isOpen } from "./equation.js";

/** The fields of each mode. */
export const FIELDS: Record<NonNullable<Gas["mode"]>, readonly FieldName[]> = {
  heat: ["theta", "s"],
  stress: ["p", "u", "sigma"],
  r13: ["theta", "s", "p", "u", "sigma"],
};

const SHAPES = { theta: {}, s: { shape: [2] }, p: {}, u: { shape: [2] }, sigma: { shape: [2, 2], symmetric: true } };

/** For each field, its scalar components as text. */
export const COMPONENTS_OF: Record<FieldName, Record<string, string>> = {
  theta: { theta: "theta" },
  s: { sx: "s[0]", sy: "s[1]" },
  p: { p: "p" },
  u: { ux: "u[0]", uy: "u[1]" },
  sigma: { sigmaxx: "sigma[0, 0]", sigmaxy: "sigma[0, 1]", sigmayx: "sigma[1, 0]", sigmayy: "sigma[1, 1]" },
};

/** Solves the steady linear R13 equations. In a closed vessel the pressure gets the mean zero. */
export function solveGas(mesh: Mesh, gas: Gas): Flow {
  if (mesh.dimension !== 2 || mesh.geometricDimension !== 2) {
    throw new InputError(
      `The mesh must be plane, but has cells of ${mesh.dimension} dimensions in a space of ${mesh.geometricDimension}.`,
    );
  }
  const names = FIELDS[gas.mode ?? "r13"];
  const spaces = names.map((name) => {
    const { family = "Lagrange", degree = 1 } = gas.elements?.[name] ?? {};
    return [name, functionSpace(mesh, family, degree, SHAPES[name])] as const;
  });
  const space = mixedSpace(Object.fromEntries(spaces));
  const equation = equationOf(gas, space, names);

  const solution = field(space);
  const isPressureFree = names.includes("p") && !isOpen(gas, mesh);
  solve(equation, solution, { solver: direct(), nullSpace: isPressureFree ? { p: "constants" } : undefined });

  const fields = Object.fromEntries(names.map((name) => [name, solution.sub(name)]));
  const components: Record<string, Expression> = {};
  for (const [name, text] of names.flatMap((name) => Object.entries(COMPONENTS_OF[name]))) {
    components[name] = expression(text, fields);
  }
  return { mesh, fields, components, unknowns: space.dofCount, equation };
}
