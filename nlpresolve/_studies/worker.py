"""A process that runs trials one after another, and is replaced when one of them hangs or kills it."""

import math
import os
import signal
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import asdict
from time import perf_counter
from typing import Any

from .._engines.options import ONE_THREAD
from .._errors import SolverError
from .._system import wait_for
from .._system.channel import Peer
from .._system.scratch import scratch_folder
from .trials import Trial, TrialResult, TrialSettings

_CLEAN_UP_SECONDS = 2.0
_LAST_WORDS = 300  # bytes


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
        self._process: Peer | None = None
        self._resources = ExitStack()

    def run(self, trial: Trial) -> TrialResult:
        """Raises SolverError only if no trial could run."""
        self.start()
        assert self._process
        limit, began = self._settings.time_limit or math.inf, perf_counter()
        try:
            self._process.send(
                (trial.file, trial.method, trial.leg and tuple(trial.leg), asdict(self._settings))
            )
            reply = self._reply(began + limit)
        except TimeoutError:
            self.close()
            return TrialResult("timeout", f"stopped at the time limit of {limit:g} s", limit)
        except EOFError:
            seconds = perf_counter() - began
            return TrialResult("crashed", self._last_words(), seconds)
        if "no_solver" in reply:
            raise SolverError(reply["no_solver"])
        return TrialResult(**reply)

    def close(self) -> None:
        """Leaves no process and no file. An interrupt lets the process end its solver first."""
        if self._process:
            self._process.say_no_more()
            self._process.interrupt()
            self._process.finish(_CLEAN_UP_SECONDS)
        self._process = None
        self._resources.close()

    def start(self) -> None:
        """Unless its process is running."""
        if self._process:
            wait_for([self._process], 0)
            if self._process.exit_code is None:
                return
        self.close()
        folder = self._resources.enter_context(scratch_folder())
        threads = ONE_THREAD if self._one_thread else {}
        environment = {**threads, **os.environ, "TMPDIR": folder}
        self._process = Peer("nlpresolve._cli.worker", environment, needs_packages=True)
        try:
            self._reply(math.inf)
        except EOFError:
            raise SolverError(f"cannot start a worker: {self._last_words()}") from None

    def _reply(self, deadline: float) -> dict[str, Any]:
        assert self._process
        while True:
            for message in self._process.messages():
                return message
            if self._process.exit_code is not None:
                raise EOFError
            if self._is_cancelled():
                raise CancelledError
            if perf_counter() > deadline:
                raise TimeoutError
            wait_for([self._process])
            del self._process.errors[:-_LAST_WORDS]

    def _last_words(self) -> str:
        assert self._process and self._process.exit_code is not None
        code = self._process.exit_code
        said = self._process.errors.decode(errors="replace").strip().splitlines()[-1:]
        self.close()
        ending = f"was ended by {signal.strsignal(-code)}" if code < 0 else f"ended with exit code {code}"
        return ": ".join([f"the process {ending}", *said])
