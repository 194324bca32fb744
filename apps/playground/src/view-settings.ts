import type { Colormap } from "@weakform/plot";

/** The colour maps on offer. */
export const COLORMAPS: readonly Colormap[] = [
  "viridis",
  "inferno",
  "magma",
  "plasma",
  "cividis",
  "turbo",
  "diverging",
];

/** How a solution is shown. A name that the problem lacks stands for the default. */
export interface ViewSettings {
  /** The value that gives the colours. By default, the first field. */
  readonly show: string;
  /** The value that moves the mesh. By default, none. */
  readonly deform: string;
  readonly colormap: Colormap;
  readonly edges: boolean;
  readonly contours: boolean;
  /** Whether the colours span each step in time, rather than the whole run. */
  readonly rescale: boolean;
}

/** Whole settings from data of any kind, such as a link's. What is missing or of the wrong kind takes its default. */
export function viewSettings(data: unknown): ViewSettings {
  const given: Partial<Record<keyof ViewSettings, unknown>> = Object(data);
  return {
    show: typeof given.show === "string" ? given.show : "",
    deform: typeof given.deform === "string" ? given.deform : "",
    colormap: COLORMAPS.find((name) => name === given.colormap) ?? "viridis",
    edges: given.edges === true,
    contours: given.contours === true,
    rescale: given.rescale === true,
  };
}
