import { InputError } from "@weakform/runtime";
import { checkOptions, Stopwatch } from "@weakform/runtime/internal";
import type { SolvingRanks } from "@weakform/solvers";
import { describe } from "./description.js";
import { plainText } from "./document/decode.js";
import type { Overrides } from "./document/overrides.js";
import { Source } from "./document/source.js";
import { checkpointPlanOf } from "./keys/checkpoint.js";
import { prepareMesh } from "./keys/mesh.js";
import { outputFilesOf } from "./keys/output.js";
import { Problem } from "./problem.js";

/** The options of `parseProblem`. */
export interface ParseProblemOptions {
  /** What to call the file in messages. */
  readonly name?: string;
  /** Values to use in place of the file's, by a `let` name or a dotted path such as `fields.u.degree`. */
  readonly set?: Overrides;
  /** Gives the content of a file that the problem names. */
  readonly load?: (file: string) => Uint8Array | string | Promise<Uint8Array | string>;
  /** Throws an `InputError` if a file under `output` could not be stored. It is called before any long work. */
  readonly checkOutput?: (file: string) => void | Promise<void>;
  /** The processes that share the problem, from `world()` of @weakform/petsc. Their solver takes the place of ours. */
  readonly ranks?: SolvingRanks;
}

function noLoader(file: string): never {
  throw new InputError(`There is no way to read "${file}". Give parseProblem the option load, or use a generator.`);
}

/**
 * Reads, checks and compiles a problem from the text or the bytes of its file.
 *
 * @example
 * ```ts
 * import { parseProblem } from "weakform";
 *
 * const problem = await parseProblem(`
 *   mesh: {unitInterval: 4}
 *   fields: {u: {family: Lagrange, degree: 1, test: v}}
 *   equation: (u - x[0])*v*dx
 *   report: {mean: u*dx}
 * `);
 * console.log(problem.solve().report.mean.toFixed(2)); // → 0.50
 * ```
 */
export async function parseProblem(content: string | Uint8Array, options: ParseProblemOptions = {}): Promise<Problem> {
  checkOptions("parseProblem", options, ["name", "set", "load", "checkOutput", "ranks"]);
  const { name = "problem", set = {}, load = noLoader, checkOutput, ranks } = options;
  const source = new Source(plainText(content, name), name);
  const description = describe(source, set);
  for (const [path, file] of outputFilesOf(source, description.output)) {
    await source.atAsync(path, () => checkOutput?.(file));
  }
  const plan = checkpointPlanOf(source, description);
  if (plan) await source.atAsync(["checkpoint"], () => checkOutput?.(plan.file));
  const stopwatch = new Stopwatch();
  const meshContent = await stopwatch.timeAsync("mesh", () =>
    source.atAsync(["mesh"], () => prepareMesh(description.mesh, load)),
  );
  return new Problem(source, description, meshContent, stopwatch, ranks);
}
