import adaptive from "../examples/adaptive.yaml?raw";
import cahnHilliard from "../examples/cahn-hilliard.yaml?raw";
import cylinder from "../examples/cylinder.yaml?raw";
import drum from "../examples/drum.yaml?raw";
import elasticity from "../examples/elasticity.yaml?raw";
import heat from "../examples/heat.yaml?raw";
import plate from "../examples/plate.yaml?raw";
import waves from "../examples/waves.yaml?raw";
import type { Sheet } from "./storage/sheet.js";
import { type ViewSettings, viewSettings } from "./view-settings.js";

/** A sheet that comes with the page. */
export interface Example extends Sheet {
  /** The fragment of its URL. */
  readonly address: string;
  readonly title: string;
}

function example(address: string, title: string, text: string, view: Partial<ViewSettings>): Example {
  return { address, title, text: text.replaceAll("\r", ""), view: viewSettings(view) };
}

/** The examples, in the order of the page. */
export const EXAMPLES = [
  example("#heat", "Heat", heat, { colormap: "plasma", contours: true }),
  example("#elasticity", "Elasticity", elasticity, { show: "vonMises", deform: "u", colormap: "turbo", edges: true }),
  example("#cylinder", "Flow past a cylinder", cylinder, { show: "swirl", colormap: "diverging" }),
  example("#plate", "Clamped plate", plate, { deform: "w", edges: true }),
  example("#drum", "Drum modes", drum, { deform: "u", colormap: "diverging", contours: true }),
  example("#waves", "Waves on a sphere", waves, { deform: "swell", colormap: "diverging", rescale: true }),
  example("#cahn-hilliard", "Cahn-Hilliard", cahnHilliard, { colormap: "cividis" }),
  example("#adaptive", "Adaptive refinement", adaptive, { colormap: "turbo", edges: true }),
];
