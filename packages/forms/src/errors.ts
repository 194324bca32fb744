import { InputError } from "@weakform/runtime";

/** A stretch of the user's text, by offsets in UTF-16 code units; `end` is exclusive. */
export interface TextPlace {
  /** The whole text. */
  readonly text: string;
  /** The offset at which the place starts. */
  readonly start: number;
  /** The offset just past the place. */
  readonly end: number;
}

/** A fault in an expression or a form. Given a place, the message shows the line with carets under it. */
export class FormError extends InputError {
  /** The name of the error's class. */
  override name = "FormError";
  /** The message without the excerpt of the text. */
  readonly reason: string;
  /** The text, and where in it the fault lies, if the fault came from a text. */
  readonly place: TextPlace | undefined;
  /** The offsets of the place, for editors. */
  readonly start: number | undefined;
  /** The offset in the text at which the place ends. */
  readonly end: number | undefined;

  constructor(reason: string, place?: TextPlace) {
    super(place === undefined ? reason : `${reason}\n${excerpt(place)}`);
    this.reason = reason;
    this.place = place;
    this.start = place?.start;
    this.end = place?.end;
  }
}

const contextWidth = 50;

function excerpt({ text, start, end }: TextPlace): string {
  const linesBefore = text.slice(0, start).split(/\r\n?|\n/);
  const before = linesBefore[linesBefore.length - 1];
  const [after] = text.slice(start, start + 2 * contextWidth).split(/[\r\n]/);
  const label = /[\r\n]/.test(text.trim()) ? `line ${linesBefore.length}: ` : "";
  const lead = `  ${label}${before.length > contextWidth ? `…${before.slice(-contextWidth)}` : before}`;
  const carets = "^".repeat(Math.max(1, columns(after.slice(0, end - start))));
  const line = `${lead}${after}${after.length === 2 * contextWidth ? "…" : ""}`.replace(/\p{Cc}/gu, " ");
  return `${line}\n${" ".repeat(columns(lead))}${carets}`;
}

function columns(text: string): number {
  return [...text.replace(/[\p{M}\p{Cf}]/gu, "")].length;
}
