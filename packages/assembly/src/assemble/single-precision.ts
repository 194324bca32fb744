import type { Form } from "@weakform/forms";
import type { Arena } from "@weakform/runtime";
import { ArenaArray } from "@weakform/runtime/internal";
import type { TimeOptions } from "../time-options.js";
import { Assembler } from "./assembler.js";
import { bindDiagonal } from "./diagonal.js";
import { vectorKernel } from "./vector.js";

const FLOATS_PER_LINE = 16;

/**
 * A square bilinear form that is applied in single precision, for preconditioners. Geometry and coefficients are worked
 * out in doubles and stored as floats. Its vectors stay in its own memory, where the caller's kernels can work on them.
 */
export class SinglePrecisionOperator extends Assembler {
  readonly arena: Arena;
  readonly operand: ArenaArray<Float32Array>;
  readonly result: ArenaArray<Float32Array>;
  /** The room of both vectors, as doubles. */
  private readonly wide: ArenaArray<Float64Array>;
  private readonly fillDiagonal: () => void;

  /** @param isEconomical Whether to take a lower rule of quadrature, and to risk factors beyond the range of floats. */
  constructor(form: Form, isEconomical: boolean) {
    super(form, ["action"], { isSingle: true, isEconomical }, "a level of matrix-free multigrid");
    const { memory } = this;
    const [space] = this.spaces;
    const { arena } = memory;
    const padded = FLOATS_PER_LINE * Math.ceil(space.dofCount / FLOATS_PER_LINE);
    this.arena = arena;
    this.wide = arena.allocate(Float64Array, padded);
    this.operand = new ArenaArray(arena, Float32Array, this.wide.address, space.dofCount);
    this.result = new ArenaArray(arena, Float32Array, this.wide.address + 4 * padded, space.dofCount);
    memory.operand = this.operand;
    this.kernels = this.integrals.map((integral) => vectorKernel(memory, integral, space, this.result));
    this.fillDiagonal = bindDiagonal(form, memory, this.wide, { isEconomical });
  }

  /** Takes in the present values of fields, constants and coordinates. It must be called before the first product. */
  update(options: TimeOptions): void {
    this.refresh(options);
    for (const kernel of this.kernels) kernel.storeFactors();
  }

  /** result += A operand. */
  accumulate(): void {
    for (const kernel of this.kernels) kernel.run(undefined, false);
  }

  /** Lends the diagonal to `read`. It takes the room of the operand and the result, which are zero afterwards. */
  withDiagonal<Result>(read: (diagonal: Float64Array) => Result): Result {
    this.fillDiagonal();
    const result = read(this.wide.view.subarray(0, this.operand.length));
    this.arena.clear(this.wide);
    return result;
  }
}
