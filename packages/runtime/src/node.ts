export { writeFileAtomically } from "./node/atomic-file.js";
export { enableRelaxedSimd } from "./node/relaxed-simd.js";
