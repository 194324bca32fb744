import type { FunctionSpace } from "@weakform/assembly";
import { dot } from "@weakform/linalg/internal";
import { range } from "@weakform/runtime/internal";
import { isDisplacement, isScalarElement } from "../spaces/modes.js";
import { elementOf, leavesOf } from "../spaces/parts.js";
import type { Jet, Probe } from "./coefficients.js";

/** The terms that lead in a field's own equation. A "multiplier" has none. */
export type LeadingOperator =
  "multiplier" | "mass" | "diffusion" | "elasticity" | "curl-curl" | "div-div" | "convection" | "other";

/** What a field's own equation is like. */
export interface FieldDescription {
  readonly operator: LeadingOperator;
  /** Whether a mass term of the other sign makes waves, as in Helmholtz's equation. */
  readonly isIndefinite: boolean;
  /** Convection beside diffusion, across the spacing of the nodes, in the cells where it is strong. */
  readonly peclet: number;
  /** The same across the whole mesh. */
  readonly reynolds: number;
  /** The mass term beside diffusion, across the whole mesh. */
  readonly inertia: number;
  /** λ / μ, in the cells where it is large. */
  readonly incompressibility: number;
  /** Whether it has terms in the derivatives of both the test and the trial function. */
  readonly isStiff?: boolean;
}

/** What a system's equations are like. Fields go by their places among the space's leaves. */
export interface OperatorDescription {
  readonly fields: readonly FieldDescription[];
  /** Whether two fields are coupled by p div v and q div u. */
  isDivergenceCoupled(vector: number, multiplier: number): boolean;
  /** The terms by which two fields act on each other, if they do so as the real and imaginary parts of one complex field. */
  complexCoupling(first: number, second: number): "mass" | "diffusion" | undefined;
}

/** Gives a coefficient of a pair of fields in each cell, or nothing if there is no such term. */
export type CoefficientReader = (test: number, trial: number, probes: readonly Probe[]) => Float64Array | undefined;

/** A coefficient below this share of the leading one is what round-off leaves of terms that cancel. */
const CANCELLED = 1e-9;
/** A mass term leads if it is this many times the diffusion across the spacing of the nodes. */
const MASS_LEADS = 10;
/** A ratio counts if it is reached in this share of the cells. */
const NOTABLE_SHARE = 0.05;

const unitValue = (component: number): Jet => [[component, -1, 1]];
const unitSlope = (component: number, direction: number): Jet => [[component, direction, 1]];

/** The mean of a form's values on some functions, each tested with itself. */
function meanOver(jets: readonly Jet[]): Probe[] {
  return jets.map((jet) => [jet, jet, 1 / (jets.length * jet.length)]);
}

/** Describes the operator whose coefficients a reader gives, in cells of these volumes. They may be a sample. */
export function describeOperator(
  space: FunctionSpace,
  read: CoefficientReader,
  volumes: Float64Array,
  cellCount = space.mesh.cellCount,
): OperatorDescription {
  const leaves = leavesOf(space).map((part) => part.space);
  const fields = leaves.map((leaf, field) =>
    describeField(leaf, (probes) => read(field, field, probes), volumes, cellCount),
  );
  return {
    fields,
    isDivergenceCoupled: (vector, multiplier) => divergenceCoupling(space, read, vector, multiplier) !== undefined,
    complexCoupling(first, second) {
      const [a, b] = [first, second].map((field) => space.leaves[field]);
      const { operator } = fields[first];
      if (a.dofMap !== b.dofMap || a.copies !== b.copies || operator !== fields[second].operator) return undefined;
      const components = range(leaves[first].components.length);
      const isSkew = (jets: readonly Jet[]): boolean => {
        const [there, back] = [read(first, second, meanOver(jets)), read(second, first, meanOver(jets))];
        return there !== undefined && back !== undefined && there.every((factor, cell) => factor * back[cell] <= 0);
      };
      if (operator === "mass" && isScalarElement(leaves[first]) && isSkew(components.map((k) => unitSlope(k, 0))))
        return "diffusion";
      return isSkew(components.map(unitValue)) ? "mass" : undefined;
    },
  };
}

/** By cell, the product of the factors of p div v and q div u, if the fields are coupled so. */
function divergenceCoupling(
  space: FunctionSpace,
  read: CoefficientReader,
  vector: number,
  multiplier: number,
): Float64Array | undefined {
  const [leaves, axes] = [leavesOf(space).map((part) => part.space), range(space.mesh.geometricDimension)];
  if (leaves[vector].shape.join() !== `${axes.length}` || leaves[multiplier].shape.length > 0) return undefined;
  // Either term may have been integrated by parts.
  const probes = axes.flatMap((a): Probe[] => [
    [unitSlope(a, a), unitValue(0), 1 / axes.length],
    [unitValue(a), unitSlope(0, a), -1 / axes.length],
  ]);
  const gradient = read(vector, multiplier, probes);
  if (!gradient) return undefined;
  const mirrored = probes.map(([test, trial, factor]): Probe => [trial, test, factor]);
  return read(multiplier, vector, mirrored)?.map((factor, cell) => Math.abs(factor * gradient[cell]));
}

/** By cell, the weight of the mass matrix that is like a pressure's Schur complement: one over the viscosity, or λ + 2μ. */
export function complementWeights(
  space: FunctionSpace,
  read: CoefficientReader,
  vector: number,
  multiplier: number,
): Float64Array {
  const stretches = range(space.mesh.geometricDimension).map((axis) => unitSlope(axis, axis));
  const stiffness = read(vector, vector, meanOver(stretches));
  const coupling = divergenceCoupling(space, read, vector, multiplier) ?? new Float64Array(space.mesh.cellCount);
  return coupling.map((factor, cell) => (stiffness?.[cell] ? factor / Math.abs(stiffness[cell]) : 0));
}

function describeField(
  leaf: FunctionSpace,
  read: (probes: readonly Probe[]) => Float64Array | undefined,
  volumes: Float64Array,
  cellCount: number,
): FieldDescription {
  const { dimension, geometricDimension } = leaf.mesh;
  const { sobolev, transform, family, degree, global } = elementOf(leaf);
  const [components, axes] = [range(leaf.components.length), range(geometricDimension)];
  const plain = { isIndefinite: false, peclet: 0, reynolds: 0, inertia: 0, incompressibility: 0 };
  if (global) return { ...plain, operator: "multiplier" };
  const mass = read(meanOver(components.map(unitValue)));
  const isVector = isDisplacement(leaf) || !isScalarElement(leaf);
  const planes = axes.flatMap((a) => axes.filter((b) => b > a).map((b) => [a, b]));
  const [shear, spin] = [1, -1].map((sign) =>
    isVector
      ? read(
          meanOver(
            planes.map(
              ([a, b]): Jet => [
                [a, b, 1],
                [b, a, sign],
              ],
            ),
          ),
        )
      : undefined,
  );
  const slopes = isVector
    ? axes.map((a) => unitSlope(a, a))
    : components.flatMap((k) => axes.map((a) => unitSlope(k, a)));
  const stiffness = read(meanOver(slopes));
  const velocity = axes.flatMap((a) => {
    const probes = components.flatMap((k): Probe[] => [
      [unitValue(k), unitSlope(k, a), 1 / components.length],
      [unitSlope(k, a), unitValue(k), -1 / components.length],
    ]);
    return [read(probes) ?? []].filter((part) => part.length > 0);
  });
  const leading = sobolev === "Hcurl" ? spin : stiffness;
  if (!leading) return { ...plain, operator: velocity.length > 0 ? "convection" : mass ? "mass" : "multiplier" };

  const spacing = (cell: number): number => volumes[cell] ** (1 / dimension) / Math.max(1, degree);
  const sizeOf = (values: Float64Array | undefined): number => (values ? Math.abs(dot(values, volumes)) : 0);
  const notable = (ratio: (cell: number) => number): number => upperQuantile(volumes.length, ratio);
  const squaredWaveNumber = (cell: number): number => (mass ? -mass[cell] / leading[cell] : 0);
  // By Weyl's law, about so many eigenvalues have passed zero.
  const cellsForEach = cellCount / volumes.length;
  const waves =
    cellsForEach *
    volumes.reduce(
      (sum, volume, cell) => sum + volume * (Math.max(0, squaredWaveNumber(cell)) ** 0.5 / Math.PI) ** dimension,
      0,
    );
  const convection = (cell: number): number =>
    Math.hypot(...velocity.map((part) => part[cell])) / Math.abs(leading[cell]);
  const peclet = notable((cell) => convection(cell) * spacing(cell));
  const extent = (cellsForEach * volumes.reduce((sum, volume) => sum + volume, 0)) ** (1 / dimension);

  const operatorOf = (): LeadingOperator => {
    if (-notable((cell) => squaredWaveNumber(cell) * spacing(cell) ** 2) > MASS_LEADS && peclet < 1) return "mass";
    if (sobolev === "Hcurl") return "curl-curl";
    if (sobolev === "Hdiv") return sizeOf(shear) > CANCELLED * sizeOf(stiffness) ? "other" : "div-div";
    // Morley's element, like the smooth ones, serves equations of fourth order.
    if (!isScalarElement(leaf) || (transform && family !== "Hermite")) return "other";
    const isIsotropic = Math.abs(sizeOf(spin) - sizeOf(stiffness)) <= CANCELLED * sizeOf(stiffness);
    return isVector && !isIsotropic ? "elasticity" : "diffusion";
  };
  return {
    operator: operatorOf(),
    isIndefinite: waves > 2 || (sobolev === "Hcurl" && waves > 0),
    peclet,
    reynolds: notable(convection) * extent,
    inertia: notable((cell) => -squaredWaveNumber(cell) * extent ** 2),
    incompressibility: shear && stiffness ? notable((cell) => (2 * stiffness[cell]) / shear[cell] - 2) : 0,
    isStiff: true,
  };
}

/** The value that a notable share of the cells reach. Cells for which it is undefined are passed over. */
function upperQuantile(cellCount: number, valueIn: (cell: number) => number): number {
  const sample = new Float64Array(cellCount).map((_, cell) => valueIn(cell));
  const sorted = sample.filter((value) => !Number.isNaN(value)).sort();
  return sorted[Math.floor((1 - NOTABLE_SHARE) * sorted.length)] ?? 0;
}

/** For a matrix that comes without its form: what its diagonal and its elements suggest. */
export function guessOperator(space: FunctionSpace, diagonal: Float64Array): OperatorDescription {
  const leaves = leavesOf(space);
  const operatorOf = ({ space: leaf, offset }: (typeof leaves)[number]): LeadingOperator => {
    const { sobolev, transform, family, global } = elementOf(leaf);
    if (global || diagonal.subarray(offset, offset + leaf.dofCount).includes(0)) return "multiplier";
    if (sobolev === "Hcurl") return "curl-curl";
    if (sobolev === "Hdiv") return leaves.length > 1 ? "mass" : "div-div";
    if (!isScalarElement(leaf) || (transform && family !== "Hermite")) return "other";
    return isDisplacement(leaf) ? "elasticity" : "diffusion";
  };
  const plain = { isIndefinite: false, peclet: 0, reynolds: 0, inertia: 0, incompressibility: 0 };
  const fields = leaves.map((leaf) => ({ ...plain, operator: operatorOf(leaf) }));
  const isSaddle = (vector: number, multiplier: number): boolean =>
    fields.length === 2 && fields[vector].operator !== "multiplier" && fields[multiplier].operator === "multiplier";
  return {
    fields,
    isDivergenceCoupled: isSaddle,
    complexCoupling: () => undefined,
  };
}
