import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import Ajv from "ajv";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { parseProblem } from "../src/index.js";
import { formatJsonSchema } from "../src/json-schema/json-schema.js";
import { MEANINGS, SUGGESTIONS } from "../src/json-schema/meanings.js";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const schema = JSON.parse(formatJsonSchema());
const validate = new Ajv({ strictTuples: false, allowUnionTypes: true }).compile(schema);
const textOf = (file) => readFileSync(join(root, file), "utf8");

function faultsOf(text) {
  return validate(parse(text)) ? [] : validate.errors.map(({ instancePath }) => instancePath);
}

/** Every key that a schema names, at any depth. */
function keysOf(node, path = "") {
  if (typeof node !== "object" || node === null) return [];
  const own = Object.entries<object>(node.properties ?? {}).flatMap(([key, value]) => [
    { ...value, path: path + key },
    ...keysOf(value, `${path}${key}.`),
  ]);
  const parts = Object.entries(node).filter(([keyword]) => keyword !== "properties");
  return [...own, ...parts.flatMap(([, part]) => keysOf(part, path))];
}

const files = globSync(["examples/**/*.yaml", "packages/problem/test/fixtures/**/*.yaml"], { cwd: root });

test.each(files)("the schema accepts %s", (file) => {
  expect(faultsOf(textOf(file))).toEqual([]);
});

test("the schema accepts the problems of the manual", () => {
  const blocks = [...textOf("docs/reference/problem-files.md").matchAll(/^```yaml\n(.*?)^```/gms)];
  expect(blocks.length).toBeGreaterThan(3);
  expect(blocks.flatMap(([, text]) => faultsOf(text))).toEqual([]);
});

const MESH = "mesh: {unitSquare: 1}\n";
const FIELDS = "fields: {θ: {family: Lagrange, degree: 1, test: v}}\n";
const EQUATION = "equation: θ*v*dx\n";
const PROBLEM = MESH + FIELDS + EQUATION;

test.each([
  [MESH + FIELDS, ""],
  [`${PROBLEM}dirichelt: []`, ""],
  [`${PROBLEM}dirichlet: [{field: θ, region: left}]`, "/dirichlet/0"],
  [`${PROBLEM}solver: {lineSearch: 3}`, "/solver/lineSearch"],
  [`${PROBLEM}let: {2k: 1}`, "/let"],
  [`mesh: {interval: [0, 1, 2], divisions: 2}\n${FIELDS}${EQUATION}`, "/mesh/interval"],
])("the schema and the reader refuse the same slip: %#", async (text, place) => {
  expect(faultsOf(PROBLEM)).toEqual([]);
  expect(faultsOf(text)).toContain(place);
  await expect(parseProblem(text)).rejects.toThrow();
});

test("every key has a meaning, and every meaning a key", () => {
  const keys = keysOf(schema);
  expect(keys.filter(({ description }) => !description).map(({ path }) => path)).toEqual([]);
  const used = new Set(keys.map(({ description }) => description));
  const meanings = Object.values(MEANINGS).flatMap(Object.values);
  expect(meanings.filter((meaning) => !used.has(meaning))).toEqual([]);
  expect(keys.filter(({ examples }) => examples).map(({ path }) => path)).toEqual(
    expect.arrayContaining(Object.keys(SUGGESTIONS)),
  );
});
