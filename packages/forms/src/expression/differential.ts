import { sizeOf } from "@weakform/runtime/internal";
import type { Domain } from "../domain.js";
import { FormError } from "../errors.js";
import * as scalar from "../scalar/build.js";
import { checkOrder, partialDerivative, ratesOf } from "../scalar/calculus.js";
import { differentiate } from "../scalar/chain-rule.js";
import type { Scalar } from "../scalar/scalar.js";
import { isSameSource } from "../scalar/sources.js";
import { Expression, Index, mergeOrigins, type Operand } from "./expression.js";
import { facetNormal } from "./geometry.js";
import { indexed, tensorFrom } from "./indexing.js";
import { checkedSize, describe, isSameShape, toExpression, withComponents } from "./operands.js";
import { dot } from "./products.js";

function domainOf({ domains }: Expression): Domain {
  if (domains.length === 0) {
    throw new FormError("Cannot differentiate in space: nothing in this expression tells the dimension of the mesh.");
  }
  if (domains.some((domain) => domain.geometricDimension !== domains[0].geometricDimension)) {
    throw new FormError("Cannot differentiate in space: this expression mixes meshes of different dimensions.");
  }
  return domains[0];
}

/** Appends axes of `shape` to a tensor, with the components `sliceAt(flat)` at each of their positions. */
function appendAxes(tensor: Expression, shape: readonly number[], sliceAt: (flat: number) => Scalar[]): Expression {
  const freeExtents = tensor.freeIndices.map(({ extent }) => extent);
  const length = checkedSize([...tensor.shape, ...shape, ...freeExtents]);
  const slices = Array.from({ length: sizeOf(shape) }, (_, flat) => sliceAt(flat));
  const freeSize = sizeOf(freeExtents);
  const components = Array.from({ length }, (_, flat) => {
    const entry = Math.floor(flat / freeSize);
    return slices[entry % slices.length][Math.floor(entry / slices.length) * freeSize + (flat % freeSize)];
  });
  return new Expression([...tensor.shape, ...shape], tensor.freeIndices, components, tensor);
}

/** The gradient, which appends an axis: grad(u)[i, j] is ∂uᵢ/∂xⱼ. */
export function grad(operand: Operand): Expression {
  const tensor = toExpression(operand);
  const { geometricDimension } = domainOf(tensor);
  return appendAxes(tensor, [geometricDimension], (direction) => partialDerivative(tensor.components, direction));
}

/** The gradient with its new axis first: nablaGrad(u)[i, j] is ∂uⱼ/∂xᵢ. */
export function nablaGrad(operand: Operand): Expression {
  const gradient = grad(operand);
  const shape = [...gradient.shape.slice(-1), ...gradient.shape.slice(0, -1)];
  return tensorFrom([gradient], shape, (read, [direction, ...rest]) => read(gradient, ...rest, direction));
}

/** Partial derivatives along directions or indices, in turn: the text's `f.dx(i, j)`. */
export function Dx(operand: Operand, ...directions: (number | Index)[]): Expression {
  checkOrder(directions.length);
  const gradient = directions.reduce((tensor) => grad(tensor), toExpression(operand));
  return indexed(gradient, "...", ...directions);
}

function toDivergent(operand: Operand, owner: string, axis: "first" | "last"): Expression {
  const tensor = toExpression(operand);
  const { geometricDimension } = domainOf(tensor);
  if (tensor.shape.at(axis === "first" ? 0 : -1) !== geometricDimension) {
    throw new FormError(
      `${owner} expects a vector or a tensor whose ${axis} axis has length ${geometricDimension}, ` +
        `but got ${describe(tensor)}.`,
    );
  }
  return tensor;
}

/** The divergence, which contracts the last axis. */
export function div(operand: Operand): Expression {
  const direction = new Index();
  return indexed(grad(toDivergent(operand, "div", "last")), "...", direction, direction);
}

/** The divergence that contracts the first axis. */
export function nablaDiv(operand: Operand): Expression {
  const direction = new Index();
  return indexed(grad(toDivergent(operand, "nabla_div", "first")), direction, "...", direction);
}

/** The curl of a vector in space. In the plane, that of a vector is a scalar, and that of a scalar f is (∂f/∂y, −∂f/∂x). */
export function curl(operand: Operand): Expression {
  const field = toExpression(operand);
  const { geometricDimension } = domainOf(field);
  const gradient = grad(field);
  if (isSameShape(gradient.shape, [2])) {
    return tensorFrom([gradient], [2], (read, [axis]) =>
      axis === 0 ? read(gradient, 1) : scalar.negate(read(gradient, 0)),
    );
  }
  if (!isSameShape(gradient.shape, [2, 2]) && !isSameShape(gradient.shape, [3, 3])) {
    throw new FormError(
      "curl expects a vector of length 3 in 3D, or a scalar or a vector of length 2 in 2D, " +
        `but got ${describe(field)} in ${geometricDimension}D.`,
    );
  }
  return tensorFrom([gradient], geometricDimension === 3 ? [3] : [], (read, [axis = 2]) => {
    const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
    return scalar.subtract(read(gradient, last, next), read(gradient, next, last));
  });
}

/** The derivative along the facet normal. */
export function Dn(operand: Operand): Expression {
  const tensor = toExpression(operand);
  return dot(grad(tensor), facetNormal(domainOf(tensor)));
}

/** The derivative in time, through `t`, fields and trial functions. A time stepper also follows changing data. */
export function Dt(operand: Operand, order = 1): Expression {
  if (!Number.isInteger(order) || order < 0) {
    throw new FormError(`The order of Dt must be a whole number from 0 up, but got ${describe(order)}.`);
  }
  const tensor = toExpression(operand);
  let components = tensor.components;
  for (let count = checkOrder(order); count > 0; count--) components = ratesOf(components);
  return withComponents(tensor, components);
}

/** Labels an expression, so that `diff` can differentiate with respect to it. */
export function variable(operand: Operand): Expression {
  const tensor = toExpression(operand);
  if (tensor.freeIndices.length > 0) throw new FormError(`variable cannot label ${describe(tensor)}.`);
  return withComponents(
    tensor,
    tensor.components.map((node) => scalar.variable(node, Symbol())),
  );
}

/** The derivative with respect to a variable, a field, a constant, `t` or `x`, whose axes it appends. */
export function diffExpression(operand: Operand, by: Operand): Expression {
  const target = toExpression(by);
  const given = toExpression(operand);
  const tensor = new Expression(given.shape, given.freeIndices, given.components, {
    arguments: given.arguments,
    domains: mergeOrigins([given, target]).domains,
  });
  if (target.freeIndices.length > 0) throw new FormError(`diff cannot differentiate by ${describe(target)}.`);
  return appendAxes(tensor, target.shape, (flat) => slopesBy(tensor.components, target.components[flat]));
}

function slopesBy(roots: readonly Scalar[], by: Scalar): Scalar[] {
  if (by.kind === "variable") return differentiate(roots, () => scalar.zero, { label: by.label });
  if (by.kind === "terminal" && by.derivatives.length === 0 && by.side === undefined) {
    const { source } = by;
    if (source.role === "geometry" && source.quantity === "x") return partialDerivative(roots, by.component);
    if (source.role !== "geometry" && source.role !== "argument") {
      return differentiate(roots, (terminal) => {
        const isSameValue = isSameSource(terminal.source, source) && terminal.component === by.component;
        const isSameOrder = terminal.derivatives.length === 0 && terminal.timeDerivative === by.timeDerivative;
        return isSameValue && isSameOrder ? scalar.one : scalar.zero;
      });
    }
  }
  throw new FormError(
    "diff differentiates by a variable, a field, a constant, t or x. For anything else, first set F = variable(...) " +
      "and build the expression from that F.",
  );
}
