import { assemblePerCell, assembleScalar, type Data, Field, field, functionSpace } from "@weakform/assembly";
import { expressionOn } from "@weakform/assembly/internal";
import { constant, derivative, dx, expression, form, type Scope } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import { checkMesh } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { VariationalSolver } from "../variational/variational-solver.js";

/** The options of `majorant`. */
export interface MajorantOptions {
  /** A C with ‖w‖ ≤ C ‖grad w‖ for all w that vanish on the boundary. By default it is that of the box around the mesh. */
  readonly friedrichs?: number;
  /** The degree of the Raviart-Thomas flux, by default the approximation's. One more gives a sharper bound. */
  readonly fluxDegree?: number;
  /** The degree of the quadrature. Raise it for a source that the mesh does not resolve. */
  readonly degree?: number;
  /** Stops once the bound falls by less than this share, 1e-4 by default. The bound holds at every iteration. */
  readonly tolerance?: number;
  /** The names that a source given as text may use. */
  readonly scope?: Scope;
}

/** A guaranteed bound on an error. */
export interface Majorant {
  /** At least ‖grad(u − v)‖. */
  readonly bound: number;
  /** Each cell's share of the bound's square. */
  readonly indicators: Float64Array;
  /** The approximation of grad u that gives the bound. */
  readonly flux: Field;
  /** The weight β and the bound after each iteration. */
  readonly iterations: readonly { readonly beta: number; readonly bound: number }[];
}

const MOST_ITERATIONS = 20;
/** Any β gives a bound. Past this factor from 1 it gains nothing, and the flux's equations lose their digits. */
const BETA_RANGE = 1e5;
/** A JavaScript function is resolved to this many degrees above the approximation's. */
const DEGREE_MARGIN = 4;
/** Curved cells may bulge past their nodes, though by far less than this share of the whole mesh. */
const CURVED_MARGIN = 1.1;

/** The constant of a box that holds the domain is also one of the domain. */
function boxConstant({ coordinates, geometricDimension: axes, blocks }: Mesh): number {
  let eigenvalue = 0;
  for (let axis = 0; axis < axes; axis++) {
    let [low, high] = [Infinity, -Infinity];
    for (let k = axis; k < coordinates.length; k += axes) {
      low = Math.min(low, coordinates[k]);
      high = Math.max(high, coordinates[k]);
    }
    eigenvalue += (Math.PI / (high - low)) ** 2;
  }
  return (blocks[0].degree > 1 ? CURVED_MARGIN : 1) / Math.sqrt(eigenvalue);
}

function checkApproximation(v: Field, { friedrichs, tolerance }: MajorantOptions): void {
  if (!(v instanceof Field) || v.shape.length > 0 || !v.space.isContinuous(0)) {
    throw new InputError("majorant expects a continuous scalar field, such as a Lagrange one, and then the source f.");
  }
  const { mesh } = v.space;
  if (friedrichs === undefined && (mesh.isPeriodic || mesh.dimension < mesh.geometricDimension)) {
    throw new InputError("On a periodic mesh, a curve or a surface, majorant needs the option friedrichs.");
  }
  for (const [name, value = 1] of Object.entries({ friedrichs, tolerance })) {
    if (Number.isFinite(value) && value > 0) continue;
    throw new InputError(`The option ${name} of majorant must be a positive number, but got ${value}.`);
  }
}

/**
 * Bounds ‖grad(u − v)‖ from above, where −Δu = f and u equals v on the whole boundary. For any flux y and β > 0, its
 * square is at most (1 + 1/β) ‖grad v − y‖² + (1 + β) C² ‖div y + f‖². This is minimised over y and β in turn, as in
 * Anjam and Valdman, "Fast MATLAB assembly of FEM matrices in 2D and 3D: Edge elements".
 */
export function majorant(v: Field, source: Data, options: MajorantOptions = {}): Majorant {
  checkOptions("majorant", options, ["friedrichs", "fluxDegree", "degree", "tolerance", "scope"]);
  checkApproximation(v, options);
  const { mesh, degree: ownDegree } = v.space;
  checkMesh("majorant", mesh);
  const { friedrichs = boxConstant(mesh), fluxDegree = ownDegree, degree, tolerance = 1e-4, scope } = options;
  const f = expressionOn(source, [], mesh, ownDegree + DEGREE_MARGIN, { scope });
  const isLine = mesh.geometricDimension === 1;
  const flux = field(
    isLine ? functionSpace(mesh, "Lagrange", fluxDegree, { shape: [1] }) : functionSpace(mesh, "RT", fluxDegree),
  );
  const weight = constant(1);
  const names = {
    duality: expression("grad(v) - y", { v, y: flux }),
    equilibrium: expression("C*(div(y) + f)", { C: constant(friedrichs), y: flux, f }),
    β: weight,
    dq: dx({ degree }),
  };
  const total = form("((1 + 1/β)*duality**2 + (1 + β)*equilibrium**2)*dq", names);
  const parts = [form("duality**2*dq", names), form("equilibrium**2*dq", names)];
  const iterations: { beta: number; bound: number }[] = [];
  const solver = new VariationalSolver(derivative(total, flux), flux);
  try {
    for (let beta = 1, former = Infinity; ; ) {
      weight.value = beta;
      solver.solve();
      const [duality, equilibrium] = parts.map((part) => assembleScalar(part));
      const bound = Math.sqrt((1 + 1 / beta) * duality + (1 + beta) * equilibrium);
      iterations.push({ beta, bound });
      if (bound === 0 || former - bound < tolerance * bound || iterations.length === MOST_ITERATIONS) {
        return { bound, indicators: assemblePerCell(total), flux, iterations };
      }
      former = bound;
      beta = Math.min(BETA_RANGE, Math.max(1 / BETA_RANGE, Math.sqrt(duality / equilibrium)));
    }
  } finally {
    solver.dispose();
  }
}
