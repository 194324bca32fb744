export {
  BATCH,
  type BlockReport,
  type CellKind,
  type CellQuantity,
  type FacetQuantity,
  type KernelInput,
  type LatticeLayout,
  type LocalLayout,
  type LocalLeaf,
  type Placement,
  type Schedule,
  type Setting,
  SINGLE_BATCH,
  type Sink,
  type Slot,
} from "./api.js";
export { type Compilation, compileIntegral, compileValues, type IntegralOptions } from "./compile.js";
export type { CompiledKernel, PageKernel } from "./compiled-kernel.js";
export type { Part } from "./integral.js";
