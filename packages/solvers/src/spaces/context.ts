import { FunctionSpace } from "@weakform/assembly";
import { joinedSpace, prolongationMatrix } from "@weakform/assembly/internal";
import type { FieldIndices, SolverContext } from "@weakform/iterative";
import { type LinearOperator, type SparseMatrix, submatrix } from "@weakform/linalg";
import { gather } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import { memoize } from "@weakform/runtime/internal";
import { isScalarElement, rigidModes } from "./modes.js";
import { elementOf, lowered, type Part, partsNamed, partsOf, range } from "./parts.js";

/** The unknowns of a system, as some or all of those of a space. */
export class Unknowns {
  constructor(
    readonly space: FunctionSpace,
    /** By row of the system, the space's unknown, if the system has only some of them. */
    readonly kept?: Int32Array,
  ) {}

  get dofCount(): number {
    return this.kept?.length ?? this.space.dofCount;
  }

  /** By unknown of the space, its row in the system, or -1. */
  rows(): Int32Array {
    return rowsOf(this.kept ?? range(0, this.space.dofCount), this.space.dofCount);
  }

  /** The prolongations through a list of ever coarser spaces. */
  prolongations(coarser: readonly FunctionSpace[]): SparseMatrix[] {
    return coarser.map((coarse, level) => {
      const matrix = prolongationMatrix(coarse, coarser[level - 1] ?? this.space, { outside: "nearest" });
      return level === 0 && this.kept ? keptRows(matrix, this.kept) : matrix;
    });
  }
}

/** The unknowns that a context describes. Fields that a split has taken together count as a mixed space. */
export function unknownsOf(owner: string, matrix: LinearOperator, context: SolverContext = {}): Unknowns {
  const size = matrix.rowCount;
  const { space } = context;
  if (space instanceof Unknowns && space.kept?.length === size) return space;
  if (space instanceof FunctionSpace && space.dofCount === size) return new Unknowns(space);
  const fields = Object.entries(context.fields ?? {}).map(([name, part]) => [name, (part as FieldIndices).space]);
  if (fields.length > 0 && fields.every(([, part]) => part instanceof FunctionSpace)) {
    const joined = joinedSpace(Object.fromEntries(fields));
    if (joined.dofCount === size) return new Unknowns(joined);
  }
  throw new InputError(
    `${owner} needs the function space of the system's ${size} unknowns. Use it through solve, or give setUp the context solverContext(space).`,
  );
}

/** The field of a context that has this name, which must stand for one leaf of a space. */
export function singleField(owner: string, { fields = {} }: SolverContext, name: unknown): FieldIndices {
  const field = typeof name === "string" ? (fields[name] as FieldIndices | undefined) : undefined;
  if (field?.space instanceof FunctionSpace && field.space.leaves.length === 1) return field;
  throw new InputError(
    `${owner} expects the name of one field of a mixed space, but got ${JSON.stringify(name)}. The system has: ${Object.keys(fields).join(", ") || "no fields"}.`,
  );
}

/** From this degree on, algebraic multigrid goes down to degree 1 in several steps. */
const HIGH_DEGREE = 5;

/**
 * What solvers can use of a space: its fields by name or position, rigid motions or constants, and transfers from
 * degree 1. Each is worked out when first read. Solvers find the Dirichlet unknowns in the matrix, and leave them out.
 */
export function solverContext(space: FunctionSpace): SolverContext {
  if (!(space instanceof FunctionSpace)) throw new InputError("solverContext expects a function space.");
  const isPlain = space.leaves.length === 1 && isScalarElement(space);
  // Algebraic multigrid assumes constants by itself.
  const needsModes = isPlain && (space.shape.length > 0 || elementOf(space).family !== "Lagrange");
  const modes = memoize(() => (needsModes ? rigidModes(space) : []));
  const transfers = memoize(() => new Unknowns(space).prolongations(isPlain ? lowerDegrees(space) : []));
  const fields = memoize(() => fieldsOf(space));
  const context = { space };
  define(context, "fields", fields);
  define(context, "nearNullSpace", () => (modes().length > 0 ? modes() : undefined));
  define(context, "prolongations", () => (transfers().length > 0 ? transfers() : undefined));
  return context;
}

function define(context: object, key: string, get: () => unknown): void {
  Object.defineProperty(context, key, { get, enumerable: true });
}

/** A context with more in it. Unlike a spread, this leaves unread what is worked out on demand. */
export function extended<More extends object>(context: SolverContext, more: More): SolverContext & More {
  const descriptors = { ...Object.getOwnPropertyDescriptors(context), ...Object.getOwnPropertyDescriptors(more) };
  return Object.defineProperties({}, descriptors) as SolverContext & More;
}

/** Ever smaller spaces on the same mesh, down to degree 1. */
export function lowerDegrees(space: FunctionSpace, halvingFrom = HIGH_DEGREE): FunctionSpace[] {
  const lower = lowered(space, (degree) => (degree >= halvingFrom ? Math.ceil(degree / 2) : 1));
  return lower.dofCount < space.dofCount ? [lower, ...lowerDegrees(lower, halvingFrom)] : [];
}

/** In several copies of a mixed space, a name stands for that field in all of them. */
function fieldsOf(space: FunctionSpace): Record<string, FieldIndices> {
  const namesIn = (whole: FunctionSpace): string[] => [...whole.names, ...whole.subspaces.flatMap(namesIn)];
  const names = new Set([...partsOf(space).map(({ name }) => name), ...namesIn(space)]);
  return Object.fromEntries([...names].map((name) => [name, fieldOf(partsNamed(space, name, "a solver"))]));
}

function fieldOf(parts: readonly Part[]): FieldIndices {
  const space = parts.length === 1 ? parts[0].space : joinedSpace(parts.map((part) => part.space));
  const indices = new Int32Array(space.dofCount);
  for (const [index, { offset }] of (parts.length === 1 ? [{ offset: 0 }] : partsOf(space)).entries()) {
    indices.set(range(parts[index].offset, parts[index].space.dofCount), offset);
  }
  return extended(solverContext(space), { indices, blockSize: space.leaves.length === 1 ? space.leaves[0].copies : 1 });
}

/** The context of a system that keeps only some of the `size` unknowns, in ascending order. */
export function restrictedContext(context: SolverContext, kept: Int32Array, size: number): SolverContext {
  const restrict = (vectors?: readonly Float64Array[]): Float64Array[] | undefined =>
    vectors?.map((vector) => gather(vector, kept));
  const rows = rowsOf(kept, size);
  const fields = Object.entries(context.fields ?? {}).map(([name, given]): [string, FieldIndices] => {
    const part: FieldIndices = "indices" in given ? given : { indices: given };
    const within = range(0, part.indices.length).filter((local) => rows[part.indices[local]] >= 0);
    const indices = within.map((local) => rows[part.indices[local]]);
    return [
      name,
      extended(restrictedContext(part, within, part.indices.length), { indices, blockSize: part.blockSize }),
    ];
  });
  const { space, symmetric } = context;
  const restricted = {
    symmetric,
    origin: context.origin?.restrictedTo(kept),
    space: space instanceof FunctionSpace && kept.length < size ? new Unknowns(space, kept) : space,
    fields: Object.fromEntries(fields),
    ...(context.nullSpace && { nullSpace: restrict(context.nullSpace) }),
    ...(context.leftNullSpace && { leftNullSpace: restrict(context.leftNullSpace) }),
    nearNullSpace: restrict(context.nearNullSpace),
  };
  const transfers = memoize(() =>
    (context.prolongations ?? []).map((matrix, level) => (level === 0 ? keptRows(matrix, kept) : matrix)),
  );
  define(restricted, "prolongations", () => (transfers()[0]?.columnCount < kept.length ? transfers() : undefined));
  return restricted;
}

function rowsOf(kept: Int32Array, size: number): Int32Array {
  const rows = new Int32Array(size).fill(-1);
  for (let row = 0; row < kept.length; row++) rows[kept[row]] = row;
  return rows;
}

function keptRows(matrix: SparseMatrix, kept: Int32Array): SparseMatrix {
  return submatrix(matrix, kept, range(0, matrix.columnCount));
}
