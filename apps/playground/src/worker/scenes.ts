import type { Mesh } from "@weakform/mesh";
import { type ColorScale, colorScale, type Tessellation, tessellate } from "@weakform/plot";
import type { Snapshot } from "@weakform/problem";
import type { ViewSettings } from "../view-settings.js";
import type { Film } from "./film.js";

/** One frame of a solution, as the page draws it. */
export interface Scene extends Omit<Snapshot, "mesh" | "values"> {
  readonly frame: number;
  readonly frameCount: number;
  readonly cellCount: number;
  /** The names that can give the colours, and those that can move the mesh. */
  readonly showable: readonly string[];
  readonly deformable: readonly string[];
  /** The names in use, and the factor on the deformation. */
  readonly show: string;
  readonly deform: string;
  readonly factor: number;
  /** The colour bar. */
  readonly label: string;
  /** The least and greatest of the values that are drawn. */
  readonly extent: Extent;
  readonly scale: Omit<ColorScale, "share">;
  /** The undeformed mesh. */
  readonly surface: Pick<Tessellation, "corners" | "simplices" | "positions" | "edges" | "outline">;
  /** Where its points are drawn: around the origin and of size 1, as single precision needs. */
  readonly points: Float32Array;
  /** Absent if the scene lies in the xy plane. */
  readonly normals?: Float32Array;
  /** Each point's place on the colour bar. It is far below 0 where the value is not finite. */
  readonly shares: Float32Array;
}

type Extent = readonly [low: number, high: number];

const NOT_FINITE = -1e4;
/** The range of a run in time is first taken from so many frames, and then widened by any other that is shown. */
const SURVEYED = 8;

function extentOf(values: Float64Array, [low, high]: Extent = [Infinity, -Infinity], start = 0, stride = 1): Extent {
  for (let k = start; k < values.length; k += stride) {
    if (!Number.isFinite(values[k])) continue;
    low = Math.min(low, values[k]);
    high = Math.max(high, values[k]);
  }
  return [low, high];
}

/** Makes the scenes of one problem. It keeps colours steady through time, and the deformation's factor through changes. */
export class Scenes {
  private readonly surfaces = new WeakMap<Mesh, Tessellation>();
  private readonly extents = new WeakMap<Film, Map<string, Extent>>();
  private held = { deform: "", factor: 0 };

  sceneOf(film: Film, wanted: number, view: ViewSettings): Scene {
    const frame = film.positionOf(wanted);
    const { mesh, values, ...results } = film.frames[frame];
    const showable = Object.keys(values);
    const axes = mesh.geometricDimension;
    const deformable = showable.filter((name) => {
      const { shape } = values[name];
      return shape.length === 0 ? axes < 3 : shape.join() === String(axes);
    });
    const show = showable.includes(view.show) ? view.show : showable[0];
    const isGraph = axes === 1 && deformable.includes(show);
    const deform = deformable.includes(view.deform) ? view.deform : isGraph ? show : "";

    const surface = this.surfaceOf(mesh);
    const shown = surface.values(values[show]);
    const extent = extentOf(shown);
    const range = view.rescale ? extent : this.extentInRun(film, frame, show, shown);
    const { share, ...scale } = colorScale(range[0] <= range[1] ? range : [0], { colormap: view.colormap });
    const shares = new Float32Array(shown.length);
    for (let k = 0; k < shown.length; k++) shares[k] = Number.isFinite(shown[k]) ? share(shown[k]) : NOT_FINITE;

    const { corners, simplices, positions, edges, outline } = surface;
    return {
      ...results,
      ...this.shapeOf(film, frame, deform),
      ...{ frame, frameCount: film.frames.length, cellCount: mesh.cellCount, showable, deformable, show, deform },
      label: values[show].shape.length > 0 ? `|${show}|` : show,
      extent,
      scale,
      shares,
      surface: { corners, simplices, positions, edges, outline },
    };
  }

  private shapeOf(film: Film, frame: number, deform: string): Pick<Scene, "points" | "normals" | "factor"> {
    const { mesh, values } = film.frames[frame];
    const surface = this.surfaceOf(mesh);
    const bounds = [0, 1, 2].map((axis) => extentOf(surface.positions, undefined, axis, 3));
    const size = Math.max(...bounds.map(([low, high]) => high - low));
    const centre = bounds.map(([low, high]) => (low + high) / 2);
    const isHeight = deform !== "" && values[deform].shape.length === 0;
    let factor = 1;
    if (deform) {
      const [low, high] = this.extentInRun(film, frame, deform, surface.values(values[deform]));
      const rise = high - low > 1e-9 * Math.abs(high) ? high - low : 0;
      factor = this.factorFor(deform, (isHeight ? rise : high) / size, isHeight);
      if (isHeight) centre[mesh.geometricDimension] = factor * Math.min(high, Math.max(low, 0));
    }
    const moved = deform ? surface.moved(values[deform], factor) : surface.positions;
    const points = new Float32Array(moved.length);
    for (let k = 0; k < moved.length; k++) points[k] = (moved[k] - centre[k % 3]) / size;
    const isFlat = mesh.geometricDimension + Number(isHeight) < 3;
    return { points, factor, normals: isFlat ? undefined : new Float32Array(surface.normals(moved)) };
  }

  /** `reach` is a share of the mesh's size. The factor is kept while it will do, so that a greater load is seen to bend more. */
  private factorFor(deform: string, reach: number, isHeight: boolean): number {
    const drawn = reach * this.held.factor;
    if (this.held.deform === deform && (reach === 0 || (drawn > 0.02 && drawn < 0.6))) return this.held.factor;
    const isToScale = !(reach > 0) || (!isHeight && reach > 0.02);
    const factor = isToScale ? 1 : Number(((isHeight ? 0.3 : 0.15) / reach).toPrecision(1));
    this.held = { deform, factor };
    return factor;
  }

  private extentInRun(film: Film, frame: number, name: string, present: Float64Array): Extent {
    const { frames } = film;
    if (frames[frame].t === undefined) return extentOf(present);
    const known = this.extents.get(film) ?? new Map<string, Extent>();
    let extent = known.get(name);
    const stride = Math.ceil(frames.length / SURVEYED);
    for (const { mesh, values } of extent ? [] : frames.filter((_, index) => index % stride === 0)) {
      extent = extentOf(this.surfaceOf(mesh).values(values[name]), extent);
    }
    extent = extentOf(present, extent);
    this.extents.set(film, known.set(name, extent));
    return extent;
  }

  private surfaceOf(mesh: Mesh): Tessellation {
    const surface = this.surfaces.get(mesh) ?? tessellate(mesh);
    this.surfaces.set(mesh, surface);
    return surface;
  }
}
