export * from "@weakform/io/node";
export { enableRelaxedSimd, writeFileAtomically } from "@weakform/runtime/node";
