import { InputError } from "@weakform/runtime";
import { attribute } from "./data-array.js";

/** One step of a series: its time, and its file, relative to the PVD file. */
export interface SeriesStep {
  /** The time of the step. */
  readonly time: number;
  /** The path of the step's VTU file, relative to the PVD file. */
  readonly file: string;
}

/** The text of a PVD file, which lists the VTU files of a series for ParaView. */
export function formatPvd(steps: readonly SeriesStep[]): string {
  const lines = steps.map(({ time, file }) => {
    if (!Number.isFinite(time)) throw new InputError(`The time of a step must be a finite number, but got ${time}.`);
    return `<DataSet timestep="${time}" part="0" file=${attribute(file)}/>\n`;
  });
  return (
    '<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="Collection" version="1.0" byte_order="LittleEndian">\n' +
    `<Collection>\n${lines.join("")}</Collection>\n</VTKFile>\n`
  );
}
