"""A solver program that speaks the AMPL protocol."""

import os
import re
import signal
import subprocess
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from typing import NamedTuple

from .. import _posix
from .._errors import InputError, SolverError
from .._formats.files import Content, write_files
from .._formats.nl_write import lay_out
from .._formats.order import FileOrder
from .._formats.save import model_by_extension
from .._formats.sol import read_answer
from .._model.problem import IPOPT_Z_NAMES, UNO_Z_NAMES, Problem, Shape
from .backend import Backend, Iteration, Job, SolverRun
from .identity import Identity, identify
from .locate import environment_for
from .options import FILE_KEY, Options
from .profiles import profile_of
from .scratch import scratch_folder

_NUMBER = rb" +(\d\.\d+e[-+]\d+)"
_ITERATION = re.compile(rb"^ *(\d+)(r?) ?-? *\d\.\d+e[-+]\d+" + _NUMBER + _NUMBER, re.MULTILINE)
_TOTAL = re.compile(rb"^Number of Iterations\.*: (\d+)", re.MULTILINE)
_COMPLAINT = re.compile(
    rb"^.*(?:error|exception|exit:|unknown|cannot|can't).*$", re.IGNORECASE | re.MULTILINE
)
_HELD = 4 << 20  # bytes of the log, and the longest line


class Program(Backend):
    """Its files are in a temporary folder, from the first run until `close`."""

    reads_files = True

    def __init__(
        self, path: str, options: Options, problem: Problem | None, note: Callable[[str], None]
    ) -> None:
        self._path, self._note = path, note
        self.options = options.as_read_by(lambda: identify(path).name)
        self.profile = profile_of(partial(identify, path), self.options, problem)
        self.z_names = UNO_Z_NAMES if Identity(os.path.basename(path)).is_uno else IPOPT_Z_NAMES
        self._keeps_files = options.switch("presolve_keep_files", False)
        self._folder, self._resources = "", ExitStack()

    def is_local(self) -> bool:
        return identify(self._path).is_local

    def prepare(self, job: Job, options: Options, log: Callable[[bytes], None] | None) -> SolverRun:
        if job.content is None:
            assert job.problem is not None
            layout = lay_out(job.problem, job.incidence, self.profile.infinity)
            files, order = model_by_extension(layout, job.inline), layout.order
        else:
            files, order = dict[str, Content]({".nl": job.content}), None
        stub = os.path.join(self._own_folder(), job.name)
        if options.needs_new_file and (FILE_KEY in options.stated or identify(self._path).is_like_ipopt):
            files[".opt"] = options.new_file()
            options = options.with_stated({FILE_KEY: stub + ".opt"})
        write_files({stub + extension: content for extension, content in files.items()})
        return _ProgramRun(
            log, self._path, options, _Written(stub, order.shape if order else job.shape, order)
        )

    def close(self) -> None:
        self._resources.close()
        self._folder = ""

    def _own_folder(self) -> str:
        if not self._folder:
            self._folder = self._resources.enter_context(scratch_folder(self._keeps_files))
            if self._keeps_files:
                self._note(f"the solver's files stay in {self._folder}")
        return self._folder


class _Written(NamedTuple):
    """A model's file, `stub`.nl."""

    stub: str
    shape: Shape
    order: FileOrder | None  # None if it is the user's own file


class _ProgramRun(SolverRun):
    def __init__(
        self, log: Callable[[bytes], None] | None, path: str, options: Options, model: _Written
    ) -> None:
        super().__init__(log)
        self._path, self._options, self._model = path, options, model
        self._guard = _posix.Guard.of_group()

    def stop(self) -> None:
        super().stop()
        self._guard.kill_group()

    def execute(self, on_iteration: Callable[[Iteration], None]) -> None:
        self._on_iteration = on_iteration
        try:
            code = self._run_program()
        finally:
            self._guard.dismiss()
        name, (stub, shape, order) = os.path.basename(self._path), self._model
        if self._is_stopped:
            self.failure = "it was stopped"
        elif code < 0:  # it may have died while writing
            self.failure = f"{name} was ended by signal {-code} ({signal.strsignal(-code)})"
            self.exit_code = 128 - code
        elif os.path.exists(stub + ".sol"):
            try:
                answer = read_answer(stub + ".sol", shape.n_vars, shape.n_rows)
                self.answer = order.in_problem_order(answer) if order else answer
            except InputError as error:
                self.failure = f"{name} wrote an answer that cannot be read: {error}"
        else:
            self.failure = f"{name} wrote no .sol file (exit code {code}){self._last_complaint()}"
            self.exit_code = code

    def _run_program(self) -> int:
        options = self._options
        try:
            process = _posix.start_process(
                [self._path, *options.flags, self._model.stub + ".nl", "-AMPL", *options.arguments],
                self._guard.group,
                env=environment_for(self._path, options.environment),
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=None if self._log else subprocess.STDOUT,
            )
        except OSError as error:
            raise SolverError(f"cannot run the solver {self._path}: {error.strerror}") from None
        with process:
            try:
                if self._is_stopped:  # before it had joined the group
                    self._guard.kill_group()
                self._follow_log(process)
            except BaseException:
                self._guard.kill_group()
                raise
        _posix.clear_up_after(process)
        return process.returncode

    def _follow_log(self, process: subprocess.Popen[bytes]) -> None:
        """Passes on whole lines only, so that a log that is cut off still parses."""
        rest = b""
        for chunk in _posix.output_of(process):
            rest += chunk
            end = len(rest) if len(rest) > _HELD else max(rest.rfind(b"\n"), rest.rfind(b"\r")) + 1
            self._take(rest[:end])
            rest = rest[end:]
        if not self._is_stopped:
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
            self.iterations = int(iteration)
            self._on_iteration(Iteration(int(iteration), bool(restoring), float(primal), float(dual)))
        for total in _TOTAL.findall(lines):
            self.iterations = int(total)

    def _last_complaint(self) -> str:
        complaints = _COMPLAINT.findall(self.held_log[-4096:])
        return ": " + complaints[-1].decode(errors="replace").strip()[-300:] if complaints else ""
