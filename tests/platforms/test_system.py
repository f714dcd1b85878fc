"""Each half of `_system` keeps the same promises."""

import os
import signal
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import psutil
import pytest

import nlpresolve
from nlpresolve._engines.discovery import is_nlpresolve
from nlpresolve._engines.transcript import whole_lines
from nlpresolve._system import Process, is_locked_by_another, program_files, wait_for
from nlpresolve._system.channel import Peer
from tests.solving.judging import assert_solves, eventually, is_running

from .conftest import SCRIPTS

SLEEPER = [sys.executable, "-c", "import os, time; print(os.getpid(), flush=True); time.sleep(600)"]
WITH_A_CHILD = [sys.executable, "-c", f"import subprocess; subprocess.call({SLEEPER})"]
HOST = f"""
import os
from nlpresolve._system import Process, wait_for
from nlpresolve._system.scratch import scratch_folder

with scratch_folder() as folder, open(os.path.join(folder, "model.nl"), "w"):
    process = Process({WITH_A_CHILD}, os.environ)
    while not process.out.endswith(b"\\n"):
        wait_for([process])
    print(os.getpid(), int(process.out), flush=True)
    process.finish(600)
"""
ECHO = """
import sys, time
from nlpresolve._system.channel import Parent

def main():
    parent = Parent()
    try:
        while (message := parent.receive()) != "wait":
            print("noise", flush=True)
            parent.send(message)
        parent.send("waiting")
        while True:
            time.sleep(0.01)
    except KeyboardInterrupt:
        parent.send("interrupted")
"""


def reply(peer):
    return eventually(lambda: wait_for([peer]) or list(peer.messages()))


@pytest.mark.parametrize(
    ("ending", "code"), [("sys.exit(7)", 7), ("faulthandler._read_null()", -signal.SIGSEGV)]
)
def test_last_words_and_exit_code(ending, code):
    script = "import ctypes, faulthandler, os, sys; os.write(1, b'a' * 50_000); os.write(2, b'b'); "
    script += "ctypes.windll.kernel32.SetErrorMode(2); " * (os.name == "nt")  # or it waits for a click
    (process := Process([sys.executable, "-c", script + ending], os.environ)).finish(120)
    assert (process.out, process.errors[:1], process.exit_code) == (b"a" * 50_000, b"b", code)


def test_closing_ends_what_it_has_started():
    with closing(Process(WITH_A_CHILD, os.environ)) as process:
        assert eventually(lambda: wait_for([process]) or process.out.endswith(b"\n"))
        assert is_running(int(process.out))
    assert eventually(lambda: not is_running(int(process.out)))


def test_if_we_are_killed_no_process_or_file_is_left(scratch):
    with subprocess.Popen([sys.executable, "-c", HOST], stdout=subprocess.PIPE) as host:
        own, sleeper = map(int, host.stdout.readline().split())
        assert any(scratch.iterdir()) and is_running(sleeper)
        psutil.Process(own).kill()
    assert eventually(lambda: not is_running(sleeper) and not any(scratch.iterdir()))


def test_a_peer_gets_any_bytes_and_an_interrupt(tmp_path):
    Path("echo.py").write_text(ECHO)
    with closing(Peer("echo", os.environ | {"PYTHONPATH": str(tmp_path)}, needs_packages=True)) as peer:
        peer.send(message := bytes(range(256)) * 20_000)
        assert reply(peer) == [message]
        peer.send("wait")
        assert reply(peer) == ["waiting"] and peer.errors.strip() == b"noise"
        peer.interrupt()
        assert reply(peer) == ["interrupted"]


def test_a_lock_bars_writers_and_not_readers():
    Path("results.csv").write_bytes(b"row")
    with open("results.csv", "ab") as first, open("results.csv", "ab") as second:
        assert not is_locked_by_another(first) and is_locked_by_another(second)
        assert Path("results.csv").read_bytes() == b"row"
    with open("results.csv", "ab") as third:
        assert not is_locked_by_another(third)


def test_we_know_our_own_programs():
    found = {name: program_files(str(SCRIPTS / name)) for name in ("nlpresolve-ipopt", "pounce", "python")}
    assert [is_nlpresolve(path) for (path,) in found.values()] == [True, False, False]


def test_the_waiting_worker_follows_our_folder_and_lets_go_of_it(model, monkeypatch):
    for name in ("first", "second"):
        os.mkdir(name)
        monkeypatch.chdir(name)
        solution = nlpresolve.solve(model, solver="casadi", schur="yes", options={"output_file": "log"})
        monkeypatch.chdir("..")
        assert "EXIT: Optimal" in Path(name, "log").read_text() and solution.report["schur"]
        os.remove(Path(name, "log")), os.rmdir(name)
    nlpresolve.write(solution, "model.sol")
    assert_solves(model)


def test_line_ends_that_arrive_in_two_parts():
    text = bytearray(b"a\r\nb\r")
    assert whole_lines(text, False) == [b"a\n"]
    text += b"\nc\rd"
    assert whole_lines(text, False) == [b"b\n", b"c\r"] and text == b"d"
