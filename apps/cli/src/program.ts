import { InputError, onProgress, onWarning, WeakformError } from "@weakform/runtime";
import { Command, CommanderError } from "commander";
import manifest from "../package.json" with { type: "json" };
import { INIT_HELP, MESH_HELP, PROGRAM_HELP, SOLVE_HELP } from "./help.js";
import { type Streams, Terminal } from "./terminal.js";

const FAILED = 1;
const BAD_INPUT = 2;
/** As shells report them: 128 plus the number of the signal. */
const INTERRUPTED: Record<string, number> = { SIGINT: 130, SIGTERM: 143 };
const JSON_FLAG = "print one JSON object, and nothing else, on standard output";

function collect(value: string, former: readonly string[] = []): string[] {
  return [...former, value];
}

/** Each command is loaded when it runs, so that none pays for another's code. */
function programOf(terminal: Terminal): Command {
  const program = new Command("weakform")
    .description("Solves partial differential equations, from a mesh and a weak form.")
    .version(manifest.version)
    .exitOverride()
    .showHelpAfterError("Add --help to see the usage.")
    .configureOutput({
      writeOut: (text) => terminal.print(text.replace(/\n$/, "")),
      writeErr: (text) => terminal.tell(text.replace(/\n$/, "")),
    })
    .addHelpText("after", PROGRAM_HELP);
  program
    .command("init")
    .description("write a first problem file, with comments")
    .argument("[path]", "a .yaml file, or a folder for problem.yaml", ".")
    .option("--force", "replace the file if it exists")
    .addHelpText("after", INIT_HELP)
    .action(async (path, flags) => (await import("./init.js")).initCommand(path, flags, terminal));
  program
    .command("solve")
    .description("solve a problem file and print its report")
    .argument("<file>", "the problem file")
    .option("--json", JSON_FLAG)
    .option("--set <name=value>", 'change a name under "let", or any value by its dotted path (repeatable)', collect)
    .option(
      "-o, --output <file>",
      "write a .vtu, .png, .svg, .pvd or .csv file in place of the problem's own outputs (repeatable)",
      collect,
    )
    .option("--resume", 'go on from the file under "checkpoint", if it exists')
    .option("--petsc", "solve with PETSc, across the ranks that mpirun has started")
    .option("--petsc-options <text>", 'the same, with options such as "-ksp_type cg -pc_type hypre"')
    .addHelpText("after", SOLVE_HELP)
    .action(async (file, flags) => (await import("./solve.js")).solveCommand(file, flags, terminal));
  program
    .command("mesh")
    .description("describe a mesh file and list its regions")
    .argument("<file>", "the mesh file")
    .option("--json", JSON_FLAG)
    .addHelpText("after", MESH_HELP)
    .action(async (file, flags) => (await import("./mesh.js")).meshCommand(file, flags, terminal));
  return program;
}

function messageOf(error: unknown): string {
  if (error instanceof WeakformError) return error.message;
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof RangeError && /alloc|memory|array length/i.test(message)) {
    return `The problem is too large for the memory (${message}). Use a coarser mesh or a lower degree.`;
  }
  if (process.env.WEAKFORM_DEBUG && error instanceof Error) return error.stack ?? message;
  return `${message}. This is a fault in Weakform. Set WEAKFORM_DEBUG=1 to see where, and please report it.`;
}

/** Runs the command with the given arguments, and returns its exit code. */
export async function run(args: readonly string[], streams: Streams): Promise<number> {
  const terminal = new Terminal(streams);
  const warned = new Set<string>();
  const stopProgress = onProgress((progress) => terminal.progress(progress));
  const stopWarnings = onWarning((message) => {
    if (!warned.has(message)) terminal.warn(`warning: ${message}`);
    warned.add(message);
  });
  try {
    await programOf(terminal).parseAsync(args, { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
    const code = error instanceof InputError ? BAD_INPUT : (INTERRUPTED[String((error as Error)?.cause)] ?? FAILED);
    terminal.fail(`error: ${messageOf(error)}`, code);
    return code;
  } finally {
    stopProgress();
    stopWarnings();
  }
}
