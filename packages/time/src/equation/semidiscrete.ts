import { Field, type FunctionSpace, field, VectorAssembler } from "@weakform/assembly";
import { add, Form, replace, type Scalar, type Terminal, trialFunction } from "@weakform/forms";
import { quantitiesIn, replaceRates, scalar, substitute, terminalsOf } from "@weakform/forms/internal";
import { InputError, warn } from "@weakform/runtime";
import { cached, memoize } from "@weakform/runtime/internal";
import type { StepperOptions } from "../api.js";
import { ChangingData, type Datum } from "./changing-data.js";
import { DifferenceTerm } from "./differences.js";
import { allTerminalsOf, chainRule, dataIn, isFormula, isMapped, needsDifferences, readsShape } from "./quantities.js";
import { Residual } from "./residual.js";
import { type Structure, structureOf } from "./structure.js";
import { mapIntegrands, rootsOf } from "./watch.js";

/**
 * The residual G(t, u, Dt(u), Dt(u, 2)), with a field in the place of each level: the value, the rate and the
 * acceleration. Every stage of every scheme is an evaluation of it. It is compiled once, and again only if data under
 * `Dt` begin to change.
 */
export class Semidiscrete {
  readonly space: FunctionSpace;
  /** The highest derivative in time. */
  readonly order: number;
  /** The highest derivative of each field. That of an algebraic field is 0. */
  readonly fieldOrders: readonly number[];
  /** Where each field's unknowns start, and where the last ones end. */
  readonly fieldStarts: readonly number[];
  readonly structure: Structure;
  readonly levels: readonly Field[];
  /** What the equation is written in, the unknown included. */
  readonly terminals: readonly Terminal[];
  readonly update: StepperOptions["update"];
  readonly data: ChangingData;
  /** With each `Dt(g)` expanded by the chain rule. */
  residual!: Residual;
  /** The quantities g for which that is not enough, and a scheme must take differences of g. */
  quantities: readonly Scalar[] = [];
  /** The terms that an implicit-explicit pair treats explicitly. */
  readonly explicit: Form | undefined;
  /** The formulas of the Dirichlet conditions. */
  readonly boundaryRoots: readonly Scalar[];
  /** The equation, with any terms that BDF extrapolates. */
  readonly main: Form;
  private readonly linearised: Form | undefined;
  private readonly schedule: StepperOptions["schedule"];
  private readonly differenced = new Map<string, { residual: Residual; terms: DifferenceTerm[] }>();
  private explicitAssembler: VectorAssembler | undefined;
  private algebraicRows: Residual | undefined;

  constructor(
    equation: Form,
    readonly unknown: Field,
    { explicit, extrapolated, jacobianOf, update, schedule, dirichlet = [] }: Partial<StepperOptions>,
  ) {
    const space = unknown.space;
    const [main, rest, linearised] = [equation, explicit, jacobianOf].map((form) => form && inUnknown(form, unknown));
    const roots = [main, rest, linearised].flatMap((form) => (form ? rootsOf(form) : []));
    this.space = space;
    this.update = update;
    this.schedule = schedule;
    this.terminals = allTerminalsOf(roots);
    this.fieldStarts = [...space.leaves.map(({ offset }) => offset), space.dofCount];
    this.fieldOrders = ordersOf(main, unknown);
    this.order = Math.max(...this.fieldOrders);
    checkOrders(this.order, Math.max(...ordersOf(rest, unknown)));
    const names = [`${unknown}`, `Dt(${unknown})`, `Dt(${unknown}, 2)`].slice(0, this.order + 1);
    this.levels = names.map((name) => field(space, { name }));

    const lagged = rest && extrapolated && replace(rest, [[unknown, extrapolated]]);
    const withLagged = (form: Form): Form => (lagged ? add(form, lagged) : form);
    this.main = withLagged(main as Form);
    this.linearised = linearised && withLagged(linearised);
    this.explicit = lagged ? undefined : rest;
    this.structure = structureOf(this.main, unknown);
    const values = Array.isArray(dirichlet) ? dirichlet.map((condition) => condition?.value) : [];
    this.boundaryRoots = values.flatMap((value) => value?.components ?? []);
    this.data = new ChangingData(dataIn(quantitiesIn([...roots, ...this.boundaryRoots]), unknown), space.mesh, update);
    this.compile();
  }

  get hasQuantities(): boolean {
    return this.quantities.length > 0;
  }

  /**
   * Looks at the data under `Dt` over a step, and at some earlier times that a scheme remembers. It says whether some have
   * begun to change, so that the residuals are new. Their rates come from polynomials of a degree.
   */
  begin(start: number, end: number, degree: number, earlier: readonly number[]): boolean {
    const { data, unknown } = this;
    const isNew = data.begin(start, end, degree, earlier, (datum) => this.checkFollowed(datum));
    if (data.jumped.length > 0) {
      const nested = quantitiesIn(quantitiesIn(rootsOf(this.main)));
      const unfit = dataIn([...nested, ...quantitiesIn(this.explicit ? rootsOf(this.explicit) : [])], unknown);
      const datum = data.jumped.find((own) => unfit.includes(own));
      if (datum) {
        throw new InputError(
          `${this.nameOf(datum)} has changed between two steps, but it stands under a second time derivative, or under Dt ` +
            "in the explicit terms, where a jump cannot be followed. Set it in the option update, as a function of the time.",
        );
      }
    }
    if (isNew) this.compile();
    return isNew;
  }

  /** The residual with a difference formula, of so many values and rates, in the place of `Dt` of each of the `quantities`. */
  withDifferences(values: number, rates: number): { residual: Residual; terms: DifferenceTerm[] } {
    return cached(this.differenced, `${values} ${rates}`, () => {
      const { unknown, order, data, main } = this;
      const terms = Array.from(
        { length: values + rates },
        (_, k) => new DifferenceTerm(k >= values, unknown, order, data),
      );
      const rateOf = (quantity: Scalar): Scalar => {
        if (!needsDifferences(quantity, unknown, data, main)) return chainRule(quantity, unknown, data);
        // The weights of the values sum to zero. As differences they leave no round-off in a solution at rest.
        const base = terms[0].sampleOf(quantity);
        return scalar.sum(terms.slice(1).map((own) => own.of(quantity, own.isRate ? undefined : base)));
      };
      return {
        residual: this.residualOf(
          rateOf,
          terms.flatMap(({ levels }) => levels),
        ),
        terms,
      };
    });
  }

  /** The equations of the algebraic fields, to be solved for those fields. */
  get algebraic(): Residual {
    this.algebraicRows ??= this.residual.restrictedTo(
      this.space.components.map(({ leaf }) => this.fieldOrders[leaf] === 0),
    );
    return this.algebraicRows;
  }

  /** Marks the unknowns of the fields whose highest derivative in time is lower than the equation's. */
  readonly lowerOrderMask = memoize(() => this.maskOf((order) => order < this.order));

  /** Marks the unknowns of the fields that have a derivative in time. */
  readonly differentialMask = memoize(() => this.maskOf((order) => order > 0));

  /** Brings the user's data to a time. */
  moveTo(time: number): void {
    this.data.moveTo(time);
  }

  /** The explicit terms of an implicit-explicit pair at the present value. */
  explicitTerms(time: number): Float64Array {
    return (this.explicitAssembler as VectorAssembler).assemble({ time });
  }

  dispose(): void {
    for (const part of [this.residual, this.algebraicRows, this.explicitAssembler]) part?.dispose();
    for (const { residual } of this.differenced.values()) residual.dispose();
    this.differenced.clear();
    this.algebraicRows = undefined;
  }

  /** Marks the unknowns of some fields, which are chosen by their highest derivative in time. */
  maskOf(isMarked: (order: number) => boolean): Uint8Array {
    const mask = new Uint8Array(this.space.dofCount);
    for (const [index, order] of this.fieldOrders.entries()) {
      if (isMarked(order)) mask.fill(1, this.fieldStarts[index], this.fieldStarts[index + 1]);
    }
    return mask;
  }

  private compile(): void {
    const { unknown, data, main, explicit, schedule } = this;
    const rateOf = (quantity: Scalar): Scalar => chainRule(quantity, unknown, data);
    this.dispose();
    this.quantities = quantitiesIn(rootsOf(main)).filter((own) => needsDifferences(own, unknown, data, main));
    this.residual = this.residualOf(rateOf, []);
    this.explicitAssembler = explicit && new VectorAssembler(this.onLevels(explicit, rateOf), { schedule });
  }

  private residualOf(rateOf: (quantity: Scalar) => Scalar, moreLevels: readonly Field[]): Residual {
    const [main, linearised] = [this.main, this.linearised].map((form) => form && this.onLevels(form, rateOf));
    return new Residual(main as Form, [...this.levels, ...moreLevels], { linearised, schedule: this.schedule });
  }

  private onLevels(form: Form, rateOf: (quantity: Scalar) => Scalar): Form {
    const onLevel = (own: Terminal): Terminal =>
      own.source === this.unknown ? { ...own, source: this.levels[own.timeDerivative], timeDerivative: 0 } : own;
    return mapIntegrands(form, (roots) => substitute(replaceRates(roots, rateOf), onLevel));
  }

  /** Refuses a change of a datum whose effect on some `Dt` cannot be found, and warns where it may be misread. */
  private checkFollowed(datum: Datum): void {
    const isMesh = datum === this.space.mesh;
    const inConditions = quantitiesIn(this.boundaryRoots).filter((own) => !(isMesh && isFormula(own)));
    if (dataIn(inConditions, this.unknown).includes(datum)) {
      throw new InputError(
        `${this.nameOf(datum)} has changed, but a Dirichlet value holds its time derivative, which is known there only ` +
          "while it stays as it is. Write that value as an expression in t, or give the rate as a field of its own.",
      );
    }
    if (!isMesh) return;
    const quantities = quantitiesIn([this.main, this.explicit].flatMap((form) => (form ? rootsOf(form) : [])));
    const terminals = allTerminalsOf(quantities);
    if (terminals.some(readsShape)) {
      throw new InputError(
        "The mesh has moved, but the equation takes Dt of a gradient, a normal or a cell's size, whose change with the " +
          "mesh is not known. Write it with the mesh's velocity Dt(x): the rate of grad(u) is grad(Dt(u)) - grad(u)*grad(Dt(x)).",
      );
    }
    if (quantities.some((own) => isFormula(own) && dataIn([own], this.unknown).includes(datum))) {
      warn(
        "The mesh moves, and Dt of a field follows its nodes, but Dt of a formula f in x and t is taken at a fixed place. " +
          "Write diff(f, t) to say so, or add dot(grad(f), Dt(x)) to that to follow the nodes.",
      );
    }
    if (terminals.some(isMapped)) {
      warn(
        "The mesh moves, and Dt of an H(div) or H(curl) field is the rate of its unknowns alone. It leaves out how " +
          "the basis turns and stretches with the cells, so the equation must hold those terms.",
      );
    }
  }

  private nameOf(datum: Datum): string {
    return datum === this.space.mesh ? "The mesh" : `The ${datum instanceof Field ? "field" : "constant"} ${datum}`;
  }
}

function inUnknown(form: Form, unknown: Field): Form {
  if (!(form instanceof Form) || (form.rank !== 1 && form.rank !== 2)) {
    const given = form instanceof Form ? `a form of rank ${form.rank}` : String(form);
    throw new InputError(`Expected a residual with a test function, such as "Dt(u)*v*dx + u*v*dx", but got ${given}.`);
  }
  const stranger = form.arguments.find(({ space }) => space !== unknown.space);
  if (stranger) {
    throw new InputError(
      `The ${stranger.number === 0 ? "test" : "trial"} function lies in another space (${stranger.space}) than the ` +
        `unknown (${unknown.space}). Make both from one space.`,
    );
  }
  return form.rank === 2 ? replace(form, [[trialFunction(unknown.space), unknown]]) : form;
}

function ordersOf(form: Form | undefined, unknown: Field): number[] {
  const { leaves, components } = unknown.space;
  const orders = leaves.map(() => 0);
  for (const { source, component, timeDerivative } of terminalsOf(form ? quantitiesIn(rootsOf(form)) : [])) {
    if (source !== unknown) continue;
    const { leaf } = components[component];
    orders[leaf] = Math.max(orders[leaf], timeDerivative + 1);
  }
  return orders;
}

function checkOrders(order: number, explicitOrder: number): void {
  if (order === 0) {
    throw new InputError(
      "The equation has no time derivative of the unknown. Add a term such as Dt(u)*v*dx, or use solve for a steady problem.",
    );
  }
  if (order > 2) {
    throw new InputError(
      `Time derivatives of order 2 at most can be stepped, but got ${order}. Add a field for Dt(u).`,
    );
  }
  if (explicitOrder > 0) {
    throw new InputError("The explicit terms hold a time derivative of the unknown. Move that term into the equation.");
  }
}

/** Refuses anything but a whole field. */
export function checkUnknown(unknown: Field): void {
  const [first] = unknown instanceof Field ? unknown.components : [];
  if (first?.kind === "terminal" && first.source === unknown) return;
  throw new InputError(
    "Expected a form and then the whole field to step, as in timeStepper(F, u, { scheme: radauIIA(2), step: 0.1 }).",
  );
}
