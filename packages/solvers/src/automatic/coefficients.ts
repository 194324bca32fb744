import { type FunctionSpace, ScalarAssembler } from "@weakform/assembly";
import { dx, Form, type Integral, type Scalar } from "@weakform/forms";
import { scalar, substitute } from "@weakform/forms/internal";
import { addScaled, gather } from "@weakform/linalg/internal";
import type { Mesh } from "@weakform/mesh";
import { cached, memoize, range } from "@weakform/runtime/internal";

/** A function's value and gradient at a point, as the entries that are not zero: [component, direction or -1, size]. */
export type Jet = readonly (readonly [component: number, direction: number, size: number])[];

/** A term of a coefficient: the integrand for this test function and this trial function, times a factor. */
export type Probe = readonly [test: Jet, trial: Jet, factor: number];

/** A bilinear form with its weight in a system. */
export interface WeightedForm {
  readonly form: Form;
  readonly weight: number;
}

/** So many cells tell what an equation is like, with a few more from each region, however small. */
const [SAMPLES, SAMPLES_PER_REGION] = [2000, 8];

/** Some cells from all over a large mesh, in ascending order. A small mesh is read whole, and so is a rank's part. */
export function sampleOf({ cellCount, regions, dimension, distribution }: Mesh): Int32Array | undefined {
  if (cellCount <= 2 * SAMPLES || distribution) return undefined;
  // Multiples of the golden ratio spread evenly, and fall into step with no grid.
  const places = (count: number, length: number): number[] =>
    range(count).map((k) => Math.floor(((k * 0.6180339887498949) % 1) * length));
  const ofRegions = regions
    .filter((region) => region.dimension === dimension && region.entities.length > 0)
    .flatMap(({ entities }) => places(SAMPLES_PER_REGION, entities.length).map((place) => entities[place]));
  return Int32Array.from(new Set([...places(SAMPLES, cellCount), ...ofRegions])).sort();
}

/**
 * Reads coefficients from bilinear forms, by putting numbers in the place of the arguments' values and gradients. So it
 * does not matter how a form was written.
 */
export class Coefficients {
  /** Those of the cells that are read. */
  readonly volumes = memoize(() => {
    const one = { integrand: scalar.number(1), measure: dx({ degree: 1 }) };
    const assembler = new ScalarAssembler(new Form([one], [], this.space.mesh), {}, this.sample);
    const volumes = this.sampled(assembler.assemblePerCell());
    assembler.dispose();
    return volumes;
  });
  /** Kernels are kept, since a sequence of matrices asks the same again. */
  private readonly assemblers = new Map<Form, Map<string, ScalarAssembler | null>>();

  /** @param sample The cells to read, by default all. */
  constructor(
    readonly space: FunctionSpace,
    private readonly sample?: Int32Array,
  ) {}

  /** A coefficient's mean in each cell, or nothing if the forms have no such term. The fields go by their leaves. */
  byCell(
    forms: readonly WeightedForm[],
    test: number,
    trial: number,
    probes: readonly Probe[],
    time?: number,
  ): Float64Array | undefined {
    let sum: Float64Array | undefined;
    for (const { form, weight } of forms) {
      const known = cached(this.assemblers, form, () => new Map());
      const assembler = cached(known, JSON.stringify([test, trial, probes]), () =>
        this.compile(form, [test, trial], probes),
      );
      if (!assembler || weight === 0) continue;
      sum ??= new Float64Array(this.sample?.length ?? this.space.mesh.cellCount);
      addScaled(sum, weight, this.sampled(assembler.assemblePerCell({ time })));
    }
    if (!sum?.some(Boolean)) return undefined;
    const volumes = this.volumes();
    return sum.map((integral, cell) => integral / volumes[cell]);
  }

  dispose(): void {
    for (const known of this.assemblers.values()) for (const assembler of known.values()) assembler?.dispose();
    this.assemblers.clear();
  }

  private sampled(byCell: Float64Array): Float64Array {
    return this.sample ? gather(byCell, this.sample) : byCell;
  }

  private compile(form: Form, leaves: readonly number[], probes: readonly Probe[]): ScalarAssembler | null {
    const integrals = form.integrals.flatMap(({ integrand, measure }): Integral[] => {
      if (measure.type !== "cell") return [];
      const terms = probes.map(([test, trial, factor]) =>
        scalar.multiply(scalar.number(factor), this.evaluated(integrand, leaves, [test, trial])),
      );
      const total = scalar.sum(terms);
      // A rule that the user chose may be the only one at whose points a coefficient is known.
      return scalar.is(total, 0)
        ? []
        : [{ integrand: total, measure: measure.degree === undefined ? measure({ degree: 1 }) : measure }];
    });
    return integrals.length > 0 ? new ScalarAssembler(new Form(integrals, [], form.domain), {}, this.sample) : null;
  }

  private evaluated(integrand: Scalar, leaves: readonly number[], jets: readonly Jet[]): Scalar {
    const { components } = this.space;
    const firsts = leaves.map((leaf) => components.findIndex((own) => own.leaf === leaf));
    return substitute([integrand], (terminal) => {
      const { source, component, derivatives } = terminal;
      if (source.role !== "argument") return terminal;
      const isMatch = ([own, direction]: Jet[number]): boolean =>
        own + firsts[source.number] === component && derivatives.length < 2 && direction === (derivatives[0] ?? -1);
      return scalar.number(jets[source.number].find(isMatch)?.[2] ?? 0);
    })[0];
  }
}
