// Builds the manual's site into output/site. It takes the playground from the build, so run that first.
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { build } from "vitepress";
import { writeApiPages } from "./api.js";
import { ROOT } from "./pages.js";
import { stagePages } from "./stage.js";

const { base } = parseArgs({ options: { base: { type: "string", default: "/" } } }).values;
const site = join(ROOT, "tools/manual/site");
const staged = join(site, "staged");

rmSync(staged, { recursive: true, force: true });
stagePages(staged);
await writeApiPages(join(staged, "api"));
cpSync(join(ROOT, "apps/playground/dist"), join(staged, "public/playground"), { recursive: true });
cpSync(join(ROOT, "apps/playground/public/icon.svg"), join(staged, "public/icon.svg"));
await build(site, { base });
