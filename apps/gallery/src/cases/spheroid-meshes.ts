// Meshes of star-shaped bodies from one integer p, and how their quality depends on p and on the body.
import { boundaryMesh, type Mesh, meshQuality, meshSummary, plotMesh, starShaped } from "weakform";
import { type Gallery, rate } from "../api.js";

type Radius = (direction: Float64Array) => number;

const octant = (p: number, radius: Radius): Mesh => starShaped(p, radius, { octant: true });
const ellipsoid =
  (a: number): Radius =>
  ([x, y, z]) =>
    1 / Math.hypot(x / a, y / a, z);
const lobed =
  (b: number): Radius =>
  ([x, y, z]) =>
    (1 + b * Math.cos(4 * Math.atan2(y, x))) * (1 + b * Math.cos(4 * Math.atan2(Math.hypot(x, y), z)));

/** At p = 50 the paper's last digits drift from those of double precision. */
const tolerance = (p: number): number => (p < 50 ? 1e-5 : 3e-4);

/** Table 1, as p, the ratio of volumes and the worst shape. For the sphere alone, the paper omits the ratio's cube root. */
const SPHERE = [
  [10, 0.71764, 0.824084],
  [20, 0.71764, 0.81996],
  [30, 0.717641, 0.818755],
  [40, 0.71764, 0.818185],
  [50, 0.71764, 0.817809],
];

/** Tables 2 and 3, as the size ratio and the worst shape at p = 10, and the same at p = 50. */
const BODIES: [string, Radius, number[]][] = [
  ["ellipsoid, a = 0.8", ellipsoid(0.8), [0.749023, 0.779466, 0.748662, 0.773979]],
  ["ellipsoid, a = 0.6", ellipsoid(0.6), [0.573403, 0.721367, 0.572133, 0.719027]],
  ["ellipsoid, a = 0.4", ellipsoid(0.4), [0.390018, 0.659456, 0.387183, 0.659455]],
  ["ellipsoid, a = 0.2", ellipsoid(0.2), [0.201354, 0.511977, 0.194082, 0.511977]],
  ["ellipsoid, a = 0.1", ellipsoid(0.1), [0.112168, 0.300437, 0.097374, 0.29047]],
  ["lobes, b = 0.1", lobed(0.1), [0.664304, 0.58685, 0.663084, 0.113584]],
  ["lobes, b = 0.2", lobed(0.2), [0.441041, 0.298063, 0.439356, 0.052925]],
  ["lobes, b = 0.3", lobed(0.3), [0.287242, 0.185235, 0.285817, 0.032887]],
  ["lobes, b = 0.4", lobed(0.4), [0.181349, 0.128325, 0.180264, 0.022714]],
];

/** The paper's three tables, all on one octant. */
export function run({ full, compare, draw }: Gallery): void {
  const volumeErrors = SPHERE.slice(0, full ? undefined : 2).map(([p, volumes, shape]) => {
    const mesh = octant(p, () => 1);
    const { sizeRatio, worstShape } = meshQuality(mesh);
    compare(`sphere, p = ${p}, cells`, mesh.cellCount, { printed: 6 * p ** 3 });
    compare(`sphere, p = ${p}, ratio of volumes`, sizeRatio ** 3, { printed: volumes, absolute: tolerance(p) });
    compare(`sphere, p = ${p}, worst shape`, worstShape, { printed: shape, absolute: tolerance(p) });
    return Math.PI / 6 - meshSummary(mesh).measure;
  });
  compare("sphere, p = 10, volume", Math.PI / 6 - volumeErrors[0], { recomputed: 0.52226618, absolute: 1e-8 });
  compare("sphere, rate of the volume", rate(volumeErrors.slice(0, 2)), { exact: 2, absolute: 0.01 });

  for (const [name, radius, printed] of BODIES) {
    for (const [column, p] of (full ? [10, 50] : [10]).entries()) {
      const { sizeRatio, worstShape } = meshQuality(octant(p, radius));
      compare(`${name}, p = ${p}, size ratio`, sizeRatio, { printed: printed[2 * column], absolute: tolerance(p) });
      compare(`${name}, p = ${p}, worst shape`, worstShape, {
        printed: printed[2 * column + 1],
        absolute: tolerance(p),
      });
    }
  }

  const whole = starShaped(6, ellipsoid(0.6));
  compare("whole ellipsoid, p = 6, boundary triangles", boundaryMesh(whole).cellCount, { exact: 48 * 6 ** 2 });
  draw("ellipsoid.png", () => plotMesh(whole));
  draw("lobes.png", () => plotMesh(octant(10, lobed(0.2))));
}
