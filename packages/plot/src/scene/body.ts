import type { Mesh } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { INK } from "../drawing/marks.js";
import type { Palette } from "../guides/colors.js";
import { checkPictureOptions, checkTypes, PICTURE_OPTIONS, type PictureOptions } from "../options.js";
import type { Complex } from "../sampling/complex.js";
import { edgesOf, patchNormals, smoothNormals } from "../sampling/creases.js";
import { brightness, type Camera, flatCamera, orbitCamera, type View } from "./camera.js";
import { type Layer, type LineLayer, lines } from "./layers.js";

/** What pictures of meshes and of fields take. */
export interface SceneOptions extends PictureOptions {
  /** Whether to draw the cells' edges. */
  readonly edges?: boolean;
  /** Whether to draw the axes, as by default. */
  readonly axes?: boolean;
  /** The direction of view. By default, what is flat is seen face on. */
  readonly view?: View;
}

/** The keys of `SceneOptions`. */
export const SCENE_OPTIONS = [...PICTURE_OPTIONS, "edges", "axes", "view"];

/** Checks what pictures of meshes and of fields take. */
export function checkSceneOptions(mesh: Mesh, options: SceneOptions): void {
  checkPictureOptions(options);
  checkTypes("boolean", { edges: options.edges, axes: options.axes });
  if (mesh.geometricDimension > 3 || mesh.dimension === 0) {
    throw new InputError(
      `Pictures show curves, surfaces and solids in up to three dimensions, but the mesh has dimension ${mesh.dimension} in ${mesh.geometricDimension}.`,
    );
  }
}

/** The camera of a view, or without one, face on to a plane across `flatAxis`. */
export function cameraFor(view: View | undefined, flatAxis: number | undefined): Camera {
  return view === undefined && flatAxis !== undefined ? flatCamera(flatAxis) : orbitCamera(view);
}

/** A curve or a surface, placed in space. */
export class Body {
  /** The unit normal at each point of a surface, unless the view is flat. */
  readonly normals?: Float64Array;
  private found?: ReturnType<typeof edgesOf>;

  constructor(
    readonly complex: Complex,
    readonly positions: Float64Array,
    private readonly camera: Camera,
  ) {
    if (complex.corners === 3 && !camera.flatAxes) this.normals = patchNormals(complex, positions);
  }

  /** The body in colours. A plane is not lit, so that its colours are those of the bar. */
  colored(shares: Float64Array, palette: Palette, { isLit = true, isBackdrop = false } = {}): Layer {
    const { positions: points, normals, complex } = this;
    if (complex.corners === 2)
      return { kind: "tubes", points, segments: complex.simplices, shares, palette, radius: 3 };
    const light = normals && isLit ? brightness(this.camera, smoothNormals(normals, points)) : undefined;
    const softened = isBackdrop ? light?.map((level) => 0.75 + 0.25 * level) : light;
    return { kind: "surface", points, triangles: complex.simplices, shares, palette, brightness: softened, isBackdrop };
  }

  /** The border and the creases. */
  outline(color = INK.text, width = 0.8, opacity = 0.75): LineLayer {
    const segments = this.complex.corners === 3 ? this.edgeLists().outline : new Int32Array();
    return lines(this.positions, segments, color, width, opacity);
  }

  /** The edges of `cellCount` cells, which get finer as there are more. */
  edges(cellCount: number, opacity: number): LineLayer {
    if (this.complex.corners === 2) {
      const ends = this.complex.simplices.filter((point) => this.complex.sides[point] !== 0);
      const dots = new Int32Array(2 * ends.length).map((_, k) => ends[k >> 1]);
      return lines(this.positions, dots, INK.text, 4);
    }
    const width = Math.max(0.12, Math.min(0.8, 30 / Math.sqrt(cellCount)));
    return lines(this.positions, this.edgeLists().edges, INK.text, width, opacity);
  }

  private edgeLists(): ReturnType<typeof edgesOf> {
    this.found ??= edgesOf(this.complex, this.positions, this.normals);
    return this.found;
  }
}
