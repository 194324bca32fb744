import { formatCsv } from "@weakform/io";
import { plotLines } from "@weakform/plot";
import type { Output } from "../keys/output.js";

/** The bytes of a CSV file or of a plot that shows some named columns against the time. */
export function curvesOf(
  { format, title }: Output,
  times: readonly number[],
  columns: readonly [string, number[]][],
): Uint8Array {
  if (format === "csv") return new TextEncoder().encode(formatCsv({ t: times, ...Object.fromEntries(columns) }));
  const isSingle = columns.length === 1;
  const curves = columns.map(([label, y]) => ({ x: times, y, label: isSingle ? undefined : label }));
  const picture = plotLines(curves, { title, xLabel: "t", yLabel: isSingle ? columns[0][0] : undefined });
  return format === "svg" ? new TextEncoder().encode(picture.svg()) : picture.png();
}
