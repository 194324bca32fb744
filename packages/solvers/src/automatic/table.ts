import type { FunctionSpace } from "@weakform/assembly";
import {
  amg,
  builtFrom,
  direct,
  type FieldBlock,
  fieldSplit,
  incompleteLU,
  jacobi,
  type Preconditioner,
  schurComplement,
  ssor,
} from "@weakform/iterative";
import { mixedSpacesAreInUse, range } from "@weakform/runtime/internal";
import { auxiliarySpace } from "../preconditioners/auxiliary-space.js";
import { bordered } from "../preconditioners/bordered.js";
import { complexPair } from "../preconditioners/complex-pair.js";
import { gauged } from "../preconditioners/gauge.js";
import { withShiftedDiagonal } from "../preconditioners/shift.js";
import { elementOf, leavesOf } from "../spaces/parts.js";
import { slenderness } from "./cost.js";
import type { LeadingOperator, OperatorDescription } from "./description.js";
import { pressureSchur } from "./pressure-schur.js";

/** A preconditioner for some fields, what it is for, and the iterations that it usually takes for nine digits. */
export interface Method {
  readonly fields: readonly string[];
  readonly preconditioner: Preconditioner;
  readonly reason: string;
  readonly iterations: number;
  /** The time of an iteration for each entry of the matrix, beside that of multigrid for elasticity. */
  readonly work: number;
}

/** The fields of one copy of a space, by the names that the solver's context has for them. */
export interface Subject {
  readonly space: FunctionSpace;
  readonly names: readonly string[];
  /** Says what the present matrix is like. */
  readonly describe: () => OperatorDescription;
  /** Whether constraints tie the components of a field together, as on a slanted wall. */
  readonly hasTies?: boolean;
  /** Whether it may be only a multiplier that keeps a field from drifting. */
  readonly mayFloat?: boolean;
}

/** Beyond this Péclet number, Gauss-Seidel sweeps no longer smooth. */
export const CONVECTION_LEADS = 2;
/** From here on, a pressure's Schur complement is not like a mass matrix. */
export const [NOTABLE_REYNOLDS, NOTABLE_INERTIA] = [10, 100];
/** With fewer nodes across the mesh, a flow is solved soonest by methods whose iterations grow under refinement. */
const COARSE_FLOW = 80;
const INERTIA = "incompressible flow with inertia";
/** Waves may multiply the iterations by this, so they are tried only where factors are huge. */
const WAVES = 50;
/** Each unknown that all cells share costs a vector, and an application of the preconditioner in its set-up. */
const WIDEST_BORDER = 24;
/** This shift makes a coarsest level regular, and is small beside its other eigenvalues. */
const COARSE_SHIFT = 1e-5;

/** The method for a system, or else why it has to be factorised. */
export function methodFor(given: Subject): Method | string {
  const leaves = leavesOf(given.space).map((part) => part.space);
  const border = range(leaves.length).filter((field) => elementOf(leaves[field]).global);
  if (border.reduce((count, field) => count + leaves[field].dofCount, 0) > WIDEST_BORDER)
    return "many unknowns that all cells share";
  const others = range(leaves.length).filter((field) => !border.includes(field));
  const method = methodOn({ ...given, mayFloat: border.length > 0 }, others);
  if (!mixedSpacesAreInUse || border.length === 0 || typeof method === "string") return method;
  const names = border.map((field) => given.names[field]);
  return {
    ...method,
    fields: [...method.fields, ...names],
    preconditioner: bordered(method.fields, names, method.preconditioner),
    reason: `${method.reason}, with unknowns that all cells share`,
  };
}

function methodOn(subject: Subject, fields: readonly number[]): Method | string {
  const description = subject.describe();
  const open = [...fields];
  const methods: (Method | undefined)[] = [];
  const takePairs = (methodOf: (first: number, second: number) => Method | undefined): void => {
    for (const [first, second] of open.flatMap((a) => open.map((b) => [a, b]))) {
      const method = first !== second && open.includes(first) && open.includes(second) && methodOf(first, second);
      if (!method) continue;
      methods.push(method);
      for (const field of [first, second]) open.splice(open.indexOf(field), 1);
    }
  };
  if (mixedSpacesAreInUse) {
    takePairs((u, p) => (description.isDivergenceCoupled(u, p) ? saddlePoint(subject, u, p) : undefined));
    takePairs((a, b) => complexField(subject, a, b));
  }
  methods.push(...open.map((field) => singleField(subject, field)));
  if (methods.length === 0 || !methods.every((method) => method !== undefined))
    return "an operator that no iteration suits";
  const method = inTurn(methods);
  if (!description.fields.some(({ isIndefinite }) => isIndefinite)) return method;
  return { ...method, reason: "an indefinite operator, as of waves", iterations: WAVES * method.iterations };
}

type Group = Pick<Method, "fields" | "preconditioner" | "reason">;

/** Block Gauss-Seidel over several groups of fields. */
export function blockGaussSeidel(groups: readonly Group[]): Group {
  const blocks = groups.map(({ fields, preconditioner }) => ({ field: fields, solver: preconditioner }));
  return {
    fields: groups.flatMap(({ fields }) => fields),
    preconditioner: fieldSplit({ blocks, composition: "multiplicative" }),
    reason: [...new Set(groups.map(({ reason }) => reason))].join(", coupled to "),
  };
}

/** One method that takes some methods in turn. */
export function inTurn(methods: readonly Method[]): Method {
  if (!mixedSpacesAreInUse || methods.length === 1) return methods[0];
  return {
    ...blockGaussSeidel(methods),
    iterations: 1.5 * Math.max(...methods.map(({ iterations }) => iterations)),
    work: Math.max(...methods.map(({ work }) => work)),
  };
}

function singleField(subject: Subject, field: number): Method | undefined {
  const row = rowFor(subject, field);
  return row && { ...row, fields: [subject.names[field]] };
}

function multigridFor({ mayFloat }: Subject): Preconditioner {
  if (!mayFloat) return amg();
  const coarseSolver = builtFrom((matrix) => withShiftedDiagonal(matrix, COARSE_SHIFT), direct());
  return { ...amg({ coarseSolver }), description: amg().description };
}

/** The table for one field. */
function rowFor(subject: Subject, field: number, leading?: LeadingOperator): Omit<Method, "fields"> | undefined {
  const leaf = leavesOf(subject.space)[field].space;
  const { operator: own, peclet, incompressibility } = subject.describe().fields[field];
  const operator = leading ?? own;
  const hasBlocks = leaf.leaves[0].copies > 1;
  const work = hasBlocks ? 1 : 3;
  if (operator === "convection" || (peclet > CONVECTION_LEADS && ["diffusion", "elasticity"].includes(operator))) {
    return { preconditioner: incompleteLU(), reason: "strong convection", iterations: 50, work };
  }
  switch (operator) {
    case "mass":
      return { preconditioner: hasBlocks ? jacobi() : ssor(), reason: "a leading mass term", iterations: 10, work };
    case "diffusion":
      return { preconditioner: multigridFor(subject), reason: "diffusion", iterations: 18, work };
    case "elasticity": {
      const reason = incompressibility > 100 ? "nearly incompressible elasticity" : "elasticity";
      return {
        preconditioner: multigridFor(subject),
        reason,
        iterations: 18 * Math.sqrt(2 + Math.max(0, incompressibility)) * slenderness(leaf.mesh),
        work,
      };
    }
    case "curl-curl":
    case "div-div":
      if (leaf.mesh.dimension < leaf.mesh.geometricDimension || hasBlocks) return undefined;
      return { preconditioner: auxiliarySpace(), reason: `a ${operator} operator`, iterations: 20, work: 10 };
    default:
      return undefined;
  }
}

function saddlePoint(subject: Subject, u: number, p: number): Method | undefined {
  const velocity = singleField(subject, u);
  const [{ operator, peclet, reynolds, inertia, isStiff }, pressure] = [u, p].map(
    (field) => subject.describe().fields[field],
  );
  if (!velocity) return undefined;
  if (operator === "curl-curl") return gaugedField(subject, velocity, p);
  const hasConvection = reynolds > NOTABLE_REYNOLDS;
  // In a flow, the terms between the components of the velocity are weak or absent.
  const isFlow = operator === "diffusion" || (operator === "elasticity" && hasConvection);
  const isCoarse = peclet > CONVECTION_LEADS || (hasConvection && reynolds < COARSE_FLOW * peclet);
  const solver = isCoarse || operator === "convection" ? incompleteLU({ order: "downwind" }) : velocity.preconditioner;
  const first = { field: subject.names[u], solver, byComponent: isFlow && !subject.hasTies };
  const second = (solver: Preconditioner): FieldBlock => ({ field: subject.names[p], solver });
  const method = (preconditioner: Preconditioner, reason: string, iterations: number): Method => ({
    fields: [u, p].map((field) => subject.names[field]),
    preconditioner,
    reason,
    iterations,
    work: velocity.work,
  });
  const eliminate = (solver: Preconditioner, complement: "diagonal" | "commutator"): Preconditioner =>
    schurComplement({ first, second: second(solver), factorisation: "upper", complement });
  // Under a mass term the complement is like a Laplacian. Without a form, it may as well be like a mass matrix.
  if (!isStiff)
    return method(eliminate(operator === "mass" ? multigridFor(subject) : jacobi(), "diagonal"), "a saddle point", 30);
  // On a mesh that is coarse for the flow, the whole commutator does better than its skew part. But it takes a
  // constant pressure to zero, and so hides it from a multiplier that is to fix it.
  if ((isCoarse && !subject.mayFloat) || inertia > NOTABLE_INERTIA)
    return method(eliminate(multigridFor(subject), "commutator"), INERTIA, 100);
  const weighted = (convection?: Preconditioner): Preconditioner =>
    pressureSchur({ first, second: second(pressure.isStiff ? multigridFor(subject) : ssor()), convection });
  if (hasConvection) return method(weighted(multigridFor(subject)), INERTIA, 100);
  // The diagonal complement carries the viscosity too, and also the shapes of the cells.
  const preconditioner = pressure.operator === "multiplier" ? eliminate(jacobi(), "diagonal") : weighted();
  return method(preconditioner, `${velocity.reason} with a pressure`, velocity.iterations + 40);
}

/** A gauge holds the gradients, on which curl-curl alone is singular. */
function gaugedField(subject: Subject, potential: Method, p: number): Method | undefined {
  const isNodal = elementOf(leavesOf(subject.space)[p].space).sobolev === "H1";
  if (!isNodal || subject.mayFloat || subject.describe().fields[p].operator !== "multiplier") return undefined;
  const fields = [...potential.fields, subject.names[p]];
  const reason = `${potential.reason} with a gauge`;
  return {
    ...potential,
    fields,
    preconditioner: gauged(fields[0], fields[1]),
    reason,
    iterations: 2 * potential.iterations,
  };
}

function complexField(subject: Subject, real: number, imaginary: number): Method | undefined {
  const coupling = subject.describe().complexCoupling(real, imaginary);
  // The Cahn-Hilliard equation has this form too: two mass terms, coupled by diffusion.
  const part = coupling && rowFor(subject, real, coupling === "diffusion" ? coupling : undefined);
  if (!part) return undefined;
  const fields = [real, imaginary].map((field) => subject.names[field]);
  return {
    ...part,
    fields,
    preconditioner: complexPair({ fields, solver: part.preconditioner }),
    reason: `${part.reason} for a complex field`,
  };
}
