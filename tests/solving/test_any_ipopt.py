"""The factorisation in an IPOPT that we do not start. test_docs.py runs the recipes."""

import json
import os
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

import nlpresolve
from nlpresolve._cli.commands import linear_solver
from nlpresolve._engines import factorisation
from tests.conftest import program

pytestmark = pytest.mark.usefixtures("ipopt")

# Each is solved with MUMPS and with our factorisation. CasADi brings an IPOPT of its own.
CASADI = """
import json, sys
import casadi as ca, numpy as np, nlpresolve

def cube(side=14):
    y, u = ca.MX.sym("y", side**3), ca.MX.sym("u", side**3)
    line, one = ca.sparsify(2 * np.eye(side) - np.eye(side, k=1) - np.eye(side, k=-1)), ca.DM.eye(side)
    axes = (line, one, one), (one, line, one), (one, one, line)
    laplace = sum(ca.kron(ca.kron(a, b), c) for a, b, c in axes)
    return {"x": ca.vertcat(y, u), "f": ca.sumsqr(y - 1) + ca.sumsqr(u), "g": laplace @ y + y**3 - u}

def full(order=150):
    x, root = ca.MX.sym("x", order), np.random.default_rng(0).normal(size=(order, order))
    return {"x": x, "f": ca.bilin(root @ root.T, x - 1), "g": ca.sumsqr(x) - 4}

def dependent():
    x = ca.MX.sym("x", 3)
    row = x[0] + 3 * x[1] + x[2] ** 2 - 2
    return {"x": x, "f": ca.sumsqr(x - 1), "g": ca.vertcat(row, 2 * row)}

def infeasible():
    x = ca.MX.sym("x", 2)
    return {"x": x, "f": x[0], "g": ca.sumsqr(x) + 1}

def not_finite():
    x = ca.MX.sym("x", 2)
    return {"x": x, "f": ca.sumsqr(x - 0.5) ** 0.75, "g": x[0] - x[1]}

found = []
for options in ({}, nlpresolve.linear_solver_options()):
    solver = ca.nlpsol("solver", "ipopt", globals()[sys.argv[1]](), {"ipopt": options})
    objective = float(solver(x0=0.5, lbx=-2, ubx=2, lbg=0, ubg=0)["f"])
    found.append([solver.stats()["success"] or solver.stats()["return_status"], objective])
print(json.dumps(found))
"""


@pytest.mark.parametrize(
    ("name", "status"),
    [
        ("cube", True),
        ("full", True),
        ("dependent", True),
        ("infeasible", "Infeasible_Problem_Detected"),
        ("not_finite", "Invalid_Number_Detected"),
    ],
)
def test_casadi_ends_as_it_does_with_mumps(cli, name, status):
    log = cli("-c", CASADI, name, program=sys.executable).stdout
    theirs, ours = json.loads(log.splitlines()[-1])
    assert "running with linear solver ma27" in log and "nlpresolve-schur" not in log
    assert (theirs[0], ours) == (status, [status, pytest.approx(theirs[1], rel=1e-7, abs=1e-6)])


def test_a_path_with_spaces_is_quoted(cli, model, monkeypatch, tmp_path):
    link = tmp_path / "my # library.so"
    link.symlink_to(nlpresolve.linear_solver_options()["hsllib"])
    monkeypatch.setattr(factorisation, "factorisation_library", lambda: str(link))
    Path("ipopt.opt").write_bytes(CliRunner().invoke(linear_solver).stdout_bytes)
    log = cli(model, program="ipopt").stdout
    assert "linear solver ma27" in log and "Optimal Solution Found" in log


def test_a_build_without_the_library_says_so(monkeypatch):
    monkeypatch.setattr(factorisation, "factorisation_library", lambda: None)
    with pytest.raises(nlpresolve.SolverError, match="built without its factorisation"):
        nlpresolve.linear_solver_options()


# The processor time of threads that have ended shows whether there were any.
HELPERS = """
import time
import numpy as np
from nlpresolve._kkt._ldl import Ldl

row, col = (index.astype(np.int32) for index in np.tril_indices(1500))
factors, values = Ldl(1500, row, col), np.cos(row * col) + 99 * (row == col)
factors.factorise(values)
before = time.process_time() - time.thread_time()
for _ in range(5):
    factors.factorise(values)
print(time.process_time() - time.thread_time() - before > 0.002)
"""


@pytest.mark.parametrize(
    ("settings", "is_pinned", "may_share"),
    [
        ([], False, True),
        (["OMP_NUM_THREADS=1"], False, False),
        (["OMP_NUM_THREADS=2"], False, True),
        (["OMP_NUM_THREADS=1", "NLPRESOLVE_THREADS=2"], False, True),
        (["OMP_NUM_THREADS=2"], True, False),
    ],
)
def test_threads_obey_the_environment_and_the_affinity(cli, settings, is_pinned, may_share):
    cores = os.sched_getaffinity(0)
    pinned = [program("taskset"), "-c", min(cores)] * is_pinned
    settings = ["--unset=OMP_NUM_THREADS", "--unset=NLPRESOLVE_THREADS", "OPENBLAS_NUM_THREADS=1", *settings]
    done = cli(*settings, *pinned, sys.executable, "-c", HELPERS, program="env")
    assert done.stdout.strip() == str(may_share and len(cores) > 1)
