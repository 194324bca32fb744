import { FormError, type TextPlace } from "@weakform/forms";
import { InputError, SolveError } from "@weakform/runtime";
import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  type Node,
  Parser,
  parseDocument,
  type Scalar,
} from "yaml";
import { heading, ProblemError } from "./errors.js";
import { commaHint } from "./tight-commas.js";

/** The keys and list positions that lead to a value. */
export type Path = readonly (string | number)[];

/** A stretch of the file, by offsets. */
export type Span = readonly [start: number, end: number, ...unknown[]];

const MOST_LEVELS = 64;

/** Keys stay as they are spelt. `dataOf` merges them and finds repeated ones, which takes YAML quadratic time. */
const YAML_OPTIONS = {
  prettyErrors: false,
  schema: "core",
  stringKeys: true,
  uniqueKeys: false,
  logLevel: "error",
} as const;

/** A path as users write it: `dirichlet[0].value`. */
export function pathText(path: Path): string {
  return path
    .map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`))
    .join("")
    .replace(/^\./, "");
}

/** A problem file's text and syntax tree, which give every error its line and key. */
export class Source {
  readonly document: Document.Parsed;
  /** The values that come from the caller rather than from the text. */
  readonly overridden: Path[] = [];
  /** Where each text of the form language stands, since an integral's fault may show far from its definition. */
  readonly origins = new Map<string, Path>();

  constructor(
    readonly text: string,
    readonly name: string,
  ) {
    this.checkNesting();
    this.document = parseDocument(text, YAML_OPTIONS);
  }

  /** An error about the value at a path, or about a place within that value's text. */
  error(path: Path, reason: string, place?: TextPlace): ProblemError {
    if (this.isOverridden(path)) {
      return new ProblemError(reason, { file: this.name, key: pathText(path) }, place);
    }
    const { key, value } = this.find(path);
    if (place && isScalar(value)) return this.errorAt(this.spanWithin(value, place), path, reason);
    const shown = isScalar(value) && value.source ? value : (key ?? value);
    return this.errorAt(shown?.range ?? [0, 0], path, isSeq(value) ? reason + commaHint(this.text, value) : reason);
  }

  /** An error about the last key of a path. */
  keyError(path: Path, reason: string): ProblemError {
    const range = this.isOverridden(path) ? undefined : this.find(path).key?.range;
    return range ? this.errorAt(range, path, reason) : this.error(path, reason);
  }

  /** An error that shows a stretch of the file. */
  errorAt([start, end]: Span, path: Path, reason: string): ProblemError {
    const excerpt = end > start ? { text: this.text, start, end } : undefined;
    const [[line, column], [endLine, endColumn]] = [start, end].map((offset) => this.positionOf(offset));
    const place = { file: this.name, key: pathText(path), line, column, endLine, endColumn };
    return new ProblemError(reason, place, excerpt);
  }

  /** Does some work for the value at a path, and makes its errors say so. */
  at<Result>(path: Path, work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw this.located(path, error);
    }
  }

  /** The same, for work that may wait. */
  async atAsync<Result>(path: Path, work: () => Result | Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      throw this.located(path, error);
    }
  }

  /** An error of the library as one of the value at a path. A failed solve keeps its class. */
  located(path: Path, error: unknown): unknown {
    if (error instanceof ProblemError) return error;
    if (error instanceof FormError && error.place) {
      const origin = this.origins.get(error.place.text);
      return origin ? this.error(origin, error.reason, error.place) : this.error(path, error.message);
    }
    if (error instanceof InputError) return this.error(path, error.message);
    if (error instanceof SolveError) error.message = `${heading(this.error(path, "").place)} ${error.message}`;
    return error;
  }

  /** Building the tree takes a call for each level, so its depth is found first, without any. */
  private checkNesting(): void {
    const parser = new Parser();
    for (const lexeme of new Lexer().lex(this.text)) {
      Array.from(parser.next(lexeme));
      if (parser.stack.length <= MOST_LEVELS) continue;
      const span = [parser.offset - lexeme.length, parser.offset] as const;
      throw this.errorAt(span, [], `The values are nested more than ${MOST_LEVELS} levels deep.`);
    }
  }

  private isOverridden(path: Path): boolean {
    const isOnPath = (other: Path): boolean => other.every((step, depth) => step === path[depth]);
    return this.overridden.some(isOnPath);
  }

  private positionOf(offset: number): [line: number, column: number] {
    const lines = this.text.slice(0, offset).split("\n");
    return [lines.length, lines[lines.length - 1].length + 1];
  }

  /** The nodes at a path, or at as much of it as the file has. */
  private find(path: Path): { key?: Node; value?: Node } {
    let found: { key?: Node; value?: Node } = { value: this.document.contents ?? undefined };
    for (const step of path) {
      const parent = isAlias(found.value) ? found.value.resolve(this.document) : found.value;
      const pair = isMap(parent) && parent.items.find(({ key }) => isScalar(key) && String(key.value) === String(step));
      const item = isSeq(parent) && parent.items[Number(step)];
      if (pair) found = { key: pair.key as Node, value: isNode(pair.value) ? pair.value : undefined };
      else if (isNode(item)) found = { value: item };
      else break;
    }
    return found;
  }

  /** YAML folds lines and drops quotes, but keeps the order of all other characters. */
  private spanWithin(node: Scalar, { text, start, end }: TextPlace): Span {
    const [first, last] = node.range ?? [0, 0];
    const isBlock = node.type === "BLOCK_FOLDED" || node.type === "BLOCK_LITERAL";
    let offset = isBlock ? this.text.indexOf("\n", first) : first + Number(node.type !== "PLAIN");
    let from: number | undefined;
    for (let position = 0; position < Math.min(end, text.length); position++) {
      if (/\s/.test(text[position])) continue;
      const found = this.text.indexOf(text[position], offset);
      if (found < 0 || found >= last) return [first, last];
      if (position >= start) from ??= found;
      offset = found + 1;
    }
    return from === undefined ? [offset, offset + 1] : [from, offset];
  }
}
