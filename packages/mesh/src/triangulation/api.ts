/** A point of the plane, as [x, y]. */
export type PlanePoint = readonly number[];

/** What a side, or all sides of an outline, can be given. */
export interface SideLabel {
  /** The region of facets that it belongs to. Several sides may share one. */
  readonly name?: string;
  /** The length of its edges. Cells grow gradually away from it. */
  readonly size?: number;
}

/** A side that runs from its own point to the next side's. It is straight, unless it has `through` or `center`. */
export interface OutlineSide extends SideLabel {
  /** The point at which the side starts. */
  readonly from: PlanePoint;
  /** Any other point of a circular arc. */
  readonly through?: PlanePoint;
  /** The center of a circular arc, which runs anticlockwise unless it is `clockwise`. */
  readonly center?: PlanePoint;
  /** Whether an arc about `center` runs clockwise. */
  readonly clockwise?: boolean;
}

/** A whole circle. */
export interface Circle extends SideLabel {
  /** The coordinates of its center. */
  readonly center: PlanePoint;
  /** Its radius, which must be positive. */
  readonly radius: number;
}

/** A closed curve in either sense: its corners or sides, those with a label for all of them, or a circle. */
export type Outline =
  | readonly (PlanePoint | OutlineSide)[]
  | (SideLabel & { readonly sides: readonly (PlanePoint | OutlineSide)[] })
  | Circle;

/** A domain in the plane. Its outlines may cross each other and share sides. */
export interface PlaneDomain {
  /** The outer outline. */
  readonly boundary: Outline;
  /** Outlines whose insides are left out. */
  readonly holes?: readonly Outline[];
  /** Regions of cells, by name. The mesh follows their outlines. */
  readonly regions?: Readonly<Record<string, Outline>>;
}

/** The options of `triangulate`. */
export interface TriangulateOptions {
  /** The typical length of an edge, everywhere or near a point. By default it is a tenth of the domain's extent. */
  readonly size?: number | ((x: Float64Array) => number);
  /** The smallest angle in degrees, 28 by default and at most 32. */
  readonly minAngle?: number;
  /** By how much the size grows per unit of distance from a side that has its own, 0.2 by default. */
  readonly growth?: number;
  /** The degree of the geometry, 1 by default. */
  readonly degree?: number;
}
