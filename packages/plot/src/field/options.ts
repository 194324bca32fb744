import type { Expression, Scope } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import type { Colormap } from "../guides/colors.js";
import type { Slice } from "../sampling/slices.js";
import { SCENE_OPTIONS, type SceneOptions } from "../scene/body.js";

/** How to plot a field. Where an option takes an expression, `true` stands for the plotted field itself. */
export interface FieldPlotOptions extends SceneOptions {
  /** The name beside the colour bar. By default, the field's name or the text given. */
  readonly label?: string;
  /** "viridis" by default. The range of "diverging" is centred on zero. */
  readonly colormap?: Colormap;
  /** The values at the ends of the colour bar. By default, the least and greatest shown. */
  readonly range?: readonly [number, number];
  /** Whether the colours follow the logarithm. */
  readonly log?: boolean;
  /** Contour lines, with bands of colour between them: about so many, or at these values. */
  readonly contours?: boolean | number | readonly number[];
  /** A vector to draw as arrows. */
  readonly arrows?: boolean | Expression | string;
  /** A vector whose streamlines to draw. */
  readonly streamlines?: boolean | Expression | string;
  /** A vector to move the mesh by, or a scalar to lift a plane mesh by. */
  readonly deform?: boolean | Expression | string;
  /** The factor on the deformation. By default a small one is magnified until it shows. The picture states it. */
  readonly magnify?: number;
  /** Planes to cut a solid by. */
  readonly slice?: Slice | readonly Slice[];
  /** Needed only if the value is not a field or an expression on a mesh. */
  readonly mesh?: Mesh;
  /** Names for text to use. */
  readonly scope?: Scope;
  /** The value of `t`. */
  readonly time?: number;
}

/** The keys of `FieldPlotOptions`. */
export const FIELD_PLOT_OPTIONS = [
  ...SCENE_OPTIONS,
  ...["label", "colormap", "range", "log", "contours", "arrows", "streamlines", "deform", "magnify", "slice"],
  ...["mesh", "scope", "time"],
];
