import type { LOADS, Operation, STORES, ValueType } from "./instructions.js";

/** A parameter or variable of a kernel. */
export interface Local {
  /** Its position among the locals of its routine. */
  readonly index: number;
  /** Its name in listings. */
  readonly name: string;
  /** The type of its value. */
  readonly type: ValueType;
}

/** A place in memory: a computed address plus a fixed number of bytes. */
export interface Place {
  /** The address that is computed. */
  readonly base: Term;
  /** The bytes that are added to it. */
  readonly offset: number;
}

/** A JavaScript function of doubles that kernels may call. It is slow, so it serves rare cases. */
export interface HostFunction {
  /** The name by which kernels import it. */
  readonly name: string;
  /** The number of its arguments. */
  readonly arity: number;
  /** The function itself. */
  readonly call: (...values: number[]) => number;
}

/** An expression tree. It is evaluated afresh wherever a statement uses it. */
export type Term = { readonly type: ValueType } & (
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "local"; readonly local: Local }
  | {
      readonly kind: "operation";
      readonly operation: Operation;
      readonly operands: readonly Term[];
      readonly lanes?: readonly number[];
    }
  | { readonly kind: "load"; readonly storage: keyof typeof LOADS; readonly place: Place }
  | { readonly kind: "gather"; readonly places: readonly Place[] }
  | { readonly kind: "call"; readonly callee: Routine | HostFunction; readonly operands: readonly Term[] }
);

/** One step of a kernel. */
export type Statement =
  | { readonly kind: "set"; readonly local: Local; readonly value: Term }
  | {
      readonly kind: "store";
      readonly storage: keyof typeof STORES;
      readonly place: Place;
      readonly value: Term;
      readonly lane?: number;
    }
  | { readonly kind: "while"; readonly condition: Term; readonly body: readonly Statement[] }
  | {
      readonly kind: "for";
      readonly counter: Local;
      readonly from: Term;
      readonly to: Term;
      readonly step: number;
      readonly body: readonly Statement[];
    }
  | {
      readonly kind: "if";
      readonly condition: Term;
      readonly body: readonly Statement[];
      readonly otherwise: readonly Statement[];
    }
  | { readonly kind: "call"; readonly callee: Routine; readonly operands: readonly Term[] }
  | { readonly kind: "comment"; readonly text: string };

/** One WebAssembly function. Its first locals are its parameters. */
export interface Routine {
  /** Its name in listings and profiles. */
  readonly name: string;
  /** How many of its locals are parameters. */
  readonly parameterCount: number;
  /** Its parameters, and then its variables. */
  readonly locals: readonly Local[];
  /** Its statements, in order. */
  readonly body: readonly Statement[];
  /** What it returns, if anything. */
  readonly result?: Term;
  /** The functions that it calls directly. */
  readonly callees: ReadonlySet<Routine | HostFunction>;
}

/** A routine followed by everything that it calls, directly or not. */
export function reachable(entry: Routine): { routines: Routine[]; hosts: HostFunction[] } {
  const routines = new Set([entry]);
  const hosts = new Set<HostFunction>();
  for (const routine of routines) {
    for (const callee of routine.callees) {
      if ("body" in callee) routines.add(callee);
      else hosts.add(callee);
    }
  }
  return { routines: [...routines], hosts: [...hosts] };
}
