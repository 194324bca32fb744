import type { Job } from "./catalogue.js";

/** What a program found for a job. */
export interface Answers {
  readonly unknowns: number;
  readonly report?: Readonly<Record<string, number>>;
  readonly eigenvalues?: readonly number[];
}

const USUAL_TOLERANCE = 1e-5;
/** Another version of Gmsh makes another mesh, which changes an answer by up to this share. */
const MESH_TOLERANCE = 0.03;

const valuesOf = ({ report, eigenvalues }: Answers): Record<string, number> => ({
  ...report,
  ...Object.fromEntries(eigenvalues?.entries() ?? []),
});

function largestDifference(
  found: Record<string, number>,
  wanted: Readonly<Record<string, number>>,
  keys: string[],
): number {
  return Math.max(...keys.map((key) => Math.abs(found[key] / wanted[key] - 1)));
}

/**
 * Checks our answers against the peer's on the same mesh, if it ran, and at full size against the expected ones.
 * The text is for the table.
 */
export function judge(
  job: Job,
  ours: Answers,
  peer: Answers | undefined,
  isFullSize: boolean,
): { isRight: boolean; text: string } {
  const { expected, tolerance = USUAL_TOLERANCE } = job;
  const [found, keys] = [valuesOf(ours), Object.keys(expected)];
  const wrong = (cause: string) => ({ isRight: false, text: `WRONG: ${cause}` });
  const error = largestDifference(found, expected, keys);
  if (isFullSize && !(error < MESH_TOLERANCE)) return wrong(`off the expected by ${error.toExponential(0)}`);
  if (!peer) return { isRight: true, text: isFullSize ? "as expected" : "not checked" };
  if (peer.unknowns !== ours.unknowns) return wrong(`the peer has ${peer.unknowns} unknowns`);
  const difference = largestDifference(found, valuesOf(peer), keys);
  const shown = difference.toExponential(0);
  return difference < tolerance ? { isRight: true, text: `agree to ${shown}` } : wrong(`off the peer's by ${shown}`);
}
