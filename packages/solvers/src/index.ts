export * from "./algebraic/index.js";
