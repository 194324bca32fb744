import type { FunctionSpace } from "../spaces/function-space.js";
import type { Coupling } from "./pattern.js";

/**
 * Couplings among the unknowns of each entity, for elements with derivatives. A slanted Dirichlet condition ties those
 * together, so a matrix needs room for that even where its form does not couple their field with itself.
 */
export function tiesOf({ leaves, mesh }: FunctionSpace): Coupling[] {
  return leaves.flatMap(({ dofMap: { elements, cellNodes } }, leaf) =>
    elements.flatMap(({ transform, dofCount, entityDofs }, block) => {
      if (!transform) return [];
      const { count } = mesh.blocks[block];
      return entityDofs.flatMap((entities) => {
        const width = entities[0].length;
        if (width < 2) return [];
        const locals = entities.flat();
        const nodes = new Int32Array(count * locals.length).map(
          (_, flat) => cellNodes[block][Math.floor(flat / locals.length) * dofCount + locals[flat % locals.length]],
        );
        const table = { leaf, nodes, width };
        return { count: count * entities.length, test: table, trial: table };
      });
    }),
  );
}
