import { InputError, type Mesh } from "weakform";

type Region = Mesh["regions"][number];

const label = (region: Region): string => String(region.tag ?? region.name);

/** The region of a dimension that has this name or tag. */
export function findRegion(mesh: Mesh, dimension: number, key: string): Region | undefined {
  return mesh.regions.find((region) => region.dimension === dimension && [region.name, label(region)].includes(key));
}

/**
 * Pairs the entries for cells (dimension 2) or for the boundary (1) with the names of their regions, and checks that
 * each cell or boundary edge gets exactly one. Entries for what this mesh lacks are left out: they may serve another.
 */
export function cover<Entry>(mesh: Mesh, dimension: 1 | 2, entries: Record<string, Entry>): [string, Entry][] {
  const [what, needs] = dimension === 1 ? ["boundary edges", "bcs"] : ["cells", "regs"];
  const wanted = new Set(dimension === 1 ? mesh.boundaryFacets() : new Int32Array(mesh.cellCount).keys());
  const owners = new Map<number, string>();
  const pairs: [string, Entry][] = [];
  for (const [key, entry] of Object.entries(entries)) {
    const region = findRegion(mesh, dimension, key);
    if (!region?.entities.some((entity) => wanted.has(entity))) continue;
    for (const entity of region.entities) {
      const owner = owners.get(entity);
      if (owner)
        throw new InputError(`Some ${what} lie in both ${owner} and ${key}. Keep only one of them in ${needs}.`);
      owners.set(entity, key);
    }
    pairs.push([region.name, entry]);
  }

  const bare = new Set([...wanted].filter((entity) => !owners.has(entity)));
  if (bare.size === 0) return pairs;
  const missing = mesh.regions
    .filter((region) => region.dimension === dimension && region.entities.some((entity) => bare.has(entity)))
    .map(label)
    .filter((name) => name !== "0");
  if (missing.length === 0) {
    throw new InputError(
      `${bare.size} ${what} of the mesh have no tag. Put them in a physical group, listed in ${needs}.`,
    );
  }
  const given = Object.keys(entries).join(", ") || "none";
  throw new InputError(
    `The mesh has ${what} tagged ${missing.join(", ")}, with no entry in ${needs}. It has: ${given}.`,
  );
}
