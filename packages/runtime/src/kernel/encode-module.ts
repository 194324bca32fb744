import { ByteWriter } from "./bytes.js";
import { BodyEncoder } from "./encode-body.js";
import { TYPE_CODES, type ValueType } from "./instructions.js";
import { type HostFunction, type Routine, reachable } from "./syntax.js";

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTIONS = { custom: 0, types: 1, imports: 2, functions: 3, exports: 7, code: 10 };
const KINDS = { function: 0, memory: 2 };
const FUNCTION_TYPE = 0x60;
const FUNCTION_NAMES = 1;

/** A module that imports `arena.memory` and the host functions (`host.0`, …), and exports `entry` as `run`. */
export function encodeModule(entry: Routine, isShared = false): Uint8Array<ArrayBuffer> {
  const { routines, hosts } = reachable(entry);
  const functions = [...hosts, ...routines];
  const indices = new Map(functions.map((callee, index) => [callee, index]));
  const module = new ByteWriter();
  const section = (id: number, write: (out: ByteWriter) => void): void => {
    module.byte(id);
    module.sized(write);
  };

  module.bytes(HEADER);
  // Each function has a type of its own, with the same index.
  section(SECTIONS.types, (out) => out.list(functions, (callee) => writeSignature(out, callee)));
  section(SECTIONS.imports, (out) => writeImports(out, hosts, isShared));
  section(SECTIONS.functions, (out) => out.list(routines, (_, index) => out.unsigned(hosts.length + index)));
  section(SECTIONS.exports, (out) => {
    out.unsigned(1);
    out.text("run");
    out.byte(KINDS.function);
    out.unsigned(hosts.length);
  });
  section(SECTIONS.code, (out) =>
    out.list(routines, (routine) => out.sized((body) => new BodyEncoder(body, indices).routine(routine))),
  );
  section(SECTIONS.custom, (out) => writeNames(out, functions));
  return module.finish();
}

function writeSignature(out: ByteWriter, callee: Routine | HostFunction): void {
  const writeTypes = (types: readonly ValueType[]): void => out.list(types, (type) => out.byte(TYPE_CODES[type]));
  out.byte(FUNCTION_TYPE);
  if ("body" in callee) {
    writeTypes(callee.locals.slice(0, callee.parameterCount).map((local) => local.type));
    writeTypes(callee.result ? [callee.result.type] : []);
  } else {
    writeTypes(new Array(callee.arity).fill("f64"));
    writeTypes(["f64"]);
  }
}

function writeImports(out: ByteWriter, hosts: readonly HostFunction[], isShared: boolean): void {
  // A shared memory has to state its largest size: 65,536 pages.
  const anySize = isShared ? [3, 0, 0x80, 0x80, 0x04] : [0, 0];
  out.unsigned(hosts.length + 1);
  out.text("arena");
  out.text("memory");
  out.bytes([KINDS.memory, ...anySize]);
  for (const index of hosts.keys()) {
    out.text("host");
    out.text(String(index));
    out.byte(KINDS.function);
    out.unsigned(index);
  }
}

/** Profilers show these names. */
function writeNames(out: ByteWriter, functions: readonly (Routine | HostFunction)[]): void {
  out.text("name");
  out.byte(FUNCTION_NAMES);
  out.sized((names) =>
    names.list(functions, ({ name }, index) => {
      names.unsigned(index);
      names.text(name);
    }),
  );
}
