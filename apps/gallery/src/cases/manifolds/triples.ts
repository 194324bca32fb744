import {
  cellNormal,
  cross,
  type Expression,
  enrich,
  type FunctionSpace,
  finiteElement,
  functionSpace,
  type Mesh,
  type Operand,
} from "weakform";

/** The compatible triples, by the name of the middle space. */
export const TRIPLES = {
  "RT 1": { family: "RT", degree: 1, vorticity: finiteElement("Lagrange", "triangle", 1) },
  "BDM 1": { family: "BDM", degree: 1, vorticity: finiteElement("Lagrange", "triangle", 2) },
  "BDFM 2": {
    family: "BDFM",
    degree: 2,
    vorticity: enrich(finiteElement("Lagrange", "triangle", 2), finiteElement("Bubble", "triangle", 3)),
  },
  "BDM 2": { family: "BDM", degree: 2, vorticity: finiteElement("Lagrange", "triangle", 3) },
};

/** One of the triples. */
export type Triple = (typeof TRIPLES)[keyof typeof TRIPLES];

/** Spaces for vorticity, velocity and depth: ∇⊥ maps E into V, and div maps V onto Q. */
export function spacesOf(mesh: Mesh, { family, degree, vorticity }: Triple): Record<"E" | "V" | "Q", FunctionSpace> {
  return {
    E: functionSpace(mesh, vorticity),
    V: functionSpace(mesh, family, degree),
    Q: functionSpace(mesh, "DG", degree - 1),
  };
}

/** A quarter turn about the surface's normal. */
export function perpOn(mesh: Mesh): (vector: Operand) => Expression {
  return (vector) => cross(cellNormal(mesh), vector);
}
