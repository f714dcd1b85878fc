"""A process that runs trials one after another, and is replaced when one of them hangs or kills it."""

import json
import math
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import asdict
from time import perf_counter
from typing import Any

from .._backends.locate import IN_PROCESS
from .._backends.options import THREAD_SETTINGS
from .._backends.scratch import scratch_folder
from .._errors import SolverError
from .._posix import clear_up_after, readable, start_process
from .trials import Trial, TrialResult, TrialSettings

_POLL_SECONDS, _CLEAN_UP_SECONDS = 0.1, 2.0


class CancelledError(Exception):
    """The study no longer wants the trial."""


class Worker:
    """`close` it when done. With `one_thread`, solvers leave the other cores to other workers."""

    def __init__(
        self,
        settings: TrialSettings,
        is_cancelled: Callable[[], bool] = lambda: False,
        one_thread: bool = False,
    ) -> None:
        self._settings, self._is_cancelled, self._one_thread = settings, is_cancelled, one_thread
        self._process: subprocess.Popen[bytes] | None = None
        self._resources = ExitStack()

    def run(self, trial: Trial) -> TrialResult:
        """Raises SolverError only if no trial could run."""
        if self._process is None or self._process.poll() is not None:
            self._start()
        assert self._process and self._process.stdin
        limit, began = self._settings.time_limit or math.inf, perf_counter()
        try:
            self._process.stdin.write(json.dumps([*trial, asdict(self._settings)]).encode() + b"\n")
            self._process.stdin.flush()
            reply = self._reply(began + limit)
        except TimeoutError:
            self.close()
            return TrialResult("timeout", f"stopped at the time limit of {limit:g} s", limit)
        except (EOFError, BrokenPipeError):
            seconds = perf_counter() - began
            return TrialResult("crashed", self._last_words(), seconds)
        if "no_solver" in reply:
            raise SolverError(reply["no_solver"])
        return TrialResult(**reply)

    def close(self) -> None:
        """Leaves no process and no file. The process ends its solver when its input closes."""
        if self._process and self._process.stdin and self._process.stdout:
            with suppress(OSError):
                self._process.stdin.close()
            try:
                self._process.wait(_CLEAN_UP_SECONDS)
            except subprocess.TimeoutExpired:
                self._process.kill()
                self._process.wait()
            self._process.stdout.close()
            clear_up_after(self._process.pid, self._process.returncode)
        self._process = None
        self._resources.close()

    def _start(self) -> None:
        self.close()
        folder = self._resources.enter_context(scratch_folder())
        self._errors = self._resources.enter_context(tempfile.TemporaryFile(dir=folder))  # noqa: SIM115
        threads = dict.fromkeys(THREAD_SETTINGS if self._one_thread else (), "1")
        preloaded = [IN_PROCESS] if self._settings.solver == IN_PROCESS else []
        self._process = start_process(  # Ctrl-C must not reach it first, or its end would count as a crash
            [sys.executable, "-P", "-m", "nlpresolve._cli.worker", *preloaded],
            env={**threads, **os.environ, "TMPDIR": folder},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
        )
        try:
            self._reply(math.inf)
        except EOFError:
            raise SolverError(f"cannot start a worker: {self._last_words()}") from None

    def _reply(self, deadline: float) -> dict[str, Any]:
        assert self._process and self._process.stdout
        while not readable([self._process.stdout.fileno()], _POLL_SECONDS):
            if self._is_cancelled():
                raise CancelledError
            if perf_counter() > deadline:
                raise TimeoutError
        line = self._process.stdout.readline()
        if not line.endswith(b"\n"):
            raise EOFError
        return json.loads(line)

    def _last_words(self) -> str:
        assert self._process
        process = self._process
        with suppress(subprocess.TimeoutExpired):
            process.wait(_CLEAN_UP_SECONDS)
        self._errors.seek(max(self._errors.seek(0, os.SEEK_END) - 300, 0))
        said = self._errors.read().decode(errors="replace").strip().splitlines()[-1:]
        self.close()
        code = process.returncode
        ending = f"was ended by {signal.strsignal(-code)}" if code < 0 else f"ended with exit code {code}"
        return ": ".join([f"the process {ending}", *said])
