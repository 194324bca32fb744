// The gas is three-dimensional, though nothing varies along z. These operators give plane fields their third axis.
import { type Expression, expression, identity } from "weakform";

/** An operator on one tensor, written in terms of `A`. */
function operator(text: string): (A: Expression) => Expression {
  return (A) => expression(text, { A, I: identity(3) });
}

const pad = operator("as_matrix([[A[0, 0], A[0, 1], 0], [A[1, 0], A[1, 1], 0], [0, 0, 0]])");
const lift = operator("as_matrix([[A[0, 0], A[0, 1], 0], [A[1, 0], A[1, 1], 0], [0, 0, -tr(A)]])");
const gradient = operator("as_tensor([A.dx(0), A.dx(1), 0*A])");
const symmetrise = operator(
  "as_tensor((A[i, j, k] + A[i, k, j] + A[j, i, k] + A[j, k, i] + A[k, i, j] + A[k, j, i])/6, (i, j, k))",
);
const removeTraces = operator(
  "as_tensor(A[i, j, k] - (A[i, l, l]*I[j, k] + A[j, l, l]*I[i, k] + A[k, l, l]*I[i, j])/5, (i, j, k))",
);
const symmetricTraceFree = operator("sym(A) - tr(A)/3*I");

/** The operators that the weak form uses, by their names there. */
export const TENSORS = {
  /** The trace-free 3×3 stress that a plane one stands for. */
  lift,
  /** The symmetric trace-free part, in space, of a plane matrix. */
  stf: (A: Expression): Expression => symmetricTraceFree(pad(A)),
  /** The symmetric trace-free part of the gradient of the lifted stress, which has three axes. */
  stfGrad: (A: Expression): Expression => removeTraces(symmetrise(gradient(lift(A)))),
  /** The divergence of a tensor in space. */
  div3: operator("A[..., 0].dx(0) + A[..., 1].dx(1)"),
  /** The components along the normal and the tangent. */
  normal: operator("dot(A, n)"),
  tangential: operator("dot(A, perp(n))"),
  nn: operator("dot(A*n, n)"),
  nt: operator("dot(A*n, perp(n))"),
  tt: operator("dot(A*perp(n), perp(n))"),
};
