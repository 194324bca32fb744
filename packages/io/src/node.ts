export { readMesh } from "./node/read-mesh.js";
