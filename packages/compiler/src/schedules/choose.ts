import { InputError } from "@weakform/runtime";
import type { Schedule } from "../api.js";
import type { Term } from "../lowering/blocks.js";
import type { Plan } from "../plan.js";
import { contracted } from "./contracted.js";
import { type Candidate, Entries, signature } from "./entries.js";
import { byQuadrature } from "./quadrature.js";

/** Adds blocks to a kernel, each by its cheapest schedule. A block that equals or mirrors another costs nothing. */
export class BlockScheduler {
  /** The multiply-adds for each entity of the blocks so far, roughly. */
  cost = 0;
  private readonly planned = new Map<string, Int32Array>();

  constructor(
    private readonly plan: Plan,
    private readonly schedule: Schedule,
  ) {}

  /** The workspace rows that will hold the block, row-major. */
  rowsOf(terms: readonly Term[]): Int32Array {
    const known = this.planned.get(signature(terms));
    if (known) return known;
    const entries = new Entries(terms);
    const mirror = entries.extents.length === 2 ? this.planned.get(signature(terms, true)) : undefined;
    if (mirror) {
      const [rows, columns] = entries.extents;
      return mirror.map((_, flat) => mirror[(flat % columns) * rows + Math.floor(flat / columns)]);
    }
    const cheapest = this.choose(terms, entries);
    const rows = cheapest.plan();
    this.cost += cheapest.cost;
    this.planned.set(signature(terms), rows);
    return rows;
  }

  /** A forced schedule serves every block that it fits; the others get the cheapest. */
  private choose(terms: readonly Term[], entries: Entries): Candidate {
    const { plan, schedule } = this;
    const isUniform = terms.every(({ coefficient }) => !coefficient.varies);
    const candidates: Partial<Record<Schedule, Candidate>> = {
      [isUniform ? "tensor" : "khatriRao"]: contracted(plan, terms, entries),
      ...(entries.extents.length === 2 && { quadrature: byQuadrature(plan, terms, entries) }),
    };
    const fitting = Object.values(candidates).filter(({ cost }) => cost < Infinity);
    if (fitting.length === 0) {
      throw new InputError(
        `The reference tensor of this form, with ${entries.size} entries at ${plan.pointCount} points, is too large. ` +
          "Lower the degree of the elements or of the quadrature.",
      );
    }
    const cheapest = fitting.reduce((best, candidate) => (candidate.cost < best.cost ? candidate : best));
    return fitting.find((candidate) => candidate === candidates[schedule]) ?? cheapest;
  }
}
