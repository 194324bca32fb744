import { boundaryMesh, meshQuality, refine, submesh } from "@weakform/mesh";
import { triangulate } from "@weakform/mesh/polygon";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { euler, measure, range } from "./helpers.js";

const square = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const length = (mesh, name) => measure(boundaryMesh(mesh, name));
const channel = (unit) => ({
  boundary: [
    { from: [0, 0], name: "walls" },
    { from: [2.2 * unit, 0], name: "outlet" },
    { from: [2.2 * unit, 0.41 * unit], name: "walls" },
    { from: [0, 0.41 * unit], name: "inlet" },
  ],
  holes: [{ center: [0.2 * unit, 0.2 * unit], radius: 0.05 * unit, name: "cylinder", size: 0.01 * unit }],
});

describe("triangulate", () => {
  it("meshes a channel around a cylinder, with named and curved sides", () => {
    const mesh = triangulate(channel(1), { size: 0.1, degree: 4 });
    // Quartic edges that turn by θ miss a circle's area by a share of order θ⁶.
    expect(measure(mesh)).toBeCloseTo(2.2 * 0.41 - Math.PI * 0.05 ** 2, 10);
    expect(length(mesh, "cylinder")).toBeCloseTo(0.1 * Math.PI, 8);
    expect(length(mesh, "walls")).toBeCloseTo(4.4, 13);
    expect(mesh.select("cylinder", 1)).toHaveLength(32);
    expect(mesh.select(([x]) => x === 2.2, 1)).toEqual(mesh.select("outlet", 1));
    expect(euler(mesh)).toBe(0);
  });

  it("makes the same mesh in any units", () => {
    const [first, ...others] = [1, 1e-6, 3.7e4].map((unit) => triangulate(channel(unit), { size: 0.07 * unit }));
    for (const mesh of others) expect(mesh.blocks[0].vertices).toEqual(first.blocks[0].vertices);
  });

  it("reads arcs by a center or a third point, and refines towards them", () => {
    const boundary = [[-1, -2], { from: [1, -2], center: [1, 0] }, [1, 2], { from: [-1, 2], through: [-3, 0] }];
    const hole = [
      [-1, 0.5],
      { from: [1, 0.5], center: [1, 0], clockwise: true },
      [1, -0.5],
      { from: [-1, -0.5], through: [-1.5, 0] },
    ];
    const mesh = triangulate({ boundary, holes: [{ sides: hole, name: "inner" }] }, { size: 0.6, degree: 2 });
    const errors = [mesh, refine(mesh)].map((level) => Math.abs(measure(level) - 6 - 3.75 * Math.PI));
    expect(errors[0] / errors[1]).toBeGreaterThan(15);
    expect(length(mesh, "inner")).toBeCloseTo(4 + Math.PI, 3);
  });

  it("follows a size function", () => {
    const mesh = triangulate({ boundary: square }, { size: ([x]) => 0.02 + 0.1 * x });
    const equilaterals = (10 * (1 / 0.02 - 1 / 0.12)) / (Math.sqrt(3) / 4);
    expect(Math.abs(mesh.cellCount / equilaterals - 1)).toBeLessThan(0.2);
  });

  it("cuts outlines that cross and merges sides that they share", () => {
    const holes = [{ center: [0, 0], radius: 0.25 }];
    const regions = {
      upper: {
        sides: [
          [0, 0.5],
          [1, 0.5],
          [1, 2],
          [0, 2],
        ],
        name: "rim",
      },
      core: { center: [0.5, 0.5], radius: 0.2, name: "skin" },
    };
    const mesh = triangulate({ boundary: [...square, [0, 0]], holes, regions }, { degree: 4 });
    expect(measure(mesh)).toBeCloseTo(1 - Math.PI / 64, 7);
    expect(measure(submesh(submesh(mesh, "upper"), "core"))).toBeCloseTo(0.02 * Math.PI, 7);
    expect(length(mesh, "rim")).toBeCloseTo(2, 13);
    expect(length(mesh, "skin")).toBeCloseTo(0.4 * Math.PI, 6);
  });

  it.each([30, 5, 0.5, 1e-3])("ends at a corner of %d degrees", (degrees) => {
    const rise = 0.7 * Math.tan((degrees * Math.PI) / 180);
    const mesh = triangulate({
      boundary: [
        [0, 0],
        [1, 0],
        [1, 1],
        [0.7, 1],
        [0.7, rise],
      ],
    });
    expect(measure(mesh)).toBeCloseTo(0.3 + 0.35 * rise, 12);
    expect(mesh.cellCount).toBeLessThan(1000);
    expect(meshQuality(mesh).smallestAngle).toBeGreaterThan(0.5 * degrees);
  });

  it("finds its way through a thin ring and between circles that touch", () => {
    const ring = triangulate(
      { boundary: { center: [0, 0], radius: 1 }, holes: [{ center: [0.006, 0.005], radius: 0.99 }] },
      { degree: 3 },
    );
    expect(measure(ring)).toBeCloseTo(Math.PI * (1 - 0.99 ** 2), 7);
    const crescent = triangulate({
      boundary: { center: [0, 0], radius: 1 },
      holes: [{ center: [0.18, 0.24], radius: 0.7 }],
    });
    expect(measure(crescent)).toBeCloseTo(0.51 * Math.PI, 1);
  });

  it("curves the cusps at a tangent to degree 2", () => {
    const domain = { boundary: square, holes: [{ center: [0.5, 0.3], radius: 0.3 }] };
    expect(measure(triangulate(domain, { degree: 2 }))).toBeCloseTo(1 - 0.09 * Math.PI, 4);
    expect(() => triangulate(domain, { degree: 3 })).toThrow("use degree 1 or 2");
    const nested = {
      boundary: square,
      holes: [{ center: [0.1, 0.5], radius: 0.1 }],
      regions: { a: { center: [0, 0.5], radius: 0.2 } },
    };
    expect(measure(submesh(triangulate(nested, { size: 0.2, degree: 2 }), "a"))).toBeCloseTo(0.01 * Math.PI, 4);
  });

  it("keeps the area and the smallest angle among random holes and regions", () => {
    const share = fc.integer({ min: 0, max: 1000 }).map((k) => k / 1000);
    fc.assert(
      fc.property(fc.array(share, { minLength: 16, maxLength: 16 }), (random) => {
        const boundary = range(7).map((k) => [Math.cos, Math.sin].map((wave) => (1 + 0.3 * random[k]) * wave(0.9 * k)));
        const area = boundary.reduce(
          (sum, [x, y], k) => sum + (x * boundary[(k + 1) % 7][1] - y * boundary[(k + 1) % 7][0]) / 2,
          0,
        );
        const holes = [-1, 1].map((side, k) => ({
          center: [0.3 * side, 0.2 * random[7 + k]],
          radius: 0.002 + 0.297 * random[9 + k],
        }));
        const options = { size: 0.15 + random[11], minAngle: 30 };
        expect(meshQuality(triangulate({ boundary, holes }, options)).smallestAngle).toBeGreaterThan(30 - 1e-6);
        const regions = { any: { center: [random[12], random[13]], radius: 0.8 + random[14] } };
        const curved = triangulate({ boundary, holes, regions }, { ...options, degree: 3 });
        expect(measure(curved)).toBeCloseTo(area - Math.PI * (holes[0].radius ** 2 + holes[1].radius ** 2), 4);
      }),
      { numRuns: 10 },
    );
  });

  it.each([
    [
      {
        boundary: [
          [0, 0],
          [1, 1],
          [1, 0],
          [0, 1],
        ],
      },
      {},
      "meets itself at (0.5, 0.5)",
    ],
    [
      {
        boundary: [
          [0, 0],
          [1, 0],
          [2, 0],
        ],
      },
      {},
      "runs back along itself",
    ],
    [{ boundary: square, holes: [{ center: [5, 5], radius: 1 }] }, {}, "All of hole 0 lies outside the domain"],
    [{ boundary: square, holes: [square] }, {}, "Nothing is left to mesh"],
    [{ boundary: [{ from: [0, 0], center: [0.2, 0] }, [1, 0]] }, {}, "equally far from its center"],
    [{ boundary: square, hole: [] }, {}, 'Did you mean "holes"'],
    [square, {}, "{ boundary: corners }"],
    [{ boundary: square }, { size: 1e-5 }, "Ask for a larger size"],
    [{ boundary: square }, { size: ([x]) => x }, "The size must be a number of at least"],
    [{ boundary: square }, { minAngle: 40 }, "from 0 to 32 degrees"],
  ])("refuses bad input %#", (domain, options, message) => {
    expect(() => triangulate(domain, options)).toThrow(message);
  });
});
