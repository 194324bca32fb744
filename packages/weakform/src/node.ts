export * from "@weakform/io/node";
export { enableRelaxedSimd } from "@weakform/runtime/node";
