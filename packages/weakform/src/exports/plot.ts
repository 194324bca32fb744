export { type Picture, plotConvergence, plotField, plotLines, plotMesh } from "@weakform/plot";
