import { createRequire } from "node:module";
import { InputError } from "@weakform/runtime";
import type koffi from "koffi";
import type { IKoffiLib, KoffiFunction } from "koffi";
import { errorFor } from "./errors.js";
import { findLibrary, OLDEST_MINOR, REMEDY } from "./find.js";
import { type Argument, type FunctionName, type Handle, MPI_OBJECTS, PETSC, SIGNATURES } from "./signatures.js";

/** PETSc and its MPI, loaded, checked and started. */
export class Library {
  /** Such as "3.18.5". */
  readonly version: string;
  readonly mpi: Readonly<Record<keyof typeof MPI_OBJECTS, Handle>>;
  private readonly library: IKoffiLib;
  private readonly path: string;
  private readonly functions = new Map<FunctionName, KoffiFunction>();

  /** @param loader It is loaded only here, so that importing the package costs nothing. */
  constructor(
    path?: string,
    private readonly loader: typeof koffi = createRequire(import.meta.url)("koffi"),
  ) {
    ({ library: this.library, path: this.path } = findLibrary(this.loader, path));
    this.version = this.checkedVersion();
    const objects = Object.entries(MPI_OBJECTS).map(([name, symbol]) => [
      name,
      this.addressOf(symbol, "is built with another MPI than Open MPI"),
    ]);
    this.mpi = Object.fromEntries(objects);
    // The engine needs its own handlers of signals, to catch stray accesses in WebAssembly.
    this.call("PetscOptionsSetValue", 0, "-no_signal_handler", null);
    this.call("PetscInitializeNoArguments");
    this.call("PetscPushErrorHandler", this.addressOf("PetscReturnErrorHandler", "is incomplete"), null);
    this.checkNumbers();
  }

  /** Calls a function, and throws its error as ours. */
  call(name: FunctionName, ...args: Argument[]): void {
    const declared = this.functions.get(name) ?? this.declare(name);
    const code: number = declared(...args);
    if (code === 0) return;
    const [general, specific] = [new BigUint64Array(1), new BigUint64Array(1)];
    if (name.startsWith("MPI_")) throw errorFor(name, -code, "an error in MPI");
    this.call("PetscErrorMessage", code, general, specific);
    throw errorFor(name, code, this.textAt(specific) || this.textAt(general));
  }

  /** Calls a function whose last parameter receives an object. */
  handle(name: FunctionName, ...args: Argument[]): Handle {
    const result = new BigUint64Array(1);
    this.call(name, ...args, result);
    return result[0];
  }

  /** Calls a function whose last parameter receives a whole number or a flag. A flag has one byte from PETSc 3.24 on. */
  integer(name: FunctionName, ...args: Argument[]): number {
    const result = new Int32Array(2);
    this.call(name, ...args, result);
    return result[0];
  }

  /** Calls a function whose last parameter receives a string. */
  text(name: FunctionName, ...args: Argument[]): string {
    return this.textAt(BigUint64Array.of(BigInt(this.handle(name, ...args))));
  }

  /** Calls a function whose last parameters receive a count and a new array of so many objects, and frees that array. */
  handles(name: FunctionName, ...args: Argument[]): Handle[] {
    const [count, place] = [new Int32Array(2), new BigUint64Array(1)];
    this.call(name, ...args, count, place);
    const array = this.loader.decode(place, "void *");
    const found = Array.from({ length: count[0] }, (_, k) => this.loader.decode(array, 8 * k, "uintptr_t") as Handle);
    this.call("PetscFreeA", 1, 0, name, "library.ts", place);
    return found;
  }

  /** The strings of an array that a call has put into `place`. A null pointer gives an empty one. */
  texts(place: BigUint64Array, count: number): string[] {
    const array = this.loader.decode(place, "void *");
    const pointerBytes = BigUint64Array.BYTES_PER_ELEMENT;
    return Array.from({ length: count }, (_, k) => this.loader.decode(array, k * pointerBytes, "const char *") ?? "");
  }

  /** Calls a function that takes the place of an object, as those that free one do. */
  free(name: FunctionName, object: Handle): void {
    this.call(name, BigUint64Array.of(BigInt(object)));
  }

  /** Where an array lies, for as long as it is in use. A call takes that in a third of the time that the array needs. */
  address(array: ArrayBufferView): number {
    return Number(this.loader.address(array));
  }

  private declare(name: FunctionName): KoffiFunction {
    this.addressOf(name, `lacks the function ${name}`);
    const declared = this.library.func(name, "int", SIGNATURES[name]);
    this.functions.set(name, declared);
    return declared;
  }

  private textAt(pointer: BigUint64Array): string {
    return this.loader.decode(pointer, "const char *") ?? "";
  }

  private unfit(fault: string): InputError {
    return new InputError(
      `The library "${this.path}" ${fault}. Weakform needs PETSc 3.${OLDEST_MINOR} or a later 3.x, with ` +
        `Open MPI, real numbers in double precision and 32-bit indices. ${REMEDY}`,
    );
  }

  private addressOf(symbol: string, fault: string): Handle {
    try {
      return this.loader.address(this.library.symbol(symbol, "char"));
    } catch {
      throw this.unfit(fault);
    }
  }

  private checkedVersion(): string {
    this.addressOf("PetscGetVersionNumber", "is not PETSc");
    // Each has room for an index of either width.
    const places = [0, 1, 2, 3].map(() => new Int32Array(2));
    this.call("PetscGetVersionNumber", ...places);
    const [major, minor, patch] = places.map(([number]) => number);
    const version = `${major}.${minor}.${patch}`;
    if (major !== 3 || minor < OLDEST_MINOR) throw this.unfit(`is PETSc ${version}`);
    return version;
  }

  /** PETSc does not tell its type of scalar, so we watch it store a number. */
  private checkNumbers(): void {
    const indexBytes = this.integer("PetscDataTypeGetSize", PETSC.intType);
    if (indexBytes !== 4) throw this.unfit(`has ${8 * indexBytes}-bit indices`);
    const memory = new Float64Array(4).fill(1);
    const vector = this.handle("VecCreateMPIWithArray", this.mpi.self, 1, 1, 1, memory);
    this.call("VecSet", vector, Math.PI);
    this.free("VecDestroy", vector);
    if (memory[0] !== Math.PI || memory[1] !== 1) throw this.unfit("has complex numbers, or another precision");
  }
}
