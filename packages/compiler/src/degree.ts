import { estimateDegree, postOrder, type Scalar, type Terminal } from "@weakform/forms";
import type { CellKind, Setting } from "./api.js";

/** The degree of a Jacobian's entries; in each direction on cells that are not simplices. */
function jacobianDegree({ cell, geometry, isAffine }: CellKind): number {
  if (isAffine) return 0;
  return geometry.polynomialDegree - (cell.isSimplex ? 1 : 0);
}

function determinantDegree(kind: CellKind): number {
  const { cell, isAffine } = kind;
  return cell.dimension * jacobianDegree(kind) - (isAffine || cell.isSimplex ? 0 : 1);
}

function terminalDegree({ source, component, derivatives, side }: Terminal, setting: Setting): number {
  const index = side === "-" ? 1 : 0;
  const kind = setting.cells[index];
  switch (source.role) {
    case "argument":
    case "coefficient": {
      const { leaves, components } = setting.layoutOf(source.space, index);
      const { polynomialDegree, pullback } = leaves[components[component].leaf].element;
      const lost = kind.cell.isSimplex && kind.isAffine ? derivatives.length : 0;
      return Math.max(0, polynomialDegree - lost) + (pullback === "identity" ? 0 : jacobianDegree(kind));
    }
    case "geometry":
      if (source.quantity === "x") return kind.geometry.polynomialDegree;
      if (source.quantity === "jacobianDeterminant") return determinantDegree(kind);
      return /^jacobian|Normal$/.test(source.quantity) ? jacobianDegree(kind) : 0;
    default:
      return 0;
  }
}

/** The highest degree among the elements of an integrand's test and trial functions. */
function argumentDegree(integrand: Scalar, setting: Setting): number {
  let highest = 0;
  for (const node of postOrder([integrand])) {
    if (node.kind !== "terminal" || node.source.role !== "argument") continue;
    const { leaves, components } = setting.layoutOf(node.source.space, node.side === "-" ? 1 : 0);
    highest = Math.max(highest, leaves[components[node.component].leaf].element.degree);
  }
  return highest;
}

/**
 * The degree of the rule for an integrand: exact for polynomials on cells with straight sides. Other data are resolved
 * as well as the test function is: by UFL's rules alone, a load like exp(x) would cap the order of convergence at 4.
 */
export function quadratureDegree(integrand: Scalar, setting: Setting): number {
  const least = 2 * argumentDegree(integrand, setting);
  const ofIntegrand = estimateDegree(integrand, (terminal) => terminalDegree(terminal, setting), least);
  return ofIntegrand + Math.max(...setting.cells.map(determinantDegree));
}

/** The degree that would be exact if the cells were affine, and all but the arguments were constant in each. */
export function reducedDegree(integrands: readonly Scalar[], setting: Setting): number {
  const affine = { ...setting, cells: setting.cells.map((kind) => ({ ...kind, isAffine: true })) };
  const degreeOf = (terminal: Terminal): number =>
    terminal.source.role === "argument" ? terminalDegree(terminal, affine) : 0;
  return integrands.reduce((highest, integrand) => Math.max(highest, estimateDegree(integrand, degreeOf)), 0);
}
