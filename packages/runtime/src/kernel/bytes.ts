import { SIMD } from "./instructions.js";

/** A growing list of bytes with the encodings of the WebAssembly binary format. */
export class ByteWriter {
  private buffer = new Uint8Array(256);
  private length = 0;

  byte(value: number): void {
    this.reserve(1);
    this.buffer[this.length++] = value;
  }

  bytes(values: ArrayLike<number>): void {
    this.reserve(values.length);
    this.buffer.set(values, this.length);
    this.length += values.length;
  }

  /** An unsigned integer, seven bits a byte (LEB128). */
  unsigned(value: number): void {
    let rest = value >>> 0;
    for (; rest >= 0x80; rest >>>= 7) this.byte((rest & 0x7f) | 0x80);
    this.byte(rest);
  }

  /** A signed integer, seven bits a byte (LEB128). */
  signed(value: number): void {
    let rest = value | 0;
    for (; rest >= 0x40 || rest < -0x40; rest >>= 7) this.byte((rest & 0x7f) | 0x80);
    this.byte(rest & 0x7f);
  }

  double(value: number): void {
    doubleView.setFloat64(0, value, true);
    this.bytes(doubleBytes);
  }

  float(value: number): void {
    doubleView.setFloat32(0, value, true);
    this.bytes(doubleBytes.subarray(0, 4));
  }

  opcode(code: number): void {
    if (code < SIMD) {
      this.byte(code);
      return;
    }
    this.byte(0xfd);
    this.unsigned(code - SIMD);
  }

  text(value: string): void {
    const encoded = new TextEncoder().encode(value);
    this.unsigned(encoded.length);
    this.bytes(encoded);
  }

  /** A count followed by that many items. */
  list<T>(items: readonly T[], write: (item: T, index: number) => void): void {
    this.unsigned(items.length);
    items.forEach(write);
  }

  /** What `write` produces, after its size in bytes. */
  sized(write: (content: ByteWriter) => void): void {
    const content = new ByteWriter();
    write(content);
    this.unsigned(content.length);
    this.bytes(content.finish());
  }

  finish(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}

const doubleBytes = /* @__PURE__ */ new Uint8Array(8);
const doubleView = /* @__PURE__ */ new DataView(doubleBytes.buffer);
