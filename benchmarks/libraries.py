"""Our factorisation beside libraries that could have had its place, on IPOPT's tenth KKT matrix.

python -m benchmarks.libraries [peers] [fronts] [cores]

It measures those that are installed: python-mumps, conda-forge's SPRAL, mkl, feral-solver and qdldl.
"""

import ctypes
import os
import signal
import sys
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from ctypes.util import find_library
from functools import cache, partial
from multiprocessing import get_context
from pathlib import Path
from time import perf_counter
from unittest.mock import patch

import numpy as np
from scipy import sparse

import nlpresolve
from nlpresolve._kkt._ldl import Ldl
from nlpresolve._model import _calculus
from nlpresolve._model.derivatives import Hessian, Jacobian

from .harness import THREADS, Store, print_table
from .heavy import models_of

MODELS = ("opf", "dist", "bearing", "elliptic_2d", "elliptic_3d", "parabolic", "electrons", "surrogate")
REPEATS = 5
LIMIT = 30  # seconds for a library and a matrix
SOLVES = 2  # for each factorisation, as in IPOPT
STRIP = 64  # columns, in a front of middling size
QUASI_DEFINITE = 1e-8  # added to the diagonal for QDLDL, which cannot pivot


def kkt_matrix(path):
    """IPOPT's matrix, and where its rows begin."""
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
    return whole, rows.shape[1]


# Each of these gives a function that factorises, and one that solves.


def integer(value):
    return ctypes.byref(ctypes.c_int(value))


def beside_python(name):
    """A shared library that conda or pip has put in this environment, or else the system's."""
    found = next(Path(sys.prefix, "lib").glob(f"lib{name}.so*"), None) or find_library(name)
    if not found:
        raise ImportError(name)
    return ctypes.CDLL(found)


def ours(matrix, first_row):
    lower, library = sparse.tril(matrix).tocoo(), ctypes.CDLL(nlpresolve.linear_solver_options()["hsllib"])
    pattern = [integer(matrix.shape[0]), integer(lower.nnz)]
    pattern += [(index + 1).astype(np.int32).ctypes for index in (lower.row, lower.col)]
    icntl, info, iw, ikeep, spare = (np.zeros(30, np.int32).ctypes for _ in range(5))
    cntl, values = np.zeros(5).ctypes, lower.data.ctypes
    library.ma27id_(icntl, cntl)
    library.ma27ad_(*pattern, iw, spare, ikeep, *[spare] * 3, icntl, cntl, info, spare)

    def factorise():
        library.ma27bd_(*pattern, values, spare, iw, spare, ikeep, *[spare] * 3, icntl, cntl, info)

    def solve(x):
        library.ma27cd_(pattern[0], values, spare, iw, *[spare] * 3, x.ctypes, spare, spare, icntl, info)
        return x

    return factorise, solve


def spral(matrix, first_row):
    """With matching, and a weak threshold as suits an interior-point method."""
    lower, library = sparse.tril(matrix, format="csc"), beside_python("spral")
    start, row, values = lower.indptr.astype(np.int64).ctypes, lower.indices.ctypes, lower.data.ctypes
    options, inform, analysis, factors = (np.zeros(100) for _ in range(4))
    last = options.ctypes, inform.ctypes
    library.spral_ssids_default_options(last[0])
    options.view(np.int32)[[5, 12]], options[11] = (2, 3), 1e-8  # ordering, scaling and u in spral_ssids.h
    library.spral_ssids_analyse(False, matrix.shape[0], None, start, row, values, analysis.ctypes, *last)

    def handle(holder):
        return ctypes.c_void_p.from_buffer(holder)

    def factorise():
        library.spral_ssids_factor(False, start, row, values, None, handle(analysis), factors.ctypes, *last)

    def solve(x):
        library.spral_ssids_solve1(0, x.ctypes, handle(analysis), handle(factors), *last)
        return x

    return factorise, solve


def pardiso(matrix, first_row):
    """MKL's, with scaling and matching. It needs every diagonal entry."""
    order, library = matrix.shape[0], beside_python("mkl_rt")
    upper, diagonal = sparse.triu(matrix).tocoo(), np.arange(order)
    places = np.append(upper.row, diagonal), np.append(upper.col, diagonal)
    upper = sparse.csr_array((np.append(upper.data, np.zeros(order)), places))
    arrays = upper.data.ctypes, *(index.astype(np.int32).ctypes for index in (upper.indptr, upper.indices))
    handle, iparm = np.zeros(64, np.int64), np.zeros(64, np.int32)
    one, indefinite = integer(1), integer(-2)
    library.pardisoinit(handle.ctypes, indefinite, iparm.ctypes)
    # Steps of refinement, the perturbation, scaling, matching, and counting from 0.
    iparm[[7, 9, 10, 12, 34]] = 1, 12, 1, 1, 1

    def call(phase, right_side):
        x, opening = np.zeros(order), (handle.ctypes, one, one, indefinite, integer(phase), integer(order))
        library.pardiso(
            *opening, *arrays, None, one, iparm.ctypes, integer(0), right_side.ctypes, x.ctypes, integer(0)
        )
        return x

    call(11, np.zeros(order))
    return partial(call, 22, np.zeros(order)), partial(call, 33)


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


def iterations(library, matrix, first_row, solves=SOLVES):
    """Milliseconds for the first iteration and for a later one, and the relative residual."""
    right_side = matrix @ np.cos(np.arange(matrix.shape[0]))

    def iteration():
        factorise()
        for _ in range(solves):
            solve(right_side.copy())

    setting_up, (factorise, solve) = timed(lambda: library(matrix, first_row))
    first, later = timed(iteration)[0], min(timed(iteration)[0] for _ in range(REPEATS))
    residual = abs(matrix @ solve(right_side.copy()) - right_side).max() / abs(right_side).max()
    return setting_up + first, later, float(residual)


def apart(threads, work, *arguments):
    """In a new process, since libraries bring rival copies of BLAS and OpenMP. None if it does not finish."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        settings = dict.fromkeys((*THREADS, "MKL_NUM_THREADS"), str(threads))
        settings |= {"OMP_CANCELLATION": "TRUE", "OMP_PROC_BIND": "TRUE"} if spral in arguments else {}
        with patch.dict(os.environ, settings), suppress(ImportError, BrokenProcessPool):
            return pool.submit(within_limit, work, *arguments).result()
    return None


def within_limit(work, *arguments):
    signal.alarm(LIMIT)
    return work(*arguments)


@cache
def matrices():
    models = models_of("others") | models_of("heavy")
    return {name: kkt_matrix(models[name]) for name in MODELS if name in models}


def peers(store):
    """Each has the number of threads with which it is fastest."""

    def cell(library, name):
        def measure():
            return [apart(threads, iterations, library, *found[name]) for threads in (1, os.cpu_count())]

        runs = list(filter(None, store.get(f"{library.__name__} {name}", measure)))
        return "{:.0f}; {:.0f}; {:.0e}".format(*min(runs, key=lambda run: run[1])) if runs else ""

    found, libraries = matrices(), (ours, mumps, spral, pardiso, feral, qdldl)
    rows = ([name, *(cell(library, name) for library in libraries)] for name in found)
    print_table(("Model", *(library.__name__ for library in libraries)), rows)


def planned_fronts(matrix):
    lower = sparse.tril(matrix).tocoo()
    return Ldl(matrix.shape[0], lower.row.astype(np.int32), lower.col.astype(np.int32)).fronts()


def dgemm_rate(order=2000):
    square = np.ones((order, order))
    return order**3 / min(timed(lambda: square @ square)[0] for _ in range(REPEATS))


def fronts(store):
    """A random sparse matrix fills in to one large front. Its whole factorisation is timed."""

    def row(order):
        rng = np.random.default_rng(0)
        half = sparse.random_array((order, order), density=20 / order, rng=rng)
        matrix = (half + half.T + sparse.diags_array(rng.choice([-30.0, 30.0], order))).tocsc()
        sizes = [(pivots + border, border) for pivots, border, *_ in planned_fronts(matrix)]
        multiplications = sum((float(whole) ** 3 - float(rest) ** 3) / 6 for whole, rest in sizes)
        shares = [
            multiplications
            / apart(threads, iterations, ours, matrix, None, 0)[1]
            / apart(threads, dgemm_rate)
            for threads in (1, os.cpu_count())
        ]
        return [int(max(sizes)[0]), *shares]

    rows = (store.get(f"front {order}", partial(row, order)) for order in (600, 1300, 2600, 5200))
    print_table(("Largest front", "Share of dgemm's rate on one core", "On all"), rows)


def cores(store):
    """By Brent's bound, from the critical path of the tree. Threads share a front by strips."""

    def speed_up(planned, count):
        paths = []
        for pivots, border, cost, children in planned:
            below = max((paths[child] for child in children), default=0)
            paths.append(below + cost / np.clip((pivots + border) // STRIP, 1, count))
        whole = sum(front[2] for front in planned)
        return float(whole / (whole / count + max(paths) * (1 - 1 / count)))

    def row(name, matrix, first_row):
        one, two = (apart(threads, iterations, ours, matrix, first_row)[1] for threads in (1, 2))
        planned = planned_fronts(matrix)
        return [name, one / two, *(speed_up(planned, count) for count in (2, 8, 32))]

    rows = (store.get(f"cores {name}", partial(row, name, *found)) for name, found in matrices().items())
    print_table(("Model", "Two cores, measured", "Estimated", "8", "32"), rows)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (peers, fronts, cores)}
    for part_name in sys.argv[1:] or parts:
        parts[part_name](Store("libraries"))
