import type { Expression } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import { locatorOf, pointsBesideInterface } from "@weakform/mesh/internal";
import { warn } from "@weakform/runtime";
import { MultiMeshValue } from "../points/multi-mesh-value.js";

/** The two sides differ notably above this share of the largest value. */
const NOTABLE = 1e-3;

/** Warns if a mesh of facets has no side of its own to read a value from, and the value jumps across it. */
export function warnOfJumpAcross(value: Expression, target: Mesh, time: number | undefined): void {
  const source = new MultiMeshValue(value.components, target);
  if (source.meshes.every(({ dimension }) => dimension <= target.dimension)) return;
  const sides = pointsBesideInterface(target)?.map((points) =>
    source.at((mesh) => locatorOf(mesh).locate(points, { outside: "nearest" }), time),
  );
  if (!sides) return;
  const largest = sides[0].reduce((most, own, k) => Math.max(most, Math.abs(own), Math.abs(sides[1][k])), 0);
  if (sides[0].every((own, k) => Math.abs(own - sides[1][k]) <= NOTABLE * largest)) return;
  warn(
    "The value jumps across the facets that it is read on, so each of them takes one side or the other. To choose the " +
      'side, make it a submesh and use boundaryMesh(side, "cut").',
  );
}
