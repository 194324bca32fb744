import { Command, CommanderError } from "commander";
import { InputError, WeakformError } from "weakform";
import { COMPONENTS } from "./model/api.js";
import { readPoints, sample } from "./study/samples.js";
import { runStudy } from "./study/study.js";

/** Where lines of results, and lines of complaint, go. */
export type Terminal = Pick<Console, "log" | "error">;

function parse(args: readonly string[], terminal: Terminal): Command {
  return new Command("r13")
    .description("Solves the linear R13 equations of rarefied gas flow, from an input file of fenicsR13.")
    .argument("<input>", "the YAML file")
    .option("--sample <points>", `for a JSON file of [x, y], print only rows of ${COMPONENTS.join(", ")}`)
    .configureOutput({
      writeOut: (text) => terminal.log(text.trimEnd()),
      writeErr: (text) => terminal.error(text.trimEnd()),
    })
    .exitOverride()
    .parse(args, { from: "user" });
}

/** Runs the command and gives its exit code: 1 if a solve fails, and 2 for bad input. */
export async function r13(args: readonly string[], terminal: Terminal): Promise<number> {
  try {
    const command = parse(args, terminal);
    const flags = command.opts<{ sample?: string }>();
    const points = flags.sample === undefined ? undefined : readPoints(flags.sample);
    const flow = await runStudy(command.args[0], {
      say: (line) => (points ? terminal.error(line) : terminal.log(line)),
      warn: (message) => terminal.error(`Warning: ${message}`),
    });
    if (points && flow) {
      const values = sample(flow, points);
      terminal.log(JSON.stringify(points.map((_, k) => COMPONENTS.map((name) => values[name]?.[k] ?? null))));
    }
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (!(error instanceof WeakformError)) throw error;
    terminal.error(error.message);
    return error instanceof InputError ? 2 : 1;
  }
}
