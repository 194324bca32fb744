// Vertex-star Schwarz methods for serendipity elements S_k, beside the tensor-product elements Q_k.
import type { Gallery } from "../api.js";
import { conditioning } from "./additive-schwarz/conditioning.js";
import { cantilever, cube, squareWithHole } from "./additive-schwarz/iterations.js";
import { sizes } from "./additive-schwarz/sizes.js";

/** The sizes of spaces and patches, condition numbers, and iteration counts that are flat in h and in the degree. */
export function run(gallery: Gallery): void {
  for (const part of [sizes, conditioning, squareWithHole, cube, cantilever]) part(gallery);
}
