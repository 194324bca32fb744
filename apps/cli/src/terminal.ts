import type { World } from "@weakform/petsc";
import type { Progress } from "@weakform/runtime";
import { duration } from "./format.js";

/** Where the command writes. */
export interface Streams {
  readonly stdout: { write(text: string): unknown };
  readonly stderr: { write(text: string): unknown; readonly isTTY?: boolean; readonly columns?: number };
}

/** In milliseconds: how long work runs unannounced, and how often a terminal and a log hear of it. */
const QUIET = 1000;
const TERMINAL_INTERVAL = 100;
const LOG_INTERVAL = 5000;
const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\x1b[K";

/** Keeps results, on standard output, apart from progress and warnings, on standard error. */
export class Terminal {
  private readonly start: number;
  private nextProgress = QUIET;
  private hasProgressLine = false;
  private overall: Progress | undefined;
  private ranks: World | undefined;
  private readonly warnings: string[] = [];

  /** @param now The time in milliseconds. */
  constructor(
    private streams: Streams,
    private readonly now: () => number = () => performance.now(),
  ) {
    this.start = now();
  }

  /** The seconds since the command began. */
  get seconds(): number {
    return (this.now() - this.start) / 1000;
  }

  private get isSilent(): boolean {
    return this.ranks !== undefined && this.ranks.rank > 0;
  }

  /** From now on only the first of some ranks speaks, and a failure ends them all. */
  share(ranks: World): void {
    this.ranks = ranks;
  }

  /** If results go to the process's own standard output, they now go through the stream that `reserve` gives. */
  reserveOutput(reserve: () => Streams["stdout"]): void {
    const { stdout, stderr } = this.streams;
    if (stdout === process.stdout) this.streams = { stdout: reserve(), stderr };
  }

  /** Prints a warning. Those of the other ranks wait for `gatherWarnings`. */
  warn(text: string): void {
    this.warnings.push(text);
    if (!this.isSilent) this.tell(text);
  }

  /** Prints the warnings that only other ranks have had. */
  gatherWarnings(): void {
    const told = new Set<string>();
    for (;;) {
      const next = this.ranks?.first(this.warnings.find((text) => !told.has(text)));
      if (next === undefined) return;
      if (!this.isSilent && !this.warnings.includes(next)) this.tell(next);
      told.add(next);
    }
  }

  /** Prints the error that ends the command. */
  fail(text: string, code: number): void {
    this.clearProgress();
    if (this.ranks && this.ranks.size > 1) this.ranks.fail(text, code);
    this.tell(text);
  }

  /** Prints a result. */
  print(text: string): void {
    if (this.isSilent) return;
    this.clearProgress();
    this.streams.stdout.write(`${text}\n`);
  }

  /** Prints a message. */
  tell(text: string): void {
    this.clearProgress();
    this.streams.stderr.write(`${text}\n`);
  }

  /** Shows progress: on a terminal as one changing line, and elsewhere as a plain line now and then. */
  progress(latest: Progress): void {
    const { task, fraction, secondsLeft, detail, isOverall } = latest.isOverall ? latest : (this.overall ?? latest);
    if (latest.isOverall) this.overall = latest.fraction === 1 ? undefined : latest;
    const elapsed = this.now() - this.start;
    if (elapsed < this.nextProgress || this.isSilent) return;
    const { stderr } = this.streams;
    const filled = Math.floor(BAR_WIDTH * (fraction ?? 0));
    const bar =
      (isOverall || secondsLeft !== undefined) && stderr.isTTY ? ` [${"#".repeat(filled).padEnd(BAR_WIDTH, "-")}]` : "";
    const share = fraction === undefined ? "" : ` ${Math.floor(100 * fraction)}%`;
    const left = secondsLeft ? `, about ${duration(secondsLeft)} left` : "";
    const line = `[${(elapsed / 1000).toFixed(1)} s] ${task}${bar}${share}${left}${detail ? `: ${detail}` : ""}`;
    this.hasProgressLine = stderr.isTTY === true;
    this.nextProgress = elapsed + (stderr.isTTY ? TERMINAL_INTERVAL : LOG_INTERVAL);
    stderr.write(stderr.isTTY ? CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1) : `${line}\n`);
  }

  private clearProgress(): void {
    if (this.hasProgressLine) this.streams.stderr.write(CLEAR_LINE);
    this.hasProgressLine = false;
  }
}
