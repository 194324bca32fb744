import { KernelBuilder, type Variable } from "./builder.js";
import { encodeModule } from "./encode-module.js";
import type { ValueType } from "./instructions.js";
import { listing } from "./listing.js";
import { type Routine, reachable } from "./syntax.js";
import { Value } from "./value.js";

/** A kernel bound to one memory. It takes its parameters in the order in which they were declared. */
export type LinkedKernel = (...parameters: number[]) => number;

/** A WebAssembly function. It is compiled once, when first linked, and then runs in any number of arenas. */
export class Kernel {
  private module: WebAssembly.Module | undefined;

  constructor(readonly routine: Routine) {}

  /** The kernel and those that it calls, as readable text. */
  listing(): string {
    return listing(this.routine);
  }

  /** The WebAssembly module, in the binary format. */
  bytes(): Uint8Array<ArrayBuffer> {
    return encodeModule(this.routine);
  }

  /** Binds the kernel to a memory. `Arena.link` is the usual way here. */
  instantiate(memory: WebAssembly.Memory): LinkedKernel {
    this.module ??= new WebAssembly.Module(this.bytes());
    const host = Object.fromEntries(reachable(this.routine).hosts.map(({ call }, index) => [index, call]));
    return new WebAssembly.Instance(this.module, { arena: { memory }, host }).exports.run as LinkedKernel;
  }
}

/** Builds a kernel. `body` runs once, to record statements; a value that it returns is the kernel's result. */
export function kernel<const Parameters extends Record<string, ValueType>>(
  name: string,
  parameters: Parameters,
  body: (k: KernelBuilder, parameters: { [Name in keyof Parameters]: Variable<Parameters[Name]> }) => unknown,
): Kernel {
  const k = new KernelBuilder();
  const variables = Object.entries(parameters).map(([parameter, type]) => [parameter, k.declare(parameter, type)]);
  const result = body(k, Object.fromEntries(variables));
  return new Kernel(k.finish(name, variables.length, result instanceof Value ? result.term : undefined));
}
