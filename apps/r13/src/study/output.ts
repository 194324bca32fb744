import { join } from "node:path";
import { assembleMatrix, functionSpace, interpolate, lhs, plotField } from "weakform";
import { writeCsv, writePicture, writeVtu } from "weakform/node";
import type { Input } from "../input/schema.js";
import type { Flow } from "../model/api.js";

async function writeVertexValues(path: string, { mesh, components }: Flow): Promise<void> {
  const linear = functionSpace(mesh, "Lagrange", 1);
  const columns = Object.entries({ x: "x[0]", y: "x[1]", ...components });
  await writeCsv(path, Object.fromEntries(columns.map(([name, value]) => [name, interpolate(linear, value).values])));
}

async function writeMatrix(path: string, { equation }: Flow): Promise<void> {
  const { rowCount, rowStarts, columns, values } = assembleMatrix(lhs(equation)).toCsr();
  const rows = new Float64Array(values.length);
  for (let row = 0; row < rowCount; row++) rows.fill(row, rowStarts[row], rowStarts[row + 1]);
  await writeCsv(path, { row: rows, column: Float64Array.from(columns), value: values });
}

/** Writes what the input asks for of the flow on the mesh with this index. */
export async function writeFlow(flow: Flow, input: Input, folder: string, index: number): Promise<void> {
  const path = (name: string, extension: string): string => join(folder, `${name}_${index}.${extension}`);
  await writeVtu(path("solution", "vtu"), flow.fields);
  if (input.postprocessing.write_vecs) await writeVertexValues(path("vertices", "csv"), flow);
  if (input.convergence_study.write_systemmatrix) await writeMatrix(path("matrix", "csv"), flow);
  if (!input.postprocessing.write_pdfs) return;

  const { s, u, sigma } = flow.fields;
  const { sigmaxx, sigmaxy, sigmayy } = flow.components;
  const { sigma: _, ...plotted } = flow.fields;
  for (const [label, value] of Object.entries({ ...plotted, ...(sigma && { sigmaxx, sigmaxy, sigmayy }) })) {
    const lines = value === s || value === u ? { streamlines: true } : {};
    await writePicture(path(label, "png"), plotField(value, { label, ...lines }), { scale: 1 });
  }
}
