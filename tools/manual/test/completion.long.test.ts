import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "../scripts/pages.js";

/** Calls with an empty string, and some of what an editor must offer inside it. */
const CALLS = [
  ['functionSpace(unitSquare(1), "", 1)', ["Lagrange", "DG", "N1curl", "Quadrature"]],
  ['functionSpace(unitSquare(1), "")', ["Argyris", "Real"]],
  ['functionSpace(unitSquare(1), "DG", 1, { variant: "" })', ["equispaced", "orthonormal"]],
  ['finiteElement("", "triangle", 1)', ["RT", "BDM"]],
  ['finiteElement("RT", "", 1)', ["triangle", "hexahedron"]],
  ['unitSquare(1, { cell: "" })', ["quadrilateral"]],
  ['quadrature("triangle", 2, { scheme: "" })', ["gauss", "vertex"]],
  ['dx({ scheme: "" })', ["gauss", "lobatto", "vertex"]],
] as const;

/** Any string is still accepted, as in the first release. */
const OPEN_CALLS = `declare const word: string;
functionSpace(unitSquare(1), word, 1, { variant: word });
finiteElement(word, "triangle", 1, { variant: word });
dx({ scheme: word });`;

const IMPORTS = 'import { dx, finiteElement, functionSpace, quadrature, unitSquare } from "weakform";';
const [typed, open] = [join(ROOT, "typed.ts"), join(ROOT, "open.ts")];
const files = { [typed]: [IMPORTS, ...CALLS.map(([call]) => call)].join(";\n"), [open]: IMPORTS + OPEN_CALLS };

const { options } = ts.getParsedCommandLineOfConfigFile(join(ROOT, "tsconfig.json"), {}, ts.sys);
const editor = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => ({ ...options, noUnusedLocals: false }),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getScriptFileNames: () => Object.keys(files),
  getScriptVersion: () => "1",
  getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(files[file] ?? ts.sys.readFile(file) ?? ""),
});

test.each(CALLS)("an editor completes %s", (call, expected) => {
  const cursor = files[typed].indexOf(call) + call.indexOf('""') + 1;
  const offered = editor.getCompletionsAtPosition(typed, cursor, {})?.entries.map(({ name }) => name);
  expect(offered).toEqual(expect.arrayContaining([...expected]));
});

test("a name may be any string", () => {
  expect(editor.getSemanticDiagnostics(open).map(({ messageText }) => messageText)).toEqual([]);
});
