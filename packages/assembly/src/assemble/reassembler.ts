import { Constant, type Expression, type Form, type Source, time } from "@weakform/forms";
import { InputError } from "@weakform/runtime";
import { type ArenaArray, checkOptions } from "@weakform/runtime/internal";
import { Field } from "../spaces/field.js";
import type { TimeOptions } from "../time-options.js";
import { Assembler } from "./assembler.js";
import type { AssemblerOptions } from "./integrals.js";
import { SteadyWatch } from "./steady-watch.js";

/** How to compile a form that is assembled many times. */
export interface ReassemblyOptions extends AssemblerOptions {
  /**
   * The fields and constants, and perhaps `time`, that change between assemblies. Terms without them are then
   * assembled once, at the price of a second copy of the values. If anything else changes, that is noticed.
   */
  readonly changing?: readonly Expression[];
  /** With `changing`: whether steady factors, such as the geometry at each point, are kept. By default, if that is faster. */
  readonly storeFactors?: boolean;
}

function sourcesOf(changing: readonly Expression[]): Source[] {
  const isInput = (value: unknown): boolean => value instanceof Field || value instanceof Constant || value === time;
  if (!Array.isArray(changing) || !changing.every(isInput)) {
    throw new InputError("The option changing takes a list of fields and constants, and may hold time.");
  }
  return changing.flatMap(({ components: [first] }: Expression) => (first.kind === "terminal" ? [first.source] : []));
}

/** An assembler that sums into one array, and can keep the part of the sum that does not change. */
export abstract class Reassembler extends Assembler {
  private readonly watch: SteadyWatch | undefined;
  private steadySum: Float64Array | undefined;

  /** @internal */
  protected constructor(form: Form, options: ReassemblyOptions, purpose: string) {
    checkOptions("An assembler", options, ["schedule", "changing", "storeFactors"]);
    const changing = options.changing && sourcesOf(options.changing);
    super(
      form,
      changing ? ["steady", "changing"] : ["whole"],
      { ...options, changing, inBlocks: form.rank === 1 },
      purpose,
    );
    const compilations = this.integrals.map(({ compilation }) => compilation);
    this.watch = changing && new SteadyWatch(this.mesh, compilations, changing);
  }

  /** @internal Overwrites `sum`, to which the kernels add, with the whole form. There is one kernel for each integral. */
  protected fill(array: ArenaArray<Float64Array>, options: TimeOptions): void {
    const { arena, view: sum } = array;
    if (!this.watch) {
      arena.clear(array);
      this.run(options);
      return;
    }
    const [steady, changing] = ["steady", "changing"].map((part) =>
      this.kernels.filter(
        ({ compilation }, k) => this.integrals[k].part === part && compilation.compiled.links.length > 0,
      ),
    );
    this.refresh(options);
    const isFresh = this.watch.ifChanged(options.time, () => {
      arena.clear(array);
      for (const kernel of steady) kernel.run();
      for (const kernel of changing) kernel.storeFactors();
      this.steadySum = steady.length > 0 ? sum.slice() : undefined;
    });
    if (!isFresh && this.steadySum) sum.set(this.steadySum);
    else if (!isFresh) arena.clear(array);
    for (const kernel of changing) kernel.run();
  }
}
