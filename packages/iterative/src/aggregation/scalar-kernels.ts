import { type KernelBuilder, ParallelLoop, type Value } from "@weakform/runtime";
import { memoize } from "@weakform/runtime/internal";
import { MATRIX_OPERANDS } from "../support/workbench.js";

/** A node whose couplings add up to less than this share of its diagonal is left to the smoother. */
export const LEAST_COUPLING = 0.1;
/** The Jacobi step is 4/3 over the spectral radius, which for filtered matrices is a little under 2. */
const FILTERED_DAMPING = 0.75;

/** The positive part, without a branch. */
function positivePart(k: KernelBuilder, value: Value<"f64">): Value<"f64"> {
  const kept = k.let("signed", value);
  return kept.add(kept.abs()).mul(0.5);
}

/** The couplings of a scalar problem with one mode. */
export const couplingLoop = memoize(
  () =>
    new ParallelLoop("couplings", { ...MATRIX_OPERANDS, mode: "f64", shares: "f32", strongest: "f64" }, (k, given) => {
      const { first, end, rowStarts, columns, values, mode, shares, strongest } = given;
      k.for("row", first, end, (row) => {
        const own = k.let("own", mode.get(row).neg());
        const couplingAt = (entry: Value<"i32">): Value<"f64"> =>
          own.mul(values.get(entry)).mul(mode.get(columns.get(entry)));
        const [sum, largest] = ["sum", "largest"].map((name) => k.let(name, k.constant("f64", 0)));
        const diagonal = k.let("diagonal", k.constant("i32", -1));
        k.for("entry", rowStarts.get(row), rowStarts.get(row, 1), (entry) => {
          const coupling = k.let("coupling", positivePart(k, couplingAt(entry)));
          k.set(diagonal, k.select<"i32">(columns.get(entry).eq(row), entry, diagonal));
          k.increment(sum, coupling);
          k.increment(largest, positivePart(k, coupling.sub(largest)));
        });
        // A positive diagonal counts as repulsion, so it has added nothing. A node without one is left out.
        const weight = k.let("weight", k.constant("f64", 0));
        k.if(diagonal.ge(0), () => k.set(weight, couplingAt(diagonal).neg()));
        const isCoupled = k.let("isCoupled", weight.gt(0).and(sum.gt(weight.mul(LEAST_COUPLING))));
        strongest.set(row, k.select<"f64">(isCoupled, largest, 0));
        const reciprocal = k.let("reciprocal", k.select<"f64">(isCoupled, k.constant("f64", 1).div(largest), 0));
        k.for("entry", rowStarts.get(row), rowStarts.get(row, 1), (entry) => {
          shares.set(entry, positivePart(k, couplingAt(entry)).mul(reciprocal));
        });
      });
    }),
);

const FILTER_OPERANDS = {
  ...MATRIX_OPERANDS,
  shares: "f32",
  threshold: "real",
  owners: "i32",
  /** For each aggregate, a thread's note of where it last met it. */
  marks: "i32",
  outStarts: "i32",
} as const;

/** Writes to `outStarts[row + 1]` how many aggregates each row of the smoothed prolongation reaches. */
export const reachLoop = memoize(
  () =>
    new ParallelLoop("countReach", FILTER_OPERANDS, (k, given) => {
      const { first, end, rowStarts, columns, shares, threshold, owners, marks, outStarts } = given;
      k.for("row", first, end, (row) => {
        const home = k.let("home", owners.get(row));
        const count = k.let("count", home.ge(0));
        k.if(count, () => {
          // These marks are negative, and so mean nothing to the loop that writes.
          const mark = k.let("mark", row.xor(-1));
          marks.set(home, mark);
          k.for("entry", rowStarts.get(row), rowStarts.get(row, 1), (entry) => {
            const other = k.let("other", owners.get(columns.get(entry)));
            const owner = k.let(
              "owner",
              k.select<"i32">(shares.get(entry).ge(threshold).and(other.ge(0)), other, home),
            );
            k.increment(count, marks.get(owner).ne(mark));
            marks.set(owner, mark);
          });
        });
        outStarts.set(row, count, 1);
      });
    }),
);

/** Writes the rows of the smoothed prolongation. `lengths` holds the length of the mode on each aggregate. */
export const smoothingLoop = memoize(
  () =>
    new ParallelLoop(
      "smoothProlongation",
      { ...FILTER_OPERANDS, mode: "f64", lengths: "f64", outColumns: "i32", outValues: "f64" },
      (k, given) => {
        const { first, end, rowStarts, columns, values, shares, threshold, owners, marks, mode, lengths } = given;
        const { outStarts, outColumns, outValues } = given;
        k.for("row", first, end, (row) => {
          const home = k.let("home", owners.get(row));
          k.if(home.ge(0), () => {
            const [start, stop] = [k.let("start", outStarts.get(row)), k.let("stop", outStarts.get(row, 1))];
            const own = k.let("own", mode.get(row));
            const [excess, pull] = ["excess", "pull"].map((name) => k.let(name, k.constant("f64", 0)));
            const next = k.let("next", start.add(1));
            k.for("place", start, stop, (place) => outValues.set(place, 0));
            outColumns.set(start, home);
            marks.set(home, next);
            // Which entries are strong, and which aggregates new, is too random to be worth branches.
            k.for("entry", rowStarts.get(row), rowStarts.get(row, 1), (entry) => {
              const column = k.let("column", columns.get(entry));
              const term = k.let("term", own.mul(values.get(entry)).mul(mode.get(column)));
              const isStrong = k.let("isStrong", shares.get(entry).ge(threshold));
              const isUsed = k.let("isUsed", isStrong.and(owners.get(column).ge(0)));
              const owner = k.let("owner", k.select<"i32">(isUsed, owners.get(column), home));
              const known = k.let("known", marks.get(owner).sub(1));
              const isKnown = k.let("isKnown", known.sub(start).below(next.sub(start)));
              const place = k.let("place", k.select<"i32">(isKnown, known, next));
              k.increment(next, isKnown.not());
              marks.set(owner, place.add(1));
              outColumns.set(place, owner);
              outValues.set(place, outValues.get(place).sub(term.mul(isUsed.toDouble())));
              k.increment(excess, term);
              k.set(pull, pull.sub(term.mul(isStrong.toDouble())));
            });
            const diagonal = k.let("diagonal", pull.add(positivePart(k, excess)));
            outValues.increment(start, diagonal.mul(1 / FILTERED_DAMPING - 1));
            const step = k.let("step", own.mul(FILTERED_DAMPING).div(diagonal));
            k.for("place", start, stop, (place) => {
              outValues.set(place, outValues.get(place).mul(step.div(lengths.get(outColumns.get(place)))));
            });
          });
        });
      },
    ),
);
