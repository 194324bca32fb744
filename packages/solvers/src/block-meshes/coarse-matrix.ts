import { type SparseMatrix, sparseMatrixFromTriplets } from "@weakform/linalg";
import { largestEntry, randomVector } from "@weakform/linalg/internal";
import type { Mesh } from "@weakform/mesh";
import type { MacroTransfer } from "./macro-transfer.js";

/** Replaces a coarse vector by its product with the coarse operator. */
type Product = (vector: Float64Array) => void;

/** Entries with their places. */
type Entries = Record<"rows" | "columns" | "values", number[]>;

/** A matrix that misses a product by more than this share of its terms lacks some entries. */
const MISMATCH = 1e-9;

/** The matrix of an operator on the macro mesh, from a few of its products. An empty column gets a diagonal entry. */
export function probed(transfer: MacroTransfer, multiply: Product): SparseMatrix {
  const { mesh, leaves, coarseSize } = transfer;
  const neighbours = neighboursOf(mesh.macro);
  let entries = entriesWithin(neighbours, transfer, multiply);
  if (!reproduces(entries, coarseSize, multiply)) {
    // Terms on interior facets reach one macro cell further.
    const further = neighbours.map((near) => [...new Set(near.flatMap((other) => neighbours[other]))]);
    entries = entriesWithin(further, transfer, multiply);
  }
  const { rows, columns, values } = entries;
  const isUsed = new Uint8Array(coarseSize);
  for (const [entry, column] of columns.entries()) if (values[entry] !== 0) isUsed[column] = 1;
  const typical = largestEntry(Float64Array.from(values)) || 1;
  for (let unknown = isUsed.indexOf(0); unknown >= 0; unknown = isUsed.indexOf(0, unknown + 1)) {
    rows.push(unknown);
    columns.push(unknown);
    values.push(typical);
  }
  const blockSize = leaves.length === 1 ? leaves[0].copies : 1;
  return sparseMatrixFromTriplets({ rowCount: coarseSize, rows, columns, values }, { blockSize });
}

/** Vertices with no neighbour in common have columns that do not overlap, so one product gives them all. */
function entriesWithin(neighbours: number[][], { leaves, coarseSize }: MacroTransfer, multiply: Product): Entries {
  const components = leaves.flatMap(({ coarseOffset, copies }) =>
    Array.from({ length: copies }, (_, copy) => ({ first: coarseOffset + copy, stride: copies })),
  );
  const entries: Entries = { rows: [], columns: [], values: [] };
  const vector = new Float64Array(coarseSize);
  function record(vertex: number, column: number): void {
    for (const other of neighbours[vertex]) {
      for (const { first, stride } of components) {
        entries.rows.push(first + other * stride);
        entries.columns.push(column);
        entries.values.push(vector[first + other * stride]);
      }
    }
  }
  for (const vertices of distantGroups(neighbours)) {
    for (const { first, stride } of components) {
      vector.fill(0);
      for (const vertex of vertices) vector[first + vertex * stride] = 1;
      multiply(vector);
      for (const vertex of vertices) record(vertex, first + vertex * stride);
    }
  }
  return entries;
}

function reproduces({ rows, columns, values }: Entries, size: number, multiply: Product): boolean {
  const operand = randomVector(size, 5);
  const [defect, terms] = [operand.slice(), new Float64Array(size)];
  multiply(defect);
  for (const [entry, row] of rows.entries()) {
    defect[row] -= values[entry] * operand[columns[entry]];
    terms[row] += Math.abs(values[entry]);
  }
  return defect.every((miss, row) => Math.abs(miss) <= MISMATCH * terms[row]);
}

/** For each vertex, those of its cells, itself included. */
function neighboursOf({ blocks: [{ vertices }], vertexCount, dimension }: Mesh): number[][] {
  const sets = Array.from({ length: vertexCount }, () => new Set<number>());
  for (let first = 0; first < vertices.length; first += 2 ** dimension) {
    const corners = vertices.subarray(first, first + 2 ** dimension);
    for (const vertex of corners) for (const other of corners) sets[vertex].add(other);
  }
  return sets.map((set) => [...set]);
}

/** A greedy colouring in which no two vertices of one colour have a neighbour in common. */
function distantGroups(neighbours: readonly number[][]): number[][] {
  const groups: number[][] = [];
  const coloursNear = neighbours.map((): number[] => []);
  for (const [vertex, others] of neighbours.entries()) {
    const taken = new Set(others.flatMap((other) => coloursNear[other]));
    let colour = 0;
    while (taken.has(colour)) colour++;
    groups[colour] ??= [];
    groups[colour].push(vertex);
    for (const other of others) coloursNear[other].push(colour);
  }
  return groups;
}
