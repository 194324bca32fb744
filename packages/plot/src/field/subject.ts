import { Field } from "@weakform/assembly";
import { expressionOn, variationOf } from "@weakform/assembly/internal";
import { Expression, expression, inner, sqrt } from "@weakform/forms";
import { Mesh } from "@weakform/mesh";
import { checkMesh } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { numbersOf } from "../options.js";
import type { Subject } from "../sampling/subject.js";
import type { FieldPlotOptions } from "./options.js";

function meshOf(value: unknown, { mesh, scope = {} }: FieldPlotOptions): Mesh {
  if (value instanceof Mesh)
    throw new InputError("plotField expects a field, but got a mesh. Draw that with plotMesh.");
  const domains = [value, ...Object.values(scope)].flatMap((entry) =>
    entry instanceof Expression ? entry.domains : [],
  );
  const found = mesh ?? domains[0];
  if (found === undefined) {
    throw new InputError(
      'plotField expects a field or an expression on a mesh. With text or an array, give the option "mesh".',
    );
  }
  checkMesh("plotField", found);
  return found as Mesh;
}

function expressionOf(what: string, given: unknown, mesh: Mesh, { scope }: FieldPlotOptions): Expression {
  const value = typeof given === "string" ? expression(given, scope, mesh) : given;
  if (!(value instanceof Expression)) throw new InputError(`${what} must be a field, an expression or text.`);
  if (value.domains.some((domain) => domain !== mesh))
    throw new InputError(`${what} lies on another mesh than the picture's.`);
  if (value instanceof Field && value.space.subspaces.length > 0) {
    const parts = value.space.subspaces.map((_, index) => `sub(${JSON.stringify(value.space.names[index] ?? index)})`);
    throw new InputError(`${what} is a mixed field. Choose one of its parts: ${parts.join(", ")}.`);
  }
  return expressionOn(value, value.shape, mesh, 0, {});
}

function cellValues(given: unknown, { cellCount }: Mesh): Float64Array {
  const values = numbersOf("What is neither a field, an expression nor text", given);
  if (values.length === cellCount) return values;
  throw new InputError(
    `An array to plot must have one number for each of the ${cellCount} cells, but has ${values.length}. ` +
      "If these are a field's values, give the field itself.",
  );
}

/** Reads and checks what is to be plotted. Vectors and tensors are coloured by their magnitude. */
export function subjectOf(given: Expression | string | ArrayLike<number>, options: FieldPlotOptions): Subject {
  const mesh = meshOf(given, options);
  const isArray = typeof given !== "string" && !(given instanceof Expression);
  const value = isArray ? cellValues(given, mesh) : expressionOf("The value to plot", given, mesh, options);
  const isTensor = value instanceof Expression && value.shape.length > 0;
  const scalar = isTensor ? sqrt(inner(value, value)) : value;
  const name = typeof given === "string" ? given : given instanceof Field ? (given.name ?? "") : "";

  const [arrows, streamlines, deform] = (["arrows", "streamlines", "deform"] as const).map((key) => {
    const option = options[key];
    if (option === undefined || option === false) return undefined;
    const vector = expressionOf(`The option "${key}"`, option === true ? value : option, mesh, options);
    const isHeight = key === "deform" && vector.shape.length === 0 && mesh.geometricDimension < 3;
    if (isHeight || vector.shape.join() === String(mesh.geometricDimension)) return vector;
    const got = vector.shape.length === 0 ? "a scalar" : `the shape [${vector.shape.join(", ")}]`;
    throw new InputError(
      `The option "${key}" needs a vector of ${mesh.geometricDimension} components, but got ${got}.`,
    );
  });
  const degrees = [scalar, arrows, streamlines, deform].map((part) =>
    part instanceof Expression ? variationOf(part, mesh).degree : 0,
  );
  // A logarithm, and kinks within cells as from abs or a conditional, need fine sampling although the degree is low.
  const isPolynomial = (given instanceof Field && !options.log) || degrees[0] === 0;
  return {
    mesh,
    time: options.time,
    degree: Math.max(...degrees, isPolynomial ? 0 : 2),
    scalar,
    label: options.label ?? (isTensor ? (name ? `|${name}|` : "magnitude") : name),
    arrows,
    streamlines,
    deform,
  };
}
