// npm runs this in its own clone when it installs from git. It builds `weakform` with the locked tools, as CI does.
import { execSync } from "node:child_process";
import { basename } from "node:path";
import { PNPM, ROOT } from "./workspace.js";

/** These settings are about the user's project, and would send the tools there or leave them out. */
const FOREIGN_SETTING = /^(npm_config_(global|location|prefix|local_prefix|omit|production)|NODE_ENV)$/i;

const inherited = Object.entries(process.env).filter(([name]) => !FOREIGN_SETTING.test(name));
const env = { ...Object.fromEntries(inherited), TURBO_TELEMETRY_DISABLED: "1", TURBO_NO_UPDATE_NOTIFIER: "1" };

/** Standard output is left to npm, whose `pack` prints the tarball's name there. */
function pnpm(command) {
  execSync(`${PNPM} ${command}`, { cwd: ROOT, env, stdio: ["ignore", 2, 2] });
}

// pnpm runs it too, after each install of the workspace, where no build is wanted.
if (!basename(process.env.npm_execpath ?? "").startsWith("pnpm")) {
  pnpm('install --frozen-lockfile --filter "{packages/weakform}..." --filter "{.}"');
  pnpm("exec turbo run build //#declarations --filter ./packages/weakform");
  await import("./assemble.js");
}
