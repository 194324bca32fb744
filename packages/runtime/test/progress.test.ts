import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { asPart, Course, onProgress, type Progress, reportProgress } from "../src/progress.js";
import { during, Stopwatch } from "../src/timings.js";

afterEach(() => vi.restoreAllMocks());

function heard(work: () => void): Progress[] {
  const all: Progress[] = [];
  const stop = onProgress((progress) => all.push(progress));
  work();
  stop();
  return all;
}

type Work = number | { share: number; fails: boolean; parts: Work[] };

const { work: anyWork } = fc.letrec<{ work: Work }>((tie) => ({
  work: fc.oneof(
    { maxDepth: 4 },
    fc.double(),
    fc.double({ min: 0, max: 1 }),
    fc.record({
      share: fc.double({ min: -1, max: 2 }),
      fails: fc.boolean(),
      parts: fc.array(tie("work"), { maxLength: 4 }),
    }),
  ),
}));

function perform(work: Work): void {
  if (typeof work === "number") {
    reportProgress({ task: "Solving", fraction: work });
    return;
  }
  try {
    asPart(work.share, () => {
      work.parts.forEach(perform);
      if (work.fails) throw new Error("given up");
    });
  } catch {
    // The work around it goes on in another way.
  }
}

test("however tasks nest, restart and fail, the fraction rises to 1", () => {
  fc.assert(
    fc.property(fc.array(anyWork), (parts) => {
      const fractions = heard(() => asPart(1, () => [0, ...parts].forEach(perform))).map(({ fraction }) => fraction);
      expect(fractions).toEqual(fractions.toSorted((a = 0, b = 0) => a - b));
      expect(fractions[0]).toBeLessThan(0.5);
      expect(fractions.at(-1)).toBe(1);
    }),
    { seed: 1 },
  );
});

test("a task outside a solve tells its own fraction, and a solve that told nothing stays silent", () => {
  const progress = { task: "Factorising", fraction: 0.5 };
  expect(heard(() => reportProgress(progress))).toEqual([progress]);
  expect(heard(() => asPart(1, () => 0))).toEqual([]);
});

test("the time left follows the recent pace", () => {
  let now = 0;
  const course = new Course(() => now);
  const told = heard(() => {
    for (let step = 1; step < 100; step++) {
      now += step <= 40 ? 10 : 1000;
      course.tell({ task: "Stepping in time", fraction: step / 100 });
    }
  });
  expect(told[19].secondsLeft).toBeCloseTo(0.8, 9);
  expect(told[69].secondsLeft).toBeCloseTo(30, 9);
});

test("each second goes to one phase, in each running stopwatch", () => {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now);
  const wait = (seconds: number): void => {
    now += 1000 * seconds;
  };
  const [outer, inner] = [new Stopwatch(), new Stopwatch()];
  outer.time("solving", () => {
    wait(1);
    during("assembly", () => wait(2));
    during("setUp", () => {
      inner.time("solving", () => during("assembly", () => wait(4)));
      during("checks", () => wait(8));
    });
  });
  wait(16);
  const report = outer.stamp({ steps: 3 });
  expect(report.timings).toEqual({ mesh: 0, assembly: 2, setUp: 4, solving: 1, checks: 8, output: 0 });
  expect(inner.stamp({}).timings).toMatchObject({ assembly: 4, setUp: 0, solving: 0 });
  expect(JSON.stringify(report)).toBe('{"steps":3}');
  expect(outer.stamp({}).timings.checks).toBe(0);
});
