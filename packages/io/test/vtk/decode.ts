import { inflateSync } from "node:zlib";

const TYPES = { Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array };

function numbers(body, type, format, isCompressed) {
  if (format === "ascii") return body.trim().split(/\s+/).map(Number);
  let bytes = Buffer.from(body, "base64").subarray(8);
  if (isCompressed) {
    const count = Number(Buffer.from(body.slice(0, 12), "base64").readBigUInt64LE());
    const headerLength = 4 * Math.ceil((8 * (3 + count)) / 3);
    const header = Buffer.from(body.slice(0, headerLength), "base64");
    const data = Buffer.from(body.slice(headerLength), "base64");
    let end = 0;
    const blocks = Array.from({ length: count }, (_, block) => {
      const start = end;
      end += Number(header.readBigUInt64LE(8 * (3 + block)));
      return inflateSync(data.subarray(start, end));
    });
    bytes = Buffer.concat(blocks);
  }
  return Array.from(new TYPES[type](Uint8Array.from(bytes).buffer));
}

/** The arrays of a VTU file as rows, by section and name, and the points of each cell. */
export function decode(bytes) {
  const text = new TextDecoder().decode(bytes);
  const section = (tag) => {
    const body = text.match(new RegExp(`<${tag}[^>]*>(.*?)</${tag}>`, "s"))?.[1] ?? "";
    const arrays = [...body.matchAll(/<DataArray ([^>]*)>\n([^<]*)/g)].map(([, attributes, data]) => {
      const get = (key) => attributes.match(new RegExp(`${key}="([^"]*)"`))?.[1];
      const values = numbers(data, get("type"), get("format"), text.includes("compressor="));
      const size = Number(get("NumberOfComponents") ?? 1);
      const rows = Array.from({ length: values.length / size }, (_, k) => values.slice(k * size, (k + 1) * size));
      return [get("Name").replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)), size === 1 ? values : rows];
    });
    return Object.fromEntries(arrays);
  };
  const { connectivity, offsets, types } = section("Cells");
  return {
    text,
    types,
    points: section("Points").Points,
    cells: offsets.map((end, cell) => connectivity.slice(offsets[cell - 1] ?? 0, end)),
    pointData: section("PointData"),
    cellData: section("CellData"),
    fieldData: section("FieldData"),
  };
}
