"""Which libraries are loaded, and what happens where one is missing, crashes or hangs."""

import json
import os
import shutil
import signal
import subprocess
import warnings
from pathlib import Path

import pytest

import nlpresolve
from nlpresolve._imported.libraries import named
from tests.conftest import program
from tests.formats.maps import pack, unpack
from tests.reference import Builder, read_answer
from tests.solving.judging import assert_same, eventually, is_running, plain

from .conftest import SOURCE
from .twins import heater, with_calls

pytestmark = pytest.mark.usefixtures("ipopt")


@pytest.fixture
def model(saved):
    return saved(with_calls(heater()))


@pytest.fixture(scope="session")
def other(build):
    return build(SOURCE, "-DSTORED=8")


def storing():
    """Its answer tells which library has been loaded."""
    m = Builder()
    m.minimize((m.var("x") - m.function("stored")()) ** 2)
    return m


@pytest.mark.parametrize(
    ("flags", "environment"),
    [
        ((), {"AMPLFUNC": "8.so\n7.so"}),
        ((), {"AMPLFUNC": "\n no such.so \r\n  with space/8.so  \n"}),
        ((), {"AMPLFUNC": "'with space/8.so' \"7.so\""}),
        ((), {"AMPLFUNC": "7.so", "ampl_funclibs": "8.so"}),
        ((), {"AMPLFUNC": "folder"}),
        ((), {"AMPLFUNC": "bits.so"}),
        ((), {"AMPLFUNC": "8_32.so"}),
        (("-i7.so", "-i", "8.so"), {"ampl_funclibs": "7.so"}),
    ],
)
def test_libraries_are_found_as_in_asl(cli, saved, library, other, flags, environment):
    for name in ("8.so", "with space/8.so", "folder/amplfunc.dll", "bits_64.so"):
        Path(name).parent.mkdir(exist_ok=True)
        shutil.copy(other, name)
    shutil.copy(library, "7.so")
    saved(storing())
    for name in ("ipopt", "nlpresolve"):  # presolve folds the call, so the answer shows the library of ours
        cli(*flags, "model", "-AMPL", program=name, env=os.environ | environment)
        assert read_answer("model.sol").x == pytest.approx([8])


def test_a_dash_names_none():
    assert named(["-i-"], {"AMPLFUNC": "a.so"}) == named([], {"ampl_funclibs": "", "AMPLFUNC": "a.so"}) == []


def test_only_named_libraries_are_loaded(cli, model, library, logged, monkeypatch):
    monkeypatch.delenv("AMPLFUNC")
    shutil.copy(library, "amplfunc.dll")
    said = cli(model, "small.nl", warns=True).stderr
    assert "names a library for the imported functions product, apply" in said and not logged()
    said = cli("solve", model, warns=True).stderr  # ASL does load that file
    assert "neither reduced nor checked" in said and "4 of the rows not checked" in said
    assert len({process for process, _, _ in logged()}) == 1


def test_a_model_without_calls_loads_none(saved, logged):
    assert nlpresolve.presolve(saved(heater())).eliminated and not logged()


def test_the_libraries_say_farewell_and_leave(model, logged):
    nlpresolve.presolve(model)
    (process,) = {process for process, _, _ in logged()}
    assert [event for _, event, _ in logged()[-2:]] == ["reset", "exit"] and not is_running(process)


@pytest.mark.parametrize(
    ("name", "arguments", "reason"),
    [
        ("steam", (), "no library that is named has the imported function steam"),
        ("random", (), "has the imported function random"),
        ("apply", (), "apply gets 1 arguments, and takes at least 2"),
        ("stored", (), "stored gets 1 arguments, and takes 0"),
        ("services", ("text",), "services takes no strings"),
    ],
)
def test_a_function_that_cannot_be_called_keeps_its_row(saved, name, arguments, reason):
    m = Builder()
    m.equal("state", m.var("y"), m.function(name)(m.var("x"), *arguments))
    with pytest.warns(nlpresolve.NlpresolveWarning, match=reason):
        assert nlpresolve.presolve(saved(m), "max").eliminated == 0


@pytest.mark.parametrize(
    ("name", "reason"),
    [("gone.so", "there is no gone.so"), ("model.nl", "cannot load"), ("empty.so", "no funcadd")],
)
def test_a_library_that_cannot_be_loaded_is_named(cli, model, name, reason):
    cli("-shared", "-xc", os.devnull, "-o", "empty.so", program=program("cc"))
    assert reason in cli("-i", name, model, "small.nl", warns=True).stderr


def test_a_map_made_without_the_library_needs_none_and_may_use_one(cli, model):
    without = {key: value for key, value in os.environ.items() if key != "AMPLFUNC"}
    cli(model, "small.nl", env=without, warns=True)
    assert unpack(Path("small.nlmap").read_bytes())[0]["version"] == 2
    cli("small.nl", "-AMPL", program="ipopt")
    files = ("postsolve", "small.nlmap", "small.sol", "model.sol")
    assert "4 of the rows not checked" in cli(*files, env=without, warns=True).stderr
    assert "residuals on the original model" in cli(*files).stderr


@pytest.mark.parametrize(
    "change", [{"functions": ["product"]}, {"functions": [1, 2]}, {"strings": []}, {"strings": ["€"] * 9}]
)
def test_a_map_with_damaged_names_is_refused(model, change):
    nlpresolve.write(nlpresolve.presolve(model), "small.nl")
    header, arrays = unpack(Path("small.nlmap").read_bytes())
    Path("small.nlmap").write_bytes(pack(header | change, arrays))
    with pytest.raises(nlpresolve.InputError, match="damaged"):
        nlpresolve.postsolve("small.nlmap", "small.sol")


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt", "pounce"])
@pytest.mark.parametrize("method", ["default", "auto"])
def test_a_function_that_the_solver_lacks_is_named_once_without_retry(cli, saved, solver, method):
    m = with_calls(heater())
    m.row("state", m.function("steam")(m.var("x")), upper=1)
    arguments = ("--solver", solver, "-m", method, "--report", "report.json", "--quiet")
    (line,) = cli("solve", saved(m), *arguments, code=4).stderr.splitlines()
    assert "steam" in line and len(json.loads(Path("report.json").read_text())["attempts"]) == 1


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        ("crash 0", "Segmentation"),
        ("crash 3", "Segmentation"),
        ("exit 3", "exit code 7"),
        ("hang 3", "no answer"),
    ],
)
def test_a_library_that_fails_in_presolve_does_not_cost_the_solve(model, monkeypatch, solver, fault, reason):
    monkeypatch.setenv("LIBRARY_FAULT", fault)
    monkeypatch.setattr("nlpresolve._pipeline.solve.PATIENCE", 2.0 if "hang" in fault else 60.0)
    with pytest.warns(nlpresolve.NlpresolveWarning, match=reason):
        solution = nlpresolve.solve(model, "auto", solver=solver, retry=False)
    nlpresolve.write(solution, "model.sol")
    assert (solution.status, solution.check.unchecked_rows) == ("solved", 4)
    assert_same(read_answer("model.sol"), plain(model)[0])
    assert not is_running(Path("struck").read_text())


@pytest.mark.parametrize("method", ["default", "auto"])
def test_no_crash_at_any_call_costs_the_solve(model, monkeypatch, method):
    expected, count = plain(model)[0], 0
    while not count or Path("struck").exists():
        count += 2
        Path("struck").unlink(missing_ok=True)
        monkeypatch.setenv("LIBRARY_FAULT", f"crash {count}")
        with warnings.catch_warnings(record=True, action="always") as caught:
            nlpresolve.write(nlpresolve.solve(model, method), "model.sol")
        assert bool(caught) == Path("struck").exists()
        assert not any("internal error" in str(warning.message) for warning in caught)
        assert read_answer("model.sol").code == 0
        assert_same(read_answer("model.sol"), expected)
    assert count > 4


@pytest.mark.parametrize(
    "command", [("model.nl", "small.nl"), ("diagnose", "model.nl"), ("check", "plain.nl", "plain.sol")]
)
def test_the_other_commands_outlive_a_crash(cli, model, monkeypatch, command):
    plain(model)
    monkeypatch.setenv("LIBRARY_FAULT", "crash 2")
    assert "crashed (Segmentation fault); going on without it" in cli(*command, warns=True).stderr


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL], ids=["interrupted", "killed"])
@pytest.mark.parametrize("call", [1, 30], ids=["in presolve", "in the solver"])
def test_a_library_that_hangs_ends_with_us(model, monkeypatch, number, call):
    monkeypatch.setenv("LIBRARY_FAULT", f"hang {call}")
    command = ["nlpresolve", "solve", model, "-m", "none", "--solver", "cyipopt", "--quiet"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        helper = eventually(lambda: Path("struck").exists() and Path("struck").read_text())
        process.send_signal(number)
        assert process.wait(120) in (130, -signal.SIGKILL)
    assert eventually(lambda: not is_running(helper))
