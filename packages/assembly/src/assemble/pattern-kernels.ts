import { KernelArray, ParallelLoop, type Value } from "@weakform/runtime";
import { memoize, range } from "@weakform/runtime/internal";

/**
 * The integers that describe a coupling to the sweep. Its places are numbered from `base` on, by [entity][trial group].
 * `spans` says how many columns each group has in the coupling's rows.
 */
export const COUPLING_FIELDS = ["base", "rows", "height", "width", "positions", "spans"] as const;

/** How the scatter map is stored. */
export type PositionStorage = "u8" | "u16" | "i32";

/** Chains the places of a coupling to their columns, for the columns from `low` up to `high`. A chain ends in 0. */
export const chainPlaces = memoize(
  () =>
    new ParallelLoop(
      "chainPlaces",
      { columns: "i32", heads: "i32", links: "i32", base: "integer", low: "integer", high: "integer" },
      (k, { first, end, columns, heads, links, base, low, high }) => {
        k.for("place", first, end, (place) => {
          const column = k.let("column", columns.get(place));
          k.if(column.sub(low).below(high.sub(low)), () => {
            links.set(base.add(place), heads.get(column));
            heads.set(column, base.add(place));
          });
        });
      },
    ),
);

/**
 * Appends columns, in ascending order, to the rows that they meet, which so need no sorting. Each row has a cursor:
 * its latest column, and its length so far. With a storage it writes the pattern and the scatter map; else it counts.
 * Of a group of columns it writes only the first. It takes `batch` rows at a time, and no coupling may have fewer.
 */
export const sweepColumns = memoize(
  (storage: PositionStorage | "count", hasGroups: boolean, batch: number) =>
    new ParallelLoop(
      "sweepColumns",
      {
        heads: "i32",
        links: "i32",
        lastCoupling: "i32",
        ownWidths: "i32",
        isSquare: "integer",
        cursors: "i32",
        rowStarts: "i32",
        columns: "i32",
      },
      (k, { first, end, heads, links, lastCoupling, ownWidths, isSquare, cursors, rowStarts, columns }) => {
        k.for("column", first, end, (column) => {
          const span = k.let("span", hasGroups ? ownWidths.get(column) : k.constant("i32", 1));
          // Cursors start as zeros, and a count leaves its marks for the sweep that writes.
          const mark = k.let("mark", storage === "count" ? column.add(1) : column.xor(-1));
          // Several rows are read before any is written, so that their loads overlap. A row that comes twice then gets
          // the same numbers twice.
          const append = (given: Value<"i32">[]): Value<"i32">[] => {
            const rows = given.map((row) => k.let("row", row));
            const places = rows.map((row) => {
              const cursor = k.let("cursor", cursors.at(row.shiftLeft(1)));
              const isNew = k.load("i32", cursor).ne(mark);
              const length = k.let("length", k.load("i32", cursor, 4).add(hasGroups ? isNew.mul(span) : isNew));
              const entry = storage === "count" ? undefined : k.let("entry", rowStarts.get(row).add(length).sub(span));
              return { cursor, length, entry };
            });
            for (const { cursor, length, entry } of places) {
              k.store("i32", cursor, mark);
              k.store("i32", cursor, length, 4);
              if (entry) columns.set(entry, column);
            }
            return places.map(({ length }) => length.sub(span));
          };
          k.if(isSquare.and(span.gt(0)), () => append([column]));

          const coupling = k.let("coupling", lastCoupling.address);
          const field = (name: (typeof COUPLING_FIELDS)[number]): Value<"i32"> =>
            k.load("i32", coupling, 4 * COUPLING_FIELDS.indexOf(name));
          const link = k.let("link", heads.get(column));
          k.while(link.ne(0), () => {
            k.while(link.lt(field("base")), () => k.increment(coupling, -4 * COUPLING_FIELDS.length));
            const [height, width] = [k.let("height", field("height")), k.let("width", field("width"))];
            if (hasGroups) k.set(span, new KernelArray(k, "i32", field("spans")).get(column));
            const place = k.let("place", link.sub(field("base")));
            k.set(link, links.get(link));
            const entity = k.let("entity", place.div(width));
            const rows = new KernelArray(k, "i32", k.let("rows", field("rows").add(entity.mul(height).shiftLeft(2))));
            const positions = k.let("positions", field("positions"));
            const target = k.let("target", place.add(entity.mul(width).mul(height.sub(1))));
            const appendBatch = (firstGroup: Value<"i32">): void => {
              const groups = range(batch).map((step) => firstGroup.add(step));
              const found = append(groups.map((group) => rows.get(group)));
              if (storage === "count") return;
              const map = new KernelArray(k, storage, positions);
              for (const [step, group] of groups.entries()) map.set(target.add(group.mul(width)), found[step]);
            };
            // The last batch overlaps the one before it, rather than reach past the end.
            const lastStart = k.let("lastStart", height.sub(batch));
            k.for("group", 0, lastStart, appendBatch, batch);
            appendBatch(lastStart);
          });
        });
      },
    ),
);

/**
 * Turns the lengths that the parts of a sweep have counted into the positions at which they start, and writes each
 * row's whole length to `rowStarts[row + 1]`. Returns the longest.
 */
export const joinParts = memoize(
  () =>
    new ParallelLoop(
      "joinParts",
      { cursors: "i32", rowCount: "integer", parts: "integer", rowStarts: "i32" },
      (k, { first, end, cursors, rowCount, parts, rowStarts }) => {
        const longest = k.let("longest", k.constant("i32", 0));
        k.for("row", first, end, (row) => {
          const total = k.let("total", k.constant("i32", 0));
          k.for("part", 0, parts, (part) => {
            const cursor = k.let("cursor", part.mul(rowCount).add(row).shiftLeft(1));
            const length = k.let("length", cursors.get(cursor, 1));
            cursors.set(cursor, total, 1);
            k.increment(total, length);
          });
          rowStarts.set(row, total, 1);
          k.set(longest, k.select<"i32">(total.gt(longest), total, longest));
        });
        return longest;
      },
    ),
);

/**
 * Writes the further columns of each group after its first, and gives all rows of each group the columns of its first.
 * The rows count from `low`. Among the columns from `low` up to `high`, a row has only every `stride`-th: those of its copy.
 */
export const completeGroups = memoize(
  (hasHeights: boolean, hasWidths: boolean) =>
    new ParallelLoop(
      "completeGroups",
      {
        heights: "i32",
        widths: "i32",
        rowStarts: "i32",
        columns: "i32",
        low: "integer",
        high: "integer",
        stride: "integer",
      },
      (k, { first, end, heights, widths, rowStarts, columns, low, high, stride }) => {
        const isOwn = (column: Value<"i32">): Value<"i32"> => column.sub(low).below(high.sub(low));
        k.for("row", first.add(low), end.add(low), (row) => {
          const height = k.let("height", hasHeights ? heights.get(row) : k.constant("i32", 1));
          const [start, rowEnd] = [k.let("start", rowStarts.get(row)), k.let("rowEnd", rowStarts.get(row, 1))];
          const entry = k.let("entry", start);
          k.while(entry.lt(rowEnd).and(height.gt(0)).and(Number(hasWidths)), () => {
            const column = k.let("column", columns.get(entry));
            const groupEnd = k.let("groupEnd", column.add(widths.get(column)));
            const step = k.let("step", k.select<"i32">(isOwn(column), stride, 1));
            k.while(column.lt(groupEnd), () => {
              columns.set(entry, column);
              k.increment(entry, 1);
              k.increment(column, step);
            });
          });
          k.for("later", 1, height, (later) => {
            const shift = k.let("shift", later.mul(rowEnd.sub(start)));
            const copy = k.let("copy", later.rem(stride));
            k.for("source", start, rowEnd, (source) => {
              const column = k.let("column", columns.get(source));
              columns.set(source.add(shift), column.add(isOwn(column).mul(copy)));
            });
          });
        });
      },
    ),
);
