export { formatCsv, formatPvd, formatVtu, parseMesh, sampleLine, samplePoints } from "@weakform/io";
