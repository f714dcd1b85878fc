"""Which solver is found, and what is said of an IPOPT that is too old for our code."""

import os
import shutil
import sys
from pathlib import Path

import pytest

from benchmarks import shapes
from nlpresolve._engines.discovery import find_solver
from tests.conftest import program

from .fakes import REAL
from .judging import assert_solves

# It has to be compiled, since we do not trust the version that a script gives.
OLD_IPOPT = r"""
#include <stdio.h>
#include <string.h>
#include <unistd.h>

int main(int count, char** words) {
    if (count == 2 && !strcmp(words[1], "-v")) return !puts("Ipopt 3.13.2 (Linux x86_64), ASL(20190605)");
    for (int k = 1; k < count; ++k)
        if (strstr(words[k], "hsllib")) return !!puts("Unknown keyword \"hsllib\"");
    fclose(fopen("old has run", "w"));
    return execv(REAL, words);
}
"""
ADVICE = "is IPOPT 3.13, which is too old for our factorisation"
SCRIPT = """
import pyomo.environ as pyo
import nlpresolve.pyomo
from pyomo.common.tee import capture_output

nlpresolve.pyomo.activate()
m = pyo.ConcreteModel()
m.x = pyo.Var(initialize=1)
m.cost = pyo.Objective(expr=(m.x - 2) ** 4)
with capture_output():
    pyo.SolverFactory("ipopt").solve(m, options={"presolve_schur": "yes"})
for _ in range(2):
    pyo.SolverFactory("ipopt").solve(m, options={"presolve_schur": "yes"})
"""


@pytest.fixture
def old(cli, ipopt, tmp_path, monkeypatch):
    (folder := tmp_path / "old").mkdir()
    cli("-xc", "-", f'-DREAL="{ipopt}"', "-o", folder / "ipopt", input=OLD_IPOPT, program=program("cc"))
    monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")
    return folder / "ipopt"


def test_an_old_ipopt_stays_and_the_option_that_is_named_works(cli, old):
    model = shapes.network(Path("model.nl").resolve(), 2200)
    (advice,) = [line for line in cli(model, "-AMPL").stderr.splitlines() if ADVICE in line]
    assert_solves(model)
    os.remove("old has run")
    (option,) = [word for word in advice.split() if word.startswith("presolve_solver=")]
    done = cli(model, "-AMPL", option)
    assert (
        "nlpresolve's own" in done.stdout and ADVICE not in done.stderr and not Path("old has run").exists()
    )


def test_nothing_is_said_where_our_code_would_stay_out(cli, old, model):
    assert ADVICE not in cli(model, "-AMPL").stderr
    model = shapes.network(Path("network.nl").resolve(), 2200)
    assert ADVICE not in cli(model, "-AMPL", "linear_solver=mumps").stderr


def test_a_script_is_told_once_and_where_it_can_be_seen(cli, old):
    done = cli("-c", SCRIPT, program=sys.executable)
    assert (done.stdout + done.stderr).count(ADVICE) == 1


def test_the_list_of_solvers(cli, old, ipopt):
    Path("ipopt.opt").write_text("no_such_option 1\n")
    first, second = cli("-v", "--verbose").stdout.split("\n\n")[1:3]
    assert first.startswith(f"--solver {old} (the default)") and "factorisation: no, that needs" in first
    assert second.startswith(f"--solver {ipopt}\n") and second.count(": yes") == 2


def test_what_is_on_the_path_goes_before_what_is_beside_us(fake, ipopt, monkeypatch):
    bonmin = shutil.which("bonmin")
    monkeypatch.setenv("PATH", str((other := fake(REAL, name="pounce")).parent))
    assert find_solver(None).path == str(other)
    assert find_solver(None, usual="ipopt").path == find_solver("ipopt").path == ipopt
    assert find_solver(None, is_discrete=True).path == bonmin
