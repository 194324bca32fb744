import { InputError } from "@weakform/runtime";

/** A type of value, a type of array, a list of one layout, or keys with their layouts. A key with ? may be absent. */
type Layout =
  | "number"
  | "string"
  | "boolean"
  | "any"
  | (new (
      length: number,
    ) => ArrayBufferView)
  | readonly [Layout]
  | { readonly [key: string]: Layout };

const ELEMENT: Layout = {
  family: "string",
  cell: "string",
  degree: "number",
  "variant?": "string",
  isCustom: "boolean",
  pullback: "string",
  points: Float64Array,
  basis: Float64Array,
};

const SPACE: Layout = {
  "numbering?": "number",
  "shape?": ["number"],
  "symmetric?": "boolean",
  "names?": ["string"],
  get "parts?"(): Layout {
    return [SPACE];
  },
};

/** The header of version 1. Keys may be added to it, if a release that passes over them reads nothing wrong. */
const HEADER: Layout = {
  mesh: {
    geometricDimension: "number",
    coordinates: Float64Array,
    vertices: Int32Array,
    "sheets?": Float64Array,
    blocks: [{ type: "string", degree: "number", nodes: Int32Array, traversal: Int32Array }],
    senses: Int8Array,
    "bisectionLabels?": Uint16Array,
    "hasShapes?": "boolean",
    regions: [
      {
        name: "string",
        "tag?": "number",
        dimension: "number",
        "cells?": Int32Array,
        "type?": "string",
        "nodes?": Int32Array,
      },
    ],
  },
  numberings: [{ nodeCount: "number", blocks: [{ element: ELEMENT, nodes: Int32Array }] }],
  spaces: [SPACE],
  fields: [{ name: "string", space: "number", values: Float64Array }],
  "stepper?": {
    scheme: "string",
    time: "number",
    step: "number",
    stepCount: "number",
    clock: { origin: "number", count: "number" },
    values: [Float64Array],
    history: { vectors: [Float64Array], ages: ["number"] },
    isUndisturbed: "boolean",
    peaks: ["number"],
    "extent?": ["number"],
  },
  "data?": "any",
};

function fitted(value: unknown, layout: Layout, path: string): unknown {
  const refuse = (expected: string): never => {
    throw new InputError(`Its ${path} should be ${expected}.`);
  };
  if (typeof layout === "string") return layout === "any" || typeof value === layout ? value : refuse(`a ${layout}`);
  if (typeof layout === "function") return value instanceof layout ? value : refuse(`an array like ${layout.name}`);
  if (Array.isArray(layout)) {
    return Array.isArray(value) ? value.map((item, k) => fitted(item, layout[0], `${path}[${k}]`)) : refuse("a list");
  }
  if (typeof value !== "object" || value === null) return refuse("an object");
  const entries = Object.entries(layout).flatMap(([key, own]) => {
    const name = key.replace("?", "");
    const item = (value as Record<string, unknown>)[name];
    return item === undefined && name !== key ? [] : [[name, fitted(item, own, `${path}.${name}`)]];
  });
  return Object.fromEntries(entries);
}

/** A header with only the keys that this release knows, each checked for its type. */
export function knownHeader(header: unknown): unknown {
  return fitted(header, HEADER, "header");
}
