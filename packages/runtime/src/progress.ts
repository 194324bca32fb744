/** How far a long piece of work has come. */
export interface Progress {
  /** What is being done, such as "Factorising". */
  readonly task: string;
  /** The share that is done, from 0 to 1, where it is known. Within a solve it is that of the whole, and never falls. */
  readonly fraction?: number;
  /** An estimate of the seconds until the fraction is 1, once a solve has run long enough to tell. */
  readonly secondsLeft?: number;
  /** The present state in a few words, such as "iteration 3, residual 2e-7". */
  readonly detail?: string;
  /** Set by work of which the other tasks are small parts, until its fraction is 1. */
  readonly isOverall?: boolean;
}

/** The share of the remaining work that a task usually takes. The rest is kept for what may follow it. */
const USUAL_SHARE = 0.85;
const SHARES: Readonly<Record<string, number>> = { Assembling: 0.05 };
/** These tasks start after a set-up or an ordering, which reports nothing and has taken about this share. */
const HEAD_STARTS: Readonly<Record<string, number>> = { Solving: 0.25, Factorising: 0.25 };
/** No pace is told from a smaller advance. */
const LEAST_ADVANCE = 0.01;
/** A task whose own fraction falls below this part of its highest has started again. Less is a residual's wobble. */
const RESTART = 0.5;

const listeners = new Set<(progress: Progress) => void>();
let followed: Course | undefined;

/** Calls `listener` as long work proceeds. Returns a function that stops it. */
export function onProgress(listener: (progress: Progress) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Tells the progress listeners, if any, how far a task has come. Within a solve they hear how far the whole has come. */
export function reportProgress(progress: Progress): void {
  if (listeners.size === 0) return;
  const told = followed?.asWhole(progress) ?? progress;
  for (const listener of listeners) listener(told);
}

/**
 * Does work that is expected to take a share of what is left of the work around it. With nothing around it, it is a
 * whole of its own.
 */
export function asPart<Result>(share: number, work: () => Result): Result {
  if (followed) return followed.part(share, work);
  const course = new Course();
  const result = course.follow(work);
  if (course.hasBeenTold) course.tell({ task: "Solving", fraction: 1 });
  return result;
}

/** A fraction, with the time at which it was reached, in milliseconds. */
interface Mark {
  readonly fraction: number;
  readonly time: number;
}

/**
 * The way from 0 to 1 of one piece of work. Nobody knows beforehand how many solves and steps it will take, so each
 * takes a share of the stretch that is left.
 */
export class Course {
  hasBeenTold = false;
  private position = 0;
  /** Where the present part ends. */
  private end = 1;
  /** The task that is under way, its stretch, and the highest of its own fractions. */
  private running: { task: string; start: number; length: number; reached: number } | undefined;
  /** The pace is measured from the older mark. Both move up as time goes on, so that it follows the recent work. */
  private marks: [older: Mark, newer: Mark];
  private readonly start: number;

  /** @param now The time in milliseconds. */
  constructor(private readonly now: () => number = () => performance.now()) {
    this.start = now();
    const mark = { fraction: 0, time: this.start };
    this.marks = [mark, mark];
  }

  /** Does work whose reports are taken as steps along this course. */
  follow<Result>(work: () => Result): Result {
    const former = followed;
    followed = this;
    try {
      return work();
    } finally {
      followed = former;
    }
  }

  /** Does work within a share of the stretch that is left. If it fails, what it has not used stays for others. */
  part<Result>(share: number, work: () => Result): Result {
    const outerEnd = this.end;
    this.end = Math.min(outerEnd, this.position + (share > 0 ? Math.min(1, share) : 0) * (outerEnd - this.position));
    this.running = undefined;
    try {
      const result = work();
      this.position = this.end;
      return result;
    } finally {
      this.end = outerEnd;
      this.running = undefined;
    }
  }

  /** Reports a fraction of the whole course. */
  tell(progress: Progress & { readonly fraction: number }): void {
    this.position = Math.max(this.position, progress.fraction);
    const told = this.placed(progress);
    for (const listener of listeners) listener(told);
  }

  /** A task's own progress as that of the whole. */
  asWhole(progress: Progress): Progress {
    const { task, fraction } = progress;
    if (fraction !== undefined && fraction >= 0) {
      if (this.running?.task !== task || fraction < RESTART * this.running.reached || this.running.reached >= 1) {
        this.position += (HEAD_STARTS[task] ?? 0) * (this.end - this.position);
        const length = (SHARES[task] ?? USUAL_SHARE) * (this.end - this.position);
        this.running = { task, start: this.position, length, reached: 0 };
      }
      const { running } = this;
      running.reached = Math.max(running.reached, Math.min(1, fraction));
      this.position = Math.max(this.position, running.start + running.reached * running.length);
    }
    return this.placed(progress);
  }

  private placed(progress: Progress): Progress {
    this.hasBeenTold = true;
    const present = { fraction: this.position, time: this.now() };
    const [, newer] = this.marks;
    const isDue = present.time - this.start >= 2 * (newer.time - this.start);
    if (isDue && present.fraction - newer.fraction >= LEAST_ADVANCE) this.marks = [newer, present];
    const [older] = this.marks;
    const advance = present.fraction - older.fraction;
    if (advance < LEAST_ADVANCE) return { ...progress, fraction: present.fraction };
    const secondsLeft = (((present.time - older.time) / 1000) * (1 - present.fraction)) / advance;
    return { ...progress, fraction: present.fraction, secondsLeft };
  }
}
