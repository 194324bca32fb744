export {
  formatCheckpoint,
  formatCsv,
  formatMsh,
  formatPvd,
  formatVtu,
  loadMesh,
  parseCheckpoint,
  parseMesh,
  sampleLine,
  samplePoints,
} from "@weakform/io";
