import type { LOADS, Operation, STORES, ValueType } from "./instructions.js";

/** A parameter or variable of a kernel. */
export interface Local {
  readonly index: number;
  readonly name: string;
  readonly type: ValueType;
}

/** A place in memory: a computed address plus a fixed number of bytes. */
export interface Place {
  readonly base: Term;
  readonly offset: number;
}

/** A JavaScript function of doubles that kernels may call. It is slow, so it serves rare cases. */
export interface HostFunction {
  readonly name: string;
  readonly arity: number;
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
  readonly name: string;
  readonly parameterCount: number;
  readonly locals: readonly Local[];
  readonly body: readonly Statement[];
  readonly result?: Term;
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
