import { type Field, type FunctionSpace, field, interpolate } from "@weakform/assembly";
import { type Constant, constant, Form, type Source, type Terminal } from "@weakform/forms";
import { scalar, substitute } from "@weakform/forms/internal";
import { cached } from "@weakform/runtime/internal";
import { onMesh } from "../spaces/parts.js";

/** Bilinear forms on one space, and the first flat component of some fields of it that lie side by side. */
export interface FormBlock {
  readonly forms: readonly Form[];
  readonly firstComponent: number;
}

/** A weighted sum of bilinear forms, on another space for some of their fields: of a lower degree, or on a coarser mesh. */
export class LevelForm {
  readonly form: Form;
  private readonly weights: readonly Constant[];
  /** For each field on another mesh, its interpolant on this level's. */
  private readonly interpolants = new Map<Field, Field>();

  constructor(
    { forms, firstComponent }: FormBlock,
    readonly space: FunctionSpace,
  ) {
    const { mesh } = space;
    const formArguments = [0, 1].map((number) => ({ role: "argument" as const, number, space }));
    const moved = (source: Source): Source => {
      if (source.role === "geometry") return source.domain === mesh ? source : { ...source, domain: mesh };
      if (source.role !== "coefficient" || source.space.mesh === mesh) return source;
      return cached(this.interpolants, source as Field, () => field(onMesh(source.space as FunctionSpace, mesh)));
    };
    const onLevel = (terminal: Terminal): ReturnType<typeof scalar.number> => {
      const { source } = terminal;
      if (source.role !== "argument") return { ...terminal, source: moved(source) };
      const component = terminal.component - firstComponent;
      const isKept = component >= 0 && component < space.components.length;
      return isKept ? { ...terminal, source: formArguments[source.number], component } : scalar.zero;
    };
    this.weights = forms.map(() => constant(1));
    const integrals = forms.flatMap((form, index) => {
      const roots = form.integrals.map(({ integrand }) => integrand);
      return substitute(roots, onLevel).map((integrand, k) => ({
        ...form.integrals[k],
        integrand: scalar.multiply(this.weights[index].components[0], integrand),
        measure: form.integrals[k].measure({ domain: mesh }),
      }));
    });
    const present = integrals.filter(({ integrand }) => !scalar.is(integrand, 0));
    this.form = new Form(present, formArguments, mesh);
  }

  /** Sets the weight of each form, and takes in the present values of fields on other meshes. */
  update(weights: readonly number[]): void {
    for (const [index, weight] of weights.entries()) this.weights[index].value = weight;
    for (const [given, own] of this.interpolants) interpolate(own, given, { outside: "nearest" });
  }
}
