import type { FiniteElement } from "@weakform/elements";
import { warn } from "@weakform/runtime";
import type { EntitySet } from "../paging/entity-set.js";

/** Sides that turn by an angle between these, as those of a 12-gon do, probably stand for a curve. */
const [STRAIGHT, CORNER] = [1e-3, 0.55];
const FEWEST_TURNS = 6;

/** Warns of Babuška's paradox: a simply supported plate on polygons does not tend to that on the curve which they follow. */
export function warnOfRoundedPolygon({ family, transform }: FiniteElement, set: EntitySet): void {
  const { mesh, dimension, blocks, cells, runs } = set;
  const { cell, degree, nodes } = mesh.blocks[blocks[0]];
  if (!transform || cell.type !== "triangle" || degree > 1 || dimension !== 1) return;
  const { coordinates } = mesh;
  const firstAngles = new Map<number, number>();
  let turns = 0;
  for (const { first, end, local } of runs) {
    for (let entity = first; entity < end; entity++) {
      const [a, b] = cell.entities[1][local].map((corner) => nodes[3 * cells[0][entity] + corner]);
      const angle = Math.atan2(
        coordinates[2 * b + 1] - coordinates[2 * a + 1],
        coordinates[2 * b] - coordinates[2 * a],
      );
      for (const node of [a, b]) {
        const turn = Math.asin(Math.abs(Math.sin(angle - (firstAngles.get(node) ?? angle))));
        if (turn > STRAIGHT && turn < CORNER) turns++;
        firstAngles.set(node, angle);
      }
    }
  }
  if (turns < FEWEST_TURNS) return;
  warn(
    `This Dirichlet condition lies on a polygon that seems to stand for a curve. With ${family} elements, each of its ` +
      `${turns} slight corners holds the slope too, so the solution comes out too stiff however fine the mesh. ` +
      "Use curved cells, with Hermite elements or with Lagrange and an interior penalty, or impose the condition weakly.",
  );
}
