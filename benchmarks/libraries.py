"""Our factorisation beside libraries that could have had its place, on IPOPT's tenth KKT matrix.

python -m benchmarks.libraries [MODEL ...]

It measures those that are installed: python-mumps, qdldl, feral-solver, and cvxopt and pymetis for orderings.
"""

import ctypes
import shutil
import sys
from importlib import import_module
from importlib.util import find_spec
from time import perf_counter

import numpy as np
from scipy import sparse

import nlpresolve
from nlpresolve._engines.solver import Solver
from nlpresolve._model import _calculus
from nlpresolve._model.derivatives import Hessian, Jacobian

from .harness import PAPER_MODELS, own_model, paper_model, print_table, shared_or_skip

REPEATS = 5
SOLVES = 2  # for each factorisation, as in IPOPT
QUASI_DEFINITE = 1e-8  # added to the diagonal for QDLDL, which cannot pivot


def kkt_matrices(path):
    """IPOPT's matrix, the same with the slacks and inequalities eliminated, and where its rows begin."""
    model = nlpresolve.read(path)
    point = nlpresolve.solve(model, "none", options={"max_iter": 10}, retry=False)
    problem, x, y = model._problem, point.x, point.duals
    tape, m, n = problem.tape, problem.n_rows, problem.n_vars
    values, first, second = _calculus.evaluate(tape, x), Jacobian(tape), Hessian(tape)
    jacobian = sparse.csr_array((first.at(values), (first.incidence.row, first.incidence.col)), (m + 1, n))[
        :m
    ]
    half = sparse.csr_array((second.at(first.partials, np.append(-y, 1)), (second.row, second.col)), (n, n))

    def barrier(multiplier, value, lower, upper):
        return abs(multiplier) / np.maximum(np.minimum(value - lower, upper - value), 1e-8)

    bounds = barrier(point.lower_duals, x, problem.lower, np.inf) + barrier(
        point.upper_duals, x, -np.inf, problem.upper
    )
    hessian = half + half.T + sparse.diags_array(bounds - half.diagonal())
    is_loose = problem.row_lower < problem.row_upper
    slacks = sparse.diags_array(
        barrier(y, values[tape.first_output :][:m], problem.row_lower, problem.row_upper)[is_loose]
    )
    rows = sparse.hstack([jacobian, -sparse.eye_array(m, format="csc")[:, is_loose]])
    whole = sparse.block_array([[sparse.block_diag([hessian, slacks]), rows.T], [rows, None]], format="csc")
    loose, tight = jacobian[is_loose], jacobian[~is_loose]
    condensed = sparse.block_array(
        [[hessian + loose.T @ slacks @ loose, tight.T], [tight, None]], format="csc"
    )
    return whole, condensed, rows.shape[1]


# Each of these gives a function that factorises, and one that solves.


def ours(matrix, first_row):
    lower, library = sparse.tril(matrix).tocoo(), ctypes.CDLL(Solver("ipopt").factorisation)
    places = [(index + 1).astype(np.int32).ctypes for index in (lower.row, lower.col)]
    sizes = [ctypes.byref(ctypes.c_int(size)) for size in (matrix.shape[0], lower.nnz)]
    icntl, info, spare, cntl = (np.zeros(30, kind).ctypes for kind in (np.int32, np.int32, np.int32, float))
    library.nlpresolve_end()
    library.ma27id_(icntl, cntl)
    library.ma27ad_(*sizes, *places, *[spare] * 6, icntl, cntl, info, spare)

    def solve(right_side):
        library.ma27cd_(*[spare] * 7, (x := right_side.copy()).ctypes, spare, spare, icntl, info)
        return x

    return lambda: library.ma27bd_(*sizes, *places, lower.data.ctypes, *[spare] * 7, icntl, cntl, info), solve


def mumps(matrix, first_row):
    import mumps

    context, analysed = mumps.Context(), []
    context.set_matrix(sparse.triu(matrix), symmetric=True)
    context.mumps_instance.icntl[14] = 1000  # per cent of spare memory, as in IPOPT

    def factorise():
        context.factor(pivot_tol=1e-6, reuse_analysis=bool(analysed))
        analysed.append(True)

    return factorise, context.solve


def qdldl(matrix, first_row):
    import qdldl

    shift = np.where(np.arange(matrix.shape[0]) < first_row, QUASI_DEFINITE, -QUASI_DEFINITE)
    upper, solvers = sparse.csc_matrix(sparse.triu(matrix + sparse.diags_array(shift))), []

    def factorise():
        solvers[0].update(upper, upper=True) if solvers else solvers.append(qdldl.Solver(upper, upper=True))

    return factorise, lambda right_side: solvers[0].solve(right_side)


def feral(matrix, first_row):
    import feral

    lower, solver = feral.from_scipy(sparse.csc_matrix(sparse.tril(matrix))), feral.Solver()
    return lambda: solver.factor(lower), solver.solve


def timed(work):
    began = perf_counter()
    result = work()
    return 1000 * (perf_counter() - began), result


def cell(library, matrix, first_row):
    """Milliseconds for the first iteration and for a later one, and the relative residual."""
    right_side = matrix @ np.cos(np.arange(matrix.shape[0]))

    def iteration():
        factorise()
        return [solve(right_side.copy()) for _ in range(SOLVES)][-1]

    setting_up, (factorise, solve) = timed(lambda: library(matrix, first_row))
    first, x = timed(iteration)
    later = min(timed(iteration)[0] for _ in range(REPEATS))
    residual = abs(matrix @ x - right_side).max() / abs(right_side).max()
    return f"{setting_up + first:.0f}; {later:.0f}; {residual:.0e}"


def orderings(matrix):
    """For AMD and METIS: milliseconds, and millions of entries in L without pivoting."""
    import pymetis
    from cvxopt import amd, spmatrix

    graph = sparse.csr_array(abs(matrix) - sparse.diags_array(abs(matrix.diagonal())))
    graph.eliminate_zeros()
    lower = sparse.tril(graph).tocoo()
    pattern = spmatrix(1.0, lower.row.tolist(), lower.col.tolist(), matrix.shape)
    adjacency = pymetis.CSRAdjacency(graph.indptr, graph.indices)
    for find in (lambda: amd.order(pattern), lambda: pymetis.nested_dissection(adjacency)[0]):
        milliseconds, order = timed(find)
        order = np.array(order).ravel()
        yield f"{milliseconds:.0f}; {fill(sparse.triu(graph[order][:, order], format='csr')) / 1e6:.2f}"


def fill(upper):
    """Each column of L passes its pattern on to the first row in it."""
    inherited, count = {}, 0
    for col in range(upper.shape[0]):
        rows = inherited.pop(col, set()).union(
            upper.indices[upper.indptr[col] : upper.indptr[col + 1]].tolist()
        ) - {col}
        count += len(rows)
        if rows:
            inherited.setdefault(min(rows), set()).update(rows)
    return count


def main(names):
    has_orderings = (
        find_spec("cvxopt") and find_spec("pymetis") and import_module("pymetis")
    )  # before IPOPT's METIS
    ctypes.CDLL(Solver(shutil.which("ipopt")).library, ctypes.RTLD_GLOBAL)  # for its BLAS
    libraries = [ours, *(library for library in (mumps, qdldl, feral) if find_spec(library.__name__))]
    columns = {}
    for name in names:
        whole, condensed, first_row = kkt_matrices(
            paper_model(name) if name in PAPER_MODELS else own_model(name)
        )
        column = columns[name] = {library.__name__: cell(library, whole, first_row) for library in libraries}
        if mumps in libraries:
            column["mumps, condensed"] = (
                cell(mumps, condensed, None) if condensed.shape != whole.shape else "the same"
            )
        if has_orderings:
            column["AMD"], column["METIS"] = orderings(whole)
    print_table(("Library", *names), ([row, *(each[row] for each in columns.values())] for row in column))


if __name__ == "__main__":
    main(sys.argv[1:] or [*(["opf", "dist"] if shared_or_skip() else []), "heat_network", "flowsheet"])
