import type { Expression, Scalar } from "@weakform/forms";
import { terminalsOf } from "@weakform/forms/internal";
import type { Mesh, RegionSelector } from "@weakform/mesh";
import { Overlay, type OverlayOptions, type OverlayPoints } from "@weakform/mesh/internal";
import { InputError, warn } from "@weakform/runtime";
import { together } from "../paging/together.js";
import { MultiMeshValue } from "../points/multi-mesh-value.js";
import { polynomialDegreeOf } from "../points/variation.js";
import type { FunctionSpace } from "../spaces/function-space.js";
import type { TimeOptions } from "../time-options.js";

/** How to integrate over a mesh what lies on others. */
export interface AcrossOptions extends TimeOptions, Pick<OverlayOptions, "outside"> {
  readonly region?: RegionSelector;
}

/** Where an overlay samples, it is refined until the integrals change by less than this share. */
const TOLERANCE = 1e-3;
/** The overlay is not refined again if that would take more points than this. */
const MOST_POINTS = 4e6;
/** No estimate raises a rule's degree further than this above what a smooth function would get. */
const MOST_EXTRA_DEGREES = 16;

/** The degree of a rule for scalars that hold a value: exact for mere fields, and otherwise at least `smooth`. */
export function degreeAcross(scalars: readonly Scalar[], value: Expression, smooth: number): number {
  const estimate = polynomialDegreeOf(scalars);
  if (value.components.every(({ kind }) => kind === "terminal")) return estimate;
  return Math.min(Math.max(estimate, smooth), smooth + MOST_EXTRA_DEGREES);
}

/** The meshes on which some scalars hold macro elements. Quadrature fields, which no rule but their own fits, draw a warning. */
export function splitMeshesOf(scalars: readonly Scalar[]): Mesh[] {
  const dofMaps = terminalsOf(scalars).flatMap(({ source, component }) => {
    if (source.role !== "coefficient") return [];
    const { leaves, components } = source.space as FunctionSpace;
    return leaves[components[component].leaf].dofMap;
  });
  const ownRuled = dofMaps.filter(({ elements }) => elements[0].quadrature);
  const macro = ownRuled.filter(({ elements }) => elements[0].family !== "Quadrature");
  if (macro.length < ownRuled.length) {
    warn(
      "A Quadrature field is integrated over another mesh, where its own rule cannot be used and only its nearest values " +
        "are sampled. Project it into a DG space on its own mesh first.",
    );
  }
  return macro.map(({ mesh }) => mesh);
}

/** The cells of a region, or nothing for the whole mesh. */
export function cellsOf(mesh: Mesh, region: RegionSelector | undefined): Int32Array | undefined {
  if (region === undefined) return undefined;
  const cells = mesh.select(region, mesh.dimension);
  if (mesh.ranks.some(cells.length > 0)) return cells;
  throw new InputError("The region to integrate over has no cells. A predicate must hold at all vertices of a cell.");
}

/** Some integrals, to which `add` adds the terms of some points. Changes below `negligible` count as none. */
export function settledIntegrals(
  overlay: Overlay,
  { count, negligible = 0 }: { count: number; negligible?: number },
  add: (points: OverlayPoints, integrals: Float64Array) => void,
): Float64Array {
  const atLevel = (level: number): Float64Array => {
    const integrals = new Float64Array(count);
    overlay.run(level, (points) => add(points, integrals));
    return integrals;
  };
  let integrals = atLevel(0);
  for (let level = 1; overlay.isSampled; level++) {
    const former = integrals;
    integrals = atLevel(level);
    const change = lengthOf(integrals.map((value, k) => value - former[k]));
    const size = lengthOf(integrals);
    if (change <= TOLERANCE * size + negligible) break;
    if (4 * overlay.pointCount <= MOST_POINTS) continue;
    warn(
      `An integral over two meshes is good to only about ${Number(((100 * change) / size).toPrecision(1))}%, as ` +
        "their cells are neither affine nor nested. Make the finer mesh by refine to have it exact.",
    );
    break;
  }
  return integrals;
}

function lengthOf(vector: Float64Array): number {
  return vector.reduce((length, entry) => Math.hypot(length, entry), 0);
}

/** The integral over a mesh of a scalar that holds fields of others. */
export function integralAcross(
  integrand: Scalar,
  mesh: Mesh,
  { degree, region, outside, time, negligible }: AcrossOptions & { degree: number; negligible: number },
): number {
  const { distribution, dimension } = mesh;
  const chosen = cellsOf(mesh, region);
  const cells = distribution?.owned(dimension, chosen ?? distribution.cellOwners.map((_, cell) => cell)) ?? chosen;
  const value = new MultiMeshValue([integrand], mesh);
  const [own] = together(mesh, () => {
    const overlay = new Overlay(mesh, value.meshes, {
      degree,
      cells,
      outside,
      splitMeshes: splitMeshesOf([integrand]),
    });
    return settledIntegrals(overlay, { count: 1, negligible }, ({ weights, locationsIn }, integrals) => {
      const values = value.at(locationsIn, time);
      let sum = 0;
      for (let point = 0; point < weights.length; point++) sum += weights[point] * values[point];
      integrals[0] += sum;
    });
  });
  return mesh.ranks.sum([own])[0];
}
