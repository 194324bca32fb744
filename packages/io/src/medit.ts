import type { MeshInput } from "@weakform/mesh";
import { GrowingArray } from "./bytes/growing-array.js";
import { Scanner } from "./bytes/scanner.js";
import type { GmshShape } from "./gmsh/element-types.js";
import { gmshPoints } from "./gmsh/node-order.js";
import { ElementSet, type Failure } from "./listing/element-set.js";
import { type ElementKind, elementKind, likeliestKind, PYRAMID_REFUSAL } from "./listing/kind.js";
import { meshInput } from "./listing/mesh-input.js";
import { fixedKind } from "./vtk/kinds.js";

/** The keywords of elements, with the VTK cell whose nodes are in the same order. */
const ELEMENTS = new Map(
  Object.entries({
    edges: 3,
    triangles: 5,
    quadrilaterals: 9,
    tetrahedra: 10,
    prisms: 13,
    pentahedra: 13,
    hexahedra: 12,
    hexaedra: 12,
    edgesp2: 21,
    trianglesp2: 22,
    quadrilateralsq2: 28,
    tetrahedrap2: 24,
  }),
);

/** For each linear cell of VTK, the quadratic ones. */
const QUADRATIC = new Map([
  [3, [21]],
  [5, [22]],
  [9, [23, 28]],
  [10, [24]],
  [12, [25, 29]],
]);

/** Elements that we do not read. To pass over them would leave holes. */
const UNSUPPORTED = /^(edges|triangles|quadrilaterals|tetrahedra|prisms|hexahedra)[pq]\d|^poly/;

/** The keywords that matter to us, by their numbers in binary files. */
const KEYWORDS: Record<number, string> = {
  3: "Dimension",
  4: "Vertices",
  5: "Edges",
  6: "Triangles",
  7: "Quadrilaterals",
  8: "Tetrahedra",
  9: "Prisms",
  10: "Hexahedra",
  24: "TrianglesP2",
  25: "EdgesP2",
  27: "QuadrilateralsQ2",
  30: "TetrahedraP2",
  33: "HexahedraQ2",
  46: "Polyhedra",
  47: "Polygons",
  49: "Pyramids",
  54: "End",
  86: "PrismsP2",
  87: "PyramidsP2",
  88: "QuadrilateralsQ3",
  89: "QuadrilateralsQ4",
  90: "TrianglesP3",
  91: "TrianglesP4",
  92: "EdgesP3",
  93: "EdgesP4",
  96: "TetrahedraP3",
  97: "TetrahedraP4",
  98: "HexahedraQ3",
  99: "HexahedraQ4",
};

/** The words and numbers of a file, as text or in binary. */
interface Tokens {
  /** The name of the next section, or nothing at the end of the file. */
  keyword(): string | undefined;
  /** Passes over the rest of a section that we have no use for. */
  skip(): void;
  dimension(): number;
  integer(): number;
  real(): number;
  /** The fewest bytes that a number takes. */
  readonly size: number;
}

function textTokens(scanner: Scanner): Tokens {
  const atKeyword = (): boolean =>
    !scanner.atEndOfData() && /[a-z]/i.test(String.fromCharCode(scanner.bytes[scanner.position]));
  const integer = (): number => {
    scanner.atEndOfData();
    return scanner.integer();
  };
  return {
    size: 2,
    integer,
    dimension: integer,
    real(): number {
      scanner.atEndOfData();
      return scanner.real();
    },
    keyword(): string | undefined {
      if (atKeyword()) return scanner.word();
      if (scanner.remaining === 0) return undefined;
      throw scanner.unexpected("a keyword after as many entries as were announced");
    },
    skip(): void {
      if (atKeyword()) return;
      const count = Number(scanner.word() || Number.NaN);
      let numbers = 0;
      for (; !atKeyword() && scanner.remaining > 0; numbers++) scanner.word();
      const isComplete = count === 0 || (numbers > 0 && numbers % count === 0);
      if (scanner.remaining === 0 && !isComplete) throw scanner.unexpected("the rest of this section");
    },
  };
}

/** Reals have 64 bits from version 2 on, positions from version 3, and integers from version 4. */
function binaryTokens(scanner: Scanner): Tokens {
  scanner.isBinary = true;
  scanner.littleEndian = scanner.block(4)[0] === 1;
  const version = scanner.int32();
  if (version < 1 || version > 4) throw scanner.error(`expected a version from 1 to 4, but found ${version}.`);
  let next = 0;
  return {
    size: 4,
    dimension: () => scanner.int32(),
    integer: () => (version < 4 ? scanner.int32() : scanner.int64()),
    real: () => (version < 2 ? scanner.float32() : scanner.float64()),
    keyword(): string | undefined {
      if (scanner.remaining === 0) return undefined;
      const code = scanner.int32();
      const keyword = KEYWORDS[code] ?? `keyword ${code}`;
      if (keyword !== "End") next = version < 3 ? scanner.int32() : scanner.int64();
      return keyword;
    },
    skip(): void {
      if (next < scanner.position)
        throw scanner.error(`the next section is said to start before this, at byte ${next}.`);
      scanner.block(next - scanner.position);
    },
  };
}

function readVertices(scanner: Scanner, tokens: Tokens, axes: number): Float64Array {
  if (axes !== 2 && axes !== 3) throw scanner.error("expected Dimension 2 or 3 before this section.");
  const points = new Float64Array(3 * scanner.checked(tokens.integer(), "vertices", (axes + 1) * tokens.size));
  for (let start = 0; start < points.length; start += 3) {
    for (let axis = 0; axis < axes; axis++) points[start + axis] = tokens.real();
    tokens.integer();
  }
  return points;
}

/** Whether at least so many numbers follow. The scanner stays where it is. */
function fillsSection(scanner: Scanner, count: number): boolean {
  const { position } = scanner;
  let found = 0;
  while (found < count && !scanner.atEndOfData() && !/^[a-z]/i.test(scanner.word())) found++;
  scanner.position = position;
  return found === count;
}

/** Gmsh 4.8 lists quadratic elements under the keywords of linear ones, in its own order. The next line shows it. */
function kindsOf(scanner: Scanner, code: number, count: number): ElementKind[] {
  const quadratic = QUADRATIC.get(code);
  if (scanner.isBinary || !quadratic) return [fixedKind(code)];
  scanner.atEndOfData();
  const { position } = scanner;
  const words = scanner.restOfLine().split("#")[0].trim().split(/\s+/);
  scanner.position = position;
  const kind = quadratic.map(fixedKind).find(({ width }) => words.length === width + 1);
  // Two linear quadrilaterals on one line have as many numbers as a quadratic one.
  if (!kind || (words.length % (fixedKind(code).width + 1) === 0 && !fillsSection(scanner, count * words.length))) {
    return [fixedKind(code)];
  }
  const points = gmshPoints({ shape: kind.type as GmshShape, degree: 2, isComplete: true });
  return [kind, elementKind(kind.type, 2, points.slice(0, kind.width))];
}

/** Many files lack their End. One that stops after the facets, before the cells, is told by the vertices left unused. */
function seemsComplete(elements: ElementSet, vertexCount: number, axes: number): boolean {
  if (elements.dimension === axes) return true;
  const isUsed = new Uint8Array(vertexCount);
  for (const { nodes } of elements.groups) for (const node of nodes.view()) isUsed[node] = 1;
  return !isUsed.includes(0);
}

/** Reads a Medit file, as text (.mesh) or in binary (.meshb). The elements' references become tags. */
export function readMedit(bytes: Uint8Array): MeshInput {
  const scanner = new Scanner(bytes);
  const tokens = bytes[0] <= 1 ? binaryTokens(scanner) : textTokens(scanner);
  const fail: Failure = (cause) => scanner.error(cause);
  const references = new GrowingArray(Float64Array);
  let axes = 0;
  let mesh: { points: Float64Array; elements: ElementSet } | undefined;
  let name = tokens.keyword();
  for (; name !== undefined && name.toLowerCase() !== "end"; name = tokens.keyword()) {
    scanner.section = name.slice(0, 40);
    const keyword = name.toLowerCase();
    const code = ELEMENTS.get(keyword);
    if (keyword === "dimension") {
      axes = tokens.dimension();
    } else if (keyword === "vertices") {
      if (mesh) throw fail("the vertices are listed twice.");
      const points = readVertices(scanner, tokens, axes);
      mesh = { points, elements: new ElementSet(points.length / 3, 1) };
    } else if (code) {
      if (!mesh) throw fail("expected Vertices before this section.");
      const count = scanner.checked(tokens.integer(), "elements", (fixedKind(code).width + 1) * tokens.size);
      const kinds = kindsOf(scanner, code, count);
      let [kind] = kinds;
      const nodes = new Float64Array(kind.width);
      for (let element = 0; element < count; element++) {
        for (let k = 0; k < kind.width; k++) nodes[k] = tokens.integer();
        if (element === 0 && kinds.length > 1)
          kind = likeliestKind(
            kinds,
            nodes.map((node) => node - 1),
            0,
            mesh.points,
          );
        mesh.elements.add(kind, nodes, 0, references.length, fail);
        references.push(tokens.integer());
      }
    } else if (keyword.startsWith("pyramids")) {
      if (tokens.integer() !== 0) throw fail(PYRAMID_REFUSAL);
    } else if (UNSUPPORTED.test(keyword)) {
      throw fail("this section is not supported. Save a curved mesh of this kind in Gmsh's format.");
    } else {
      tokens.skip();
    }
  }
  if (!mesh) throw fail("expected Vertices before the end of the file.");
  const { points, elements } = mesh;
  if (name === undefined && !seemsComplete(elements, points.length / 3, axes)) {
    throw fail(
      "expected End, but the file ends, and its elements leave vertices unused. It may have been cut short. " +
        "If it is complete, add End as its last line.",
    );
  }
  return meshInput(points, elements, [{ name: "references", elements, values: references.view() }]);
}
