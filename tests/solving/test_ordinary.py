"""A client's call on a small model gets the solver's own log and answer, checked, and loads little."""

import os
import re
import tarfile
from pathlib import Path

import numpy as np
import pytest

from tests.reference import read_answer

from . import models
from .fakes import REAL, SILENTLY, calls, iterates, without_times
from .judging import assert_solves, plain

pytestmark = pytest.mark.usefixtures("ipopt")

SLOW = r"click|scipy|igraph|subprocess|tempfile|nlpresolve\._(api|reduce|diagnose|formats\.nl_write)"


def assert_same_bits(answer, expected):
    for name in ("code", "x", "y", "z_lower", "z_upper"):
        assert np.array_equal(getattr(answer, name), getattr(expected, name)), name


@pytest.mark.parametrize("program", ["nlpresolve", "nlpresolve-ipopt"])
@pytest.mark.parametrize("binary", [None, "<"], ids=["text", "binary"])
def test_the_log_and_the_answer_are_the_solvers_own(cli, saved, program, binary):
    model = saved(models.plant(), binary=binary)
    done = cli("model", "-AMPL", "tol=1e-9", program=program)
    assert without_times(done.stdout) == without_times(plain(model, "tol=1e-9")[1])
    assert_same_bits(read_answer("model.sol"), read_answer("plain.sol"))
    assert "since it is small" in done.stderr and "residuals on the original model" in done.stderr


@pytest.mark.parametrize("level", [0, 1, 3, 4, 6])
def test_the_log_is_as_long_as_the_user_asks(cli, model, level):
    option = f"print_level={level}"
    assert without_times(cli("model", "-AMPL", option).stdout) == without_times(plain(model, option)[1])


@pytest.mark.parametrize("build", [models.plant, models.two_roots])
def test_nothing_slow_is_loaded(cli, saved, monkeypatch, build):
    model = saved(build())
    monkeypatch.setenv("nlpresolve_options", "tol=1e-9 presolve_method=default")
    call = ("model.nl", "-AMPL", "tol=1e-9", "presolve_solver=ipopt")
    done = cli(*call, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    loaded = re.findall(r"\| +(\S+)\n", done.stderr)
    assert "nlpresolve._pipeline.policy" in loaded and not [name for name in loaded if re.match(SLOW, name)]
    assert_solves(model)


def with_a_set():
    m = models.plant()
    m.suffix("sosno", {"a": 1})
    return m


@pytest.mark.parametrize("build", [models.whole_numbers, with_a_set, lambda: models.two_roots(True)])
@pytest.mark.parametrize("binary", [None, "<"], ids=["text", "binary"])
def test_a_warning_costs_no_second_solve(cli, saved, fake, build, binary):
    saved(build(), binary=binary)
    done = cli("model", "-AMPL", f"presolve_solver={fake(REAL)}", warns=True)
    assert re.search("residuals on the original model|answers the relaxed model", done.stderr)
    assert len(calls()) == 1 and done.stdout.count("EXIT") == 1


def test_an_old_answer_is_not_taken_for_a_new_one(cli, model, fake):
    cli("model", "-AMPL")
    cli("model", "-AMPL", f"presolve_solver={fake('exit 0')}", "presolve_retry=no")
    assert read_answer("model.sol").code == 521


def test_a_damaged_model_gets_our_error_and_no_answer(cli, model):
    model.write_text(model.read_text().replace("o44", "oops"))
    assert "model.nl:" in cli("model", "-AMPL", code=2).stderr.splitlines()[-1]
    assert not Path("model.sol").exists()


def test_the_log_is_whole_when_other_attempts_run_beside_it(cli, model, fake):
    script = f'[ "$name" = original ] || exit 1; {iterates(6000)}; {SILENTLY}'
    done = cli("model", "-AMPL", f"presolve_solver={fake(script)}")
    assert re.findall(r"(?m)^ *(\d+)r", done.stdout) == [str(k) for k in range(6000)]
    assert "trying method auto" in done.stderr and "retry" not in assert_solves(model).message


def test_a_large_model_is_reduced_first(cli, saved):
    model = saved(models.chain(5600), names=False)
    done = cli("model", "-AMPL")
    assert "a reduction goes first" in done.stderr
    assert re.findall(r"Total number of variables\.*: +(\d+)", done.stdout) == ["5600"]
    assert read_answer(model.with_suffix(".sol")).code == 0


def test_a_solver_that_overruns_is_ended(cli, model, fake):
    cli(
        "model",
        "-AMPL",
        f"presolve_solver={fake('exec sleep 600')}",
        "max_cpu_time=0.2",
        program="nlpresolve-ipopt",
    )
    assert read_answer("model.sol").code == 401


def test_the_calls_of_a_real_script_get_ipopts_own_answers(cli, shared, tmp_path):
    with tarfile.open(shared / "flowsheets" / "calls.tar.xz") as archive:
        archive.extractall(tmp_path, [m for m in archive if m.name.startswith("bfb")], filter="data")
    os.chdir("bfb")
    for line in Path("options.txt").read_text().splitlines():
        name, *options = line.split()
        cli(name, "-AMPL", *options, cwd=".")
        assert_same_bits(read_answer(Path(name).with_suffix(".sol")), plain(Path(name), *options)[0])
