import { assembleMatrix, dirichlet, functionSpace, ScalarAssembler } from "@weakform/assembly";
import { form, testFunction, trialFunction } from "@weakform/forms";
import { factorise } from "@weakform/linalg";
import { unitSquare } from "@weakform/mesh";
import { afterEach, expect, test, vi } from "vitest";

afterEach(() => vi.unstubAllGlobals());

test("hundreds of small objects take far fewer memories than the 125 that a browser has", () => {
  let memories = 0;
  class Memory extends WebAssembly.Memory {
    constructor(descriptor) {
      super(descriptor);
      memories++;
    }
  }
  vi.stubGlobal("WebAssembly", Object.create(WebAssembly, { Memory: { value: Memory } }));
  const space = functionSpace(unitSquare(4), "Lagrange", 1);
  const scope = { u: trialFunction(space), v: testFunction(space) };
  const [mass, area] = [form("u*v*dx", scope), form("1*dx", { space })];
  const kept = Array.from({ length: 130 }, (_, k) => {
    const matrix = assembleMatrix(mass);
    matrix.values.set(matrix.values.map((value) => (k + 1) * value));
    return {
      factors: factorise(matrix),
      matrix,
      condition: dirichlet(space, "left", k),
      report: new ScalarAssembler(area),
    };
  });
  expect(memories).toBeLessThan(20);

  const load = assembleMatrix(mass).multiply(new Float64Array(space.dofCount).fill(1));
  for (const [k, { factors, report }] of kept.entries()) {
    expect(factors.solve(load)[3]).toBeCloseTo(1 / (k + 1), 12);
    expect(report.assemble()).toBeCloseTo(1, 12);
  }
});
