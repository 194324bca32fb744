// The exact flow around a cylinder, from samples at Chebyshev points in the radius and at equal steps in the angle.
import samples from "./ring-exact.json" with { type: "json" };

const [RADII, ANGLES] = [25, 8];

/** The weights of barycentric interpolation at a radius. */
function radialWeights(radius: number): number[] {
  const gaps = Array.from({ length: RADII }, (_, i) => radius - 1.25 + 0.75 * Math.cos((Math.PI * i) / (RADII - 1)));
  if (gaps.includes(0)) return gaps.map((gap) => Number(gap === 0));
  const terms = gaps.map((gap, i) => ((i % 2 ? -1 : 1) * (i % (RADII - 1) ? 1 : 0.5)) / gap);
  const total = terms.reduce((sum, term) => sum + term);
  return terms.map((term) => term / total);
}

/** The weights at an angle, which are exact for the solution's three harmonics. */
function angularWeights(angle: number): number[] {
  return Array.from({ length: ANGLES }, (_, j) => {
    const gap = angle - Math.PI / 16 - (2 * Math.PI * j) / ANGLES;
    return (1 + 2 * (Math.cos(gap) + Math.cos(2 * gap) + Math.cos(3 * gap))) / ANGLES;
  });
}

/** Some components of the solution, as a function of the point. */
export function ringSolution(names: readonly string[]): (point: ArrayLike<number>) => number[] {
  const columns = names.map((name) => Float64Array.from(samples.rows, (row) => row[samples.columns.indexOf(name)]));
  return (point) => {
    const radial = radialWeights(Math.hypot(point[0], point[1]));
    const angular = angularWeights(Math.atan2(point[1], point[0]));
    return columns.map((values) => {
      let sum = 0;
      for (let i = 0; i < RADII; i++) {
        for (let j = 0; j < ANGLES; j++) sum += radial[i] * angular[j] * values[i * ANGLES + j];
      }
      return sum;
    });
  };
}
