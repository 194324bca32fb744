export * from "./dense/index.js";
export * from "./direct/index.js";
export * from "./sparse/index.js";
