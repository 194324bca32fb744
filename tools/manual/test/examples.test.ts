import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { captured, programsIn, ROOT, textOf } from "../scripts/pages.js";
import { checkProgram, enterWorkplace } from "./support.js";

/** Each `@example` in a source file, with the name of what it documents. */
function examplesIn(file) {
  const comments = textOf(file).matchAll(/@example\n(.*?)\*\/\s+(?:export |async |function |class )*(\w+)/gs);
  return [...comments].map(([, text, name]) => ({ name, programs: programsIn(text.replace(/^ *\* ?/gm, "")) }));
}

const examples = globSync("packages/*/src/**/*.ts", { cwd: ROOT }).flatMap(examplesIn);

test.each(examples)("the example of $name prints what it says, with no warning", async ({ name, programs }) => {
  expect(programs).toEqual([expect.stringContaining(`${name}(`)]);
  enterWorkplace();
  await checkProgram(programs[0], name);
});

test("every function that the README's program imports has an example", () => {
  const imported = captured(textOf("README.md"), /^import \{ (.*) \}/gm).flatMap((list) => list.split(", "));
  expect(examples.map(({ name }) => name)).toEqual(expect.arrayContaining(imported));
});
