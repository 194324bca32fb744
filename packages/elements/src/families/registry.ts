import { InputError } from "@weakform/runtime";
import { checkChoice, checkOptions, suggestion } from "@weakform/runtime/internal";
import { referenceCell } from "../cells/reference-cell.js";
import type { CellType } from "../cells/topology.js";
import type { FiniteElement } from "../element/finite-element.js";
import { checkDegree } from "../element/limits.js";
import { argyrisFamily } from "./argyris.js";
import { bellFamily } from "./bell.js";
import { bernsteinFamily } from "./bernstein.js";
import { brezziDouglasFortinMariniFamily } from "./brezzi-douglas-fortin-marini.js";
import { brezziDouglasMariniFamily } from "./brezzi-douglas-marini.js";
import { bubbleFamily } from "./bubble.js";
import { crouzeixRaviartFamily } from "./crouzeix-raviart.js";
import { discontinuousFamily } from "./discontinuous.js";
import type { Family, FamilyName, VariantName } from "./family.js";
import { hermiteFamily } from "./hermite.js";
import { hsiehCloughTocherFamily } from "./hsieh-clough-tocher.js";
import { lagrangeFamily } from "./lagrange.js";
import { miniFamily } from "./mini.js";
import { morleyFamily } from "./morley.js";
import { nedelecFirstKindFamily } from "./nedelec-first-kind.js";
import { nedelecSecondKindFamily } from "./nedelec-second-kind.js";
import { quadratureFamily } from "./quadrature-points.js";
import { raviartThomasFamily } from "./raviart-thomas.js";
import { realFamily } from "./real.js";
import { serendipityFamily } from "./serendipity.js";

/** Which of a family's bases to take. */
export interface ElementOptions {
  /** For Lagrange and DG: "lobatto" (well-spaced nodes, the default) or "equispaced". DG also has "orthonormal". For Hermite: "nodal" (the default) or "bernstein", which can be clamped. */
  readonly variant?: VariantName;
}

const families: readonly Family[] = [
  lagrangeFamily,
  discontinuousFamily,
  bernsteinFamily,
  serendipityFamily,
  bubbleFamily,
  crouzeixRaviartFamily,
  miniFamily,
  raviartThomasFamily,
  brezziDouglasMariniFamily,
  brezziDouglasFortinMariniFamily,
  nedelecFirstKindFamily,
  nedelecSecondKindFamily,
  hermiteFamily,
  morleyFamily,
  argyrisFamily,
  bellFamily,
  hsiehCloughTocherFamily,
  realFamily,
  quadratureFamily,
];

const elements = new Map<string, FiniteElement>();

/** A name without its case, accents, spaces and punctuation. */
function simplified(name: string): string {
  return name
    .normalize("NFD")
    .toLowerCase()
    .replace(/[^a-z0-9]/g, "");
}

function findFamily(name: string): Family {
  const wanted = simplified(String(name));
  const namesOf = (family: Family): string[] => [family.name, ...family.aliases];
  const found = families.find((family) => namesOf(family).some((known) => simplified(known) === wanted));
  if (found) return found;
  const [, stem, digits] = /^([a-z]+)(\d+)$/.exec(wanted) ?? [];
  const stemFamily = families.find((family) => namesOf(family).some((known) => simplified(known) === stem));
  const advice = stemFamily
    ? ` Did you mean "${stemFamily.name}" with degree ${digits}?`
    : suggestion(String(name), families.flatMap(namesOf));
  throw new InputError(
    `There is no element family "${name}".${advice} The families are ${families.map((family) => family.name).join(", ")}.`,
  );
}

/**
 * The element of a family, named in any letter case or by a usual alias. The degree may be left out where the name
 * implies one, as for Morley or MINI. Each element is made once.
 *
 * @example
 * ```ts
 * import { finiteElement } from "weakform";
 *
 * const element = finiteElement("Lagrange", "triangle", 1);
 * console.log(element.tabulate(Float64Array.of(0.25, 0.25))[0].toFixed(2)); // → 0.50
 * ```
 */
export function finiteElement(
  family: FamilyName,
  cellType: CellType,
  degree?: number,
  options: ElementOptions = {},
): FiniteElement {
  checkOptions("finiteElement", options, ["variant"]);
  const found = findFamily(family);
  const { name, cells, lowestDegree, highestDegree, variants } = found;
  const cell = referenceCell(cellType);
  if (cells && !cells.includes(cellType)) {
    throw new InputError(`The ${name} element is defined on these cells: ${cells.join(", ")}; but got a ${cellType}.`);
  }
  const lowest = typeof lowestDegree === "number" ? lowestDegree : lowestDegree(cell);
  const highest = typeof highestDegree === "function" ? highestDegree(cell) : highestDegree;
  if (degree === undefined && !found.degreeIsOptional) {
    throw new InputError(`The ${name} element needs a degree, ${lowest} or more.`);
  }
  const chosen = degree ?? lowest;
  const advice = chosen < lowest && found.lowDegreeAdvice ? ` ${found.lowDegreeAdvice}` : "";
  checkDegree(`the ${name} element`, chosen, lowest, highest, advice);
  const variant = options.variant ?? variants?.[0];
  if (variant !== undefined) {
    if (!variants) throw new InputError(`The ${name} element has no variants, but got "${variant}".`);
    checkChoice(`The variant of the ${name} element`, variant, variants);
  }

  const key = `${name}(${cellType}, ${chosen}${variant ? `, ${variant}` : ""})`;
  let element = elements.get(key);
  if (!element) {
    element = { ...found.build(cell, chosen, variant), family: name, degree: chosen, variant, key };
    elements.set(key, element);
  }
  return element;
}

/** The continuous Lagrange element: short for `finiteElement("Lagrange", …)`. */
export function lagrange(cellType: CellType, degree: number, options?: ElementOptions): FiniteElement {
  return finiteElement("Lagrange", cellType, degree, options);
}
