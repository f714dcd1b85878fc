"""`nlpresolve batch`, on this machine and on a Dask cluster on the loopback interface."""

import contextlib
import csv
import json
import os
import pty
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from nlpresolve._studies.results import as_text

from .reference import Builder

SAMPLES = Path(__file__).parent / "samples"


def write_model(path, least=1.0, names=True, variable="x"):
    b = Builder()
    x, y = b.var(variable, start=3), b.var("y")
    b.equal("curve", y, x**2)
    b.minimize((y - 4) ** 2 + least)
    b.write(path, names=names)


def rows_of(path):
    with open(path, newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)
    return value


def is_running(pid):
    state = subprocess.run(
        ["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True
    ).stdout.strip()
    return bool(state) and not state.startswith("Z")


class MoodySolver:
    """IPOPT, unless the model has a variable called `hang`, `crash` or `murder`. It hangs until `relent`."""

    def __init__(self, folder, ipopt):
        self.path, self._pids, self._relented = folder / "moody", folder / "hung", folder / "relented"
        self.path.write_text(
            f"""#!/bin/sh
names="${{1%.nl}}.col"
grep -qx crash "$names" && kill -s SEGV $$
grep -qx murder "$names" && kill -s KILL $PPID
if grep -qx hang "$names" && [ ! -e "{self._relented}" ]; then
    echo $$ $PPID >> "{self._pids}"
    exec sleep 300
fi
exec "{ipopt}" "$@"
"""
        )
        self.path.chmod(0o755)

    def hung(self):
        """The solvers that hang, and the processes that started them."""
        return [int(pid) for pid in self._pids.read_text().split()] if self._pids.exists() else []

    def relent(self):
        self._relented.touch()


@pytest.fixture
def moody(tmp_path, ipopt):
    return MoodySolver(tmp_path, ipopt)


@pytest.fixture
def start(tmp_path):
    """Starts a program in the background, and ends it after the test."""
    with contextlib.ExitStack() as stack:

        def run(*command, **options):
            process = stack.enter_context(
                subprocess.Popen(list(map(str, command)), **{"cwd": tmp_path} | options)
            )
            stack.callback(process.kill)
            return process

        yield run


def test_a_bad_file_or_a_crash_costs_one_row(cli, tmp_path, moody):
    write_model(tmp_path / "named.nl", 1)
    write_model(tmp_path / "T=300.nl", 2, names=False)
    write_model(tmp_path / "crash.nl", variable="crash")
    write_model(tmp_path / "murder.nl", variable="murder")
    (tmp_path / "bad.nl").write_text("g3 1 1 0\n nonsense\n")
    models = ["murder.nl", "bad.nl", "named.nl", "crash.nl", "absent.nl", "T=300.nl", "./named.nl"]
    done = cli(
        "batch", *models, "-m", "d2", "-j", 2, "--solver", moody.path, "tol=1e-9", "-o", "r.csv", warns=True
    )
    rows = {row["file"]: row for row in rows_of(tmp_path / "r.csv")}
    assert [rows[model]["status"] for model in models[:-1]] == [
        *("crashed", "error", "solved", "crashed", "error", "solved")
    ]
    assert float(rows["T=300.nl"]["objective"]) == pytest.approx(2)
    assert (rows["named.nl"]["eliminated"], rows["named.nl"]["answered_by"]) == ("1", "d2")
    assert int(rows["named.nl"]["iterations"]) > 0
    assert done.stdout.splitlines()[1].split()[:5] == ["d2", "2", "of", "6", "33.3%"]
    assert "bad.nl:2" in done.stderr


def test_retry_is_off_unless_asked_for(cli, tmp_path, ipopt):
    solver = tmp_path / "picky-ipopt"
    solver.write_text(f'#!/bin/sh\n[ "$(sed -n 2p "$1" | cut -d" " -f2)" = 1 ] || exec "{ipopt}" "$@"\n')
    solver.chmod(0o755)
    write_model(tmp_path / "m.nl")
    command = ["batch", "m.nl", "-m", "d2", "--solver", solver, "-q", "-o", "-"]
    (alone,), (retried,) = (
        csv.DictReader(cli(*command, *more).stdout.splitlines()) for more in ([], ["--retry"])
    )
    assert (alone["status"], retried["status"], retried["answered_by"]) == ("failed", "solved", "original")


def test_a_hung_solver_is_killed_at_the_time_limit(cli, tmp_path, moody):
    write_model(tmp_path / "hang.nl", variable="hang")
    write_model(tmp_path / "m.nl")
    cli("batch", "hang.nl", "m.nl", "-j", 1, "--solver", moody.path, "--time-limit", 3, "-o", "r.csv")
    assert [row["status"] for row in rows_of(tmp_path / "r.csv")] == ["timeout", "solved"]
    assert [is_running(pid) for pid in moody.hung()] == [False, False]


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_batch_leaves_nothing_and_resumes(cli, start, tmp_path, moody, ending):
    write_model(tmp_path / "m.nl")
    write_model(tmp_path / "hang.nl", variable="hang")
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    command = ["batch", "m.nl", "hang.nl", "-j", 1, "--solver", moody.path, "-o", "r.csv"]
    process = start("nlpresolve", *command, env=os.environ | {"TMPDIR": str(scratch)}, process_group=0)
    pids = wait_until(moody.hung)
    before = wait_until(lambda: rows_of(tmp_path / "r.csv"))
    assert "another batch" in cli(*command, code=2).stderr
    os.killpg(process.pid, ending)
    assert process.wait() in (128 + ending, -ending)
    wait_until(lambda: not any(map(is_running, pids)) and not any(scratch.iterdir()))

    moody.relent()
    with open(tmp_path / "r.csv", "a") as file:
        file.write("hang.nl,auto,solved,1,2,0.")
    assert "1 of the 2 results" in cli(*command).stderr
    first, second = rows_of(tmp_path / "r.csv")
    assert ([first], second["file"], second["answered_by"]) == (before, "hang.nl", "auto")


@pytest.mark.parametrize("resave", [bytes, lambda data: b"\xef\xbb\xbf" + data.replace(b"\n", b"\r\n")])
def test_the_results_of_the_first_release_resume(cli, tmp_path, ipopt, resave):
    """In the sample, each method solves one of the two files that have a solution."""
    stored = resave((SAMPLES / "batch-0.1.csv").read_bytes())
    (tmp_path / "r.csv").write_bytes(stored)
    write_model(tmp_path / "new.nl")
    command = ["batch", "a.nl", "=b.nl", "007", "new.nl", "-m", "none,d2", "-j", 1, "-o", "r.csv"]
    lines = [line.split()[:-1] for line in cli(*command, "max_iter=50", warns=True).stdout.splitlines()]
    assert lines[1:] == [
        ["none", "2", "of", "4", "50.0%"],
        ["d2", "2", "of", "4", "50.0%"],
        ["virtual", "best", "3", "of", "4", "75.0%"],
    ]
    assert (tmp_path / "r.csv").read_bytes().startswith(stored)
    assert [row["file"] for row in rows_of(tmp_path / "r.csv")[6:]] == ["new.nl", "new.nl"]
    assert "other settings (max_iter=50)" in cli(*command, code=2).stderr


def test_names_stay_text_in_a_spreadsheet_and_still_resume(cli, tmp_path, ipopt):
    names = ["=1+1.nl", "@x.nl", "-x.nl", "1e5", "03-04", "MAR1", "true", "'q.nl"]
    for name in names:
        write_model(tmp_path / (name.removesuffix(".nl") + ".nl"), names=False)
    command = ["batch", "-j", 1, "-o", "r.csv", "--", *names]
    cli(*command)
    assert "8 of the 8 results" in cli(*command).stderr
    assert [(row["file"], row["status"]) for row in rows_of(tmp_path / "r.csv")] == [
        ("'" + name, "solved") for name in names
    ]
    assert [as_text(name) for name in ("1.nl", "runs/case1", "")] == ["1.nl", "runs/case1", ""]


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("my notes", "r.csv:1: this is not"),
        ("file,method,status,objective,iterations,seconds\na,b\n", "r.csv:2"),
    ],
)
def test_another_file_is_left_alone(cli, tmp_path, content, complaint):
    (tmp_path / "r.csv").write_text(content)
    assert complaint in cli("batch", "m.nl", "-o", "r.csv", code=2).stderr
    assert (tmp_path / "r.csv").read_text() == content


def test_a_missing_solver_records_nothing(cli, tmp_path):
    assert "cannot find" in cli("batch", "m.nl", "--solver", "./absent", "-o", "r.csv", code=4).stderr
    assert not any(tmp_path.iterdir())


def test_a_terminal_gets_a_progress_bar(start, tmp_path, ipopt):
    write_model(tmp_path / "m.nl")
    ours, theirs = pty.openpty()
    with open(ours, "rb", buffering=0) as terminal, open(theirs, "wb"):
        assert start("nlpresolve", "batch", "m.nl", "-o", "r.csv", stderr=theirs).wait() == 0
        assert b"1/1" in terminal.read(4096)


def test_a_cluster_survives_the_loss_of_a_worker_and_ends_its_solvers_with_the_scheduler(
    start, tmp_path, moody
):
    """The workers run in a folder where the models' paths lead nowhere."""
    distributed = pytest.importorskip("distributed")
    elsewhere, card = tmp_path / "elsewhere", tmp_path / "scheduler.json"
    elsewhere.mkdir()
    write_model(tmp_path / "hang.nl", variable="hang")
    for k in range(3):
        write_model(tmp_path / f"m{k}.nl", k, names=k > 0)
    (tmp_path / "bad.nl").write_text("nonsense\n")

    def dask(program, *arguments):
        private = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", f"distributed.cli.dask_{program}", "--scheduler-file", card]
        return start(
            *command, *private, *arguments, cwd=elsewhere, env=os.environ | {"TMPDIR": str(elsewhere)}
        )

    scheduler = dask("scheduler", "--port", 0)
    workers = {name: dask("worker", "--no-nanny", "--nthreads", 1, "--name", name) for name in ("one", "two")}
    address = json.loads(wait_until(lambda: card.exists() and card.read_text()))["address"]
    models = ["hang.nl", "m0.nl", "bad.nl", "absent.nl", "m1.nl", "m2.nl"]
    command = ["nlpresolve", "batch", "--scheduler", address, "--solver", moody.path, "-o", "r.csv"]
    with distributed.Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)

    interrupted = start(*command, "hang.nl")
    pids = wait_until(moody.hung)
    interrupted.send_signal(signal.SIGINT)
    assert interrupted.wait() == 130
    wait_until(lambda: not any(map(is_running, pids)))

    batch = start(*command, *models)
    pids = wait_until(lambda: moody.hung()[2:])
    moody.relent()
    host = int(subprocess.check_output(["ps", "-o", "ppid=", "-p", str(pids[1])]))
    next(worker for worker in workers.values() if worker.pid == host).kill()
    assert batch.wait(120) == 0
    rows = rows_of(tmp_path / "r.csv")
    assert sorted((row["file"], row["status"]) for row in rows) == sorted(
        zip(models, ["solved", "solved", "error", "error", "solved", "solved"], strict=True)
    )
    assert next(row["message"] for row in rows if row["file"] == "bad.nl").startswith("bad.nl:")
    wait_until(lambda: not any(map(is_running, pids)))

    # The worker that is left would wait 30 s for its task, and then die and take the solver with it.
    (tmp_path / "relented").unlink()
    batch = start(*command[:-1], "again.csv", "hang.nl")
    pids = wait_until(lambda: moody.hung()[4:])
    scheduler.kill()
    assert batch.wait(120) == 4
    assert any(worker.wait(120) == 0 for worker in workers.values() if worker.poll() != -signal.SIGKILL)
    assert not any(map(is_running, pids))


def test_the_factorisation_can_be_chosen(cli, ipopt, tmp_path):
    write_model(tmp_path / "a.nl")
    cli("batch", "a.nl", "presolve_schur=yes", "output_file=ipopt.log", "-o", "results.csv")
    assert "nlpresolve's own" in (tmp_path / "ipopt.log").read_text()
