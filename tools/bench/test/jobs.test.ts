import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { judge } from "../src/jobs/answers.js";
import { JOBS, MESHES } from "../src/jobs/catalogue.js";
import { file } from "../src/workspace.js";

const FOLDER = file("tools/bench/jobs");

test("every problem file is a job with a known mesh, and names no solver", () => {
  const problems = readdirSync(FOLDER).filter((name) => name.endsWith(".yaml"));
  expect(problems.sort()).toEqual(
    Object.keys(JOBS)
      .map((name) => `${name}.yaml`)
      .sort(),
  );
  for (const name of problems) {
    const text = readFileSync(`${FOLDER}/${name}`, "utf8");
    expect(existsSync(`${FOLDER}/${MESHES[/^mesh: (\S+)/m.exec(text)?.[1] ?? ""]?.script}`)).toBe(true);
    expect(text).not.toMatch(/^solver:/m);
  }
});

test("an answer is wrong if it is missing, far from the expected one, or not that of the peer", () => {
  const answers = (work: number, unknowns = 9) => ({ unknowns, report: { work } });
  const isRight = (...given: [ReturnType<typeof answers>, ReturnType<typeof answers> | undefined, boolean]) =>
    judge(JOBS.rubber, ...given).isRight;
  expect(isRight(answers(251.3), answers(251.3001), true)).toBe(true);
  expect(isRight(answers(200), answers(200), false)).toBe(true);
  expect(isRight(answers(200), answers(200), true)).toBe(false);
  expect(isRight(answers(251.3), answers(251.31), true)).toBe(false);
  expect(isRight(answers(251.3), answers(251.3, 8), true)).toBe(false);
  expect(judge(JOBS.modes, { unknowns: 9, eigenvalues: [6040] }, undefined, true).isRight).toBe(false);
});
