import { formatVtkFiles } from "@weakform/io/internal";
import type { Output } from "../keys/output.js";
import type { ProblemOutput } from "./problem-output.js";

/** A VTU file, or this rank's files of a PVTU file, with the mesh's regions of cells. */
export function vtuOf({ file, values }: Output): ProblemOutput[] {
  return formatVtkFiles(file, values, { regions: true });
}
