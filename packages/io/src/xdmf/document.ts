import { binaryNumbers, NUMBER_TYPES } from "../bytes/numbers.js";
import { childrenOf, textOf, type XmlElement, XmlFile } from "../bytes/xml.js";
import type { ReaderContext } from "../reader-context.js";
import { Hdf5File, type Table } from "./hdf5.js";

const MOST_REFERENCES = 16;

/** An attribute that holds one of XDMF's words, in lower case, as its library takes them in any. */
export function wordOf({ attributes }: XmlElement, ...names: string[]): string | undefined {
  return names.map((name) => attributes[name]?.trim().toLowerCase()).find((word) => word);
}

/** An XDMF file, with the files of heavy data that it names. Close it after use. */
export class XdmfDocument {
  readonly xml: XmlFile;
  private readonly files = new Map<string, Hdf5File>();

  constructor(
    bytes: Uint8Array,
    private readonly companion: ReaderContext["companion"],
  ) {
    this.xml = new XmlFile(bytes);
  }

  /** A grid's child of a name, whether it is its own, referred to or included. */
  part(grid: XmlElement, name: string): XmlElement | undefined {
    const [own] = childrenOf(grid, name);
    if (own) return this.resolved(own);
    const pointers = childrenOf(grid, "xi:include").map(({ attributes }) => attributes.xpointer ?? "");
    const paths = pointers.map((pointer) => /^xpointer\((.*)\)$/.exec(pointer.trim())?.[1] ?? "");
    const included = paths.map((path) => this.find(path)).find((element) => element?.name === name);
    return included && this.resolved(included);
  }

  /** The data items of an element, of which there is at least one. */
  items(holder: XmlElement): XmlElement[] {
    this.xml.child(holder, "DataItem");
    return childrenOf(holder, "DataItem").map((item) => this.resolved(item));
  }

  /** Whether an item holds integers. DOLFINx does not say so of its tags, but the HDF5 file does. */
  async isInteger(item: XmlElement): Promise<boolean> {
    if (wordOf(item, "Format") !== "hdf") return /int|char|short/.test(wordOf(item, "NumberType", "DataType") ?? "");
    const { file, path } = await this.dataset(item);
    return file.isInteger(path);
  }

  /** An item's shape. */
  shape(item: XmlElement): number[] {
    const text = item.attributes.Dimensions?.trim() ?? "";
    const extents = text.split(/\s+/);
    if (extents.every((extent) => /^\d{1,15}$/.test(extent))) return extents.map(Number);
    throw this.xml.error(item, `expected counts as Dimensions, but found "${text}".`);
  }

  /** An item's numbers. */
  async read(item: XmlElement): Promise<Table> {
    const { xml } = this;
    const [format = "xml", itemType = "uniform"] = [wordOf(item, "Format"), wordOf(item, "ItemType", "Type")];
    if (itemType !== "uniform") throw xml.error(item, `items of the type ${itemType} are not supported.`);
    const shape = this.shape(item);
    const count = shape.reduce((product, extent) => product * extent, 1);
    if (format === "xml") return { shape, values: xml.numbers(item, count, false) };
    if (format === "binary") return { shape, values: await this.readBinary(item, count) };
    if (format !== "hdf") throw xml.error(item, `expected the format XML, HDF or Binary, but found "${format}".`);
    const { file, path } = await this.dataset(item);
    const { values } = file.read(path);
    if (values.length === count) return { shape, values };
    throw xml.error(item, `${count} numbers are announced, but ${textOf(item).trim()} holds ${values.length}.`);
  }

  /** Closes the files of heavy data. */
  close(): void {
    for (const file of this.files.values()) file.close();
  }

  private async load(item: XmlElement, name: string): Promise<Uint8Array> {
    // A file that has been moved may still name the folder in which it was written.
    const bytes = (await this.companion(name)) ?? (await this.companion(name.replace(/^.*[/\\]/, "")));
    if (!bytes) throw this.xml.error(item, `it needs the file "${name.slice(0, 200)}", which was not found.`);
    return bytes;
  }

  private async dataset(item: XmlElement): Promise<{ file: Hdf5File; path: string }> {
    const text = textOf(item).trim();
    const colon = text.indexOf(":", /^[a-z]:[/\\].*:/i.test(text) ? 2 : 0);
    if (colon < 1)
      throw this.xml.error(item, `expected a place like mesh.h5:/points, but found "${text.slice(0, 40)}".`);
    const name = text.slice(0, colon);
    const file = this.files.get(name) ?? (await Hdf5File.open(await this.load(item, name), name));
    this.files.set(name, file);
    return { file, path: text.slice(colon + 1) };
  }

  private async readBinary(item: XmlElement, count: number): Promise<Float64Array> {
    const { xml } = this;
    const kind = wordOf(item, "NumberType", "DataType") ?? "float";
    const [endian = "native", packing] = [wordOf(item, "Endian"), wordOf(item, "Compression")];
    const sized = kind.replace("char", "int8").replace("short", "int16");
    const name = sized === kind ? `${kind}${8 * xml.count(item, "Precision", 4)}` : sized;
    const type = [...NUMBER_TYPES].find(([known]) => known.toLowerCase() === name)?.[1];
    if (!["native", "little", "big"].includes(endian)) throw xml.error(item, `there is no byte order "${endian}".`);
    if (!type) throw xml.error(item, `numbers of the type ${name} are not supported.`);
    if (packing && packing !== "raw") throw xml.error(item, `binary files compressed by ${packing} are not supported.`);
    const bytes = (await this.load(item, textOf(item).trim())).subarray(xml.count(item, "Seek", 0));
    if (count * type.size <= bytes.length)
      return binaryNumbers(bytes.subarray(0, count * type.size), type, endian !== "big");
    throw xml.error(
      item,
      `${count} numbers are announced, but the file has ${bytes.length} bytes. It may have been cut short.`,
    );
  }

  private resolved(start: XmlElement): XmlElement {
    let element = start;
    for (let step = 0; step < MOST_REFERENCES; step++) {
      const { Reference: reference } = element.attributes;
      if (reference === undefined) return element;
      const path = reference === "XML" ? textOf(element).trim() : reference;
      const target = this.find(path);
      if (!target) throw this.xml.error(element, `it refers to "${path.slice(0, 100)}", which was not found.`);
      element = target;
    }
    throw this.xml.error(start, "its references go round in a circle.");
  }

  /** The first element at a path from the root, whose steps may test attributes and positions. */
  private find(path: string): XmlElement | undefined {
    if (!path.startsWith("/Xdmf/")) return undefined;
    let elements = [this.xml.root];
    for (const [, name, tests] of path.slice("/Xdmf".length).matchAll(/\/([^/[]*)((?:\[[^\]]*\])*)/g)) {
      elements = elements.flatMap((parent) => {
        let found = childrenOf(parent, name);
        for (const [, position, key, value] of tests.matchAll(/\[(?:(\d+)|@(\w+)\s*=\s*["']([^"']*)["'])\]/g)) {
          found = found.filter(({ attributes }, k) =>
            position ? k + 1 === Number(position) : attributes[key] === value,
          );
        }
        return found;
      });
    }
    return elements[0];
  }
}
