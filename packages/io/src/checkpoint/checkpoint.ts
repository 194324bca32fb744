import { Field, field } from "@weakform/assembly";
import type { FiniteElement } from "@weakform/elements";
import type { Mesh } from "@weakform/mesh";
import { checkMesh } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { pack, unpack } from "./container.js";
import { knownHeader } from "./layout.js";
import { checkSameMesh, openMesh, type StoredMesh, storeMesh } from "./mesh.js";
import { SpaceReader, SpaceWriter, type StoredNumbering, type StoredSpace } from "./spaces.js";
import { openStepper, type StoredStepper, storeStepper } from "./stepper.js";

/** What a checkpoint holds. */
export interface Checkpoint {
  /** The mesh that the fields lie on. */
  readonly mesh: Mesh;
  /** The fields, by name. */
  readonly fields: Readonly<Record<string, Field>>;
  /** A stepper's `state()`. Its unknown must be the first of the fields. */
  readonly stepper?: StoredStepper;
  /** Anything else: numbers, strings, flags and typed arrays, in lists and plain objects. */
  readonly data?: unknown;
}

/** The options of `parseCheckpoint` and `readCheckpoint`. */
export interface CheckpointOptions {
  /** Elements of your own that the fields use. */
  readonly elements?: readonly FiniteElement[];
  /** A mesh that you have made again, to put the fields on. It is refused unless it is the stored one. */
  readonly mesh?: Mesh;
  /** What to call the file in messages. */
  readonly name?: string;
}

interface Stored {
  readonly mesh: StoredMesh;
  readonly numberings: readonly StoredNumbering[];
  readonly spaces: readonly StoredSpace[];
  readonly fields: readonly { name: string; space: number; values: Float64Array }[];
  readonly stepper?: StoredStepper;
  readonly data?: unknown;
}

/** A mesh, fields on it and a stepper's state, as the bytes of a checkpoint. The mesh is by default that of the fields. */
export function formatCheckpoint(contents: Partial<Checkpoint>): Uint8Array {
  checkOptions("A checkpoint", contents, ["mesh", "fields", "stepper", "data"]);
  const { fields = {}, data } = contents;
  if (fields instanceof Field) throw new InputError("A checkpoint expects its fields by name, as in fields: { u }.");
  const named = Object.entries(fields);
  for (const [name, value] of named) {
    if (!(value instanceof Field))
      throw new InputError(`"${name}" is no field. Interpolate it into one, or store it under "data".`);
  }
  const mesh = contents.mesh ?? named[0]?.[1].space.mesh;
  checkMesh("A checkpoint without fields", mesh);
  const stranger = named.find(([, { space }]) => space.mesh !== mesh);
  if (stranger) throw new InputError(`A checkpoint has one mesh, but the field "${stranger[0]}" lies on another.`);
  const stepper = contents.stepper === undefined ? undefined : storeStepper(contents.stepper, named[0]?.[1]);

  const writer = new SpaceWriter();
  const storedFields = named.map(([name, { space, values }]) => ({ name, space: writer.add(space), values }));
  const { numberings, spaces } = writer;
  return pack({ mesh: storeMesh(mesh), numberings, spaces, fields: storedFields, stepper, data } satisfies Stored);
}

function open(stored: Stored, { elements = [], mesh: given }: CheckpointOptions): Checkpoint {
  const own = openMesh(stored.mesh);
  if (given) checkSameMesh(own, given);
  const mesh = given ?? own;
  const reader = new SpaceReader(mesh, stored.numberings, elements);
  const spaces = stored.spaces.map((space) => reader.open(space));
  const fields = stored.fields.map(({ name, space, values }): [string, Field] => [
    name,
    field(spaces[space], { name, values: reader.renumbered(spaces[space], values) }),
  ]);
  const stepper =
    stored.stepper && openStepper(stored.stepper, (vector) => reader.renumbered(fields[0][1].space, vector));
  return { mesh, fields: Object.fromEntries(fields), stepper, data: stored.data };
}

/** Opens a checkpoint from its bytes. */
export function parseCheckpoint(content: Uint8Array | ArrayBuffer, options: CheckpointOptions = {}): Checkpoint {
  checkOptions("parseCheckpoint", options, ["elements", "mesh", "name"]);
  const { elements = [], mesh, name } = options;
  if (mesh !== undefined) checkMesh('A checkpoint\'s option "mesh"', mesh);
  if (!Array.isArray(elements) || elements.some((element) => typeof element?.tabulate !== "function")) {
    throw new InputError('A checkpoint\'s option "elements" must be a list of elements.');
  }
  if (!(content instanceof Uint8Array || content instanceof ArrayBuffer)) {
    throw new InputError("parseCheckpoint expects a file's bytes. To open a path, use readCheckpoint.");
  }
  // A plain view, since `slice` of a Node Buffer makes no copy.
  const bytes =
    content instanceof Uint8Array
      ? new Uint8Array(content.buffer, content.byteOffset, content.length)
      : new Uint8Array(content);
  try {
    return open(knownHeader(unpack(bytes)) as Stored, options);
  } catch (cause) {
    // Past the checksum, only a file from another program can refer to what it lacks.
    const reason =
      cause instanceof InputError ? cause.message : `Its header is not laid out as it should be (${String(cause)}).`;
    throw new InputError(`Cannot read the checkpoint${name === undefined ? "" : ` "${name}"`}. ${reason}`, { cause });
  }
}
