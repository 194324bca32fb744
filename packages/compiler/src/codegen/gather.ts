import type { KernelBuilder } from "@weakform/runtime";
import { range } from "@weakform/runtime/internal";
import type { KernelInput } from "../api.js";
import { advanced, type Frame, type Integer, type Lanes, ROW_BYTES, repeat, SINGLE, VECTOR_OFFSETS } from "./frame.js";

/** Longer gathers are loops. */
const MOST_UNROLLED = 32;

/** Where an input's numbers are: the addresses of its node numbers and records, and the batch's first entity. */
export interface GatherSource {
  readonly nodes: Integer;
  readonly records: Integer;
  readonly entity: Integer;
}

/** Copies what a batch of entities reads of one input into the rows from `firstRow`, an entity to a lane. */
export function emitGather(frame: Frame, input: KernelInput, firstRow: number, source: GatherSource): void {
  const { k, work, precision } = frame;
  const { count, width } = input;
  // The only function that a kernel in single precision gathers is its operand. All other records hold doubles.
  const hasFloats = precision === SINGLE && input.kind === "coefficient";
  const transpose = hasFloats ? fromFloats : precision === SINGLE ? narrowedFromDoubles : fromDoubles;
  const recordBytes = (hasFloats ? 4 : 8) * width;
  k.comment(`Gather the ${"quantity" in input ? input.quantity : input.kind}`);
  const first = k.let("nodes", source.nodes.add(source.entity.mul(4 * count)));
  const records = k.let("records", source.records);
  repeat(k, "node", count, count === 1 || count * width <= MOST_UNROLLED, (node) => {
    const numbers = advanced(k, { base: first, offset: 0 }, node, 4);
    const rows = advanced(k, { base: work, offset: firstRow * ROW_BYTES }, node, ROW_BYTES);
    const addresses = range(precision.batch).map((lane) =>
      k.let("record", records.add(k.load("i32", numbers.base, numbers.offset + 4 * count * lane).mul(recordBytes))),
    );
    for (const offset of VECTOR_OFFSETS) {
      transpose(k, addresses.splice(0, precision.batch / 2), width, (position, value) =>
        k.store(precision.vector, rows.base, value, rows.offset + position * count * ROW_BYTES + offset),
      );
    }
  });
}

/** Takes the vector that holds one position of some records, a record to a lane. */
type Put = (position: number, value: Lanes) => void;

function fromDoubles(k: KernelBuilder, [left, right]: Integer[], width: number, put: Put): void {
  for (let position = 0; position + 1 < width; position += 2) {
    const [a, b] = [left, right].map((record) => k.let("pair", k.load("f64x2", record, 8 * position)));
    put(position, k.shuffle(a, b, 0, 2));
    put(position + 1, k.shuffle(a, b, 1, 3));
  }
  if (width % 2 === 1) put(width - 1, k.gather(left, right, 8 * (width - 1)));
}

function fromFloats(k: KernelBuilder, [a, b, c, d]: Integer[], width: number, put: Put): void {
  for (let position = 0; position < width; position++) put(position, k.gatherFloats([a, b, c, d], 4 * position));
}

function narrowedFromDoubles(k: KernelBuilder, [a, b, c, d]: Integer[], width: number, put: Put): void {
  for (let position = 0; position < width; position++) {
    const [low, high] = [k.gather(a, b, 8 * position), k.gather(c, d, 8 * position)];
    put(position, k.shuffleFloats(low.toFloats(), high.toFloats(), [0, 1, 4, 5]));
  }
}
