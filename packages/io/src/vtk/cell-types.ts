import type { CellType } from "@weakform/elements";
import { InputError } from "@weakform/runtime";

/** A point of a reference cell that is scaled by its degree. */
export type LatticeIndex = readonly number[];

/** The numbers from 1 to `degree` - 1. */
function inner(degree: number): number[] {
  return Array.from({ length: Math.max(0, degree - 1) }, (_, k) => k + 1);
}

/** The point that is `steps[k]` lattice steps from the first corner towards corner k + 1. */
function step(corners: readonly LatticeIndex[], degree: number, steps: readonly number[]): LatticeIndex {
  const [origin, ...tips] = corners;
  return origin.map((start, axis) =>
    tips.reduce((sum, tip, k) => sum + (steps[k] * (tip[axis] - start)) / degree, start),
  );
}

function edgeNodes(corners: readonly LatticeIndex[], degree: number, edges: string): LatticeIndex[] {
  return cornerLists(corners, edges).flatMap((ends) => inner(degree).map((i) => step(ends, degree, [i])));
}

/** The interior nodes of quadrilaterals, each named by its origin and the tips of its two axes. */
function gridNodes(corners: readonly LatticeIndex[], degree: number, faces: string): LatticeIndex[] {
  return cornerLists(corners, faces).flatMap((frame) =>
    inner(degree).flatMap((j) => inner(degree).map((i) => step(frame, degree, [i, j]))),
  );
}

/** Lists of corners, each written as the digits of their numbers. */
function cornerLists(corners: readonly LatticeIndex[], lists: string): LatticeIndex[][] {
  return lists.split(" ").map((digits) => [...digits].map((digit) => corners[Number(digit)]));
}

/** The interior nodes of a triangle or tetrahedron, which are ordered as a smaller one. */
function simplexInterior(corners: readonly LatticeIndex[], degree: number): LatticeIndex[] {
  const innerDegree = degree - corners.length;
  if (innerDegree < 0) return [];
  const axes = corners.slice(1);
  const innerCorners = corners.map((_, corner) => {
    const steps = axes.map((_, axis) => (axis + 1 === corner ? innerDegree + 1 : 1));
    return step(corners, degree, steps);
  });
  return innerDegree === 0 ? [innerCorners[0]] : simplexNodes(innerCorners, innerDegree);
}

function simplexNodes(corners: readonly LatticeIndex[], degree: number): LatticeIndex[] {
  const isTriangle = corners.length === 3;
  const edges = edgeNodes(corners, degree, isTriangle ? "01 12 20" : "01 12 20 03 13 23");
  const faces = isTriangle ? [] : cornerLists(corners, "013 231 032 021");
  return [...corners, ...edges, ...[...faces, corners].flatMap((simplex) => simplexInterior(simplex, degree))];
}

function quadrilateralNodes(corners: readonly LatticeIndex[], degree: number): LatticeIndex[] {
  return [...corners, ...edgeNodes(corners, degree, "01 12 32 03"), ...gridNodes(corners, degree, "013")];
}

/**
 * Files older than version 2.1 have the edge 37 before 26, and VTK swaps the two as it reads them.
 * We write that older version, because meshio refuses the newer.
 */
function hexahedronNodes(corners: readonly LatticeIndex[], degree: number): LatticeIndex[] {
  return [
    ...corners,
    ...edgeNodes(corners, degree, "01 12 32 03 45 56 76 47 04 15 37 26"),
    ...gridNodes(corners, degree, "034 125 014 327 013 457"),
    ...inner(degree).flatMap((k) => inner(degree).flatMap((j) => inner(degree).map((i) => [i, j, k]))),
  ];
}

function prismNodes(corners: readonly LatticeIndex[], degree: number): LatticeIndex[] {
  // VTK's linear wedge, unlike its Lagrange wedge, has a base whose normal points outwards.
  if (degree === 1) return cornerLists(corners, "021354")[0];
  const layer = (k: number): LatticeIndex[] => inner(degree).flatMap((j) => inner(degree - j).map((i) => [i, j, k]));
  return [
    ...corners,
    ...edgeNodes(corners, degree, "01 12 20 34 45 53 03 14 25"),
    ...[0, degree].flatMap(layer),
    ...gridNodes(corners, degree, "013 124 205"),
    ...inner(degree).flatMap(layer),
  ];
}

function intervalNodes(corners: readonly LatticeIndex[], degree: number): LatticeIndex[] {
  return [...corners, ...edgeNodes(corners, degree, "01")];
}

const SHAPES = {
  point: { linear: 1, lagrange: 1, corners: "", nodes: (corners: readonly LatticeIndex[]) => [...corners] },
  interval: { linear: 3, lagrange: 68, corners: "0 1", nodes: intervalNodes },
  triangle: { linear: 5, lagrange: 69, corners: "00 10 01", nodes: simplexNodes },
  quadrilateral: { linear: 9, lagrange: 70, corners: "00 10 11 01", nodes: quadrilateralNodes },
  tetrahedron: { linear: 10, lagrange: 71, corners: "000 100 010 001", nodes: simplexNodes },
  hexahedron: { linear: 12, lagrange: 72, corners: "000 100 110 010 001 101 111 011", nodes: hexahedronNodes },
  prism: { linear: 13, lagrange: 73, corners: "000 100 010 001 101 011", nodes: prismNodes },
};

/** VTK's number for a cell of a degree, and its nodes in VTK's order. */
export function vtkCell(type: CellType, degree: number): { code: number; nodes: LatticeIndex[] } {
  if (!(type in SHAPES)) throw new InputError(`VTK has no cell of the type ${type}: it stops at three dimensions.`);
  const { linear, lagrange, corners, nodes } = SHAPES[type as keyof typeof SHAPES];
  const scaled = corners.split(" ").map((digits) => [...digits].map((digit) => degree * Number(digit)));
  return { code: degree === 1 ? linear : lagrange, nodes: nodes(scaled, degree) };
}
