import type { MeshInput } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { normaliseEncoding } from "../bytes/text.js";
import { childrenOf, textOf, type XmlElement } from "../bytes/xml.js";
import { type ElementSet, inSpace } from "../listing/element-set.js";
import { meshInput } from "../listing/mesh-input.js";
import type { ReaderContext } from "../reader-context.js";
import { wordOf, XdmfDocument } from "./document.js";
import { chosenLabels, type TaggedElements } from "./tagged.js";
import { readTopology } from "./topology.js";

/** The grids with a topology of their own. Of a series in time, only the first counts. */
function gridsIn(parent: XmlElement): XmlElement[] {
  const grids = childrenOf(parent, "Grid");
  const isSeries = wordOf(parent, "CollectionType") === "temporal";
  return grids
    .slice(0, isSeries ? 1 : undefined)
    .flatMap((grid) => (childrenOf(grid, "Topology").length > 0 ? [grid] : gridsIn(grid)));
}

async function readPoints(document: XdmfDocument, geometry: XmlElement): Promise<Float64Array> {
  const { xml } = document;
  const type = (geometry.attributes.GeometryType ?? geometry.attributes.Type ?? "XYZ").toUpperCase();
  if (!["X", "XY", "XYZ", "X_Y", "X_Y_Z"].includes(type)) {
    throw xml.error(geometry, `expected the geometry type XY, XYZ or X_Y_Z, but found "${type}".`);
  }
  if (/[1-9]/.test(geometry.attributes.Origin ?? ""))
    throw xml.error(geometry, "the attribute Origin is not supported.");
  const columns = type.split("_");
  const items = document.items(geometry);
  if (items.length !== columns.length)
    throw xml.error(geometry, `expected ${columns.length} items, but found ${items.length}.`);
  const { shape, values } = await document.read(items[0]);
  const axes = columns[0].length;
  if (values.length % axes !== 0 || (axes > 1 && shape.length > 1 && shape.at(-1) !== axes)) {
    throw xml.error(geometry, `expected rows of ${axes} numbers, but the data have the shape ${shape.join(" × ")}.`);
  }
  const points = inSpace(values, axes);
  for (let axis = 1; axis < items.length; axis++) {
    const { values: column } = await document.read(items[axis]);
    if (column.length !== values.length)
      throw xml.error(items[axis], `expected ${values.length} numbers, but found ${column.length}.`);
    for (let point = 0; point < column.length; point++) points[3 * point + axis] = column[point];
  }
  return points;
}

/** Gathers one mesh, and the arrays that may tag it, from the grids of some files. */
class Gatherer {
  readonly arrays: TaggedElements[] = [];
  mesh?: { points: Float64Array; elements: ElementSet };
  /** The places of the geometries that are known to be the mesh's. */
  private readonly sameGeometries = new Set<string>();

  async add(document: XdmfDocument): Promise<void> {
    const { xml } = document;
    const domain = xml.child(xml.root, "Domain");
    const grids = gridsIn(domain);
    if (grids.length === 0) throw xml.error(domain, "expected a <Grid> with a <Topology>, but found none.");
    this.sameGeometries.clear();
    for (const grid of grids) {
      const points = await this.pointsOf(document, grid);
      const { elements, count } = await readTopology(
        document,
        document.part(grid, "Topology") ?? grid,
        points.length / 3,
      );
      const isFirst = !this.mesh;
      this.mesh ??= { points, elements };
      const arrays = await this.arraysOf(document, grid, elements, count, !isFirst);
      if (grid.parent !== domain && !isFirst && wordOf(grid.parent as XmlElement, "CollectionType") !== "temporal") {
        throw xml.error(grid, "a mesh in several grids is not supported. Merge them into one.");
      }
      this.arrays.push(...arrays);
      if (elements.dimension > this.mesh.elements.dimension) this.mesh = { points, elements };
    }
  }

  private async pointsOf(document: XdmfDocument, grid: XmlElement): Promise<Float64Array> {
    const geometry = document.part(grid, "Geometry");
    const known = this.mesh?.points;
    if (known && !geometry) return known;
    if (!geometry) throw document.xml.error(grid, "expected a <Geometry> in it, but found none.");
    const place = document.items(geometry).map(textOf).join();
    if (known && this.sameGeometries.has(place)) return known;
    const points = await readPoints(document, geometry);
    if (known && (points.length !== known.length || points.some((x, k) => x !== known[k]))) {
      throw document.xml.error(
        grid,
        "its points are not those of the mesh. Keep one mesh in a file, and tag it by its own points.",
      );
    }
    this.sameGeometries.add(place);
    return points;
  }

  private async arraysOf(
    document: XdmfDocument,
    grid: XmlElement,
    elements: ElementSet,
    count: number,
    isForTags: boolean,
  ): Promise<TaggedElements[]> {
    const arrays: TaggedElements[] = [];
    for (const attribute of childrenOf(grid, "Attribute")) {
      if (wordOf(attribute, "Center") !== "cell") continue;
      const { Name: name = "" } = attribute.attributes;
      const [item] = document.items(attribute);
      const [rows, ...rest] = document.shape(item);
      if (rest.some((extent) => extent !== 1)) continue;
      const read = async (): Promise<Float64Array> => {
        if (rows !== count)
          throw document.xml.error(attribute, `expected ${count} values, one for each element, but found ${rows}.`);
        return (await document.read(item)).values;
      };
      arrays.push({ name, elements, isInteger: isForTags || (await document.isInteger(item)), read });
    }
    return arrays;
  }
}

/** Reads an XDMF file. Its first grid is the mesh, and further grids and `tagFiles` tag its cells and facets. */
export async function readXdmf(
  bytes: Uint8Array,
  { companion, tags, tagFiles = [] }: ReaderContext,
): Promise<MeshInput> {
  const documents = [new XdmfDocument(bytes, companion)];
  try {
    const gatherer = new Gatherer();
    await gatherer.add(documents[0]);
    for (const name of tagFiles) {
      const content = await companion(name);
      if (!content) throw new InputError(`The file of tags "${name}" was not found.`);
      const folder = name.replace(/[^/\\]*$/, "");
      try {
        documents.push(new XdmfDocument(normaliseEncoding(content), (file) => companion(folder + file)));
        await gatherer.add(documents[documents.length - 1]);
      } catch (cause) {
        throw cause instanceof InputError ? new InputError(`In "${name}": ${cause.message}`, { cause }) : cause;
      }
    }
    const { points, elements } = gatherer.mesh as NonNullable<Gatherer["mesh"]>;
    return meshInput(points, elements, await chosenLabels(gatherer.arrays, tags));
  } finally {
    for (const document of documents) document.close();
  }
}
