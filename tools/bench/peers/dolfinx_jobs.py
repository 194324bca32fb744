#!/usr/bin/python3
"""Solves one of the whole jobs with DOLFINx, by a solver that suits it, and prints the results as JSON."""
import argparse
import ast
import json
import resource
from pathlib import Path

import numpy as np
import ufl
import yaml
from dolfinx import cpp, fem
from dolfinx.fem import petsc
from dolfinx_solve import make_element, read_mesh
from petsc4py import PETSc

OPTIMISED = {"cffi_extra_compile_args": ["-O3", "-march=native"]}
MOST_NEWTON_STEPS = 25


def prefixed(prefix, options):
    return {prefix + name: value for name, value in options.items()}


def factors(kind, package):
    return {"ksp_type": "preonly", "pc_type": kind, "pc_factor_mat_solver_type": package, "mat_mumps_icntl_14": 60}


ITERATION = {"ksp_rtol": 1e-8, "ksp_max_it": 2000}
CG = {**ITERATION, "ksp_type": "cg", "ksp_norm_type": "unpreconditioned"}
GMRES = {**ITERATION, "ksp_type": "gmres", "ksp_pc_side": "right", "ksp_gmres_restart": 200}
# BoomerAMG's defaults are meant for two dimensions.
BOOMERAMG = {
    "pc_type": "hypre",
    **prefixed("pc_hypre_boomeramg_", {"strong_threshold": 0.5, "coarsen_type": "HMIS", "interp_type": "ext+i", "P_max": 4}),
}
SOLVERS = {
    "cholmod": factors("cholesky", "cholmod"),
    "mumps-ldlt": factors("cholesky", "mumps"),
    "mumps-lu": factors("lu", "mumps"),
    "boomeramg": {**CG, **BOOMERAMG},
    "ams": {**CG, "pc_type": "hypre", "pc_hypre_type": "ams"},
    "ilu": {**GMRES, "pc_type": "ilu"},
    "schur": {
        **GMRES,
        "pc_type": "fieldsplit",
        **prefixed("pc_fieldsplit_", {"type": "schur", "schur_fact_type": "upper", "schur_precondition": "selfp"}),
        **prefixed("fieldsplit_0_", {"ksp_type": "preonly", **BOOMERAMG}),
        **prefixed("fieldsplit_1_", {"ksp_type": "preonly", "pc_type": "jacobi"}),
    },
}


class NamedMeasure:
    """A UFL measure that takes the name of a region, or several."""

    def __init__(self, measure, tags):
        self.measure, self.tags = measure, tags

    def __call__(self, region=None, degree=None):
        if region is None:
            return self.measure(degree=degree)
        tags = tuple(self.tags[name] for name in region) if isinstance(region, tuple) else self.tags[region]
        return self.measure(tags, degree=degree)

    def __rmul__(self, integrand):
        return integrand * self.measure


class Job:
    """A problem file as DOLFINx's objects."""

    def __init__(self, path):
        self.file = yaml.safe_load(path.read_text())
        self.mesh, self.cells, self.facets, self.tags = read_mesh(path.parent / self.file["mesh"])
        mesh, fields = self.mesh, self.file["fields"]
        elements = [make_element(field, mesh.ufl_cell()) for field in fields.values()]
        self.is_mixed = len(elements) > 1
        self.space = fem.FunctionSpace(mesh, ufl.MixedElement(elements) if self.is_mixed else elements[0])
        self.solution = fem.Function(self.space)
        self.load = fem.Constant(mesh, 1.0)

        self.scope = dict(vars(ufl), x=ufl.SpatialCoordinate(mesh), n=ufl.FacetNormal(mesh), inside=self.inside)
        self.scope["dx"] = NamedMeasure(ufl.Measure("dx", domain=mesh, subdomain_data=self.cells), self.tags)
        self.scope["ds"] = NamedMeasure(ufl.Measure("ds", domain=mesh, subdomain_data=self.facets), self.tags)
        if mesh.ufl_domain().is_piecewise_linear_simplex_domain():
            self.scope["h"] = ufl.CellDiameter(mesh)
        self.scope.update(zip(fields, ufl.split(self.solution) if self.is_mixed else [self.solution]))
        tests = ufl.TestFunctions(self.space) if self.is_mixed else [ufl.TestFunction(self.space)]
        self.scope.update(zip((field["test"] for field in fields.values()), tests))
        for name, text in self.file.get("let", {}).items():
            self.scope[name] = self.load if name == "load" else self.value_of(text)

    def value_of(self, text):
        """The value of a formula. It may be a choice, `a if condition else b`, which Python cannot leave to UFL."""

        def value(node):
            if isinstance(node, ast.IfExp):
                return ufl.conditional(value(node.test), value(node.body), value(node.orelse))
            return eval(compile(ast.Expression(node), "formula", "eval"), self.scope)

        return value(ast.parse(f"({text})", mode="eval").body)

    def inside(self, region):
        flags = fem.Function(fem.FunctionSpace(self.mesh, ("DG", 0)))
        flags.x.array[self.cells.find(self.tags[region])] = 1
        return ufl.gt(flags, 0.5)

    def facets_of(self, region):
        if region != "boundary":
            return self.facets.find(self.tags[region])
        self.mesh.topology.create_connectivity(2, 3)
        return cpp.mesh.exterior_facet_indices(self.mesh.topology)

    def condition(self, field, region, value):
        part = self.space.sub(list(self.file["fields"]).index(field)) if self.is_mixed else self.space
        collapsed = part.collapse()[0] if self.is_mixed else part
        data = fem.Function(collapsed)
        if value != 0:
            data.interpolate(fem.Expression(self.value_of(value), collapsed.element.interpolation_points()))
        if not self.is_mixed:
            return fem.dirichletbc(data, fem.locate_dofs_topological(part, 2, self.facets_of(region)))
        return fem.dirichletbc(data, fem.locate_dofs_topological((part, collapsed), 2, self.facets_of(region)), part)

    def conditions(self):
        return [self.condition(**entry) for entry in self.file.get("dirichlet", [])]


def compiled(form):
    return fem.form(form, jit_params=OPTIMISED)


def set_options(options):
    database = PETSc.Options()
    for name, value in options.items():
        database[name] = value


def describe_edges(preconditioner, space):
    """Gives AMS the discrete gradient and the three constant fields."""
    gradient = cpp.fem.petsc.discrete_gradient(fem.FunctionSpace(space.mesh, ("Lagrange", 1))._cpp_object, space._cpp_object)
    gradient.assemble()
    preconditioner.setHYPREDiscreteGradient(gradient)
    field, constants = fem.Function(space), []
    for direction in np.identity(3):
        field.interpolate(lambda x: np.outer(direction, np.ones(x.shape[1])))
        constants.append(field.vector.copy())
    preconditioner.setHYPRESetEdgeConstantVectors(*constants)


def linear_solver(name, matrix, space):
    set_options(SOLVERS[name])
    if SOLVERS[name]["pc_type"] == "cholesky":
        matrix.setOption(PETSc.Mat.Option.SYMMETRIC, True)
    solver = PETSc.KSP().create(space.mesh.comm)
    solver.setOperators(matrix)
    solver.setFromOptions()
    if name == "ams":
        describe_edges(solver.getPC(), space)
    if name == "schur":
        unknowns = [np.sort(space.sub(field).collapse()[1]).astype(PETSc.IntType) for field in (0, 1)]
        solver.getPC().setFieldSplitIS(*((str(field), PETSc.IS().createGeneral(own)) for field, own in enumerate(unknowns)))
    return solver


def steady(job, options):
    """Newton's method, in load steps. A linear problem takes one step."""
    equation = job.value_of(job.file["equation"])
    tangent = ufl.algorithms.expand_derivatives(ufl.derivative(equation, job.solution))
    is_linear = job.solution not in tangent.coefficients()
    residual, jacobian = compiled(equation), compiled(tangent)
    reports = {name: compiled(job.value_of(text)) for name, text in job.file["report"].items()}
    if options.compile_only:
        job.conditions()
        return {}
    state = job.solution.vector
    matrix, correction = petsc.create_matrix(jacobian), state.duplicate()
    solver = linear_solver(options.solver, matrix, job.space)

    def newton_step(conditions):
        """Returns the size of the step beside that of the solution."""
        matrix.zeroEntries()
        petsc.assemble_matrix(matrix, jacobian, conditions)
        matrix.assemble()
        defect = petsc.assemble_vector(residual)
        petsc.apply_lifting(defect, [jacobian], [conditions], [state], -1.0)
        petsc.set_bc(defect, conditions, state, -1.0)
        solver.solve(defect, correction)
        if solver.getConvergedReason() <= 0:
            raise RuntimeError(f"The linear solver failed, for the reason {solver.getConvergedReason()}.")
        state.axpy(-1, correction)
        return correction.norm() / state.norm()

    for stage in range(1, options.load_steps + 1):
        job.load.value = stage / options.load_steps
        conditions = job.conditions()
        # The error after a step is about the square of its size. An earlier stage need only lead to the next.
        enough = np.inf if is_linear else 1e-4 if stage == options.load_steps else 3e-2
        if not any(newton_step(conditions) < enough for _ in range(MOST_NEWTON_STEPS)):
            raise RuntimeError("Newton's method did not converge.")
    return {"report": {name: fem.assemble_scalar(form) for name, form in reports.items()}}


def modes(job, options):
    """The lowest eigenvalues, by SLEPc's shift and invert."""
    from slepc4py import SLEPc

    texts = job.file["equation"], job.file["eigen"]["mass"]
    stiffness, mass = (compiled(ufl.derivative(job.value_of(text), job.solution)) for text in texts)
    if options.compile_only:
        return {}
    conditions, count = job.conditions(), job.file["eigen"]["count"]
    # Without mass, the fixed unknowns have no finite eigenvalues.
    pencil = petsc.assemble_matrix(stiffness, conditions), petsc.assemble_matrix(mass, conditions, diagonal=0.0)
    for matrix in pencil:
        matrix.assemble()
        matrix.setOption(PETSc.Mat.Option.SYMMETRIC, True)
    set_options({"eps_target": 0, **prefixed("st_", {"type": "sinvert", **SOLVERS[options.solver]})})
    search = SLEPc.EPS().create(job.mesh.comm)
    search.setOperators(*pencil)
    search.setProblemType(SLEPc.EPS.ProblemType.GHEP)
    search.setDimensions(count)
    search.setFromOptions()
    search.solve()
    return {"eigenvalues": sorted(search.getEigenvalue(index).real for index in range(count))}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem", type=Path)
    parser.add_argument("solver", choices=SOLVERS)
    parser.add_argument("--load-steps", type=int, default=1)
    parser.add_argument("--compile-only", action="store_true", help="only fill the cache of compiled forms")
    options = parser.parse_args()
    job = Job(options.problem)
    results = (modes if "eigen" in job.file else steady)(job, options)
    megabytes = round(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
    print(json.dumps({"unknowns": job.solution.x.array.size, **results, "peakMegabytes": megabytes}))


if __name__ == "__main__":
    main()
