// Writes the reference of every public name as Markdown, with one page for each topic.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Application, Comment, DeclarationReflection, ReflectionKind, TSConfigReader } from "typedoc";
import { PACKAGES, publicEntries } from "../../packaging/scripts/workspace.js";
import { ROOT } from "./pages.js";
import { TOPICS } from "./topics.js";

/** Each public entry point with its source. Most readers import from `weakform`, so that comes first. */
const ENTRIES = PACKAGES.flatMap(publicEntries)
  .map(({ specifier, types }) => ({ specifier, source: types.replace(/dist.(\w+)\.d\.ts$/, "src/$1.ts") }))
  .sort((first, second) => first.specifier.startsWith("@") - second.specifier.startsWith("@"));

const OPTIONS = {
  name: "Weakform",
  entryPoints: ENTRIES.map(({ source }) => source),
  tsconfig: join(ROOT, "tsconfig.json"),
  compilerOptions: { incremental: false, tsBuildInfoFile: null },
  sortEntryPoints: false,
  skipErrorChecking: true,
  excludeInternal: true,
  excludeProtected: true,
  excludeExternals: true,
  disableSources: true,
  readme: "none",
  logLevel: "Warn",
  groupOrder: ["Functions", "Variables", "Classes", "Interfaces", "*"],
  plugin: [import.meta.resolve("typedoc-plugin-markdown")],
  router: "module",
  entryFileName: "index",
  hidePageHeader: true,
  hideBreadcrumbs: true,
  useCodeBlocks: true,
  // Names that differ only in case would get the same anchor from their headings, so links use anchors of their own.
  useHTMLAnchors: true,
  anchorPrefix: "to-",
  sanitizeComments: true,
  parametersFormat: "table",
  propertiesFormat: "table",
  typeDeclarationFormat: "table",
  tableColumnSettings: { hideInherited: true, hideModifiers: true, hideOverrides: true, hideValues: true },
};

/** For each declaration, the entry points that export it. TypeDoc puts it under the first, and refers to it elsewhere. */
function specifiersIn(modules) {
  const specifiers = new Map();
  for (const [index, module] of modules.entries()) {
    for (const child of module.children ?? []) {
      const declaration = child.isReference() ? child.getTargetReflectionDeep() : child;
      specifiers.set(declaration, [...(specifiers.get(declaration) ?? []), ENTRIES[index].specifier]);
    }
  }
  return specifiers;
}

function noteImports(declaration, specifiers) {
  const owner = declaration.signatures?.[0] ?? declaration;
  const text = specifiers.map((specifier) => `\`${specifier}\``).join(" or ");
  owner.comment ??= new Comment();
  owner.comment.summary.push({ kind: "text", text: "\n\nImport it from " }, { kind: "code", text });
  owner.comment.summary.push({ kind: "text", text: "." });
}

function topicOf(project, declaration) {
  const { packageName, packagePath } = project.getSymbolIdFromReflection(declaration);
  const path = `${packageName.replace("@weakform/", "")}/${packagePath}`;
  const topic = TOPICS.find(({ sources }) => sources.test(path));
  if (!topic) throw new Error(`${declaration.name}, from ${path}, belongs to no topic. Add one to topics.js.`);
  return topic;
}

/** Puts a module for each topic in the place of those of the entry points. */
function regroup({ project }) {
  const entries = [...project.children];
  const modules = new Map(
    TOPICS.map((topic) => [topic, new DeclarationReflection(topic.file, ReflectionKind.Module, project)]),
  );
  for (const module of modules.values()) {
    project.addChild(module);
    project.registerReflection(module, undefined, undefined);
  }
  for (const [declaration, specifiers] of specifiersIn(entries)) {
    noteImports(declaration, specifiers);
    declaration.parent.removeChild(declaration);
    declaration.parent = modules.get(topicOf(project, declaration));
    declaration.parent.addChild(declaration);
  }
  for (const entry of entries) project.removeReflection(entry);
}

/** Writes the pages into a folder. */
export async function writeApiPages(folder) {
  const typedoc = await Application.bootstrapWithPlugins({ ...OPTIONS, out: folder }, [new TSConfigReader()]);
  typedoc.converter.on("resolveBegin", regroup);
  const project = await typedoc.convert();
  let router;
  typedoc.renderer.on("endRender", () => {
    router = typedoc.renderer.router;
  });
  if (project) await typedoc.generateOutputs(project);
  if (!project || typedoc.logger.hasErrors()) throw new Error("The API reference has the errors above.");

  const index = ["# API reference", "These pages list every public function, class and type, from their doc comments."];
  for (const { name, file, guide } of TOPICS) {
    const path = join(folder, `${file}.md`);
    const head = `# ${name}\n\nThe [manual](../reference/${guide}.md) explains this topic in words.`;
    const text = readFileSync(path, "utf8").replace(/^# .*/, head);
    writeFileSync(path, `---\noutline: [2, 3]\npageClass: api\n---\n${text}`);

    const functions = project.getChildByName([file]).getChildrenByKind(ReflectionKind.Function);
    const links = functions.map((each) => `[\`${each.name}\`](${file}.md#${router.getAnchor(each)})`);
    index.push(`## [${name}](${file}.md)`, links.join(", "));
  }
  writeFileSync(join(folder, "index.md"), index.join("\n\n"));
}
