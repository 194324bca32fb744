// npm can install only the root of a git repository. So the root is `weakform` too, and its dist holds that package's
// build, with the builds of our other packages in a node_modules of its own, where Node, tsc and bundlers find them.
import { cpSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageNamed, ROOT, withDependencies } from "./workspace.js";

const dist = join(ROOT, "dist");
const [weakform, ...parts] = withDependencies(packageNamed("weakform"));

rmSync(dist, { recursive: true, force: true });
cpSync(join(weakform.folder, "dist"), dist, { recursive: true });
cpSync(join(weakform.folder, weakform.bin.weakform), join(dist, "weakform.js"));

for (const { folder, name, version, license, type, sideEffects, exports, imports } of parts) {
  const target = join(dist, "node_modules", name);
  for (const file of readdirSync(folder).filter((file) => /^(dist$|LICENSE)/.test(file))) {
    cpSync(join(folder, file), join(target, file), { recursive: true });
  }
  const manifest = { name, version, license, type, sideEffects, exports, imports };
  writeFileSync(join(target, "package.json"), JSON.stringify(manifest, undefined, 2));
}
