// Element matrices from a reference tensor whose entries are derived from each other, with their operation counts.
import {
  assembleMatrix,
  createMesh,
  elementTensors,
  type Field,
  type Form,
  type FunctionSpace,
  field,
  form,
  functionSpace,
  MatrixAssembler,
  perturb,
  plotLines,
  scramble,
  testFunction,
  trialFunction,
  unitCube,
  unitSquare,
} from "weakform";
import { type Gallery, irregular, relativeDifference } from "../api.js";

const LAPLACE = "inner(grad(u), grad(v))*dx";
const DEGREES = [1, 2, 3, 4, 5, 6];
/** Tables 4.2 and 4.3: the entries of one triangle of the element matrix, and the multiply-add pairs for all. */
const ENTRIES = [6, 21, 55, 120, 231, 406];
const PAIRS = [7, 15, 45, 176, 443, 867];

function bilinear(text: string, V: FunctionSpace, w: Field | number = 0): Form {
  return form(text, { u: trialFunction(V), v: testFunction(V), w });
}

/** Compares the optimised kernel's count with the paper's, and its matrix with that of quadrature. */
function compareKernel(
  { compare }: Gallery,
  name: string,
  a: Form,
  pairs: number,
): { entries: number; multiplyAdds: number } {
  const assembler = new MatrixAssembler(a, { schedule: "optimisedTensor" });
  const [block] = assembler.report()[0].blocks;
  const difference = relativeDifference(
    assembler.assemble().values,
    assembleMatrix(a, { schedule: "quadrature" }).values,
  );
  compare(`${name}, multiply-add pairs`, block.multiplyAdds, { printed: pairs, relation: "atMost" });
  compare(`${name}, difference from quadrature`, difference, { exact: 0, absolute: 1e-12 });
  return block;
}

/** On the reference triangle the geometry tensor is the identity, and Table 3.1 gives six times the matrix. */
function compareQuadraticMatrix({ compare }: Gallery): void {
  const mesh = createMesh({
    coordinates: [0, 0, 1, 0, 0, 1],
    geometricDimension: 2,
    cells: [{ type: "triangle", nodes: [0, 1, 2] }],
  });
  const [{ values }] = elementTensors(bilinear(LAPLACE, functionSpace(mesh, "Lagrange", 2)));
  for (const [dof, printed] of [6, 3, 3, 16, 16, 16].entries()) {
    compare(`P2 triangle, diagonal entry ${dof} times 6`, 6 * values[7 * dof], { printed, relative: 1e-13 });
  }
}

/** The Laplacian on triangles up to degree 6, and linear advection on tetrahedra. */
export function run(gallery: Gallery): void {
  compareQuadraticMatrix(gallery);
  const triangles = scramble(perturb(unitSquare(3), 0.2, 1), 1);
  const forms = DEGREES.map((degree) =>
    bilinear(LAPLACE, functionSpace(triangles, "Lagrange", degree, { variant: "equispaced" })),
  );
  const counts = forms.map((a, k) => {
    const { entries, multiplyAdds } = compareKernel(gallery, `Laplacian, degree ${DEGREES[k]}`, a, PAIRS[k]);
    gallery.compare(`Laplacian, degree ${DEGREES[k]}, entries`, entries, { printed: ENTRIES[k] });
    return multiplyAdds;
  });

  const V = functionSpace(scramble(perturb(unitCube(2), 0.2, 1), 1), "Lagrange", 1, { shape: [3] });
  compareKernel(
    gallery,
    "advection in 3D",
    bilinear("inner(grad(u)*w, v)*dx", V, field(V, { values: irregular(V.dofCount) })),
    39,
  );

  gallery.draw("operation-counts.png", () => {
    const others = (["quadrature", "tensor", "sparseTensor"] as const).map((schedule) => ({
      label: schedule,
      x: DEGREES,
      y: forms.map((a) => new MatrixAssembler(a, { schedule }).report()[0].blocks[0].multiplyAdds),
    }));
    const paper = { label: "the paper", x: DEGREES, y: PAIRS, style: "markers" as const };
    const curves = [...others, { label: "optimisedTensor", x: DEGREES, y: counts }, paper];
    return plotLines(curves, {
      title: "The Laplacian on a triangle",
      xLabel: "degree",
      yLabel: "multiply-add pairs",
      yLog: true,
    });
  });
}
