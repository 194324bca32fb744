import { type Field, field, functionSpace } from "@weakform/assembly";
import { type Condition, gt } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { cached, flagsAt } from "@weakform/runtime/internal";

function isRegionName(value: unknown): value is string | number {
  return typeof value === "string" || typeof value === "number";
}

/** The field that is 1 in the cells of a region, and 0 elsewhere. */
function indicatorOf(mesh: Mesh, region: (string | number)[]): Field {
  const cells = mesh.select(region, mesh.dimension);
  if (!mesh.ranks.some(cells.length > 0)) throw new InputError(`The region ${JSON.stringify(region)} has no cells.`);
  const isInside = flagsAt(cells, mesh.cellCount);
  const space = functionSpace(mesh, "DG", 0);
  const indicator = field(space, { name: "inside(…)" });
  const { values } = indicator;
  for (const [block, nodes] of space.leaves[0].dofMap.cellNodes.entries()) {
    const { offset } = mesh.blocks[block];
    for (let cell = 0; cell < nodes.length; cell++) values[nodes[cell]] = isInside[offset + cell];
  }
  return indicator;
}

/** The function `inside` of a problem's texts: the condition that holds in the cells of a region, or of a list of them. */
export function insideOn(mesh: Mesh): (...regions: unknown[]) => Condition {
  const indicators = new Map<string, Field>();
  return (...regions) => {
    const region = regions.flat();
    if (region.length === 0 || !region.every(isRegionName)) {
      throw new InputError('inside expects the names or tags of regions of cells, as in inside("steel").');
    }
    const indicator = cached(indicators, JSON.stringify(region), () => indicatorOf(mesh, region));
    return gt(indicator, 0.5);
  };
}
