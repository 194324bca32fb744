import { checkOptions, suggestion } from "@weakform/runtime/internal";
import {
  amg,
  automatic,
  auxiliarySpace,
  bicgstab,
  blockJacobi,
  cg,
  chebyshev,
  complexPair,
  condensed,
  direct,
  fgmres,
  fieldSplit,
  geometricMultigrid,
  gmres,
  incompleteCholesky,
  incompleteLU,
  jacobi,
  type LinearSolver,
  minres,
  type Preconditioner,
  pMultigrid,
  pressureSchur,
  schurComplement,
  ssor,
  twoLevelSchwarz,
  vanka,
  vertexStar,
} from "@weakform/solvers";
import { type StageApproximation, stagePreconditioner } from "@weakform/time";
import * as z from "zod/mini";
import { isMapping } from "../document/data.js";
import { knownSpelling } from "../document/schema.js";
import type { Path } from "../document/source.js";
import type { Formulas } from "../formulas/formulas.js";

const EXPECTED = "a method such as direct, or one with its options, such as {method: cg, preconditioner: amg}";

/** A method's name, or the name under `method` beside its options. The method itself checks those. */
export const methodKey = z.union([z.string(), z.record(z.string(), z.unknown())], EXPECTED);

/** Each checks its options when it is called. */
type Maker = (options: never) => Preconditioner;

const factorisation =
  (method: "cholesky" | "ldlt" | "lu") =>
  (options: object): LinearSolver =>
    direct({ ...options, method });
const SOLVERS: Record<string, Maker> = {
  automatic,
  direct,
  cholesky: factorisation("cholesky"),
  ldlt: factorisation("ldlt"),
  lu: factorisation("lu"),
  cg,
  minres,
  gmres,
  fgmres,
  bicgstab,
  chebyshev,
  condensed,
};
const METHODS: Record<string, Maker> = {
  ...SOLVERS,
  jacobi,
  blockJacobi,
  ssor,
  incompleteCholesky,
  incompleteLU,
  amg,
  auxiliarySpace,
  vertexStar,
  vanka,
  twoLevelSchwarz,
  geometricMultigrid,
  pMultigrid,
  fieldSplit,
  schurComplement,
  pressureSchur,
  complexPair,
  stagePreconditioner(options: { kind?: StageApproximation; solver?: Preconditioner }): Preconditioner {
    checkOptions("stagePreconditioner", options, ["kind", "solver"]);
    return stagePreconditioner(options.kind, options.solver);
  },
};

const METHOD_OPTIONS = ["preconditioner", "smoother", "coarseSolver", "solver", "convection"];
const BLOCK_OPTIONS = ["first", "second", "blocks"];
/** The options that name fields. */
const NAME_OPTIONS = ["field", "fields"];
/** The options that take a word, with those words that are not in lower case. Any other holds numbers or flags. */
const WORD_OPTIONS = new Map(
  Object.entries({
    around: [],
    complement: [],
    composition: [],
    cycle: ["V", "W"],
    factorisation: [],
    kind: ["LD"],
    order: [],
    ordering: ["nestedDissection"],
    precision: [],
  }),
);

/** The solver of the linear systems. */
export function readLinearSolver(formulas: Formulas, path: Path, given: unknown): LinearSolver {
  return readMethod(formulas, path, given, SOLVERS) as LinearSolver;
}

/** A preconditioner, which may also be a solver. */
export function readPreconditioner(formulas: Formulas, path: Path, given: unknown): Preconditioner {
  return readMethod(formulas, path, given);
}

function readMethod(formulas: Formulas, path: Path, given: unknown, choices = METHODS): Preconditioner {
  const { source } = formulas;
  const { method, ...options } = isMapping(given) ? given : { method: given };
  if (typeof method !== "string") throw source.error(path, `Expected ${EXPECTED}.`);
  const find = (table: object): string | undefined => knownSpelling(method, Object.keys(table));
  const name = find(choices);
  if (name === undefined) {
    const names = Object.keys(choices);
    const reason = find(METHODS)
      ? `${method} is only a preconditioner. Write {method: cg, preconditioner: ${method}}, or the same with gmres.`
      : `There is no method "${method}".${suggestion(method, names)} The methods are: ${names.join(", ")}.`;
    throw source.error(isMapping(given) ? [...path, "method"] : path, reason);
  }
  if (name === "automatic" && Object.keys(options).length > 0) throw source.error(path, "automatic takes no options.");
  const settings = readOptions(formulas, path, options);
  return source.at(path, () => choices[name](settings as never));
}

function readOptions(formulas: Formulas, path: Path, options: Record<string, unknown>): object {
  const read = (key: string, place: Path, value: unknown): unknown => {
    if (METHOD_OPTIONS.includes(key)) return readMethod(formulas, place, value);
    if (Array.isArray(value)) return value.map((item, index) => read(key, [...place, index], item));
    if (BLOCK_OPTIONS.includes(key)) return isMapping(value) ? readOptions(formulas, place, value) : value;
    if (isMapping(value))
      throw formulas.source.error(place, "Expected a number, a word or a flag, but got keys and values.");
    if (typeof value !== "string" || NAME_OPTIONS.includes(key)) return value;
    const words = WORD_OPTIONS.get(key);
    if (words) return knownSpelling(value, words) ?? value.toLowerCase();
    try {
      return formulas.number(place, value);
    } catch (error) {
      // For a mere word the method has the better message, as it knows its options.
      if (/^[a-z]+$/i.test(value)) return value;
      throw error;
    }
  };
  return Object.fromEntries(Object.entries(options).map(([key, value]) => [key, read(key, [...path, key], value)]));
}
