import type { Form } from "@weakform/forms";
import { terminalsOf } from "@weakform/forms/internal";
import { InputError } from "@weakform/runtime";
import { cached, checkOptions } from "@weakform/runtime/internal";
import { assembleVector } from "../assemble/assemble.js";
import { checkRank } from "../assemble/integrals.js";
import { VectorAssembler } from "../assemble/vector.js";
import { Constraints } from "../constraints/constraints.js";
import { DirichletCondition, dirichlet } from "../constraints/dirichlet.js";
import { Field } from "../spaces/field.js";
import type { Subspace } from "../spaces/function-space.js";
import type { TimeOptions } from "../time-options.js";
import { SeamGuard } from "./seam-guard.js";

const unitMotions = new WeakMap<DirichletCondition, Float64Array[]>();

function scalarParts(part: Subspace): Subspace[] {
  if (part.shape.length === 0) return [part];
  const count = part.space?.subspaces.length || part.shape[0];
  return Array.from({ length: count }, (_, index) => scalarParts(part.sub(index))).flat();
}

/**
 * The force that a condition exerts, or the flux that enters there, by component: the residual, tested with a function
 * that is 1 on the condition's region and 0 at all other unknowns. It converges faster than an integral of the stress.
 *
 * @example
 * ```ts
 * import { dirichlet, field, form, functionSpace, reaction, solve, testFunction, unitInterval } from "weakform";
 *
 * const V = functionSpace(unitInterval(4), "Lagrange", 1);
 * const u = field(V);
 * const F = form("u.dx(0)*v.dx(0)*dx - 10*v*dx", { u, v: testFunction(V) });
 * const support = dirichlet(V, "left", 0);
 * solve(F, u, { dirichlet: [support] });
 * console.log(reaction(F, support)[0].toFixed(1)); // → -10.0
 * ```
 */
export function reaction(residual: Form, condition: DirichletCondition, options: TimeOptions = {}): Float64Array {
  checkOptions("reaction", options, ["time"]);
  checkRank(residual, 1);
  if (!(condition instanceof DirichletCondition) || condition.part.whole !== residual.arguments[0].space) {
    throw new InputError(
      "reaction expects a residual, and then one Dirichlet condition on the space of its test function.",
    );
  }
  const { part, region } = condition;
  const { ownership, leaves } = part.whole;
  if (part.components.some(({ leaf }) => leaves[leaf].dofMap.elements[0].valueSize > 1)) {
    throw new InputError(
      "reaction needs a field whose components have unknowns of their own. For the flux of an H(div) field, integrate dot(u, n)*ds.",
    );
  }
  const motions = cached(unitMotions, condition, () =>
    scalarParts(part).map((own) => new Constraints(part.whole, [dirichlet(own, region, 1)]).values),
  );
  const forces = forcesOf(residual, options);
  return Float64Array.from(motions, (motion) => ownership.dot(motion, forces));
}

/** On a periodic mesh whose seam turns, the forces are right for those solutions that a solver accepts. */
function forcesOf(residual: Form, options: TimeOptions): Float64Array {
  const sources = terminalsOf(residual.integrals.map(({ integrand }) => integrand)).map(({ source }) => source);
  const solutions = new Set(
    sources.filter((source) => source instanceof Field && source.space === residual.arguments[0].space) as Field[],
  );
  const [first] = solutions;
  if (!first?.space.mesh.isPeriodic) return assembleVector(residual, options);
  const seams = new SeamGuard();
  // The assembler that `assembleVector` keeps for the form must not be let past the seam's refusal.
  const assembler = seams.allowing(() => new VectorAssembler(residual));
  try {
    const forces = seams.allowing(() => assembler.assemble(options).slice());
    for (const { space, values } of solutions) seams.check(space, values);
    return forces;
  } finally {
    assembler.dispose();
  }
}
