import { InputError } from "@weakform/runtime";

/** Columns of numbers of one length, by name. */
export type Table = Readonly<Record<string, ArrayLike<number>>>;

/** A name as a cell that a spreadsheet shows as text. The apostrophe keeps it from being run as a formula. */
function headerCell(name: string): string {
  const text = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(name) ? `'${name}` : name;
  // Some spreadsheets split at semicolons and tabs, where a formula could then begin.
  const guarded = text.replace(/([;\t\r\n][\s"]*)(?=[=+\-@])/g, "$1'");
  return /[",;\s]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** A table as CSV text with a row of names. Numbers keep every digit, and NaN leaves its cell empty. */
export function formatCsv(table: Table): string {
  const columns = typeof table === "object" && table !== null ? Object.entries(table) : [];
  if (columns.length === 0) throw new InputError("A CSV file expects columns by name, such as { t, energy }.");
  for (const [name, column] of columns) {
    const isList = Array.isArray(column) || ArrayBuffer.isView(column);
    if (!isList || !Array.from(column).every((entry) => typeof entry === "number")) {
      throw new InputError(
        `The column "${name}" must be an array of numbers. Sample a field by sampleLine or samplePoints.`,
      );
    }
    const [firstName, { length }] = columns[0];
    if (column.length !== length) {
      throw new InputError(`The column "${name}" has ${column.length} rows, but "${firstName}" has ${length}.`);
    }
  }
  // An empty line would be skipped by readers, so a lone missing value is quoted.
  const missing = columns.length === 1 ? '""' : "";
  const lines = [columns.map(([name]) => headerCell(name)).join(",")];
  for (let row = 0; row < columns[0][1].length; row++) {
    lines.push(columns.map(([, column]) => (Number.isNaN(column[row]) ? missing : column[row])).join(","));
  }
  return `${lines.join("\n")}\n`;
}
