import { lattice } from "@weakform/elements";
import type { Expression, Scope } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import { checkMeshOrPart } from "@weakform/mesh/internal";
import { InputError, SolveError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { asExpression, type Formula } from "../data.js";
import type { TimeOptions } from "../time-options.js";
import { evaluateInCells } from "./evaluate.js";

/** How to read the positions that a mesh moves to. */
export interface MoveMeshOptions extends TimeOptions {
  /** The names that positions given as text may use. */
  readonly scope?: Scope;
}

/**
 * Moves each node of a mesh to the value that `position` has there: a vector field, or a formula such as "x + u", in
 * which `x` is the present place. Fields keep their unknowns, and so move along. A failure leaves the mesh as it was.
 */
export function moveMesh(mesh: Mesh, position: Formula, options: MoveMeshOptions = {}): void {
  checkMeshOrPart("moveMesh", mesh);
  checkOptions("moveMesh", options, ["scope", "time"]);
  const target = checkedPosition(mesh, position, options.scope);
  const axes = mesh.geometricDimension;
  const [former, moved] = [mesh.coordinates.slice(), mesh.coordinates.slice()];
  for (const [index, { cell, degree, nodes }] of mesh.blocks.entries()) {
    const values = evaluateInCells(target, index, lattice(cell.type, degree), { time: options.time });
    for (let k = 0; k < values.length; k++) moved[nodes[Math.floor(k / axes)] * axes + (k % axes)] = values[k];
  }
  if (!moved.every(Number.isFinite)) throw new SolveError(`The position ${target} is not finite at some nodes.`);

  mesh.coordinates.set(moved);
  try {
    // This checks the cells in their new places.
    mesh.geometryVersion();
  } catch (error) {
    mesh.coordinates.set(former);
    throw error instanceof InputError ? new SolveError(error.message) : error;
  }
}

function checkedPosition(mesh: Mesh, position: Formula, scope?: Scope): Expression {
  const target = asExpression(position, mesh, scope);
  const { shape, domains } = target;
  if (shape.join() !== String(mesh.geometricDimension)) {
    throw new InputError(
      `Expected a position of shape [${mesh.geometricDimension}], but ${target} has the shape [${shape.join(", ")}].`,
    );
  }
  if (domains.length !== 1 || domains[0] !== mesh) {
    throw new InputError(`Expected a position that lies on the mesh to move, such as "x + u", but got ${target}.`);
  }
  return target;
}
