export { type MeshFormat, type ParseMeshOptions, parseMesh } from "./parse-mesh.js";
