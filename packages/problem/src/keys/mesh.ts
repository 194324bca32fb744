import {
  annulus,
  ball,
  boundaryMesh,
  box,
  disc,
  icosahedralSphere,
  interval,
  type Mesh,
  makePeriodic,
  type Ranks,
  rectangle,
  shell,
  starShaped,
  torus,
  unitCube,
  unitInterval,
  unitSquare,
} from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import * as z from "zod/mini";
import {
  type Formula,
  flag,
  formula,
  mapping,
  members,
  numeric,
  oneOrMore,
  regionNames,
  word,
} from "../document/schema.js";
import { asKnown } from "../formulas/accept.js";
import type { Formulas } from "../formulas/formulas.js";
import { asPointMap } from "../formulas/geometry.js";
import { type Loader, loadMeshFile, type MeshFile } from "./mesh-file.js";
import { loadMesher, meshPolygon, polygonKey } from "./mesh-polygon.js";
import { applySteps, readScalarMap, stepsKey } from "./mesh-steps.js";
import { FEWEST_CELLS } from "./refine.js";

const counts = z.optional(oneOrMore(numeric, "a number of divisions, or one for each axis"));
const CORNERS = "the lowest and the highest corner, such as [[0, 0], [2, 1]]";
const corners = z.optional(z.array(z.array(numeric, CORNERS), CORNERS).check(z.length(2, CORNERS)));
const radii = z.optional(z.array(numeric, "the two radii, such as [1, 2]").check(z.length(2, "the two radii")));
const link = mapping(
  { from: regionNames, map: formula },
  "a side and its map, such as {from: left, map: '[x[0] + 1, x[1]]'}",
);
const PERIODIC = "true, an axis such as x, or a side with its map";

const sources = {
  file: z.optional(z.string("the path of a mesh file")),
  unitInterval: counts,
  unitSquare: counts,
  unitCube: counts,
  interval: z.optional(z.array(numeric, "the two ends, such as [0, 2]").check(z.length(2, "the two ends"))),
  rectangle: corners,
  box: corners,
  icosahedralSphere: z.optional(numeric),
  torus: counts,
  disc: z.optional(numeric),
  ball: z.optional(numeric),
  annulus: radii,
  shell: radii,
  starShaped: z.optional(numeric),
  polygon: z.optional(polygonKey),
};

const lengths = {
  radius: z.optional(numeric),
  majorRadius: z.optional(numeric),
  minorRadius: z.optional(numeric),
  degree: z.optional(numeric),
  geometricDimension: z.optional(numeric),
  dimension: z.optional(numeric),
  size: z.optional(numeric),
  minAngle: z.optional(numeric),
  growth: z.optional(numeric),
};

const settings = mapping(
  {
    ...sources,
    divisions: counts,
    cell: z.optional(word("a type of cell")),
    diagonal: z.optional(word("right, left, alternating, crossed or mirrored")),
    ...lengths,
    center: z.optional(z.array(numeric, "a point, such as [0, 1]")),
    octant: z.optional(flag),
    tags: z.optional(oneOrMore(z.string(), "the name of an array of tags, or a list of them")),
    tagFiles: z.optional(oneOrMore(z.string(), "the name of an XDMF file, or a list of them")),
    cracks: z.optional(z.enum(["warn", "allow"], "warn or allow")),
    steps: z.optional(stepsKey),
    periodic: z.optional(z.union([flag, oneOrMore(z.union([word(PERIODIC), link], PERIODIC), PERIODIC)], PERIODIC)),
    boundary: z.optional(z.union([flag, regionNames], "true, or some regions of facets")),
  },
  "a file or a generator",
);

/** `mesh`: a file or a generator, with its options. */
export const meshKey = z.union([z.string(), settings], "a mesh file, or a generator such as {unitSquare: 32}");

type Settings = z.infer<typeof settings>;

/** Loads what only some meshes need: the mesher of polygons, or a file. */
export async function prepareMesh(key: z.infer<typeof meshKey>, load: Loader): Promise<MeshFile> {
  const { file, polygon, periodic, tags, tagFiles, cracks }: Settings = typeof key === "string" ? { file: key } : key;
  if (polygon) await loadMesher();
  if (file === undefined) return undefined;
  const hasLinks = [periodic].flat().some((item) => typeof item === "object");
  return loadMeshFile(
    file,
    { periodic: hasLinks ? false : (periodic as boolean | undefined), tags, tagFiles, cracks },
    load,
  );
}

/** Makes the mesh. `content` is what `prepareMesh` gave. A generated mesh that needs no further step is made in parts. */
export function buildMesh(formulas: Formulas, key: z.infer<typeof meshKey>, content: MeshFile, ranks?: Ranks): Mesh {
  const { source } = formulas;
  const given = typeof key === "string" ? { file: key } : key;
  const { periodic, boundary, steps }: Settings = given;
  const links = members(["mesh", "periodic"], periodic).flatMap(([path, item]) =>
    typeof item === "object" ? { path, ...item } : [],
  );
  if (links.length > 0 && links.length < [periodic].flat().length) {
    throw source.error(["mesh", "periodic"], "Give either axes or sides with their maps, not both.");
  }
  const isFinal = links.length === 0 && !steps && !boundary;
  const make = (sharers?: Ranks): Mesh =>
    firstMesh(formulas, links.length > 0 ? { ...given, periodic: undefined } : given, content, sharers);
  let mesh = source.at(["mesh"], () => (isFinal && ranks && ranks.size > 1 ? partOrWhole(make, ranks) : make()));
  mesh = applySteps(formulas, mesh, steps);
  if (links.length > 0) {
    formulas.bind(mesh);
    const joins = links.map(({ path, from, map }) => ({
      from,
      map: formulas.readLiteral([...path, "map"], map, (value) =>
        asPointMap(asKnown(value, [mesh.geometricDimension], mesh)),
      ),
    }));
    mesh = source.at(["mesh", "periodic"], () => makePeriodic(mesh, joins));
  }
  if (boundary === undefined || boundary === false) return mesh;
  return source.at(["mesh", "boundary"], () => boundaryMesh(mesh, boundary === true ? undefined : boundary));
}

/** This rank's part of a generated mesh, or the whole of one so coarse that it is best cut after its refinements. */
function partOrWhole(make: (ranks?: Ranks) => Mesh, ranks: Ranks): Mesh {
  try {
    const mesh = make(ranks);
    if (!mesh.distribution || mesh.distribution.totalCells >= FEWEST_CELLS * ranks.size) return mesh;
  } catch (error) {
    // There may be fewer cells than ranks. Any other fault shows again in the whole mesh.
    if (!(error instanceof InputError)) throw error;
  }
  return make();
}

function firstMesh(formulas: Formulas, given: Settings, content: MeshFile, ranks?: Ranks): Mesh {
  const names = Object.keys(sources) as (keyof typeof sources)[];
  const [kind, second] = names.filter((name) => given[name] !== undefined);
  if (kind === undefined || second !== undefined) {
    const got = second ? `both ${kind} and ${second}` : "none";
    throw formulas.source.error(["mesh"], `Expected one of ${names.join(", ")}, but got ${got}.`);
  }
  const hasCorners = ["interval", "rectangle", "box", "annulus", "shell"].includes(kind);
  if (hasCorners !== (given.divisions !== undefined)) {
    const reason = hasCorners
      ? `This key is missing. Give the ${kind}'s number of divisions.`
      : `${kind} takes no divisions.`;
    throw formulas.source.error(["mesh", "divisions"], reason);
  }
  if (given.polygon)
    return meshPolygon(formulas, given.polygon, given.size, optionsOf(formulas, { ...given, size: undefined }));
  if (kind === "starShaped") return starShapedMesh(formulas, given, ranks);
  // Each generator checks its own options.
  const options: object = { ...optionsOf(formulas, given), ...(kind !== "file" && ranks && { ranks }) };
  const divisions = (): number | number[] => {
    const key = hasCorners ? "divisions" : kind;
    const numbers = formulas.numbers(["mesh", key], given[key] as Formula);
    return Array.isArray(given[key]) ? numbers : numbers[0];
  };
  const corner = (end: number): number[] => formulas.numbers(["mesh", kind, end], (given[kind] as Formula[])[end]);
  switch (kind) {
    case "file":
      checkOptions("A mesh file", options, ["periodic", "geometricDimension", "tags", "tagFiles", "cracks"]);
      return (content as NonNullable<MeshFile>)((options as { geometricDimension?: number }).geometricDimension);
    case "annulus":
    case "shell":
      return { annulus, shell }[kind](corner(0)[0], corner(1)[0], divisions() as number[], options);
    case "icosahedralSphere":
    case "disc":
    case "ball":
      return { icosahedralSphere, disc, ball }[kind](formulas.number(["mesh", kind], given[kind] as Formula), options);
    case "interval":
      return interval(corner(0)[0], corner(1)[0], divisions(), options);
    case "rectangle":
    case "box":
      return { rectangle, box }[kind](corner(0), corner(1), divisions(), options);
    default:
      return { unitInterval, unitSquare, unitCube, torus }[kind as "unitSquare"](divisions(), options);
  }
}

/** In its radius, `x` is the unit vector of a direction. */
function starShapedMesh(
  formulas: Formulas,
  { starShaped: layers = 1, radius, ...given }: Settings,
  ranks?: Ranks,
): Mesh {
  if (radius === undefined) {
    throw formulas.source.error(["mesh", "radius"], "This key is missing. Give the radius in the direction x.");
  }
  const options: { dimension?: number } = optionsOf(formulas, given);
  const reach = readScalarMap(
    formulas,
    options.dimension === 2 ? unitSquare(1) : unitCube(1),
    ["mesh", "radius"],
    radius,
  );
  return starShaped(formulas.number(["mesh", "starShaped"], layers), typeof reach === "number" ? () => reach : reach, {
    ...options,
    ranks,
  });
}

/** Each generator checks that the options are its own, and their values. */
function optionsOf(formulas: Formulas, given: Settings): object {
  const { cell, diagonal, periodic, tags, tagFiles, cracks, octant } = given;
  const center = given.center && formulas.numbers(["mesh", "center"], given.center);
  const numbers = (Object.keys(lengths) as (keyof typeof lengths)[]).map((name) => {
    const value = given[name];
    return [name, value === undefined ? undefined : formulas.number(["mesh", name], value)];
  });
  const entries = [...Object.entries({ cell, diagonal, periodic, tags, tagFiles, cracks, octant, center }), ...numbers];
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
