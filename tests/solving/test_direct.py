"""A client's call that needs no presolve gets the solver's own log and answer, at next to no cost."""

import os
import re
import signal
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

import nlpresolve
from nlpresolve._formats.outline import read_code
from tests.formats.answers import binary_answer, text_answer
from tests.reference import read_answer

from . import models
from .judging import assert_solves, eventually, is_running, plain
from .test_retry import REAL, SILENTLY, calls, iterates

pytestmark = pytest.mark.usefixtures("ipopt", "by_default")

# Without `site`, so that nothing is loaded for the environment's own sake.
WITHOUT_SITE = f"""
import sys
sys.path.append({str(Path(nlpresolve.__file__).parents[1])!r})
from nlpresolve._cli.entry import nlpresolve
nlpresolve()
"""
SLOW = {"numpy", "click", "re", "enum", "typing", "dataclasses", "contextlib", "collections", "threading"}


def without_times(log):
    return re.sub(r"seconds.*", "", log)


@pytest.mark.parametrize("program", ["nlpresolve", "nlpresolve-ipopt"])
@pytest.mark.parametrize("binary", [None, "<"], ids=["text", "binary"])
def test_the_log_and_the_answer_are_the_solvers_own(cli, saved, program, binary):
    model = saved(models.plant(), binary=binary)
    done = cli("model", "-AMPL", "tol=1e-9", program=program)
    assert without_times(done.stdout) == without_times(plain(model, "tol=1e-9")[1])
    assert Path("model.sol").read_bytes() == Path("plain.sol").read_bytes()
    assert done.stderr == "nlpresolve: the solver gets the original model, since it is small\n"


@pytest.mark.parametrize("build", [models.plant, models.two_roots])
def test_nothing_slow_is_loaded(cli, saved, monkeypatch, build):
    model = saved(build())
    monkeypatch.setenv("nlpresolve_options", "tol=1e-9 presolve_method=default")
    call = ("model.nl", "-AMPL", "tol=1e-9", "presolve_solver=ipopt")
    done = cli("-S", "-X", "importtime", "-c", WITHOUT_SITE, *call, program=sys.executable)
    loaded = set(re.findall(r"\| +(\S+)\n", done.stderr))
    assert "nlpresolve._pipeline.direct" in loaded and not SLOW & loaded
    assert_solves(model)


def with_a_set():
    m = models.plant()
    m.suffix("sosno", {"a": 1})
    return m


@pytest.mark.parametrize("build", [models.whole_numbers, with_a_set, lambda: models.two_roots(True)])
@pytest.mark.parametrize("binary", [None, "<"], ids=["text", "binary"])
def test_a_hint_of_trouble_gets_the_check_without_a_second_solve(cli, saved, fake, build, binary):
    saved(build(), binary=binary)
    done = cli("model", "-AMPL", f"presolve_solver={fake(REAL)}", warns=True)
    assert "residuals on the original model" in done.stderr
    assert len(calls()) == 1 and done.stdout.count("EXIT") == 1


@pytest.mark.parametrize(
    ("option", "says"), [("presolve_method=d2", "d2 elim"), ("presolve_keep_files=yes", "stay in")]
)
def test_a_call_that_asks_for_more_takes_the_full_way(cli, model, option, says):
    assert says in cli("model", "-AMPL", option).stderr
    assert_solves(model)


def test_an_old_answer_is_not_taken_for_a_new_one(cli, model, fake):
    cli("model", "-AMPL")
    cli("model", "-AMPL", f"presolve_solver={fake('exit 0')}", "presolve_retry=no")
    assert read_answer("model.sol").code == 521


def test_a_damaged_model_gets_our_error_and_no_answer(cli, model):
    model.write_text(model.read_text().replace("o44", "oops"))
    assert "model.nl:" in cli("model", "-AMPL", code=2).stderr.splitlines()[-1]
    assert not Path("model.sol").exists()


def test_the_log_is_whole_when_the_full_way_takes_over_midway(cli, model, fake):
    script = f'[ "$name" = model ] || exit 1; {iterates(6000)}; {SILENTLY}'
    done = cli("model", "-AMPL", f"presolve_solver={fake(script)}")
    assert re.findall(r"(?m)^ *(\d+)r", done.stdout) == [str(k) for k in range(6000)]
    assert "trying method auto" in done.stderr and "retry" not in assert_solves(model).message


def test_a_large_model_is_reduced_while_the_original_waits_its_turn(cli, saved):
    model = saved(models.chain(5600), names=False)
    done = cli("model", "-AMPL")
    assert "a reduction goes first" in done.stderr
    assert re.findall(r"Total number of variables\.*: +(\d+)", done.stdout) == ["5600"]
    assert read_answer(model.with_suffix(".sol")).code == 0


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_a_signal_ends_the_solver_too(model, fake, number):
    solver = fake('echo half > "$sol"; echo $$; exec sleep 600')
    command = ["nlpresolve", "model", "-AMPL", f"presolve_solver={solver}"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        pid = int(process.stdout.readline())
        process.send_signal(number)
    assert eventually(lambda: not is_running(pid))
    assert number == signal.SIGKILL or not Path("model.sol").exists()


def test_a_solver_that_overruns_is_ended(cli, model, fake):
    cli(
        "model",
        "-AMPL",
        f"presolve_solver={fake('exec sleep 600')}",
        "max_cpu_time=0.2",
        program="nlpresolve-ipopt",
    )
    assert read_answer("model.sol").code == 401


@pytest.mark.parametrize("encode", [text_answer, binary_answer])
@pytest.mark.parametrize("code", [0, 2, 200, None])
def test_the_code_is_found_without_reading_the_values(encode, code):
    """One value of 0 has the length and the bytes of a status that says solved."""
    whole = encode([0.0], [0.0], (3, 1, 1, 0), code, [])
    for length in range(len(whole) + 1):
        Path("cut.sol").write_bytes(whole[:length])
        assert read_code("cut.sol") == (code if length == len(whole) else None)


def test_the_calls_of_a_real_script_get_ipopts_own_answers(cli, shared, tmp_path):
    with tarfile.open(shared / "flowsheets" / "calls.tar.xz") as archive:
        archive.extractall(tmp_path, [m for m in archive if m.name.startswith("bfb")], filter="data")
    os.chdir("bfb")
    for line in Path("options.txt").read_text().splitlines():
        name, *options = line.split()
        cli(name, "-AMPL", *options, cwd=".")
        plain(Path(name), *options)
        assert Path(name).with_suffix(".sol").read_bytes() == Path("plain.sol").read_bytes(), name
