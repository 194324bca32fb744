import { formatPvd } from "@weakform/io";
import { formatVtkFiles } from "@weakform/io/internal";
import type { Mesh } from "@weakform/mesh";
import type { Output } from "../keys/output.js";
import type { ProblemOutput } from "./problem-output.js";

function frameFile({ file }: Output, index: number, ending = "vtu"): string {
  return `${file.slice(0, -".pvd".length)}_${String(index).padStart(6, "0")}.${ending}`;
}

/** One step of a series, from the present values. */
export function frameOf(output: Output, index: number, time: number): ProblemOutput[] {
  return formatVtkFiles(frameFile(output, index), output.values, { regions: true, time });
}

/** The PVD file of a series, which lies beside its steps. */
export function indexOf(output: Output, times: readonly number[], mesh: Mesh): ProblemOutput {
  const ending = mesh.distribution ? "pvtu" : "vtu";
  const steps = times.map((time, index) => ({ time, file: frameFile(output, index, ending).replace(/^.*[\\/]/s, "") }));
  return { file: output.file, bytes: new TextEncoder().encode(formatPvd(steps)) };
}
