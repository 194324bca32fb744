import type { Mesh } from "@weakform/mesh";

/** A whole number with its thousands apart. (`toLocaleString` would load the locale data, which is slow.) */
export function whole(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** A count with its noun. */
export function counted(count: number, noun: string): string {
  const plural = noun === "vertex" ? "vertices" : `${noun}s`.replace(/hedrons$/, "hedra");
  return `${whole(count)} ${count === 1 ? noun : plural}`;
}

/** A number or a vector, to ten digits. */
export function decimal(value: number | readonly number[]): string {
  if (typeof value !== "number") return `[${value.map(decimal).join(", ")}]`;
  const rounded = Number(value.toPrecision(10));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e7);
  return isPlain ? String(rounded) : rounded.toExponential();
}

/** Rows with their columns aligned. */
export function table(rows: readonly (readonly string[])[], indent = ""): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .map(
      (row) =>
        indent +
        row
          .map((text, column) => text.padEnd(widths[column]))
          .join("  ")
          .trimEnd(),
    )
    .join("\n");
}

/** A mesh's cells in a few words. */
export function cellsOf({ blocks, geometricDimension, distribution }: Mesh): string {
  if (distribution)
    return `${counted(distribution.totalCells, "cell")} in ${geometricDimension}D, on ${distribution.ranks.size} ranks`;
  const cells = blocks.map(({ cell, count }) => counted(count, cell.type)).join(" and ");
  return `${cells}${blocks[0].degree > 1 ? ` of degree ${blocks[0].degree}` : ""} in ${geometricDimension}D`;
}

/** A length of time, as roughly as an estimate deserves. */
export function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
