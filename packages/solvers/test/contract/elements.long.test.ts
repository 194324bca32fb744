import { errorNorm, functionSpace, interpolate, norm } from "@weakform/assembly";
import { expression, subtract } from "@weakform/forms";
import { refine } from "@weakform/mesh";
import { project } from "@weakform/solvers";
import { describe, expect, test } from "vitest";
import { expectContinuous, integral, randomField, rateOf, roughBox, shearedBox } from "./support.js";
import { ELEMENTS, spaceOf } from "./table.js";

const SLOPES = [
  [0.7, -0.4, 0.5],
  [0.3, 0.8, -0.6],
  [-0.5, 0.2, 0.9],
];

/** A function of one slanted coordinate for each component, as text and as JavaScript. */
function ridges({ shape, mesh }, text, fn) {
  const slopes = SLOPES.slice(0, shape[0] ?? 1).map((slope) => slope.slice(0, mesh.dimension));
  const texts = slopes.map((slope) => text(`dot([${slope}], x)`));
  const values = (x) => slopes.map((slope) => fn(slope.reduce((sum, entry, axis) => sum + entry * x[axis], 0)));
  return shape.length > 0 ? [`[${texts}]`, values] : [texts[0], (x) => values(x)[0]];
}

/** The coarsest mesh that shows a rate. Elements with many unknowns at vertices need more interior ones. */
function coarseDivisions({ mesh, degree, leaves }) {
  const hasDerivatives = leaves[0].dofMap.elements[0].transform !== undefined;
  if (mesh.dimension < 3) return hasDerivatives ? degree + 2 : 4;
  if (hasDerivatives) return degree;
  return degree > 1 ? 1 : 2;
}

describe.for(ELEMENTS)(
  "$family $degree on a $cell",
  ({ family, cell, degree, continuous, completeDegree, needsAffine }) => {
    const divisions = cell === "interval" ? 4 : 2;
    const rough = roughBox(cell, divisions);
    const mesh = needsAffine ? shearedBox(cell, divisions) : rough;

    test("interpolation reproduces polynomials, from text and from a callback", () => {
      const V = spaceOf(mesh, family, degree);
      const [text, callback] = ridges(
        V,
        (s) => `(0.6 + ${s})**${completeDegree}`,
        (s) => (0.6 + s) ** completeDegree,
      );
      const u = interpolate(V, text);
      expect(errorNorm(u, text, { degree: 2 * degree })).toBeLessThan(1e-12);
      const differences = interpolate(V, callback).values.map((value, dof) => Math.abs(value - u.values[dof]));
      expect(Math.max(...differences)).toBeLessThan(1e-10);
    });

    test.for(continuous)("a random field has a continuous %s", (kind) => {
      expectContinuous(spaceOf(rough, family, degree), [kind]);
    });

    test(`projection converges with order ${completeDegree + 1}`, () => {
      const coarse = (needsAffine ? shearedBox : roughBox)(cell, coarseDivisions(spaceOf(mesh, family, degree)));
      const errors = [coarse, refine(coarse)].map((level) => {
        const V = spaceOf(level, family, degree);
        // Steep enough for the error to stay clear of round-off.
        const [text] = ridges(V, (s) => `exp(${mesh.dimension === 3 || degree < 6 ? 1.5 : 6}*${s})`);
        return errorNorm(project(V, text), text, { degree: 2 * degree + 2 });
      });
      expect(rateOf(errors)).toBeGreaterThan(completeDegree + 1 - 0.4);
    });
  },
);

test.for(["interval", "triangle", "quadrilateral", "tetrahedron", "hexahedron"])(
  "bubbles vanish on the facets of a %s, and a Real is one constant",
  (cell) => {
    const mesh = roughBox(cell, 2);
    const bubble = randomField(functionSpace(mesh, "Bubble"));
    expect(integral("bubble**2*ds + avg(bubble**2)*dS", { bubble })).toBeLessThan(1e-24 * norm(bubble) ** 2);
    const { values } = project(functionSpace(mesh, "Real"), "x[0]");
    expect([...values]).toEqual([expect.closeTo(0.5, 12)]);
  },
);

const COMPLEXES = [
  {
    cell: "triangle",
    spaces: [
      ["Lagrange", 2],
      ["N1curl", 2],
      ["DG", 1],
    ],
  },
  {
    cell: "triangle",
    spaces: [
      ["Lagrange", 3],
      ["N2curl", 2],
      ["DG", 1],
    ],
  },
  {
    cell: "triangle",
    spaces: [
      ["Lagrange", 2],
      ["BDM", 1],
      ["DG", 0],
    ],
  },
  {
    cell: "triangle",
    spaces: [
      ["P2 + bubble", 2],
      ["BDFM", 2],
      ["DG", 1],
    ],
  },
  {
    cell: "triangle",
    spaces: [
      ["Lagrange", 1],
      ["own RT", 1],
      ["DG", 0],
    ],
  },
  {
    cell: "quadrilateral",
    spaces: [
      ["Lagrange", 3],
      ["RT", 3],
      ["DG", 2],
    ],
  },
  {
    cell: "quadrilateral",
    spaces: [
      ["Lagrange", 2],
      ["N1curl", 2],
      ["DG", 1],
    ],
  },
  {
    cell: "tetrahedron",
    spaces: [
      ["Lagrange", 2],
      ["N1curl", 2],
      ["RT", 2],
      ["DG", 1],
    ],
  },
  {
    cell: "tetrahedron",
    spaces: [
      ["Lagrange", 3],
      ["N2curl", 2],
      ["BDM", 1],
      ["DG", 0],
    ],
  },
  {
    cell: "hexahedron",
    spaces: [
      ["Lagrange", 2],
      ["N1curl", 2],
      ["RT", 2],
      ["DG", 1],
    ],
  },
];

describe.for(COMPLEXES.map(({ cell, spaces }) => [spaces.map((space) => space.join(" ")).join(" → "), cell, spaces]))(
  "%s on a %s",
  ([, cell, families]) => {
    const mesh = roughBox(cell, 2);
    const spaces = families.map(([family, degree]) => spaceOf(mesh, family, degree));
    const isRotated = mesh.dimension === 2 && !families[1][0].endsWith("curl");
    const operators = mesh.dimension === 3 ? ["grad", "curl", "div"] : isRotated ? ["curl", "div"] : ["grad", "curl"];
    const d = (step, u) => expression(`${operators[step]}(u)`, { u });
    const smooth = (V) => expression(ridges(V, (s) => `(0.6 + ${s})**4`)[0], { mesh });

    test("the derivative of a field lies in the next space", () => {
      for (let step = 0; step < operators.length - 1; step++) {
        const derivative = d(step, randomField(spaces[step]));
        expect(errorNorm(interpolate(spaces[step + 1], derivative), derivative, { degree: 4 })).toBeLessThan(1e-11);
      }
    });

    test("interpolation commutes with the derivative", () => {
      const last = operators.length - 1;
      if (mesh.dimension === 3) {
        const u = smooth(spaces[1]);
        const curl = interpolate(spaces[2], d(1, u));
        expect(errorNorm(curl, d(1, interpolate(spaces[1], u)), { degree: 4 })).toBeLessThan(1e-11);
      }
      // The last step ends in the L² projection.
      const u = smooth(spaces[last]);
      const defect = d(last, subtract(u, interpolate(spaces[last], u)));
      expect(norm(project(spaces[last + 1], defect, { degree: 10 })) / norm(defect)).toBeLessThan(1e-10);
    });
  },
);
