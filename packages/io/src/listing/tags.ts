import { InputError, warn } from "@weakform/runtime";
import { suggestion } from "@weakform/runtime/internal";

/** An array with one number for each element, which may hold tags. */
export interface TagCandidate {
  readonly name: string;
  readonly isInteger: boolean;
}

/** What programs call their tags, in lower case and without punctuation, by preference. */
const TAG_NAME_ORDER = (
  "tag tags gmshphysical meditref material materials materialid materialids attribute cellentityids region regions " +
  "regionid subdomains domains boundaries celltags facettags marker markers nametoread tetgenref triangleref"
).split(" ");

/** Whole numbers that say something else: what a program keeps for itself, or which process owns an element. */
const BOOKKEEPING =
  /^vtk|^gmsh:|^(global|pedigree|original).*ids?$|(^|[^a-z]|mpi|cell|owner)(rank|proc|process|processor)s?[^a-z]?(ids?)?$|partition|^dimension$|^level$/i;

/** Names that stand for tags in some files, and for the elements' own numbers in others. */
const NUMBERING = /^(cell|elem|element|face|node|point)?[^a-z]?ids?$/i;

/** Names that give way to any other, as a file may hold many such arrays besides its tags. */
const DOUBTFUL = /ids?$|rank|proc/i;

/** Refuses a name of the option `tags` that the file does not have. */
export function checkTagNames(wanted: readonly string[] | undefined, candidates: readonly TagCandidate[]): void {
  const names = [...new Set(candidates.map(({ name }) => name))];
  for (const name of wanted ?? []) {
    if (names.some((own) => own.normalize() === name.normalize())) continue;
    throw new InputError(
      `The file has no array of tags "${name}".${suggestion(name, names)} It has: ${names.join(", ") || "none"}.`,
    );
  }
}

/** Among arrays on elements of the same dimension, those that were asked for, or else the one that holds tags. */
export function chooseTags<T extends TagCandidate>(candidates: readonly T[], wanted?: readonly string[]): T[] {
  if (wanted) return candidates.filter(({ name }) => wanted.some((own) => own.normalize() === name.normalize()));
  for (const usual of TAG_NAME_ORDER) {
    const found = candidates.filter(({ name }) => name.toLowerCase().replace(/[^a-z]/g, "") === usual);
    if (found.length > 0) return found.filter(({ name }) => name === found[0].name);
  }
  const others = candidates.filter(({ name, isInteger }) => isInteger && !BOOKKEEPING.test(name));
  const telling = others.filter(({ name }) => !NUMBERING.test(name));
  const plain = telling.filter(({ name }) => !DOUBTFUL.test(name));
  const best = [plain, telling].find((list) => list.length > 0) ?? others;
  const names = [...new Set([...best, ...telling].map(({ name }) => name))];
  if (names.length <= 1) return best;
  const several = `The mesh file has several arrays that may hold tags: ${names.join(", ")}.`;
  const isClear = best.every(({ name }) => name === names[0]);
  warn(`${several} ${isClear ? `"${names[0]}" is taken. Choose another` : "Choose one"} with the option "tags".`);
  return isClear ? best : [];
}

/** Whether an array that nobody asked for, such as `cell_id`, merely gives each element a number of its own. */
export function isNumbering(name: string, values: ArrayLike<number>, wanted: readonly string[] | undefined): boolean {
  return !wanted && NUMBERING.test(name) && new Set(Array.from(values)).size === values.length;
}
