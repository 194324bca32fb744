import { readMesh } from "@weakform/io/node";
import { type Mesh, type MeshSummary, meshSummary } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { cellsOf, counted, decimal, table, whole } from "./format.js";
import type { Terminal } from "./terminal.js";

/** Describes a mesh file. */
export async function meshCommand(file: string, flags: { readonly json?: boolean }, terminal: Terminal): Promise<void> {
  if (/\.ya?ml$/i.test(file))
    throw new InputError(`"${file}" is a problem file. Name its mesh, or use weakform solve.`);
  const mesh = await readMesh(file);
  const summary = meshSummary(mesh);
  terminal.print(flags.json ? JSON.stringify(summary) : summaryOf(mesh, summary));
}

function summaryOf(mesh: Mesh, { dimension, measure, regions }: MeshSummary): string {
  const overview = table([
    ["Cells", cellsOf(mesh)],
    ["Vertices", whole(mesh.vertexCount)],
    [["", "Length", "Area", "Volume"][dimension] || "Measure", decimal(measure)],
    ["Bounds", boundsOf(mesh)],
  ]);
  const noun = (own: number): string => ["cell", "facet"][dimension - own] ?? ["vertex", "edge", "face"][own];
  const rows = Object.entries(regions).flatMap(([name, parts]) =>
    parts.map((part) => [
      name,
      part.tag === undefined ? "" : `tag ${part.tag}`,
      counted(part.count, noun(part.dimension)),
    ]),
  );
  const listing =
    rows.length > 0 ? `Regions\n${table(rows, "  ")}` : 'It names no regions. "boundary" is its whole boundary.';
  return `${overview}\n\n${listing}`;
}

function boundsOf({ coordinates, geometricDimension }: Mesh): string {
  const lower = new Array<number>(geometricDimension).fill(Number.POSITIVE_INFINITY);
  const upper = new Array<number>(geometricDimension).fill(Number.NEGATIVE_INFINITY);
  for (let flat = 0; flat < coordinates.length; flat++) {
    const axis = flat % geometricDimension;
    lower[axis] = Math.min(lower[axis], coordinates[flat]);
    upper[axis] = Math.max(upper[axis], coordinates[flat]);
  }
  return `${decimal(lower)} to ${decimal(upper)}`;
}
