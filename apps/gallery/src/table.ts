import type { Case } from "./api.js";
import type { Comparison } from "./comparison.js";

const SIGNS = { equal: "", atLeast: "≥ ", atMost: "≤ " };

function line(verdict: string, computed: string, expected: string, tolerance: string, source: string): string {
  return `  ${verdict.padEnd(4)} ${computed.padStart(14)} ${expected.padStart(15)} ${tolerance.padStart(9)}  ${source.padEnd(10)}`;
}

/** Seven digits. */
export function formatNumber(value: number): string {
  if (Number.isInteger(value)) return String(value);
  const rounded = Number(value.toPrecision(7));
  return Math.abs(value) < 1e-3 ? rounded.toExponential() : String(rounded);
}

/** The expected value, with its sign if it is a bound. */
export function formatExpected({ relation, expected }: Comparison): string {
  return SIGNS[relation] + formatNumber(expected);
}

/** Two digits. */
export function formatTolerance({ tolerance }: Comparison): string {
  return tolerance === 0 ? "0" : tolerance.toExponential(1);
}

/** The paper, and the heads of the columns. */
export function formatHeading({ name, authors, title }: Case): string {
  return `\n${name}: ${authors}, "${title}"\n${line("", "computed", "expected", "tolerance", "source")}  quantity`;
}

/** One line of a case's table. */
export function formatRow(row: Comparison): string {
  const { quantity, computed, ok, source } = row;
  return `${line(ok ? "ok" : "FAIL", formatNumber(computed), formatExpected(row), formatTolerance(row), source)}  ${quantity}`;
}
