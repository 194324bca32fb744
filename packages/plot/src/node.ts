export { writePicture } from "./node/write-picture.js";
