import { vacantSlab } from "../backing/slab.js";
import { compileModule } from "./compile.js";
import { encodeModule } from "./encode-module.js";
import type { Term } from "./syntax.js";
import { operate, termOf } from "./value.js";

let fusedMultiplyAdd: boolean | undefined;

/** Whether this engine runs relaxed SIMD's multiply-add. The answer is found once and then kept. */
export function hasFusedMultiplyAdd(): boolean {
  fusedMultiplyAdd ??= probe();
  return fusedMultiplyAdd;
}

/** Drafts of the proposal ordered the operands differently, so the instruction is run as well as validated. */
function probe(): boolean {
  const operands: Term[] = [2, 3, 5].map((value) => termOf("f64x2", value));
  const result = operate("f64x2", "fusedMultiplyAdd", operands).lane(0).term;
  const bytes = encodeModule({ name: "probe", parameterCount: 0, locals: [], body: [], result, callees: new Set() });
  if (!WebAssembly.validate(bytes)) return false;
  const imports = { arena: { memory: vacantSlab("the kernels").memory } };
  const { exports } = new WebAssembly.Instance(compileModule("probe", bytes), imports);
  return (exports.run as () => number)() === 2 * 3 + 5;
}
