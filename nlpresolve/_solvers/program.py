"""A solver program that speaks the AMPL protocol."""

import contextlib
import os
import re
import signal
import subprocess
import sys
from collections.abc import Callable
from queue import SimpleQueue

from .._errors import InputError, SolverError
from .._formats.sol import read_answer
from .attempt import Attempt, Log
from .locate import CALLERS
from .options import Options

_NUMBER = rb" +(\d\.\d+e[-+]\d+)"
_ITERATION = re.compile(rb"^ *(\d+)(r?) ?-? *\d\.\d+e[-+]\d+" + _NUMBER + _NUMBER, re.MULTILINE)
_TOTAL = re.compile(rb"Number of Iterations\.*: (\d+)")
_COMPLAINT = re.compile(
    rb"^.*(?:error|exception|exit:|unknown|cannot|can't).*$", re.IGNORECASE | re.MULTILINE
)
_HELD = 4 << 20
_PR_SET_PDEATHSIG = 1


class ProgramAttempt(Attempt):
    def __init__(
        self,
        events: SimpleQueue[Attempt],
        log: Log | None,
        solver: str,
        stub: str,
        options: Options,
        size: tuple[int, int],
    ) -> None:
        """Starts the program on `stub`.nl, which has `size` variables and rows."""
        super().__init__(events, log)
        self._stub, self._size, self._name = stub, size, os.path.basename(solver)
        callers = filter(None, (options.environment.get(CALLERS), os.path.realpath(solver)))
        try:
            self._process = subprocess.Popen(
                [solver, stub + ".nl", "-AMPL", *options.arguments],
                env={**options.environment, CALLERS: os.pathsep.join(callers)},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=None if log else subprocess.STDOUT,
                process_group=0,  # so that whatever it starts can be ended with it
                preexec_fn=_end_with_parent(),
            )
        except OSError as error:
            raise SolverError(f"cannot run the solver {solver}: {error.strerror}") from None

    def _interrupt(self) -> None:
        if self._process.returncode is None:
            self._kill_group()

    def _kill_group(self) -> None:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)

    def _run(self) -> None:
        try:
            self._follow_log()
        except BaseException:
            self._kill_group()
            raise
        finally:
            code = self._process.wait()
            self._kill_group()
        if self.stopped:
            self.failure = "it was stopped"
        elif code < 0:  # it may have died while writing
            self.failure, self.crashed = (
                f"{self._name} was ended by {signal.strsignal(-code)} (signal {-code})",
                True,
            )
        elif os.path.exists(self._stub + ".sol"):
            try:
                self.answer = read_answer(self._stub + ".sol", *self._size)
            except InputError as error:
                self.failure = f"{self._name} wrote an answer that cannot be read: {error}"
        else:
            complaints = _COMPLAINT.findall(self.held_log[-4096:])
            said = ": " + complaints[-1].decode(errors="replace").strip()[-300:] if complaints else ""
            self.failure, self.crashed = (
                f"{self._name} wrote no .sol file (exit code {code}){said}",
                code != 0,
            )

    def _follow_log(self) -> None:
        """Passes on whole lines only, so that a log that is cut off still parses."""
        import select

        assert self._process.stdout is not None
        rest = b""
        with self._process.stdout as pipe:
            while True:
                if not select.select([pipe], [], [], 0.2)[0]:
                    if self._process.poll() is None:
                        continue
                    break  # it has ended, but something that it started holds the pipe
                chunk = os.read(pipe.fileno(), 1 << 16)
                if not chunk:
                    break
                rest += chunk
                end = max(rest.rfind(b"\n"), rest.rfind(b"\r")) + 1
                self._take(rest[:end])
                rest = rest[end:]
        if not self.stopped:
            self._take(rest)

    def _take(self, lines: bytes) -> None:
        if self._log and lines:
            self._log(lines)
        self.held_log += lines
        if len(self.held_log) > 2 * _HELD:
            del self.held_log[:_HELD]
        for iteration, restoring, primal, dual in _ITERATION.findall(lines):
            self._note_iteration(int(iteration), bool(restoring), float(primal), float(dual))
        for total in _TOTAL.findall(lines):
            self.iterations = int(total)


def _end_with_parent() -> Callable[[], object] | None:
    """On Linux the solver dies with us, even if we are killed without warning."""
    if sys.platform != "linux":
        return None
    import ctypes

    prctl = ctypes.CDLL(None).prctl
    return lambda: prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
