import { type CellType, type FiniteElement, finiteElement } from "@weakform/elements";
import { InputError } from "@weakform/runtime";

/** An element as a checkpoint holds it: its name, and enough of its basis to tell it from any other. */
export interface StoredElement {
  readonly family: string;
  readonly cell: CellType;
  readonly degree: number;
  readonly variant?: string;
  /** Whether it is a user's own, which the reader must be given. */
  readonly isCustom: boolean;
  readonly pullback: string;
  readonly points: Float64Array;
  /** By [point][basis function][component]. */
  readonly basis: Float64Array;
}

const SAMPLE_COUNT = 3;
/** Far above the rounding in a basis of high degree, and far below the difference of two bases. */
const BASIS_TOLERANCE = 1e-7;

/** Points inside every cell of a dimension, on none of its symmetries. */
function samplePoints(dimension: number): Float64Array {
  return new Float64Array(SAMPLE_COUNT * dimension).map((_, k) => (Math.sqrt(2 + (k + 1) * Math.PI) % 1) / dimension);
}

function builtIn({
  family,
  cell,
  degree,
  variant,
}: Pick<StoredElement, "family" | "cell" | "degree" | "variant">): FiniteElement {
  return finiteElement(family, cell, degree, { variant });
}

function isBuiltIn(element: FiniteElement): boolean {
  try {
    return builtIn({ ...element, cell: element.cell.type }).key === element.key;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** An element as plain data. */
export function storeElement(element: FiniteElement): StoredElement {
  const { family, cell, degree, variant, pullback } = element;
  const points = samplePoints(cell.dimension);
  return {
    family,
    cell: cell.type,
    degree,
    variant,
    isCustom: !isBuiltIn(element),
    pullback,
    points,
    basis: element.tabulate(points),
  };
}

function hasBasis(element: FiniteElement, { pullback, points, basis }: StoredElement): boolean {
  const values = element.tabulate(points);
  const largest = basis.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const isClose = values.every((value, k) => Math.abs(value - basis[k]) <= BASIS_TOLERANCE * largest);
  return isClose && values.length === basis.length && element.pullback === pullback;
}

/** The element that was stored: one of ours, or one of those that the user supplies. */
export function openElement(stored: StoredElement, supplied: readonly FiniteElement[]): FiniteElement {
  const { family, cell, degree, isCustom } = stored;
  const candidates = isCustom
    ? supplied.filter((own) => own.family === family && own.cell.type === cell)
    : [builtIn(stored)];
  const found = candidates.find((element) => hasBasis(element, stored));
  if (found) return found;
  const name = `${family} element of degree ${degree} on a ${cell}`;
  if (candidates.length === 0)
    throw new InputError(`It uses a ${name}, which is not built in. Supply it by the option "elements".`);
  throw new InputError(
    `Its ${name} has another basis than the one ${isCustom ? "that was supplied" : "of this release"}.`,
  );
}
