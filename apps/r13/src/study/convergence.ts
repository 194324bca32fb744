import { InputError } from "weakform";
import { z } from "zod";
import { locate, readParsed } from "../input/files.js";
import type { Flow } from "../model/api.js";
import { type Points, sample } from "./samples.js";

/** An exact solution, known at some points. */
export interface Exact {
  readonly points: Points;
  readonly values: Readonly<Record<string, number[]>>;
}

const FORMAT = 'a JSON file such as {"columns": ["x", "y", "theta", "sx"], "rows": [[0.5, 0, 1.86, -0.33], …]}';
const table = z.object({ columns: z.array(z.string()), rows: z.array(z.array(z.number())).min(1) });

/** Reads the sampled values of those of the components that the file has. */
export function readExact(path: string, inputPath: string, components: readonly string[]): Exact {
  if (/\.(cpp|cc|cxx|c|h|hpp)$/i.test(path)) {
    throw new InputError(
      `The exact solution ${path} is C++, which cannot be run here. Give sampled values in its place, as ${FORMAT}, ` +
        "or set convergence_study.enable to False.",
    );
  }
  if (path === "") throw new InputError(`A convergence study needs an exact_solution: ${FORMAT}.`);
  const { columns = [], rows = [] } = table.safeParse(readParsed(locate(path, inputPath), JSON.parse)).data ?? {};
  const known = components.filter((name) => columns.includes(name));
  const [x, y] = [columns.indexOf("x"), columns.indexOf("y")];
  if (x < 0 || y < 0 || known.length === 0 || rows.some((row) => row.length !== columns.length)) {
    throw new InputError(`${path} must be ${FORMAT}, with full rows of x, y and some of ${components.join(", ")}.`);
  }
  return {
    points: rows.map((row) => [row[x], row[y]]),
    values: Object.fromEntries(known.map((name) => [name, rows.map((row) => row[columns.indexOf(name)])])),
  };
}

const largest = (values: readonly number[]): number =>
  values.reduce((size, value) => Math.max(size, Math.abs(value)), 0);

/** For each component, the root mean square and the maximum of its error at the points: `theta_rms`, `theta_max`, … */
export function errorsOf(flow: Flow, exact: Exact, isRelative: boolean): Record<string, number> {
  const computed = sample(flow, exact.points);
  const errors: Record<string, number> = {};
  for (const [name, expected] of Object.entries(exact.values)) {
    const scale = (isRelative && largest(expected)) || 1;
    const misses = expected.map((value, k) => (computed[name][k] - value) / scale);
    errors[`${name}_rms`] = Math.sqrt(misses.reduce((sum, miss) => sum + miss ** 2, 0) / misses.length);
    errors[`${name}_max`] = largest(misses);
  }
  return errors;
}
