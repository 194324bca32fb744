import type { FunctionSpace } from "@weakform/assembly";
import { amg, fieldSplit, incompleteLU, jacobi, type Preconditioner, schurComplement, ssor } from "@weakform/iterative";
import { range } from "@weakform/runtime/internal";
import { auxiliarySpace } from "../preconditioners/auxiliary-space.js";
import { complexPair } from "../preconditioners/complex-pair.js";
import { weightedMassComplement } from "../preconditioners/weighted-mass.js";
import { elementOf, leavesOf } from "../spaces/parts.js";
import { slenderness } from "./cost.js";
import type { FieldDescription, OperatorDescription } from "./description.js";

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
  /** For each cell, the weight of a pressure in its Schur complement, if the form is known. */
  readonly complementWeights?: (velocity: number, pressure: number) => Float64Array;
  /** Whether constraints tie the components of a field together, as on a slanted wall. */
  readonly hasTies?: boolean;
}

/** Beyond this Péclet number, Gauss-Seidel sweeps no longer smooth. */
const CONVECTION_LEADS = 2;
/** From here on, a pressure's Schur complement is not like a mass matrix. */
const [NOTABLE_PECLET, NOTABLE_INERTIA] = [0.3, 100];
/** Waves may multiply the iterations by this, so they are tried only where factors are huge. */
const WAVES = 50;

/** The method for a system, or else why it has to be factorised. */
export function methodFor(subject: Subject): Method | string {
  const description = subject.describe();
  const leaves = leavesOf(subject.space).map((part) => part.space);
  // Without its multiplier, such a system is usually singular, and so no basis for a preconditioner.
  if (leaves.some((leaf) => elementOf(leaf).global)) return "an unknown that all cells share";
  const open = range(leaves.length);
  const methods: (Method | undefined)[] = [];
  const takePairs = (methodOf: (first: number, second: number) => Method | undefined): void => {
    for (const [first, second] of open.flatMap((a) => open.map((b) => [a, b]))) {
      const method = first !== second && open.includes(first) && open.includes(second) && methodOf(first, second);
      if (!method) continue;
      methods.push(method);
      for (const field of [first, second]) open.splice(open.indexOf(field), 1);
    }
  };
  takePairs((u, p) => (description.isDivergenceCoupled(u, p) ? saddlePoint(subject, u, p) : undefined));
  takePairs((a, b) => (description.areComplexPair(a, b) ? complexField(subject, a, b) : undefined));
  methods.push(...open.map((field) => singleField(subject, field)));
  if (methods.length === 0 || !methods.every((method) => method !== undefined))
    return "an operator that no iteration suits";
  const method = inTurn(methods);
  if (!description.fields.some(({ isIndefinite }) => isIndefinite)) return method;
  return { ...method, reason: "an indefinite operator, as of waves", iterations: WAVES * method.iterations };
}

/** Block Gauss-Seidel over some groups of fields. */
export function inTurn(methods: readonly Method[]): Method {
  if (methods.length === 1) return methods[0];
  const blocks = methods.map(({ fields, preconditioner }) => ({ field: fields, solver: preconditioner }));
  return {
    fields: methods.flatMap(({ fields }) => fields),
    preconditioner: fieldSplit({ blocks, composition: "multiplicative" }),
    reason: [...new Set(methods.map(({ reason }) => reason))].join(", coupled to "),
    iterations: 1.5 * Math.max(...methods.map(({ iterations }) => iterations)),
    work: Math.max(...methods.map(({ work }) => work)),
  };
}

function singleField(subject: Subject, field: number): Method | undefined {
  const leaf = leavesOf(subject.space)[field].space;
  const row = rowFor(subject.describe().fields[field], leaf);
  return row && { ...row, fields: [subject.names[field]] };
}

/** The table for one field. */
function rowFor(
  { operator, peclet, incompressibility }: FieldDescription,
  leaf: FunctionSpace,
): Omit<Method, "fields"> | undefined {
  const hasBlocks = leaf.leaves[0].copies > 1;
  const work = hasBlocks ? 1 : 3;
  if (operator === "convection" || (peclet > CONVECTION_LEADS && ["diffusion", "elasticity"].includes(operator))) {
    return { preconditioner: incompleteLU(), reason: "strong convection", iterations: 50, work };
  }
  switch (operator) {
    case "mass":
      return { preconditioner: hasBlocks ? jacobi() : ssor(), reason: "a leading mass term", iterations: 10, work };
    case "diffusion":
      return { preconditioner: amg(), reason: "diffusion", iterations: 18, work };
    case "elasticity": {
      const reason = incompressibility > 100 ? "nearly incompressible elasticity" : "elasticity";
      return {
        preconditioner: amg(),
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
  const { operator, peclet, inertia, isStiff } = subject.describe().fields[u];
  // A gauge holds the gradients, on which curl-curl alone is singular.
  if (!velocity || operator === "curl-curl") return undefined;
  const hasInertia = peclet > NOTABLE_PECLET || inertia > NOTABLE_INERTIA;
  // In a flow, the terms between the components of the velocity are weak or absent.
  const isFlow = isStiff && (operator === "diffusion" || (operator === "elasticity" && peclet > NOTABLE_PECLET));
  const byComponent = Boolean(isFlow && !subject.hasTies);
  const [first, field] = [{ field: subject.names[u], solver: velocity.preconditioner, byComponent }, subject.names[p]];
  const fields = [first.field, field];
  const eliminate = (solver: Preconditioner, complement: "diagonal" | "commutator"): Preconditioner =>
    schurComplement({ first, second: { field, solver }, factorisation: "upper", complement });
  if (!isStiff) {
    // Under a mass term the complement is like a Laplacian. Without a form, it may as well be like a mass matrix.
    const preconditioner = eliminate(operator === "mass" ? amg() : jacobi(), "diagonal");
    return { ...velocity, fields, preconditioner, reason: "a saddle point", iterations: 30 };
  }
  if (hasInertia) {
    return {
      ...velocity,
      fields,
      preconditioner: eliminate(amg(), "commutator"),
      reason: "incompressible flow with inertia",
      iterations: 100,
    };
  }
  const reason = `${velocity.reason} with a pressure`;
  const iterations = velocity.iterations + 40;
  const { complementWeights } = subject;
  if (subject.describe().fields[p].operator === "multiplier" || !complementWeights) {
    // The diagonal complement carries the viscosity too, and also the shapes of the cells.
    return { ...velocity, fields, preconditioner: eliminate(jacobi(), "diagonal"), reason, iterations };
  }
  const solver = subject.describe().fields[p].isStiff ? amg() : ssor();
  const preconditioner = weightedMassComplement(first, { field, solver }, () => complementWeights(u, p));
  return {
    ...velocity,
    fields,
    preconditioner,
    reason,
    iterations,
  };
}

function complexField(subject: Subject, real: number, imaginary: number): Method | undefined {
  const part = singleField(subject, real);
  if (!part) return undefined;
  const fields = [real, imaginary].map((field) => subject.names[field]);
  return {
    ...part,
    fields,
    preconditioner: complexPair(fields, part.preconditioner),
    reason: `${part.reason} for a complex field`,
  };
}
