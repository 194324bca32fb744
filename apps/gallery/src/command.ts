import { Command, CommanderError, Option } from "commander";
import { InputError, WeakformError } from "weakform";
import type { Case } from "./api.js";
import { type Row, runCase } from "./run.js";
import { formatHeading, formatRow } from "./table.js";
import { formatValidation, readRows } from "./validation.js";

/** Where lines of results, and lines of complaint, go. */
export type Terminal = Pick<Console, "log" | "error">;

interface Flags {
  readonly json?: boolean;
  readonly markdown?: boolean;
  readonly from?: string;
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
    .addOption(
      new Option("--markdown", "print the page docs/validation.md, and nothing else").conflicts(["json", "list"]),
    )
    .addOption(
      new Option(
        "--from <file>",
        "run nothing, and take the comparisons from the lines of an earlier --json",
      ).conflicts(["full", "output", "list"]),
    )
    .option("--output <folder>", 'where pictures go (default: "output"; with --json or --markdown, none is drawn)')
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

/** Whether a case ran to its end. One that fails does not stop the rest. */
async function execute(entry: Case, flags: Flags, onRow: (row: Row) => void, terminal: Terminal): Promise<boolean> {
  const isPlain = !flags.json && !flags.markdown;
  const output = flags.output ?? (isPlain ? "output" : undefined);
  try {
    const { pictures } = await runCase(entry, { full: flags.full, output, onRow });
    if (isPlain) for (const path of pictures) terminal.log(`  Drew ${path}`);
    return true;
  } catch (error) {
    if (!(error instanceof WeakformError)) throw error;
    terminal.error(`${entry.name} stopped: ${error.message}`);
    return false;
  }
}

/** Whether an earlier run has rows of a case. */
function replay({ name }: Case, earlier: readonly Row[], onRow: (row: Row) => void, terminal: Terminal): boolean {
  const rows = earlier.filter((row) => row.case === name);
  for (const row of rows) onRow(row);
  if (rows.length === 0)
    terminal.error(`The file has no comparison of ${name}. Run that case with --json, and append its lines.`);
  return rows.length > 0;
}

/** Prints the cases' comparisons, and gives the names of those that are not reproduced. */
async function show(cases: readonly Case[], flags: Flags, terminal: Terminal): Promise<string[]> {
  const { json, markdown, from } = flags;
  const earlier = from === undefined ? undefined : readRows(from);
  const rows: Row[] = [];
  function onRow(row: Row): void {
    rows.push(row);
    if (!markdown) terminal.log(json ? JSON.stringify(row) : formatRow(row));
  }
  const failed: string[] = [];
  for (const entry of cases) {
    if (!json && !markdown) terminal.log(formatHeading(entry));
    const isWhole = earlier ? replay(entry, earlier, onRow, terminal) : await execute(entry, flags, onRow, terminal);
    if (!isWhole || rows.some((row) => row.case === entry.name && !row.ok)) failed.push(entry.name);
  }
  if (markdown) terminal.log(formatValidation(rows));
  return failed;
}

/** Runs the command and gives its exit code: 1 if a comparison or a solve fails, and 2 for bad arguments. */
export async function gallery(cases: readonly Case[], args: readonly string[], terminal: Terminal): Promise<number> {
  try {
    const command = parse(args, terminal);
    const flags = command.opts<Flags>();
    const chosen = select(cases, command.args);
    if (flags.list) {
      for (const { name, authors, title } of chosen) {
        terminal.log(flags.json ? JSON.stringify({ name, authors, title }) : `${name}: ${authors}, "${title}"`);
      }
      return 0;
    }
    const failed = await show(chosen, flags, terminal);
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
