"""A solver program that speaks the AMPL protocol."""

import os
import re
import select
import signal
import subprocess
from collections.abc import Iterator, Mapping

from .._errors import InputError, SolverError
from .._formats.files import Content, write_files
from .._formats.sol import read_answer
from .attempt import Attempt, Events
from .guard import clear_up_after, group_guard
from .locate import environment_for, is_ipopt_like
from .options import FILE_KEY, Options
from .request import Log

_NUMBER = rb" +(\d\.\d+e[-+]\d+)"
_ITERATION = re.compile(rb"^ *(\d+)(r?) ?-? *\d\.\d+e[-+]\d+" + _NUMBER + _NUMBER, re.MULTILINE)
_TOTAL = re.compile(rb"^Number of Iterations\.*: (\d+)", re.MULTILINE)
_COMPLAINT = re.compile(
    rb"^.*(?:error|exception|exit:|unknown|cannot|can't).*$", re.IGNORECASE | re.MULTILINE
)
_HELD = 4 << 20  # bytes of the log, and the longest line


def lay_down(stub: str, files: Mapping[str, Content], solver: str, options: Options) -> Options:
    """Writes a model's files, given by extension. Returns the options to call the solver with."""
    if options.needs_new_file and (is_ipopt_like(solver) or FILE_KEY in options.stated):
        files = {**files, ".opt": options.new_file()}
        options = options.with_stated({FILE_KEY: stub + ".opt"})
    write_files({stub + extension: content for extension, content in files.items()})
    return options


class ProgramAttempt(Attempt):
    """Runs the program on `stub`.nl, which has `size` variables and rows."""

    def __init__(
        self, events: Events, log: Log | None, solver: str, stub: str, options: Options, size: tuple[int, int]
    ) -> None:
        super().__init__(events, log)
        self._solver, self._stub, self._options, self._size = solver, stub, options, size
        self._guard = group_guard()

    def _interrupt(self) -> None:
        self._guard.kill_group()

    def _run(self) -> None:
        try:
            code = self._run_program()
        finally:
            self._guard.dismiss()
        name = os.path.basename(self._solver)
        if self.stopped:
            self.failure = "it was stopped"
        elif code < 0:  # it may have died while writing
            self.failure = f"{name} was ended by signal {-code} ({signal.strsignal(-code)})"
            self.crashed = True
        elif os.path.exists(self._stub + ".sol"):
            try:
                self.answer = read_answer(self._stub + ".sol", *self._size)
            except InputError as error:
                self.failure = f"{name} wrote an answer that cannot be read: {error}"
        else:
            self.failure = f"{name} wrote no .sol file (exit code {code}){self._last_complaint()}"
            self.crashed = code != 0

    def _run_program(self) -> int:
        options = self._options
        try:
            process = subprocess.Popen(
                [self._solver, *options.flags, self._stub + ".nl", "-AMPL", *options.arguments],
                env=environment_for(self._solver, options.environment),
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=None if self._log else subprocess.STDOUT,
                process_group=self._guard.group,
            )
        except OSError as error:
            raise SolverError(f"cannot run the solver {self._solver}: {error.strerror}") from None
        with process:
            try:
                if self.stopped:  # before it had joined the group
                    self._interrupt()
                self._follow_log(process)
            except BaseException:
                self._interrupt()
                raise
        clear_up_after(process)
        return process.returncode

    def _follow_log(self, process: subprocess.Popen[bytes]) -> None:
        """Passes on whole lines only, so that a log that is cut off still parses."""
        rest = b""
        for chunk in _output_of(process):
            rest += chunk
            end = len(rest) if len(rest) > _HELD else max(rest.rfind(b"\n"), rest.rfind(b"\r")) + 1
            self._take(rest[:end])
            rest = rest[end:]
        if not self.stopped:
            self._take(rest)
        elif self._log and self.iterations is not None:  # Pyomo holds this count against the lines above
            self._log(b"nlpresolve: this attempt was stopped. Number of Iterations: %d\n" % self.iterations)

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

    def _last_complaint(self) -> str:
        complaints = _COMPLAINT.findall(self.held_log[-4096:])
        return ": " + complaints[-1].decode(errors="replace").strip()[-300:] if complaints else ""


def _output_of(process: subprocess.Popen[bytes]) -> Iterator[bytes]:
    """Ends with the process, even if something that it started still holds the pipe."""
    assert process.stdout is not None
    pipe, waiter = process.stdout.fileno(), select.poll()
    waiter.register(pipe, select.POLLIN)
    while True:
        has_ended = process.poll() is not None
        if waiter.poll(0 if has_ended else 200):
            if not (chunk := os.read(pipe, 1 << 20)):
                return
            yield chunk
        if has_ended:  # that read has emptied the pipe
            return
