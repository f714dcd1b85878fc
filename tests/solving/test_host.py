"""The host: the user's IPOPT library with our derivatives. test_cyipopt.py compares its answers too."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import nlpresolve
from benchmarks import shapes
from nlpresolve._backends import hosting, schur
from nlpresolve._backends.library import find_library
from nlpresolve._pipeline import route
from tests.conftest import program
from tests.reference import read_answer

from . import models
from .judging import assert_same, eventually, is_running, iterations, plain
from .test_direct import without_times
from .test_retry import REAL, attempts

pytestmark = pytest.mark.usefixtures("ipopt", "by_default")

HOSTED = "IPOPT's library runs with our derivatives"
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


def test_a_large_model_gets_the_programs_answer(cli, large):
    done = cli("solve", large, "--no-retry")
    expected, log = plain(large)
    assert HOSTED in done.stderr and iterations(done.stdout) == iterations(log)
    assert_same(read_answer("model.sol"), expected)


@pytest.mark.parametrize(
    "option",
    [
        "presolve_schur=no",
        "presolve_keep_files=yes",
        "halt_on_ampl_error=yes",
        "hessian_approximation=limited-memory",
    ],
)
def test_some_options_ask_for_the_program(cli, large, option):
    assert HOSTED not in cli("solve", large, option).stderr


def test_a_client_gets_it_only_where_reading_the_model_pays(cli, large):
    assert HOSTED not in cli("model", "-AMPL").stderr
    large.write_text(large.read_text().replace("\nv", f"\t#{'.' * (route._MANY_BYTES // 10_000)}\nv"))
    assert HOSTED in cli("model", "-AMPL").stderr


def test_only_ipopt_itself_has_a_library(ipopt, fake):
    assert "libipopt" in find_library(ipopt)
    for other in (fake(REAL, name="ipopt"), program("ipopt_sens"), program("bonmin")):
        assert find_library(str(other)) is None


@pytest.mark.parametrize("option", ["no_such_option=1", "tol=-1"])
def test_a_bad_option_is_refused_by_the_program(cli, large, option):
    expected = cli("model", "-AMPL", option, program="ipopt", code=None)
    done = cli("solve", large, option, code=4)
    assert done.stdout == expected.stdout


@pytest.fixture
def as_large(monkeypatch):
    monkeypatch.setattr(schur, "_LEAST_HOSTED", 0)


@pytest.mark.usefixtures("as_large")
@pytest.mark.parametrize("fault", ["import no_such_module", "import os; os.abort()"])
def test_the_program_takes_over_from_a_host_that_does_not_start(model, monkeypatch, capfd, fault):
    monkeypatch.setattr(hosting, "bare_python", lambda _: [sys.executable, "-c", fault])
    solution = nlpresolve.solve(model, "auto", retry=False, log=True)
    assert attempts(solution) == [("auto", "solved")] and "Error" not in capfd.readouterr().out


@pytest.mark.usefixtures("as_large")
def test_integers_get_the_programs_warning(saved, capfd):
    model = saved(models.whole_numbers())
    nlpresolve.solve(model, retry=False, log=True)
    assert without_times(capfd.readouterr().out) == without_times(plain(model)[1])


def start_endless(model):
    """The command, and the host once it iterates."""
    command = ["nlpresolve", "solve", model, "--method", "none", "--no-retry", *ENDLESS]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    assert any(line.startswith("   5 ") for line in process.stdout)
    found = subprocess.run(["pgrep", "-P", str(process.pid), "-f", "_backends.host"], capture_output=True)
    return process, int(found.stdout)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_it_ends_with_us_and_leaves_nothing(large, scratch, number):
    process, host = start_endless(large)
    process.send_signal(number)
    process.communicate(timeout=120)
    assert process.returncode == (130 if number == signal.SIGINT else -number)
    assert eventually(lambda: not is_running(host) and not os.listdir(scratch))


def test_its_crash_is_not_ours_and_the_program_goes_on(large):
    process, host = start_endless(large)
    with process:
        os.kill(host, signal.SIGSEGV)
        assert any("the next attempt has plain IPOPT" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        process.communicate(timeout=120)
