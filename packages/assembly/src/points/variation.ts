import { type Expression, estimateDegree, postOrder, type Scalar, type Terminal } from "@weakform/forms";
import { sourceDomain } from "@weakform/forms/internal";
import type { CellBlock, Mesh } from "@weakform/mesh";
import type { FunctionSpace } from "../spaces/function-space.js";

/** How an expression varies over a mesh, for those who sample it. */
export interface Variation {
  /** The degree of the polynomials that represent it on a cell. It is 0 only if it is constant on every cell. */
  readonly degree: number;
  /** Whether cells agree on its value at the points that they share. */
  readonly isContinuous: boolean;
}

/** Products and functions of fields raise the degree no further than this. */
const HIGHEST_DERIVED_DEGREE = 3;

function terminalDegree({ source, component, derivatives }: Terminal, block: CellBlock, index: number): number {
  const isAffine = block.cell.isSimplex && block.degree === 1;
  if (source.role === "geometry") {
    if (source.quantity === "x") return block.degree;
    return !isAffine && /^jacobian|Normal$/.test(source.quantity) ? block.degree + 1 : 0;
  }
  if (source.role !== "coefficient") return 0;
  const { leaves, components } = source.space as FunctionSpace;
  const { polynomialDegree, pullback } = leaves[components[component].leaf].dofMap.elements[index];
  if (isAffine) return Math.max(0, polynomialDegree - derivatives.length);
  return polynomialDegree + (pullback === "identity" ? 0 : 1);
}

function isContinuous({ source, component, derivatives }: Terminal): boolean {
  if (source.role === "geometry") return source.quantity === "x" && derivatives.length === 0;
  if (source.role !== "coefficient") return true;
  return derivatives.length === 0 && (source.space as FunctionSpace).isContinuous(component);
}

/** The degree of a polynomial that stands for some scalars on a cell of each of their meshes. */
export function polynomialDegreeOf(scalars: readonly Scalar[]): number {
  const degreeOf = (terminal: Terminal): number => {
    const blocks = (sourceDomain(terminal.source) as Mesh | undefined)?.blocks ?? [];
    return Math.max(0, ...blocks.map((block, index) => terminalDegree(terminal, block, index)));
  };
  return Math.max(...scalars.map((node) => estimateDegree(node, degreeOf)));
}

/** The degree and continuity of an expression on a mesh. A field keeps its own degree. */
export function variationOf({ components }: Expression, mesh: Mesh): Variation {
  const terminals = [...postOrder(components)].filter((node) => node.kind === "terminal");
  const degrees = mesh.blocks.map((block, index) => {
    const degreeOf = (terminal: Terminal): number => terminalDegree(terminal, block, index);
    const highest = Math.max(0, ...terminals.map(degreeOf));
    if (highest === 0) return 0;
    const estimate = Math.max(highest, ...components.map((node) => estimateDegree(node, degreeOf)));
    return Math.min(estimate, Math.max(highest, HIGHEST_DERIVED_DEGREE));
  });
  return { degree: Math.max(...degrees), isContinuous: terminals.every(isContinuous) };
}
