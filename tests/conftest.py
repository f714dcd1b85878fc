"""Fixtures, and the rule that in CI nothing skips."""

import os
import shutil
import signal
import subprocess
import sysconfig

import pytest

from benchmarks.shared import MISSING, SHARED, has_shared
from nlpresolve._system import STOPPING_SIGNALS

pytest.register_assert_rewrite("tests.reductions.bench")

os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
os.environ.setdefault("OMP_NUM_THREADS", "1")

# In the background or under nohup these are ignored, and the commands that the tests interrupt would
# inherit that. They do not inherit a handler.
for number in STOPPING_SIGNALS:
    if signal.getsignal(number) == signal.SIG_IGN:
        signal.signal(number, lambda *_: None)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _forbid_skip((yield))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _forbid_skip((yield))


def _forbid_skip(report):
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"nothing may skip in CI: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def shared():
    if not has_shared():
        pytest.skip(MISSING)
    return SHARED


def program(name):
    """The path of a program that a test cannot do without."""
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


@pytest.fixture(scope="session")
def ipopt():
    return program("ipopt")


@pytest.fixture
def cli(tmp_path):
    """Runs the installed command in the test's folder, and asserts its exit code unless `code` is None.

    A warning of ours fails the test, as it would in this process, unless the test says that it `warns`.
    """

    def run(*arguments, code=0, warns=False, program="nlpresolve", text=True, **options):
        options = {"cwd": tmp_path, "timeout": 300} | options
        done = subprocess.run([program, *map(str, arguments)], capture_output=True, text=text, **options)
        assert code is None or done.returncode == code, (done.stdout[-2000:], done.stderr[-2000:])
        errors = done.stderr if text else done.stderr.decode(errors="replace")
        assert code is not None or "nlpresolve: internal error" not in errors, errors[-2000:]
        assert warns or "nlpresolve: warning" not in errors, errors[-2000:]
        return done

    return run
