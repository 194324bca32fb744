// The entry of the bundle that the launcher loads.
export { run } from "../program.js";
