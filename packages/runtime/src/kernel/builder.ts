import { InputError } from "../errors.js";
import { hasFusedMultiplyAdd } from "./features.js";
import type { Storage, ValueType } from "./instructions.js";
import type { HostFunction, Local, Place, Routine, Statement, Term } from "./syntax.js";
import { type Operand, operate, type Truth, termOf, Value } from "./value.js";

/** Engines refuse a function with more locals than this. */
const MOST_LOCALS = 50_000;

/** For each way of storing a value, the type that loading it gives. */
const LOADED_TYPES = {
  u8: "i32",
  u16: "i32",
  i32: "i32",
  f32: "f64",
  f64: "f64",
  f64x2: "f64x2",
  f32x2: "f64x2",
  f32x4: "f32x4",
  splat: "f64x2",
  splatFloat: "f32x4",
  lowFloat: "f32x4",
} as const;

/** A position in memory, in bytes. */
type Address = Operand<"i32">;
/** Two doubles. */
type Vector = Value<"f64x2">;
/** Four floats. */
type Floats = Value<"f32x4">;

/** A value that `k.set` can change. */
export class Variable<T extends ValueType> extends Value<T> {
  /** The local of the routine that holds it. */
  readonly local: Local;

  /** @internal */
  constructor(local: Local) {
    super({ kind: "local", type: local.type, local });
    this.local = local;
  }
}

/** Collects the statements of one kernel. Addresses and offsets count bytes. */
export class KernelBuilder {
  private readonly locals: Local[] = [];
  private readonly uses = new Map<string, number>();
  private readonly callees = new Set<Routine | HostFunction>();
  private statements: Statement[] = [];

  /** A constant. For a vector, all lanes hold it. */
  constant<T extends ValueType>(type: T, value: number): Value<T> {
    return new Value<T>(termOf(type, value));
  }

  /** A new variable that is not set yet. */
  declare<T extends ValueType>(name: string, type: T): Variable<T> {
    if (this.locals.length >= MOST_LOCALS) {
      throw new InputError(`A kernel may have ${MOST_LOCALS} variables, and this one needs more. Split it in parts.`);
    }
    const count = this.uses.get(name) ?? 0;
    this.uses.set(name, count + 1);
    const local = { index: this.locals.length, name: count === 0 ? name : `${name}_${count}`, type };
    this.locals.push(local);
    return new Variable<T>(local);
  }

  /** Evaluates `value` here, into a new variable. */
  let<T extends ValueType>(name: string, value: Value<T>): Variable<T> {
    const variable = this.declare(name, value.type);
    this.set(variable, value);
    return variable;
  }

  /** Gives a variable a new value. */
  set<T extends ValueType>(variable: Variable<T>, value: Operand<T>): void {
    this.statements.push({ kind: "set", local: variable.local, value: termOf(variable.type, value) });
  }

  /** Adds `amount` to a variable. */
  increment<T extends ValueType>(variable: Variable<T>, amount: Operand<T>): void {
    this.set(variable, variable.add(amount));
  }

  /**
   * Reads memory. Narrow layouts are widened. "splat" reads one double into both lanes, "splatFloat" one float into all
   * four, and "lowFloat" one float into the first of four, with zeros in the others.
   */
  load<S extends keyof typeof LOADED_TYPES>(storage: S, address: Address, offset = 0): Value<(typeof LOADED_TYPES)[S]> {
    return new Value({ kind: "load", type: LOADED_TYPES[storage], storage, place: placeAt(address, offset) });
  }

  /** Reads a vector's lanes from two addresses, each moved on by `offset`. */
  gather(first: Address, second: Address, offset = 0): Vector {
    return new Value({ kind: "gather", type: "f64x2", places: [placeAt(first, offset), placeAt(second, offset)] });
  }

  /** Reads four floats from four addresses. */
  gatherFloats(addresses: readonly [Address, Address, Address, Address], offset = 0): Floats {
    return new Value({ kind: "gather", type: "f32x4", places: addresses.map((address) => placeAt(address, offset)) });
  }

  /** Writes one of four floats. */
  storeFloat(address: Address, value: Floats, lane: number, offset = 0): void {
    const place = placeAt(address, offset);
    this.statements.push({ kind: "store", storage: "floatLane", place, value: value.term, lane });
  }

  /** Writes a value to memory, `offset` bytes after `address`. */
  store<S extends Storage>(storage: S, address: Address, value: Operand<(typeof LOADED_TYPES)[S]>, offset = 0): void {
    const term = termOf(LOADED_TYPES[storage], value);
    this.statements.push({ kind: "store", storage, place: placeAt(address, offset), value: term });
  }

  /** Adds `value` to what memory holds. The address is evaluated twice. */
  accumulate<T extends "f64" | "f64x2" | "f32x4">(address: Address, value: Value<T>, offset = 0): void {
    const place = placeAt(address, offset);
    const present = new Value<T>({ kind: "load", type: value.type, storage: value.type, place });
    this.statements.push({ kind: "store", storage: value.type, place, value: present.add(value).term });
  }

  /** `a * b + c`, rounded once where the engine has relaxed SIMD and twice elsewhere. */
  multiplyAdd<T extends "f64" | "f64x2" | "f32x4">(a: Value<T>, b: Operand<T>, c: Operand<T>): Value<T> {
    if (a.type === "f64" || !hasFusedMultiplyAdd()) return a.mul(b).add(c);
    return operate(a.type, "fusedMultiplyAdd", [a.term, termOf(a.type, b), termOf(a.type, c)]);
  }

  /** Chooses without a branch, lane by lane for vectors. Both choices are evaluated. */
  select<T extends ValueType>(condition: Truth<T>, ifTrue: Value<T>, ifFalse: Operand<T>): Value<T> {
    return operate(ifTrue.type, "select", [ifTrue.term, termOf(ifTrue.type, ifFalse), condition.term]);
  }

  /** A vector of two doubles. */
  pair(first: Value<"f64">, second: Value<"f64">): Vector {
    return operate("f64x2", "withLane", [first.splat().term, second.term], [1]);
  }

  /** Picks two lanes, counting those of `a` as 0 and 1 and those of `b` as 2 and 3. */
  shuffle(a: Vector, b: Vector, first: number, second: number): Vector {
    return operate("f64x2", "shuffle", [a.term, b.term], [first, second]);
  }

  /** Picks four lanes, counting those of `a` from 0 and those of `b` from 4. */
  shuffleFloats(a: Floats, b: Floats, lanes: readonly [number, number, number, number]): Floats {
    return operate("f32x4", "shuffle", [a.term, b.term], lanes);
  }

  /**
   * Counts from `from` up to `to`, or down to it for a negative step; `to` is left out and evaluated once.
   * It compares with signs, so it must not count over addresses, which may pass 2 GiB.
   */
  for(name: string, from: Address, to: Address, body: (counter: Value<"i32">) => void, step = 1): void {
    const end = typeof to === "number" ? to : this.let(`${name}End`, to);
    const counter = this.declare(name, "i32");
    const bounds = { from: termOf("i32", from), to: termOf("i32", end), step };
    const statements = this.collect(() => body(counter));
    this.statements.push({ kind: "for", counter: counter.local, ...bounds, body: statements });
  }

  /** Repeats `body` while `condition`, evaluated before each round, is not zero. */
  while(condition: Value<"i32">, body: () => void): void {
    const statements = this.collect(body);
    this.statements.push({ kind: "while", condition: termOf("i32", condition), body: statements });
  }

  /** Runs `body` if the condition is not zero, and else `otherwise`. */
  if(condition: Value<"i32">, body: () => void, otherwise?: () => void): void {
    const branches = { body: this.collect(body), otherwise: otherwise ? this.collect(otherwise) : [] };
    this.statements.push({ kind: "if", condition: termOf("i32", condition), ...branches });
  }

  /** Runs another kernel, one that returns nothing. */
  run(callee: { readonly routine: Routine }, ...operands: (Value<ValueType> | number)[]): void {
    if (callee.routine.result) throw new InputError(`${callee.routine.name} returns a value: use k.call for it.`);
    this.statements.push({ kind: "call", callee: callee.routine, operands: this.pass(callee.routine, operands) });
  }

  /** The result of another kernel. */
  call<T extends ValueType>(
    type: T,
    callee: { readonly routine: Routine },
    ...operands: (Value<ValueType> | number)[]
  ): Value<T> {
    const { routine } = callee;
    if (routine.result?.type !== type) throw new InputError(`${routine.name} does not return a value of type ${type}.`);
    return new Value<T>({ kind: "call", type, callee: routine, operands: this.pass(routine, operands) });
  }

  /** The result of a JavaScript function, called once for each lane. */
  callHost(host: HostFunction, ...operands: Vector[]): Vector {
    this.callees.add(host);
    const onLane = (lane: 0 | 1): Value<"f64"> => {
      const terms = operands.map((operand) => operand.lane(lane).term);
      return new Value({ kind: "call", type: "f64", callee: host, operands: terms });
    };
    return this.pair(onLane(0), onLane(1));
  }

  /** A remark for the listing. */
  comment(text: string): void {
    this.statements.push({ kind: "comment", text });
  }

  /** @internal The finished routine, whose parameters are the first variables declared. */
  finish(name: string, parameterCount: number, result?: Term): Routine {
    return { name, parameterCount, locals: this.locals, body: this.statements, result, callees: this.callees };
  }

  private pass(routine: Routine, operands: readonly (Value<ValueType> | number)[]): Term[] {
    if (operands.length !== routine.parameterCount) {
      throw new InputError(`${routine.name} takes ${routine.parameterCount} arguments, but got ${operands.length}.`);
    }
    this.callees.add(routine);
    return operands.map((operand, index) => termOf(routine.locals[index].type, operand));
  }

  private collect(body: () => void): Statement[] {
    const outer = this.statements;
    const inner: Statement[] = [];
    this.statements = inner;
    body();
    this.statements = outer;
    return inner;
  }
}

function placeAt(address: Address, offset: number): Place {
  if (!Number.isInteger(offset)) throw new InputError(`Expected a whole number of bytes as offset, but got ${offset}.`);
  const base = new Value<"i32">(termOf("i32", address));
  // An instruction's own offset is unsigned.
  return offset >= 0 ? { base: base.term, offset } : { base: base.add(offset).term, offset: 0 };
}
