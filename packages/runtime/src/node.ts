export { addressSpaceLimit, COMPACT_MEMORY_FLAG, hasCompactMemories } from "./backing/address-space.js";
export { writeFileAtomically } from "./node/atomic-file.js";
export { enableRelaxedSimd } from "./node/relaxed-simd.js";
