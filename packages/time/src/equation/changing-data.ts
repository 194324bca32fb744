import { Field, field, functionSpace, interpolate } from "@weakform/assembly";
import { type Constant, constant, type Source, type Terminal } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import { cached, haveSameValues, memoize } from "@weakform/runtime/internal";
import { chebyshevNodes, lagrangeBasis } from "../schemes/polynomials.js";
import { evaluated, plus, term, ZERO } from "../sums.js";
import { largest } from "../vectors.js";

/** What holds the values of a terminal. */
export type Holder = Field | Constant;

/** Something that the user may change. */
export type Datum = Holder | Mesh;

/** The values of some data, and of their rates, at a time. */
export interface Snapshot {
  readonly time: number;
  readonly values: ReadonlyMap<Datum, Float64Array>;
}

/** No scheme looks back over more steps than this. */
const REMEMBERED = 7;
/** Data that `update` finds by an iteration differ by about this share between two calls for one time. */
const NOISE = 1e-9;
/** Data that change by this share in an instant have jumped. */
const JUMP = 1e-6;

/**
 * The fields, constants and mesh that stand under `Dt`. Each counts as steady until it is seen to change. From then on
 * its rates are those of a polynomial through its values over the step.
 */
export class ChangingData {
  private readonly changing = new Set<Datum>();
  /** Those that differ at the start of the step from what they were at the end of the last. */
  jumped: Datum[] = [];
  /** By datum, the holders of its first, second, ... derivative in time. */
  private readonly rates = new Map<Datum, Holder[]>();
  private readonly positions = new WeakMap<Float64Array, Float64Array>();
  /** The ends of the last steps, the latest first. */
  private past: Snapshot[] = [];
  private path: { start: number; step: number; nodes: number[]; samples: Snapshot[] } | undefined;
  private readonly copies = new Map<Datum, Float64Array>();

  constructor(
    private readonly data: readonly Datum[],
    private readonly mesh: Mesh,
    private readonly update: ((time: number) => void) | undefined,
  ) {}

  /** The data as the last step left them. */
  get former(): Snapshot {
    return this.past[0];
  }

  /**
   * Samples the data over a step and, if nothing is remembered, at some earlier times. It says whether any have begun to
   * change, which `check` may refuse.
   */
  begin(
    start: number,
    end: number,
    degree: number,
    earlier: readonly number[],
    check: (datum: Datum) => void,
  ): boolean {
    if (this.data.length === 0) return false;
    this.path = undefined;
    const nodes = this.update ? chebyshevNodes(degree) : [0];
    const samples = nodes.map((node) => this.at(node === 1 ? end : start + node * (end - start)));
    const before = this.past.length > 0 ? [this.former] : earlier.map((time) => this.at(time));
    const fresh = [...this.differing(samples[0], samples, 0), ...this.differing(samples[0], before, NOISE)].filter(
      (datum) => !this.changing.has(datum),
    );
    for (const datum of new Set(fresh)) check(datum);
    for (const datum of fresh) this.changing.add(datum);
    this.jumped = this.differing(samples[0], this.past.slice(0, 1), NOISE);
    this.path = { start, step: end - start, nodes, samples };
    return fresh.length > 0;
  }

  /** Whether the data jump in this step or in the span of time before it, both of which must be very short. */
  jumpsWithin(span: number): boolean {
    if (!this.path) return false;
    const { start, samples } = this.path;
    const recent = this.past.filter(({ time }) => time >= start - span);
    return this.differing(samples[0], [...samples, ...recent], JUMP).length > 0;
  }

  /** Remembers the data at the end of a step that has been accepted. */
  accept(time: number): void {
    if (this.data.length === 0) return;
    this.past = [this.at(time), ...(this.jumped.length > 0 ? [] : this.past)].slice(0, REMEMBERED);
  }

  forget(): void {
    this.past = [];
  }

  /** Brings the user's data, and their rates, to a time. */
  moveTo(time: number): void {
    this.update?.(time);
    if (!this.path) return;
    const { start, step, nodes, samples } = this.path;
    for (const [datum, holders] of this.rates) {
      const values = samples.map((sample) => term(this.valuesIn(sample, datum)));
      const changes = values.map((own) => plus(own, [-1], [values[0]]));
      for (const [index, holder] of holders.entries()) {
        const weights = lagrangeBasis(nodes, (time - start) / step, index + 1).map((own) => own / step ** (index + 1));
        evaluated(plus(ZERO, weights, changes), holder.values);
      }
    }
  }

  /** The data at a time. Those that stay the same share one array. */
  at(time: number): Snapshot {
    if (this.data.length > 0) this.moveTo(time);
    const values = new Map<Datum, Float64Array>();
    for (const datum of [...this.data, ...[...this.rates.values()].flat()]) {
      const [live, copy] = ["values" in datum ? datum.values : datum.coordinates, this.copies.get(datum)];
      values.set(datum, copy && haveSameValues(live, copy) ? copy : live.slice());
      this.copies.set(datum, values.get(datum) as Float64Array);
    }
    return { time, values };
  }

  /** The data at the start of this step or an earlier one, with the rates that they had when the step before it ended. */
  before(time: number): Snapshot {
    const margin = 1e-9 * (this.path?.step ?? 0) + 16 * Number.EPSILON * Math.abs(time);
    const remembered = this.past.find((own) => Math.abs(own.time - time) <= margin);
    return remembered && this.jumped.length === 0 ? remembered : this.at(time);
  }

  /** The changing datum, or the rate of one, that a terminal stands for. */
  datumOf({ source }: Terminal): Datum | undefined {
    const datum = source.role === "geometry" && source.quantity === "x" ? this.mesh : (source as Datum);
    return this.changing.has(datum) || [...this.rates.values()].flat().includes(datum as Holder) ? datum : undefined;
  }

  /** What holds the rate of a datum. */
  rateOf(datum: Datum): Source {
    const holders =
      [...this.rates.values()].find((own) => own.includes(datum as Holder)) ?? cached(this.rates, datum, () => []);
    const order = holders.indexOf(datum as Holder) + 1;
    holders[order] ??= this.holderLike(datum);
    return holders[order];
  }

  /** A new field or constant that can hold the values of a datum. */
  holderLike(datum: Datum): Holder {
    if (datum instanceof Field) return field(datum.space);
    return "values" in datum ? constant(datum.value) : field(this.positionSpace());
  }

  /** The values for such a holder. A rate that a snapshot lacks was zero. */
  valuesIn({ values }: Snapshot, datum: Datum): Float64Array {
    const own = values.get(datum) ?? new Float64Array((datum as Holder).values.length);
    return datum === this.mesh ? this.positionsOf(own) : own;
  }

  private differing(first: Snapshot, others: readonly Snapshot[], share: number): Datum[] {
    return this.data.filter((datum) =>
      this.mesh.ranks.some(others.some((other) => differs(first, other, datum, share))),
    );
  }

  /** It is discontinuous, as the positions on a periodic mesh are. */
  private readonly positionSpace = memoize(() => {
    const degree = Math.max(...this.mesh.blocks.map((block) => block.degree));
    return functionSpace(this.mesh, "DG", degree, { shape: [this.mesh.geometricDimension] });
  });

  private positionsOf(coordinates: Float64Array): Float64Array {
    if (!this.positions.has(coordinates)) {
      const present = this.mesh.coordinates.slice();
      this.mesh.coordinates.set(coordinates);
      try {
        this.positions.set(coordinates, interpolate(this.positionSpace(), "x").values);
      } finally {
        this.mesh.coordinates.set(present);
      }
    }
    return this.positions.get(coordinates) as Float64Array;
  }
}

/** Whether a datum differs between two snapshots by more than a share of its size. */
function differs(first: Snapshot, second: Snapshot, datum: Datum, share: number): boolean {
  const [left, right] = [first, second].map(({ values }) => values.get(datum) as Float64Array);
  if (left === right) return false;
  const allowed = share * largest(left);
  return left.some((value, k) => Math.abs(value - right[k]) > allowed);
}
