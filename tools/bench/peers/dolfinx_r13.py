#!/usr/bin/python3
"""Solves the Knudsen pump of r13-pump.yml with DOLFINx and MUMPS, and prints the mean speed.

Usage: dolfinx_r13.py MESH.msh
The forms are compiled with DOLFINx's default flags into an empty cache, as at a user's first run.
"""
import itertools
import logging
import sys
import tempfile

import meshio
import numpy as np
import ufl
from dolfinx import fem, geometry, mesh
from dolfinx.fem import petsc
from mpi4py import MPI
from petsc4py import PETSc
from ufl import as_tensor, avg, conditional, div, dot, dS, ds, dx, grad, inner, jump, sym

logging.disable(logging.INFO)
KN = 0.1

file = meshio.read(sys.argv[1], "gmsh")
triangles = np.vstack([block.data for block in file.cells if block.type == "triangle"]).astype(np.int64)
domain = mesh.create_mesh(MPI.COMM_SELF, triangles, file.points[:, :2], ufl.Mesh(ufl.VectorElement("P", "triangle", 1)))

scalar = ufl.FiniteElement("P", "triangle", 1)
vector, triple = (ufl.VectorElement(scalar, dim=count) for count in (2, 3))
W = fem.FunctionSpace(domain, ufl.MixedElement([scalar, vector, scalar, vector, triple]))
theta, s, p, u, stresses = ufl.TrialFunctions(W)
kappa, r, q, v, test_stresses = ufl.TestFunctions(W)
sigma, psi = (as_tensor([[a[0], a[1]], [a[1], a[2]]]) for a in (stresses, test_stresses))
x, n, h = ufl.SpatialCoordinate(domain), ufl.FacetNormal(domain), avg(ufl.CellDiameter(domain))
t = ufl.perp(n)


def lift(a):
    return as_tensor([[a[0, 0], a[0, 1], 0], [a[1, 0], a[1, 1], 0], [0, 0, -ufl.tr(a)]])


def stf_grad(a):
    """The symmetric trace-free gradient of the lifted stress, by its indices."""
    plane = grad(lift(a))
    indices = list(itertools.product(range(3), repeat=3))
    mean = {(i, j, k): sum(plane[c] for c in [(i, j, k), (j, k, i), (k, i, j)] if c[2] < 2) / 3 for i, j, k in indices}
    trace = [sum(mean[i, l, l] for l in range(3)) for i in range(3)]
    return {(i, j, k): mean[i, j, k] - (trace[i] * int(j == k) + trace[j] * int(i == k) + trace[k] * int(i == j)) / 5
            for i, j, k in indices}


def along(a, first, second):
    return dot(a * first, second)


def coupling(flux, stress):
    wall = 3 / 20 * along(stress, n, n) * dot(flux, n) + along(stress, n, t) * dot(flux, t) / 5
    return 2 / 5 * inner(stress, grad(flux)) * dx - wall * ds


m, test_m = stf_grad(sigma), stf_grad(psi)
a = (24 / 25 * KN * inner(sym(grad(s)), sym(grad(r))) + 12 / 25 * KN * div(s) * div(r) + 4 / (15 * KN) * dot(s, r)
     + KN * sum(m[index] * test_m[index] for index in m) + inner(lift(sigma), lift(psi)) / (2 * KN)
     + kappa * div(s) - theta * div(r) + dot(v, div(sigma) + grad(p)) - dot(u, div(psi) + grad(q))) * dx
a += (dot(s, n) * dot(r, n) / 2 + 12 / 25 * dot(s, t) * dot(r, t) + 9 / 8 * along(sigma, n, n) * along(psi, n, n)
      + (along(sigma, t, t) + along(sigma, n, n) / 2) * (along(psi, t, t) + along(psi, n, n) / 2)
      + along(sigma, n, t) * along(psi, n, t)) * ds
a += coupling(s, psi) - coupling(r, sigma)
a += (h**3 * jump(grad(theta), n) * jump(grad(kappa), n) + h**3 * dot(jump(grad(u), n), jump(grad(v), n))
      + 0.1 * h * jump(grad(p), n) * jump(grad(q), n)) * dS

arcs = ufl.sign(x[0]) * ufl.atan(x[1] / (abs(x[0]) - 1)) / np.pi
wall_temperature = 1 + conditional(abs(x[0]) > 1, arcs, ufl.sign(x[1]) * x[0] / 2)
L = -wall_temperature * dot(r, n) * ds(degree=4)

# The pressure is free up to a constant, so one of its unknowns is held.
held = fem.dirichletbc(PETSc.ScalarType(0), W.sub(2).dofmap.cell_dofs(0)[:1].copy(), W.sub(2))
options = {"ksp_type": "preonly", "pc_type": "lu", "pc_factor_mat_solver_type": "mumps"}
with tempfile.TemporaryDirectory() as cache:
    solution = petsc.LinearProblem(a, L, [held], petsc_options=options, jit_params={"cache_dir": cache}).solve()

points = np.zeros((1000, 3))
points[:, 1] = -2 + 1.5 * (np.arange(1000) + 0.5) / 1000
candidates = geometry.compute_collisions(geometry.BoundingBoxTree(domain, 2), points)
cells = geometry.compute_colliding_cells(domain, candidates, points)
velocity = solution.sub(3).collapse().eval(points, [cells.links(k)[0] for k in range(len(points))])
print(f"{solution.x.array.size} unknowns\n  speed: {np.abs(velocity[:, 0]).mean():.8g}")
