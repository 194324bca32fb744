export { parseMesh } from "@weakform/io";
