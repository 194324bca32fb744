import { ScalarAssembler } from "@weakform/assembly";
import { Form, postOrder, type Scalar } from "@weakform/forms";
import { quantitiesIn, scalar } from "@weakform/forms/internal";
import { ChangingData } from "./changing-data.js";
import { allTerminalsOf, dataIn, isJump, readsTime } from "./quantities.js";
import type { Semidiscrete } from "./semidiscrete.js";
import { rootsOf } from "./watch.js";

/**
 * Finds the switches in an equation at which its solution may jump, so that no step across them meets a tolerance:
 * conditions on `t`, and jumps that `update` makes in the coefficients of a time derivative.
 */
export class Switches {
  /** For each condition on `t`, the measure of where it holds. */
  private readonly measures: readonly ScalarAssembler[];
  private readonly massData: ChangingData;
  /** Whether a condition on `t` varies in space. It may then switch at points other than those of its measure. */
  readonly hasMovingFront: boolean;

  constructor(private readonly equation: Semidiscrete) {
    const { main, unknown, levels, residual, update, space } = equation;
    this.measures = main.integrals.flatMap((integral) =>
      jumpsIn([integral.integrand])
        .filter((jump) => readsTime([jump]))
        .filter((jump) =>
          allTerminalsOf([jump]).every(({ source }) => source !== unknown && source.role !== "argument"),
        )
        .map((jump) => {
          const integrand = jump.kind === "compare" ? scalar.conditional(jump, scalar.one, scalar.zero) : jump;
          return new ScalarAssembler(new Form([{ ...integral, integrand }], [], main.domain));
        }),
    );
    this.hasMovingFront = jumpsIn(rootsOf(main)).some(
      (jump) => readsTime([jump]) && allTerminalsOf([jump]).some(({ source }) => source.role === "geometry"),
    );
    const masses = residual.jacobians.slice(1).flatMap((jacobian) => (jacobian ? rootsOf(jacobian.form) : []));
    const data = dataIn(masses, unknown).filter((datum) => !levels.some((level) => level === datum));
    this.massData = new ChangingData(update ? data : [], space.mesh, update);
  }

  /** Whether something switches between two times, which must be very close. */
  occurWithin(start: number, end: number): boolean {
    this.massData.begin(start, end, 1, [], () => {});
    const [before, after] = [start, end].map((time) => {
      this.equation.moveTo(time);
      return this.measures.map((measure) => measure.assemble({ time }));
    });
    return this.massData.jumpsWithin(0) || before.some((measure, k) => measure !== after[k]);
  }

  dispose(): void {
    for (const measure of this.measures) measure.dispose();
  }
}

/** The discontinuous nodes among some, and in all that stands under `Dt` in them. */
function jumpsIn(roots: readonly Scalar[]): Scalar[] {
  return roots.length === 0 ? [] : [...postOrder(roots).filter(isJump), ...jumpsIn(quantitiesIn(roots))];
}
