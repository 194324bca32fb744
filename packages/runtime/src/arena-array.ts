import type { Arena } from "./arena.js";
import { copyOnThreads } from "./threads/copy.js";

/** The arrays that an arena can hold. */
export type NumberArray = Float64Array | Float32Array | Int32Array | Uint16Array | Uint8Array;

/** The constructor of such an array. */
export interface ArrayKind<View extends NumberArray> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): View;
  readonly BYTES_PER_ELEMENT: number;
}

/** An array in an arena. Kernels take its address, and JavaScript its view. */
export class ArenaArray<View extends NumberArray> {
  private latest: View | undefined;

  constructor(
    readonly arena: Arena,
    private readonly kind: ArrayKind<View>,
    readonly address: number,
    readonly length: number,
  ) {}

  /** The elements. Until the arena is sealed, any allocation may empty this view: ask for it again afterwards. */
  get view(): View {
    const { buffer } = this.arena;
    if (this.latest?.buffer !== buffer) this.latest = new this.kind(buffer, this.address, this.length);
    return this.latest;
  }

  /** Sets the elements from the first on. */
  write(contents: ArrayLike<number>): void {
    if (ArrayBuffer.isView(contents) && copyOnThreads([[this.view, contents as unknown as View]])) return;
    this.touch(0, contents.length);
    this.view.set(contents);
  }

  /** Prepares elements that are about to be overwritten, and may spoil them. See `Arena.touch`. */
  touch(first = 0, end = this.length): void {
    const bytes = this.kind.BYTES_PER_ELEMENT;
    this.arena.touch(this.address + first * bytes, this.address + end * bytes);
  }
}
