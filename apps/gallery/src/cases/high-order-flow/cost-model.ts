// Three ways to evaluate a form, and how many evaluations it takes before an assembled matrix pays.
import {
  argument,
  assembleMatrix,
  assembleScalar,
  elementTensors,
  type Form,
  type FunctionSpace,
  field,
  form,
  functionSpace,
  MatrixFreeOperator,
  type Mesh,
  operatorCosts,
  perturb,
  plotLines,
  unitCube,
  unitSquare,
} from "weakform";
import { dot, type Gallery, irregular } from "../../api.js";

const VISCOUS = "inner(grad(u), grad(v))*dx";
const CONVECTIVE = "inner(grad(u)*w, v)*dx";

function withArguments(text: string, V: FunctionSpace): Form {
  return form(text, { v: argument(V, 0), u: argument(V, 1), w: argument(V, 2) });
}

/** The paper's first method: each element tensor, contracted with the cell's unknowns of each argument. */
function byElementTensors(multilinear: Form, vectors: Float64Array[]): number {
  const [{ count, shape, dofs, values }] = elementTensors(multilinear);
  const size = values.length / count;
  return values.reduce((sum, value, entry) => {
    let term = value;
    for (let axis = shape.length - 1, rest = entry % size; axis >= 0; rest = Math.floor(rest / shape[axis--])) {
      term *= vectors[axis][dofs[axis][Math.floor(entry / size) * shape[axis] + (rest % shape[axis])]];
    }
    return sum + term;
  }, 0);
}

function agreement({ compare }: Gallery): void {
  const V = functionSpace(perturb(unitSquare(3), 0.2, 1), "Lagrange", 4, { shape: [2] });
  const vectors = [1, 2, 3].map((seed) => irregular(V.dofCount, seed));
  const [v, u, w] = vectors.map((values) => field(V, { values }));
  const byQuadrature = (text: string): number => assembleScalar(form(text, { u, v, w }));
  const a = withArguments(VISCOUS, V);
  const ratios = {
    "viscous form, element tensors": byElementTensors(a, vectors) / byQuadrature(VISCOUS),
    "viscous form, assembled matrix": dot(v.values, assembleMatrix(a).multiply(u.values)) / byQuadrature(VISCOUS),
    "viscous form, matrix-free product":
      dot(v.values, new MatrixFreeOperator(a).multiply(u.values)) / byQuadrature(VISCOUS),
    "convective form, element tensors":
      byElementTensors(withArguments(CONVECTIVE, V), vectors) / byQuadrature(CONVECTIVE),
  };
  for (const [name, ratio] of Object.entries(ratios))
    compare(`${name} over quadrature`, ratio, { exact: 1, relative: 1e-12 });
}

/** The entries of one element matrix and of the whole matrix. A periodic mesh has no boundary to disturb the count. */
function entries(mesh: Mesh, degree: number): { local: number; global: number } {
  const a = withArguments("u*v*dx", functionSpace(mesh, "Lagrange", degree));
  return { local: elementTensors(a)[0].shape[0] ** 2, global: assembleMatrix(a).values.length };
}

/** The paper counts entries; our own cost model, in the picture, also weighs geometry and memory traffic. */
export function costModel(gallery: Gallery): void {
  agreement(gallery);
  const square = unitSquare(3, { periodic: true });
  for (const [degree, perCell, unpaid] of [
    [1, 3.5, 1],
    [4, 188, 6],
    [10, 4175, 24],
  ]) {
    const { local, global } = entries(square, degree);
    gallery.compare(`2D, degree ${degree}, entries per cell`, global / square.cellCount, { printed: perCell });
    const evaluations = Math.floor(local / (local - global / square.cellCount));
    gallery.compare(`2D, degree ${degree}, evaluations for which assembly does not pay`, evaluations, {
      printed: unpaid,
    });
  }
  const cube = unitCube(3, { periodic: true });
  for (const [k, recomputed] of [15, 230, 1311, 4824].entries()) {
    gallery.compare(`3D, degree ${k + 1}, entries per vertex`, entries(cube, k + 1).global / cube.vertexCount, {
      recomputed,
    });
  }

  gallery.draw("cost-model.png", () => {
    const degrees = [1, 2, 3, 4, 5, 6];
    const curves = (["tetrahedron", "hexahedron"] as const).map((cell) => {
      const costs = degrees.map((degree) =>
        operatorCosts(withArguments(VISCOUS, functionSpace(unitCube(4, { cell }), "Lagrange", degree))),
      );
      return {
        label: cell,
        x: degrees,
        y: costs.map((cost) => cost.matrixFreeProduct / cost.matrixProduct),
        style: "both" as const,
      };
    });
    return plotLines(curves, {
      title: "The cost model, for the Laplacian",
      xLabel: "degree",
      yLabel: "matrix-free over matrix product",
      yLog: true,
    });
  });
}
