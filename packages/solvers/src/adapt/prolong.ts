import { Field, type FunctionSpace, field } from "@weakform/assembly";
import { prolongationMatrix } from "@weakform/assembly/internal";
import type { Mesh } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";

function descendsFrom(mesh: Mesh | undefined, ancestor: Mesh): boolean {
  return mesh !== undefined && (mesh === ancestor || descendsFrom(mesh.parent?.mesh, ancestor));
}

/**
 * Sets a field, or a new one in a space, to a field from a mesh that its own was refined from. Values go from each cell
 * to its children, so no point is searched for, and those that snapping has moved out of the coarse mesh get one too.
 */
export function prolong(target: Field | FunctionSpace, coarse: Field): Field {
  const result = target instanceof Field ? target : field(target);
  if (!(coarse instanceof Field && descendsFrom(result.space.mesh, coarse.space.mesh))) {
    throw new InputError(
      "prolong expects its target, and then a field on a mesh that the target's was refined from. " +
        "Between other meshes, use interpolate.",
    );
  }
  prolongationMatrix(coarse.space, result.space).apply(coarse.values.slice(), result.values);
  return result;
}
