import { run } from "../../../../apps/cli/src/program.js";

process.exitCode = await run(process.argv.slice(2), process);
