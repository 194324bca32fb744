import { Field } from "@weakform/assembly";
import { Form, type Scalar, type Terminal } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import { haveSameValues } from "@weakform/runtime/internal";

/** The integrands of a form. */
export function rootsOf(form: Form): Scalar[] {
  return form.integrals.map(({ integrand }) => integrand);
}

/** A form with other integrands. */
export function mapIntegrands(form: Form, map: (roots: Scalar[]) => Scalar[]): Form {
  const roots = map(rootsOf(form));
  return new Form(
    form.integrals.map((own, k) => ({ ...own, integrand: roots[k] })),
    form.arguments,
    form.domain,
  );
}

/** Notices when the fields, the constants, the time or the mesh that some terminals stand for have changed. */
export class Watch {
  readonly readsTime: boolean;
  private readonly arrays: Float64Array[];
  private readonly copies: Float64Array[];
  private seen: { time: number; geometry: number | undefined } | undefined;

  constructor(
    terminals: readonly Terminal[],
    private readonly mesh?: Mesh,
  ) {
    const sources = [...new Set(terminals.map(({ source }) => source))];
    this.readsTime = sources.some(({ role }) => role === "time");
    this.arrays = sources.flatMap((source) =>
      source instanceof Field || source.role === "constant" ? [source.values] : [],
    );
    this.copies = this.arrays.map(({ length }) => new Float64Array(length));
  }

  /** Whether all is as it was at the last `mark`, on every rank. */
  isUnchanged(time: number): boolean {
    const hasChanged = !this.isUnchangedHere(time);
    return !(this.mesh?.ranks.some(hasChanged) ?? hasChanged);
  }

  private isUnchangedHere(time: number): boolean {
    const { seen } = this;
    if (!seen || (this.readsTime && seen.time !== time) || seen.geometry !== this.mesh?.geometryVersion()) return false;
    return this.arrays.every((array, k) => haveSameValues(array, this.copies[k]));
  }

  mark(time: number): void {
    for (const [k, array] of this.arrays.entries()) this.copies[k].set(array);
    this.seen = { time, geometry: this.mesh?.geometryVersion() };
  }

  forget(): void {
    this.seen = undefined;
  }
}
