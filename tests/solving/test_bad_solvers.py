"""Solvers that are missing, crash, lie or lead back to us, and runs that are interrupted."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import nlpresolve
from nlpresolve._engines import discovery
from tests.reference import read_answer

from .judging import assert_solves, eventually, is_running

SOLVE = '"$ipopt" "$@" > /dev/null; '


def edited(command):
    return SOLVE + f'{command} "$sol" > "$stub.new"; mv "$stub.new" "$sol"'


LIES = '"$ipopt" "$@" max_iter=0; sed "s/^objno 0 400/objno 0 0/" "$sol" > "$stub.new"; mv "$stub.new" "$sol"'
TROUBLES = {
    "crashes": ("kill -s SEGV $$", 521, "signal 11"),
    "crashes after writing": (SOLVE + "kill -s KILL $$", 521, "signal 9"),
    "refuses": ("echo 'Error: no licence'; exit 7", 521, "(exit code 7): Error: no licence"),
    "writes nothing": ("exit 0", 521, "wrote no .sol file"),
    "writes an empty file": (': > "$sol"', 521, "cannot be read"),
    "is cut short": (edited("head -n 13"), 521, "cannot be read"),
    "answers another model": (
        r'printf "fine\n\nOptions\n3\n1\n1\n0\n0\n0\n1\n1\n5\nobjno 0 0\n" > "$sol"',
        521,
        "cannot be read",
    ),
    "lies": (LIES, 520, "fails the check"),
    "answers NaN": (edited("sed '17,19s/.*/nan/'"), 520, "fails the check"),
}


@pytest.mark.parametrize(("script", "code", "words"), TROUBLES.values(), ids=TROUBLES)
def test_bad_solver_gives_a_clear_failure(model, fake, scratch, script, code, words):
    solution = nlpresolve.solve(
        model, "auto" if code == 521 else "none", solver=fake(script), retry=code == 521
    )
    assert (solution.status, solution.code) == ("failed", code)
    assert words in solution.message
    assert not any(scratch.iterdir())


@pytest.mark.parametrize(("script", "exit_code"), [("kill -s SEGV $$", 4), ("exit 0", 1)])
def test_failure_replaces_an_old_answer_and_has_a_report(cli, model, fake, script, exit_code):
    Path("model.sol").write_text("an old answer")
    done = cli("solve", model, "--solver", fake(script), "--report", "report.json", "-q", code=exit_code)
    answer, report = read_answer("model.sol"), json.loads(Path("report.json").read_text())
    assert (answer.code, answer.x) == (521, None)
    assert "not solved" in done.stderr
    assert (report["status"], report["before"]["variables"], report["objective"]) == ("failed", 6, None)


def test_clients_get_exit_code_0_with_a_failure_in_the_sol(cli, model, ipopt):
    cli("model", "-AMPL", "no_such_option=1")
    answer = read_answer("model.sol")
    assert answer.code == 521 and "no_such_option" in answer.message


def test_answer_without_a_status_gets_one_from_the_check(model, fake):
    cut = "sed '/^objno/,$d'"
    assert nlpresolve.solve(model, "auto", solver=fake(edited(cut))).code == 0
    unfinished = fake(edited(cut).replace('"$@"', '"$@" max_iter=0'))
    assert nlpresolve.solve(model, "none", solver=unfinished, retry=False).status == "failed"


@pytest.mark.parametrize("child", ["sleep 600", "yes"])
def test_what_the_solver_leaves_running_is_ended(model, fake, child):
    solution = nlpresolve.solve(model, "auto", solver=fake(f"{SOLVE}{child} & echo $! > child"))
    assert solution.status == "solved"
    assert eventually(lambda: not is_running(int(Path("child").read_text())))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL])
def test_signal_leaves_no_answer_process_or_file(model, fake, scratch, number):
    """The solver's first line must also arrive while it is still running."""
    solver = fake('trap "" INT TERM; sleep 600 & echo $$ $!; wait')
    Path("model.sol").write_text("an old answer")
    with subprocess.Popen(
        ["nlpresolve", "model", "-AMPL", f"presolve_solver={solver}"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        pids = process.stdout.readline().split()
        assert len(pids) == 2 and any(scratch.iterdir())
        process.send_signal(number)
        _, errors = process.communicate(timeout=120)
    assert process.returncode == (-number if number == signal.SIGKILL else 128 + number)
    assert "Traceback" not in errors
    assert not Path("model.sol").exists()
    assert eventually(lambda: not any(map(is_running, pids)) and not any(scratch.iterdir()))


@pytest.mark.skipif(not os.path.isdir("/dev/shm"), reason="there is no /dev/shm")
def test_killed_solver_leaves_no_file_of_openmp(model, fake):
    script = "note=/dev/shm/__KMP_REGISTERED_LIB_$$_$(id -u); echo x > $note && echo $note > made; kill -9 $$"
    assert nlpresolve.solve(model, "auto", solver=fake(script), retry=False).code == 521
    assert not os.path.exists(Path("made").read_text().strip())


def test_kept_files_can_be_solved_by_hand(cli, model, ipopt, scratch):
    done = cli("solve", model, "-m", "auto", "--keep-files")
    (folder,) = scratch.iterdir()
    assert str(folder) in done.stderr
    assert {path.name for path in folder.iterdir()} == {"auto.nl", "auto.col", "auto.row", "auto.sol"}
    assert_solves(folder / "auto.nl")


@pytest.mark.parametrize("kind", ["missing", "not a program"])
def test_solver_that_cannot_start_leaves_a_report_and_no_answer(cli, model, kind):
    if kind == "not a program":
        Path("solver").write_bytes(b"\0\1\2")
        Path("solver").chmod(0o755)
    Path("model.sol").write_text("an old answer")
    done = cli("solve", model, "-m", "d2", "--solver", "./solver", "--report", "report.json", code=4)
    report = json.loads(Path("report.json").read_text())
    assert report["status"] == "failed" and report["eliminated"] == 3
    assert "solver" in report["message"] and "error: cannot" in done.stderr
    assert not Path("model.sol").exists()


def test_without_any_solver_the_message_says_how_to_get_one(model, monkeypatch):
    monkeypatch.setenv("PATH", "/nowhere")
    monkeypatch.setattr(discovery, "own_folders", list)
    for package in ("cyipopt", "casadi"):
        monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(nlpresolve.SolverError, match=r"pip install.*conda install"):
        nlpresolve.solve(model, "auto")


def test_without_ipopt_another_solver_is_found(model, fake, monkeypatch):
    monkeypatch.setenv("PATH", str(fake('exec "$ipopt" "$@"', name="bonmin").parent))
    assert nlpresolve.solve(model, "auto").status == "solved"
    assert Path("calls").exists()


def disguise(kind, folder):
    """Puts nlpresolve into `folder` under the name ipopt."""
    path, ours = folder / "ipopt", shutil.which("nlpresolve-ipopt")
    folder.mkdir()
    if kind == "link":
        path.symlink_to(shutil.which("nlpresolve"))
    elif kind == "copy":
        shutil.copy(ours, path)
    else:
        scripts = {
            "script": f'exec "{ours}" "$@"',
            "script that clears the environment": f'exec env -i PATH="$PATH" "{ours}" "$@"',
            "script that hides the name": f'program="{ours}"\nexec "$program" "$@"',
        }
        path.write_text(f"#!/bin/sh\n{scripts[kind]}\n")
        path.chmod(0o755)
    return path


@pytest.mark.parametrize(
    "kind", ["link", "copy", "script", "script that clears the environment", "script that hides the name"]
)
def test_never_calls_itself(cli, model, ipopt, tmp_path, kind):
    path = disguise(kind, tmp_path / "first")
    environment = os.environ | {"PATH": f"{path.parent}{os.pathsep}{os.environ['PATH']}"}
    done = cli("model.nl", "-AMPL", program=path, env=environment)
    assert len(re.findall("eliminated|the solver gets", done.stderr)) == 1
    assert_solves(model)
    assert cli("-v", program=path, env=environment).stdout == cli("-v", program=ipopt).stdout


def test_itself_as_the_named_solver_is_an_error(model, tmp_path):
    with pytest.raises(nlpresolve.SolverError, match="is nlpresolve itself"):
        nlpresolve.solve(model, "auto", solver=disguise("script", tmp_path / "first"))


def test_unknown_operator_is_left_to_the_solver(cli, model, fake):
    shutil.copy(model, "known.nl")
    model.write_text(model.read_text().replace("o44", "o99"))
    newer = fake('cmp "$1" model.nl && "$ipopt" known.nl -AMPL && cp known.sol "$sol"')
    done = cli("solve", model, "--solver", newer, "--report", "report.json", warns=True)
    assert "warning" in done.stderr and "unreduced" in done.stderr
    assert_solves(Path("known.nl"), "model.sol")
    assert json.loads(Path("report.json").read_text())["method"] == "original"
    assert "model.nl:" in cli("solve", model, code=2, warns=True).stderr.splitlines()[-1]
    assert not Path("model.sol").exists()
    cli("solve", model, "--solver", "no-such-solver", "--report", "report.json", code=4, warns=True)
    assert json.loads(Path("report.json").read_text())["status"] == "failed"
