// The ranks above the first fail in the middle of a solve by MUMPS, while that one goes on.
import { world } from "@weakform/petsc";
import { field, form, functionSpace, solve, testFunction, unitSquare } from "weakform";

const ranks = world();
const V = functionSpace(unitSquare(3, { ranks }), "Lagrange", 1);
const [u, v] = [field(V), testFunction(V)];
const monitor = () => {
  if (ranks.rank > 0) throw new Error("out of patience");
};
solve(form("(u + u**3 - 1)*v*dx", { u, v }), u, { monitor });
console.log("finished");
