import {
  expression,
  type Form,
  type FunctionSpace,
  form,
  interpolate,
  MatrixAssembler,
  testFunction,
  trialFunction,
} from "weakform";
import { type Measurements, medianTime, timed } from "../timing.js";

/** A bilinear form in `u` and `v`. */
export function bilinear(text: string, space: FunctionSpace): Form {
  return form(text, { u: trialFunction(space), v: testFunction(space) });
}

/** The Hessian of a neo-Hookean energy at a smooth displacement. */
export function neoHookean(space: FunctionSpace): Form {
  const w = interpolate(space, "0.1*elem_mult(x, x)");
  const F = expression("Identity(3) + grad(w)", { w });
  const energy = form("((tr(F.T*F) - 3)/2 - ln(det(F)) + 0.75*ln(det(F))**2)*dx(degree=4)", { F });
  return form("derivative(derivative(energy, w, v), w, u)", {
    energy,
    w,
    u: trialFunction(space),
    v: testFunction(space),
  });
}

/** `first` is compilation, pattern and values; `again` is the median refill; `product` the median sparse product. */
export function assembly(a: Form): Measurements {
  const [setUp, assembler] = timed(() => new MatrixAssembler(a));
  const [fill, matrix] = timed(() => assembler.assemble());
  const again = medianTime(3, () => assembler.assemble());
  const x = new Float64Array(matrix.columnCount).fill(1);
  const y = new Float64Array(matrix.rowCount);
  const product = medianTime(11, () => matrix.apply(x, y));
  return { unknowns: matrix.rowCount, entries: matrix.values.length, first: setUp + fill, again, product };
}
