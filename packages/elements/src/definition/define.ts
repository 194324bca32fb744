import { DenseLU, DenseMatrix } from "@weakform/linalg";
import { InputError, SolveError } from "@weakform/runtime";
import { checkChoice, checkOptions, range } from "@weakform/runtime/internal";
import { checkFunctionals } from "../element/checks.js";
import { applyFunctionals, componentOf, largest, rememberTables, snapToIntegers } from "../element/dual-matrix.js";
import type { FiniteElement, Functional, Pullback, SobolevSpace } from "../element/finite-element.js";
import { arrangeByEntity } from "../element/layout.js";
import type { PolynomialSpace } from "../element/space.js";
import { checkTabulation } from "../polynomials/tabulation.js";
import { nodalTransform, physicalFunctionals } from "../transforms/nodal-transform.js";
import { highestOrder } from "../transforms/turn.js";
import { checkConformity } from "./conformity.js";

/** What makes an element, after Ciarlet: a space, and functionals that determine each of its functions. */
export interface ElementDefinition {
  /** The name by which messages call the element. */
  readonly family: string;
  /** The polynomials that the element can represent. */
  readonly space: PolynomialSpace;
  /** The dofs. They are numbered by entity, and on one entity in this order. */
  readonly functionals: readonly Functional[];
  /** Functionals that vanish on the element's functions, and so cut `space` down. */
  readonly constraints?: readonly Functional[];
  /** The continuity that sharing the dofs gives. */
  readonly sobolev: SobolevSpace;
  /** By default "contravariant" for Hdiv, "covariant" for Hcurl and otherwise "identity". */
  readonly pullback?: Pullback;
  /** The degree by which the element is named; by default that of the space. */
  readonly degree?: number;
}

const pullbacks: Record<SobolevSpace, Pullback> = {
  L2: "identity",
  H1: "identity",
  H2: "identity",
  Hdiv: "contravariant",
  Hcurl: "covariant",
};

let definedCount = 0;

/** A key that no other element has. */
export function freshKey(family: string): string {
  return `${family}#${++definedCount}`;
}

/**
 * Derives an element's basis from its definition. Refuses functionals that do not determine a function of the space,
 * that neighbouring cells could not share, or that give less continuity than `sobolev` says.
 */
export function defineElement(definition: ElementDefinition): FiniteElement {
  const element = buildElement(definition);
  checkConformity(element);
  return element;
}

/** `defineElement` without its checks of continuity, which the tests run on the built-in families instead. */
export function buildElement(definition: ElementDefinition): FiniteElement {
  checkDefinition(definition);
  const { family, space, sobolev, constraints = [], pullback = pullbacks[sobolev], degree = space.degree } = definition;
  const { cell, valueSize, expansion } = space;
  const { functionals, entityDofs } = arrangeByEntity(cell, valueSize, definition.functionals);
  const dofCount = functionals.length;
  const extended = [...functionals, ...constraints];
  const isTransformed = highestOrder(extended) > 0;
  // Constraints on derivatives do not survive the pull-back, so their dual functions are needed too.
  const basisCount = isTransformed ? extended.length : dofCount;
  const basis = dualBasis(family, space, extended);
  const coefficients = new DenseMatrix(
    basisCount * valueSize,
    expansion.size,
    basis.values.subarray(0, basisCount * basis.columnCount),
  ).transpose();

  function tabulate(points: Float64Array, derivative: readonly number[] = []): Float64Array {
    checkTabulation(cell, points, derivative);
    // Exact zeros and ones keep tables sparse, and the Jacobians of straight cells free of the cell's position.
    return snapToIntegers(expansion.tabulate(points, derivative).multiply(coefficients).values, 1e-14);
  }

  const element: FiniteElement = {
    family,
    key: freshKey(family),
    cell,
    degree,
    polynomialDegree: space.degree,
    dofCount,
    basisCount,
    valueSize,
    pullback,
    sobolev,
    entityDofs,
    functionals,
    tabulate,
    ...(expansion.quadrature && { quadrature: expansion.quadrature }),
  };
  if (!isTransformed) return element;
  return {
    ...element,
    transform: nodalTransform(element, extended),
    physicalFunctionals: (geometry) => physicalFunctionals(element, geometry),
  };
}

function checkDefinition(definition: ElementDefinition): void {
  const known = ["family", "space", "functionals", "constraints", "sobolev", "pullback", "degree"];
  checkOptions("defineElement", definition, known);
  const { family, space, functionals, sobolev, constraints = [], pullback = pullbacks[sobolev] } = definition;
  if (typeof family !== "string" || !space?.expansion || !Array.isArray(functionals) || functionals.length === 0) {
    throw new InputError(
      "defineElement needs a family name, a space (from polynomials or span) and a list of functionals.",
    );
  }
  checkChoice(`The Sobolev space of the ${family} element`, sobolev, Object.keys(pullbacks));
  const allowed = sobolev === "L2" ? ["identity", "contravariant", "covariant"] : [pullbacks[sobolev]];
  checkChoice(`The pull-back of the ${sobolev} element ${family}`, pullback, allowed);
  if (pullback === "identity" ? space.valueSize !== 1 : space.valueSize !== space.cell.dimension) {
    const expected = pullback === "identity" ? "scalar space (a vector field is made of copies of it)" : "vector space";
    throw new InputError(`The ${family} element has the ${pullback} pull-back, so it needs a ${expected}.`);
  }
  checkFunctionals(family, space.cell, space.valueSize, [...functionals, ...constraints]);
  const { type } = space.cell;
  const canDifferentiate = pullback === "identity" && ["interval", "triangle", "tetrahedron"].includes(type);
  if (!canDifferentiate && highestOrder([...functionals, ...constraints]) > 0) {
    throw new InputError(
      "Functionals may take derivatives only of scalars on an interval, triangle or tetrahedron, but the " +
        `${family} element has the ${pullback} pull-back on a ${type}.`,
    );
  }
  if (functionals.length + constraints.length !== space.coefficients.rowCount) {
    const extra = constraints.length > 0 ? ` and ${constraints.length} constraints` : "";
    throw new InputError(
      `The ${family} element has a space of dimension ${space.coefficients.rowCount}, but ${functionals.length} ` +
        `functionals${extra}. The two must be equal.`,
    );
  }
}

/** The coefficients, in the expansion, of the functions of the space that are dual to the functionals. */
function dualBasis(family: string, space: PolynomialSpace, functionals: Functional[]): DenseMatrix {
  const { expansion, valueSize, coefficients } = space;
  const tabulate = rememberTables(expansion.tabulate);
  const onExpansion = new DenseMatrix(coefficients.columnCount, functionals.length);
  for (const component of range(valueSize)) {
    const block = applyFunctionals(componentOf(functionals, component, valueSize), expansion.size, tabulate);
    onExpansion.values.set(block.transpose().values, component * block.values.length);
  }
  const vandermonde = coefficients.multiply(onExpansion);
  const inverse = inverseIfSound(vandermonde, functionals);
  if (!inverse) {
    throw new InputError(
      `The functionals of the ${family} element do not determine a function of its space: they all vanish on one ` +
        "that is not zero. Look for repeated or dependent functionals.",
    );
  }
  return coefficients.transpose().multiply(inverse.transpose()).transpose();
}

/**
 * The inverse of a matrix with a column for each functional, unless one of unit size would have a huge dual function.
 * This way round, the round-off of the inverse does least harm to the reproduction of polynomials.
 */
function inverseIfSound(vandermonde: DenseMatrix, functionals: Functional[]): DenseMatrix | undefined {
  try {
    const inverse = new DenseLU(vandermonde).inverse();
    const byFunctional = vandermonde.transpose();
    const isSound = functionals.every(({ terms }, k) => {
      const size = Math.max(largest(byFunctional.row(k)), ...terms.map(({ weights }) => largest(weights)));
      return size * largest(inverse.row(k)) < 1e11;
    });
    return isSound ? inverse : undefined;
  } catch (error) {
    if (error instanceof SolveError) return undefined;
    throw error;
  }
}
