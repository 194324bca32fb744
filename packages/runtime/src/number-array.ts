/** The arrays that an arena can hold. */
export type NumberArray = Float64Array | Float32Array | Int32Array | Uint16Array | Uint8Array;

/** The constructor of such an array. */
export interface ArrayKind<View extends NumberArray> {
  /** Makes a view of a part of a buffer. */
  new (buffer: ArrayBuffer, byteOffset: number, length: number): View;
  /** The size of one entry. */
  readonly BYTES_PER_ELEMENT: number;
}
