export { readCheckpoint, writeCheckpoint } from "./node/checkpoint-files.js";
export { readMesh } from "./node/read-mesh.js";
export {
  type VtuSeries,
  type VtuSeriesOptions,
  vtuSeries,
  writeCsv,
  writeMsh,
  writeVtu,
} from "./node/write-results.js";
