import { InputError } from "@weakform/runtime";
import { Allowance, tooLarge } from "../bytes/numbers.js";

type Library = typeof import("h5wasm");

/** An array of numbers with its shape. */
export interface Table {
  readonly shape: readonly number[];
  readonly values: Float64Array;
}

const INTEGER_CLASS = 0;
const FLOAT_CLASS = 1;
let opened = 0;

/** An HDF5 file, opened from its bytes. The library sees no other file. */
export class Hdf5File {
  private readonly allowance: Allowance;
  private readonly path = `/weakform-${opened++}.h5`;
  private readonly file: InstanceType<Library["File"]>;

  private constructor(
    private readonly library: Library,
    private readonly module: Awaited<Library["ready"]>,
    bytes: Uint8Array,
    private readonly name: string,
  ) {
    this.allowance = new Allowance(bytes.length);
    module.FS.writeFile(this.path, bytes);
    try {
      this.file = this.guarded("its header", () => new library.File(this.path, "r"));
    } catch (error) {
      module.FS.unlink(this.path);
      throw error;
    }
  }

  /** Loads the library, if this is its first use, and opens a file. `name` is for messages. */
  static async open(bytes: Uint8Array, name: string): Promise<Hdf5File> {
    const library = await import("h5wasm");
    const module = await library.ready;
    // Otherwise it prints its errors and goes on.
    module.activate_throwing_error_handler();
    return new Hdf5File(library, module, bytes, name);
  }

  /** The names in a group, or none if the path is not one. */
  members(path: string): string[] {
    return this.guarded(path, () => {
      const group = this.file.get(path);
      return group instanceof this.library.Group ? group.keys() : [];
    });
  }

  /** Whether a dataset holds integers. */
  isInteger(path: string): boolean {
    return this.guarded(path, () => this.dataset(path).metadata.type === INTEGER_CLASS);
  }

  /** An attribute of a dataset, as text. */
  attribute(path: string, name: string): string | undefined {
    return this.guarded(path, () => this.dataset(path).attrs[name]?.value?.toString());
  }

  /** A dataset of numbers. */
  read(path: string): Table {
    return this.guarded(path, () => {
      const dataset = this.dataset(path);
      const { type, size } = dataset.metadata;
      const shape = dataset.shape ?? [];
      if (type !== INTEGER_CLASS && type !== FLOAT_CLASS) throw this.error(path, "expected numbers.");
      const bytes = shape.reduce((product, extent) => product * extent, size);
      if (!this.allowance.spend(bytes)) throw this.error(path, tooLarge(bytes));
      const stored = (shape.length > 0 ? dataset.value : [dataset.value]) as ArrayLike<number | bigint>;
      const values = new Float64Array(bytes / size);
      for (let k = 0; k < values.length; k++) values[k] = Number(stored[k]);
      return { shape, values };
    });
  }

  /** An error in a dataset. */
  error(path: string, cause: string): InputError {
    return new InputError(`In ${this.name}, at ${path}: ${cause}`);
  }

  /** Gives the library's memory back. */
  close(): void {
    this.module.FS.unlink(this.path);
    this.guarded("its end", () => this.file.close());
  }

  private dataset(path: string): InstanceType<Library["Dataset"]> {
    const dataset = this.file.get(path);
    if (dataset instanceof this.library.Dataset) return dataset;
    throw this.error(path, "there is no such dataset.");
  }

  private guarded<T>(place: string, action: () => T): T {
    try {
      return action();
    } catch (cause) {
      if (cause instanceof InputError) throw cause;
      // The library lists its stack of errors, of which the innermost says most.
      const reason = [...String(cause).matchAll(/\(\): (.*)/g)].at(-1)?.[1] ?? String(cause).split("\n")[0];
      throw this.error(place, `HDF5 cannot read it (${reason.slice(0, 120)}). It may be damaged or cut short.`);
    }
  }
}
