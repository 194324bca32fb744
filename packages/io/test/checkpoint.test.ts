import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { evaluate, field, functionSpace, interpolate } from "@weakform/assembly";
import { defineElement, onEntities, pointValues, polynomials } from "@weakform/elements";
import { formatCheckpoint, parseCheckpoint } from "@weakform/io";
import { readCheckpoint, writeCheckpoint } from "@weakform/io/node";
import { bisect, curveMesh, extrude, icosahedralSphere, refine, unitSquare } from "@weakform/mesh";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { pack, unpack } from "../src/checkpoint/container.js";
import { exact, sampleCheckpoint, samples } from "./checkpoint-sample.js";
import { sampleMesh, sampleNames } from "./samples.js";

const fixture = (name) => new Uint8Array(readFileSync(new URL(`fixtures/checkpoints/${name}-1.wfc`, import.meta.url)));
const again = (contents, options) => parseCheckpoint(formatCheckpoint(contents), options);
const plain = (mesh) => ({
  coordinates: mesh.coordinates,
  blocks: mesh.blocks,
  senses: mesh.senses,
  orientations: mesh.cellOrientations(),
  isPeriodic: mesh.isPeriodic,
  regions: mesh.regions.map((region) => ({ ...region })),
});

function expectSample(name, { mesh, fields, stepper, data }) {
  const points = ["0.13 0.71 0.4", "0.82 0.33 0.9", "0.55 0.08 0.2"].map((text) =>
    text.split(" ").map(Number).slice(0, mesh.dimension),
  );
  const check = (u, value, label) => {
    const found = evaluate(u, points);
    for (const [k, expected] of points.flatMap(value).entries()) expect(found[k], label).toBeCloseTo(expected, 10);
  };
  for (const [index, [family, , value]] of samples[name].fields.entries())
    check(fields[`${family} ${index}`], exact[value], family);
  check(fields.mixed, (x) => [7, exact.scalar(x)], "mixed");
  const { space } = fields.mixed.sub("u");
  check(field(space, { values: stepper.history.vectors[0] }), (x) => 2 * exact.scalar(x), "history");
  expect(stepper).toMatchObject({ scheme: "BDF(2)", time: 0.3, clock: { origin: 0, count: 3 } });
  expect(data).toEqual({ note: "é", limits: [-Infinity, Number.NaN, -0], flags: Uint8Array.of(1, 0, 1) });
}

describe("version 1", () => {
  test.each(Object.keys(samples))("opens with the right functions on %s", (name) =>
    expectSample(name, parseCheckpoint(fixture(name))),
  );

  test("opens with them when the unknowns are numbered in another order", () => {
    const stored = unpack(fixture("tetrahedra"));
    stored.mesh.blocks[0].traversal.reverse();
    const reordered = parseCheckpoint(pack(stored));
    expect(reordered.fields.mixed.values).not.toEqual(parseCheckpoint(fixture("tetrahedra")).fields.mixed.values);
    expectSample("tetrahedra", reordered);
  });

  test("opens with keys that a later release has added anywhere", () => {
    const extended = (value) => {
      if (Array.isArray(value)) return value.map(extended);
      if (value?.constructor !== Object) return value;
      const entries = Object.entries(value).map(([key, item]) => [key, key === "data" ? item : extended(item)]);
      return { ...Object.fromEntries(entries), later: { values: Int8Array.of(1) } };
    };
    const read = parseCheckpoint(pack(extended(unpack(fixture("mixed")))));
    expectSample("mixed", read);
    expect(read.stepper).toEqual(parseCheckpoint(fixture("mixed")).stepper);
  });

  test("ends in the CRC-32 that gzip has", () => {
    const bytes = fixture("mixed");
    expect([...bytes.subarray(-4)]).toEqual([...gzipSync(bytes.subarray(0, -4)).subarray(-8, -4)]);
  });
});

describe("what is written comes back", () => {
  test("bit for bit, through a file", async () => {
    const folder = mkdtempSync(join(tmpdir(), "checkpoint-"));
    const { fields, stepper } = sampleCheckpoint("mixed");
    await writeCheckpoint(join(folder, "a.wfc"), { fields, stepper });
    const read = await readCheckpoint(join(folder, "a.wfc"));
    rmSync(folder, { recursive: true });
    expect(read.fields.mixed.values).toEqual(fields.mixed.values);
    expect(read.stepper).toEqual(stepper);
  });

  test.each(sampleNames)("a mesh: %s", (name) => {
    const mesh = sampleMesh(name);
    expect(plain(again({ mesh }).mesh)).toEqual(plain(mesh));
  });

  test("a periodic mesh, and a surface that was turned over", () => {
    for (const mesh of [
      refine(unitSquare(3, { periodic: true })),
      icosahedralSphere(0).orient((x) => x.map((value) => -value)),
    ]) {
      expect(plain(again({ mesh }).mesh)).toEqual(plain(mesh));
    }
  });

  test.each(["triangles", "tetrahedra"])("bisection of %s goes on as it would have", (name) => {
    const mesh = samples[name].mesh();
    const read = again({ mesh }).mesh;
    expect(read.bisectionLabels).toEqual(mesh.bisectionLabels);
    expect(plain(bisect(bisect(read, [1]), [2]))).toEqual(plain(bisect(bisect(mesh, [1]), [2])));
  });

  test("a mesh with true shapes refines as it would have once it is given them again, and not before", () => {
    const shapes = { distance: ([x, y]) => Math.hypot(x - 0.5, y - 0.5) - Math.SQRT1_2 };
    const mesh = curveMesh(unitSquare(1), { shapes });
    const read = again({ mesh: again({ mesh }).mesh }).mesh;
    for (const finer of [() => refine(read), () => bisect(read, [0]), () => refine(extrude(read, 1))]) {
      expect(finer).toThrow("true shapes, which its checkpoint could not hold");
    }
    expect(refine(curveMesh(read, { shapes })).coordinates).toEqual(refine(mesh).coordinates);
    expect(refine(read, 1, { snap: false }).coordinates).toEqual(refine(mesh, 1, { snap: false }).coordinates);
    expect(() => again({ mesh }, { mesh: unitSquare(1) })).toThrow("it had true shapes");
  });

  test("an element of one's own, if it is supplied", () => {
    const own = (dimension) =>
      defineElement({
        family: "Lagrange",
        space: polynomials("triangle", 1),
        functionals: onEntities("triangle", dimension, (place) => pointValues(place)),
        sobolev: "L2",
      });
    const u = interpolate(functionSpace(unitSquare(2), own(1)), exact.linear);
    expect(again({ fields: { u } }, { elements: [own(0), own(1)] }).fields.u.values).toEqual(u.values);
    expect(() => again({ fields: { u } })).toThrow('not built in. Supply it by the option "elements"');
    expect(() => again({ fields: { u } }, { elements: [own(0)] })).toThrow(
      "has another basis than the one that was supplied",
    );
  });

  test("onto a mesh that is given, if it is the same", () => {
    const u = interpolate(functionSpace(unitSquare(2), "Lagrange", 2), exact.scalar);
    const mesh = unitSquare(2);
    expect(again({ fields: { u } }, { mesh }).fields.u.space.mesh).toBe(mesh);
    expect(() => again({ fields: { u } }, { mesh: unitSquare(3) })).toThrow("another mesh: it has 8 cells, not 18");
    expect(() => again({ fields: { u } }, { mesh: unitSquare(2, { diagonal: "left" }) })).toThrow("its cells differ");
    mesh.defineRegion("corner", 1, ([x, y]) => x + y < 0.6);
    expect(again({ fields: { u } }, { mesh }).mesh).toBe(mesh);
    for (const name of ["boundary", "1"]) {
      const other = unitSquare(2);
      other.defineRegion(name, 1, "top");
      expect(() => again({ fields: { u } }, { mesh: other })).toThrow(`it has no region "${name}"`);
    }
    mesh.coordinates[0] = -0.1;
    expect(() => again({ fields: { u } }, { mesh })).toThrow("its nodes lie elsewhere");
  });
});

describe("refusals", () => {
  const bytes = fixture("mixed");

  test("any flipped bit or lost end", () => {
    const property = fc.property(fc.nat(bytes.length - 1), fc.nat(7), (place, bit) => {
      expect(() => parseCheckpoint(bytes.with(place, bytes[place] ^ (1 << bit)))).toThrow(/damaged|does not start/);
      expect(() => parseCheckpoint(bytes.subarray(0, place))).toThrow("cut short");
    });
    fc.assert(property);
  });

  test("a later version", () => {
    const later = bytes.with(8, 2);
    later.set(gzipSync(later.subarray(0, -4)).subarray(-8, -4), later.length - 4);
    expect(() => parseCheckpoint(later, { name: "a.wfc" })).toThrow('checkpoint "a.wfc". It is of version 2');
  });

  test("contents that cannot be stored", () => {
    const { mesh, fields, stepper } = sampleCheckpoint("mixed");
    expect(() => formatCheckpoint({ mesh, data: { f: [() => 1] } })).toThrow("data.f[0] is none");
    expect(() => formatCheckpoint({ fields: { w: fields.mixed }, stepper })).toThrow("must be the stepper's unknown");
    expect(() => formatCheckpoint({ mesh: unitSquare(1), fields })).toThrow("lies on another");
  });
});
