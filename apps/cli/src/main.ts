#!/usr/bin/env node
import { loadCommand } from "./launch/bundle.js";
import { needsRelaunch, relaunch } from "./launch/relaunch.js";

if (needsRelaunch()) {
  await relaunch();
} else {
  const { run } = loadCommand().command;

  // A reader that has seen enough, such as `head`, closes the pipe. That is no fault.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });

  process.exitCode = await run(process.argv.slice(2), { stdout: process.stdout, stderr: process.stderr });
}
