"""The `library` engine on the user's own IPOPT. test_cyipopt.py compares its answers too."""

import json
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import nlpresolve
from benchmarks import shapes
from nlpresolve._engines import library
from nlpresolve._engines.solver import Solver
from tests.conftest import program
from tests.reference import read_answer

from . import models
from .fakes import REAL
from .judging import assert_same, eventually, is_running, iterations, plain

pytestmark = pytest.mark.usefixtures("ipopt")

ENDLESS = (
    "tol=1e-300",
    "acceptable_iter=0",
    "tiny_step_tol=0",
    "max_iter=1000000",
    "accept_every_trial_step=yes",
)


@pytest.fixture
def large():
    return shapes.network(Path("model.nl").resolve(), 7000)


@pytest.mark.parametrize("options", [[], ["hessian_approximation=limited-memory", "max_iter=8"]])
def test_a_large_model_gets_the_programs_answer(cli, large, options):
    done = cli("solve", large, "--no-retry", "--report", "report.json", *options, code=int(bool(options)))
    expected, log = plain(large, *options)
    assert [each["engine"] for each in json.loads(Path("report.json").read_text())["attempts"]] == ["library"]
    assert iterations(done.stdout) == iterations(log) and done.stdout.startswith(log.partition("*")[0])
    assert_same(read_answer("model.sol"), expected)


def test_one_worker_serves_one_solve_after_another(saved):
    def solved_by(build):
        solution = nlpresolve.solve(saved(build()), solver="cyipopt", schur="yes")
        return solution.x.tobytes(), workers_of(os.getpid())

    (first, worker), other, again = map(solved_by, (models.plant, models.two_roots, models.plant))
    assert again == (first, worker) and other[1] == worker and len(worker) == 1


def test_solves_that_end_together_leave_at_most_one_worker(saved, monkeypatch):
    model, together = nlpresolve.read(saved(models.plant())), threading.Barrier(2, timeout=60)
    dismiss = library.COMMON_POOL.dismiss

    def in_step(*args, **named):
        together.wait()
        dismiss(*args, **named)
        together.wait()

    monkeypatch.setattr(library.COMMON_POOL, "dismiss", in_step)
    with ThreadPoolExecutor(2) as pool:
        solutions = list(pool.map(lambda _: nlpresolve.solve(model, solver="cyipopt"), range(2)))
    assert [solution.status for solution in solutions] == ["solved"] * 2
    assert len(workers_of(os.getpid())) <= 1


def workers_of(parent):
    return subprocess.run(
        ["pgrep", "-P", str(parent), "-f", "_engines.worker"], capture_output=True
    ).stdout.split()


def test_only_ipopt_itself_has_a_library(ipopt, fake):
    assert "libipopt" in Solver(ipopt).library
    for other in (fake(REAL, name="ipopt"), program("ipopt_sens"), program("bonmin")):
        assert Solver(str(other)).library is None


@pytest.mark.parametrize("option", ["no_such_option=1", "tol=-1"])
def test_a_bad_option_is_refused_by_the_program(cli, large, option):
    expected = cli("model", "-AMPL", option, program="ipopt", code=None)
    done = cli("solve", large, option, code=4)
    assert done.stdout == expected.stdout


@pytest.mark.parametrize("python", ["/bin/false", "/no/such/python"])
def test_the_program_takes_over_from_a_worker_that_does_not_start(large, monkeypatch, python):
    monkeypatch.setattr(sys, "executable", python)
    (attempt,) = nlpresolve.solve(large, retry=False).report["attempts"]
    assert (attempt["status"], attempt["engine"]) == ("solved", "program")


def start_endless(model):
    """The command, and the worker once it iterates."""
    command = ["nlpresolve", "solve", model, "--method", "none", "--no-retry", *ENDLESS]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    assert any(line.startswith("   5 ") for line in process.stdout)
    return process, int(*workers_of(process.pid))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_it_ends_with_us_and_leaves_nothing(large, scratch, number):
    process, worker = start_endless(large)
    process.send_signal(number)
    process.communicate(timeout=120)
    assert process.returncode == (130 if number == signal.SIGINT else -number)
    assert eventually(lambda: not is_running(worker) and not os.listdir(scratch))


def test_its_crash_is_not_ours_and_the_program_goes_on(large):
    process, worker = start_endless(large)
    with process:
        os.kill(worker, signal.SIGSEGV)
        assert any("has broken down" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        process.communicate(timeout=120)
