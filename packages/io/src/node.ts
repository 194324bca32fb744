export { readMesh } from "./node/read-mesh.js";
export { type VtuSeries, type VtuSeriesOptions, vtuSeries, writeCsv, writeVtu } from "./node/write-results.js";
