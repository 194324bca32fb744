import { unzlibSync } from "fflate";

/** Fills `out` from a compressed block, and tells whether the block was sound and held just as much. */
export type Decompressor = (block: Uint8Array, out: Uint8Array) => boolean | Promise<boolean>;

const ADLER_MODULUS = 65521;
/** So many bytes keep Adler's sums below 2³¹. */
const ADLER_RUN = 3800;

function adler32(bytes: Uint8Array): number {
  let sum = 1;
  let sumOfSums = 0;
  for (let start = 0; start < bytes.length; start += ADLER_RUN) {
    for (let k = start, end = Math.min(start + ADLER_RUN, bytes.length); k < end; k++) {
      sum += bytes[k];
      sumOfSums += sum;
    }
    sum %= ADLER_MODULUS;
    sumOfSums %= ADLER_MODULUS;
  }
  return sumOfSums * 2 ** 16 + sum;
}

/** A zlib stream. The library does not verify its checksum. */
export const inflate: Decompressor = (block, out) => {
  try {
    const stated = new DataView(block.buffer, block.byteOffset, block.length).getUint32(block.length - 4);
    return unzlibSync(block, { out }).length === out.length && adler32(out) === stated;
  } catch {
    return false;
  }
};

/** A bare LZ4 block: runs of literal bytes, each but the last followed by a copy of earlier ones. */
export const unpackLz4: Decompressor = (block, out) => {
  let from = 0;
  let to = 0;
  const length = (start: number): number => {
    let total = start;
    for (let more = start === 15; more && from < block.length; from++) {
      total += block[from];
      more = block[from] === 255;
    }
    return total;
  };
  while (from < block.length) {
    const token = block[from++];
    const literals = length(token >> 4);
    if (from + literals > block.length || to + literals > out.length) return false;
    for (const end = to + literals; to < end; ) out[to++] = block[from++];
    if (from === block.length) break;
    const distance = block[from++] | (block[from++] << 8);
    const end = to + length(token & 15) + 4;
    if (distance === 0 || distance > to || end > out.length) return false;
    for (; to < end; to++) out[to] = out[to - distance];
  }
  return to === out.length;
};

/** An XZ stream. */
export const unpackXz: Decompressor = async (block, out) => {
  const library = await import("xz-decompress");
  // Node sees the names of this CommonJS module only under `default`.
  const { XzReadableStream } = library.default ?? library;
  const reader = new XzReadableStream(new Blob([block.slice()]).stream()).getReader();
  let length = 0;
  try {
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      out.set(piece.value, length);
      length += piece.value.length;
    }
    return length === out.length;
  } catch {
    await reader.cancel().catch(() => {});
    return false;
  }
};
