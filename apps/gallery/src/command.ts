import { Command, CommanderError } from "commander";
import { InputError, WeakformError } from "weakform";
import type { Case } from "./api.js";
import { type Row, runCase } from "./run.js";
import { formatHeading, formatRow } from "./table.js";

/** Where lines of results, and lines of complaint, go. */
export type Terminal = Pick<Console, "log" | "error">;

interface Flags {
  readonly json?: boolean;
  readonly full?: boolean;
  readonly list?: boolean;
  readonly output?: string;
}

function parse(args: readonly string[], terminal: Terminal): Command {
  return new Command("gallery")
    .description("Reproduces published results, and prints our numbers beside the papers'.")
    .argument("[name...]", "the cases to run; by default, all")
    .option("--full", "run at the paper's size, which can take minutes")
    .option("--json", "print one line of JSON for each comparison, and nothing else")
    .option("--output <folder>", 'where pictures go (default: "output"; with --json, none is drawn)')
    .option("--list", "list the cases")
    .configureOutput({
      writeOut: (text) => terminal.log(text.trimEnd()),
      writeErr: (text) => terminal.error(text.trimEnd()),
    })
    .exitOverride()
    .parse(args, { from: "user" });
}

function select(cases: readonly Case[], names: readonly string[]): readonly Case[] {
  if (names.length === 0) return cases;
  return names.map((wanted) => {
    const found = cases.find(({ name }) => name === wanted);
    if (found) return found;
    throw new InputError(`There is no case "${wanted}". The cases are: ${cases.map(({ name }) => name).join(", ")}.`);
  });
}

/** Whether a case ran to its end with every row ok. One that fails does not stop the rest. */
async function show(entry: Case, { json, full, output }: Flags, terminal: Terminal): Promise<boolean> {
  if (!json) terminal.log(formatHeading(entry));
  const onRow = (row: Row): void => terminal.log(json ? JSON.stringify(row) : formatRow(row));
  try {
    const { rows, pictures } = await runCase(entry, { full, output: output ?? (json ? undefined : "output"), onRow });
    if (!json) for (const path of pictures) terminal.log(`  Drew ${path}`);
    return rows.every(({ ok }) => ok);
  } catch (error) {
    if (!(error instanceof WeakformError)) throw error;
    terminal.error(`${entry.name} stopped: ${error.message}`);
    return false;
  }
}

/** Runs the command and gives its exit code: 1 if a comparison or a solve fails, and 2 for bad arguments. */
export async function gallery(cases: readonly Case[], args: readonly string[], terminal: Terminal): Promise<number> {
  try {
    const command = parse(args, terminal);
    const flags = command.opts<Flags>();
    const failed: string[] = [];
    for (const entry of select(cases, command.args)) {
      const { name, authors, title } = entry;
      if (flags.list)
        terminal.log(flags.json ? JSON.stringify({ name, authors, title }) : `${name}: ${authors}, "${title}"`);
      else if (!(await show(entry, flags, terminal))) failed.push(name);
    }
    if (failed.length === 0) return 0;
    terminal.error(`Not reproduced: ${failed.join(", ")}.`);
    return 1;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (!(error instanceof InputError)) throw error;
    terminal.error(error.message);
    return 2;
  }
}
