import type { ReferenceCell } from "@weakform/elements";
import { InputError } from "@weakform/runtime";
import { parity } from "../arrays.js";
import { blockOfCell } from "../block.js";
import type { CellComplex } from "../cell-complex.js";
import { determinant } from "../geometry/cell-map.js";
import { jacobianSigns, type NormalField } from "../geometry/jacobian-signs.js";
import { describeCell } from "../geometry/validity.js";
import { cornerRanks } from "./cover.js";

/** For each facet of a reference cell, +1 if its outward normal followed by its own axes is a right-handed frame. */
export function facetHandedness(cell: ReferenceCell): number[] {
  return cell.entities[cell.dimension - 1].map((_, facet) => {
    const rows = [cell.facetNormal(facet), ...cell.entityMap(cell.dimension - 1, facet).axes];
    return Math.sign(determinant(Float64Array.from(rows.flat()), cell.dimension));
  });
}

/** +1 if a quadrilateral's canonical frame has the sense of its given one. */
function quadrilateralParity(vertices: Int32Array): number {
  let lowest = 0;
  for (let k = 1; k < 4; k++) if (vertices[k] < vertices[lowest]) lowest = k;
  const mirrored = lowest === 1 || lowest === 2;
  return mirrored === vertices[lowest ^ 2] < vertices[lowest ^ 1] ? 1 : -1;
}

/** Per facet, the product of its two cells' signs in a consistent orientation: they induce opposite ones on it. */
function signsAcrossFacets(mesh: CellComplex): Int8Array {
  const across = new Int8Array(mesh.entityCount(mesh.dimension - 1)).fill(-1);
  const key = new Int32Array(Math.max(4, mesh.dimension));
  for (const block of mesh.blocks) {
    const locals = block.cell.entities[mesh.dimension - 1];
    const handedness = facetHandedness(block.cell);
    const facets = mesh.cellEntities(block, mesh.dimension - 1);
    const corners = block.cell.vertices.length;
    const ranks = cornerRanks(block);
    for (let cell = 0; cell < block.count; cell++) {
      for (let facet = 0; facet < locals.length; facet++) {
        const local = locals[facet];
        for (let k = 0; k < local.length; k++) key[k] = ranks[cell * corners + local[k]];
        const sign = local.length === mesh.dimension ? parity(key, local.length) : quadrilateralParity(key);
        across[facets[cell * locals.length + facet]] *= handedness[facet] * sign;
      }
    }
  }
  return across;
}

function describe(mesh: CellComplex, cell: number): string {
  const block = mesh.blocks[blockOfCell(mesh.blocks, cell)];
  return describeCell(mesh, block, cell - block.offset);
}

/** Orients each connected part by walking from cell to cell, in the sense that most of its cells have in `senses`. */
export function orientByWalking(mesh: CellComplex, senses: Int8Array): Int8Array {
  if (mesh.dimension === 0) return senses.slice();
  const sides = mesh.facetSides();
  const across = signsAcrossFacets(mesh);
  const facetsOfBlock = mesh.blocks.map((block) => mesh.cellEntities(block, mesh.dimension - 1));
  const signs = new Int8Array(mesh.cellCount);
  const queue = new Int32Array(mesh.cellCount);
  for (let seed = 0; seed < mesh.cellCount; seed++) {
    if (signs[seed] !== 0) continue;
    signs[seed] = senses[seed];
    queue[0] = seed;
    let length = 1;
    let agreement = 0;
    for (let head = 0; head < length; head++) {
      const cell = queue[head];
      agreement += signs[cell] * senses[cell];
      const block = blockOfCell(mesh.blocks, cell);
      const { count, offset } = mesh.blocks[block];
      const perCell = facetsOfBlock[block].length / count;
      for (let local = 0; local < perCell; local++) {
        const facet = facetsOfBlock[block][(cell - offset) * perCell + local];
        const other = sides[4 * facet] === cell ? sides[4 * facet + 2] : sides[4 * facet];
        if (other < 0 || signs[other] === signs[cell] * across[facet]) continue;
        if (signs[other] !== 0) {
          throw new InputError(
            `The mesh is not orientable: like a Möbius strip, it has a loop through cell ${describe(mesh, cell)} ` +
              "that comes back on the other side. Cell normals and H(div) elements need a mesh with two sides.",
          );
        }
        signs[other] = signs[cell] * across[facet];
        queue[length++] = other;
      }
    }
    if (agreement < 0) for (let k = 0; k < length; k++) signs[queue[k]] *= -1;
  }
  return signs;
}

/** The orientation whose normals lie on the side of a field, which must keep to one side of each connected part. */
export function orientByNormal(mesh: CellComplex, normal: NormalField): Int8Array {
  if (mesh.geometricDimension !== mesh.dimension + 1 || typeof normal !== "function") {
    throw new InputError(
      "orient expects a function from a point to a normal, and a curve in the plane or a surface in space, but got " +
        `a ${typeof normal} and a mesh of dimension ${mesh.dimension} in ${mesh.geometricDimension} dimensions.`,
    );
  }
  const signs = jacobianSigns(mesh, normal);
  const stray = orientByWalking(mesh, signs).findIndex((sign, cell) => sign !== signs[cell]);
  if (stray < 0) return signs;
  throw new InputError(
    `The normal field changes sides: at cell ${describe(mesh, stray)} it points to the other side of the mesh than ` +
      "at most cells. Give a field that never becomes tangent, or leave the orientation to the mesh.",
  );
}
