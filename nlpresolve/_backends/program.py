"""A solver program that speaks the AMPL protocol."""

import os
import re
import signal
from collections.abc import Callable
from contextlib import ExitStack, closing
from functools import cached_property, partial

from .._errors import InputError
from .._formats.files import Content, write_files
from .._formats.nl_write import lay_out
from .._formats.order import FileOrder
from .._formats.save import model_by_extension
from .._formats.sol import read_answer
from .._model.problem import IPOPT_Z_NAMES, UNO_Z_NAMES, Answer, Problem
from .._model.profile import SolverProfile
from .backend import Backend, Job, SolverRun
from .cause import cause_in
from .identity import Identity, identify
from .launch import Launch
from .library import find_library
from .log import Iteration, Log, iterations_in
from .options import FILE_KEY, Options
from .probation import Hosted, Probation
from .profiles import profile_of
from .schur import loading_options, wants_host, wants_schur
from .scratch import scratch_folder

_TOTAL = re.compile(rb"^Number of Iterations\.*: (\d+)", re.MULTILINE)


class Program(Backend):
    """Its files are in a temporary folder, from the first run until `close`."""

    reads_files = True

    def __init__(self, path: str, options: Options, problem: Problem | None, log: Log) -> None:
        self._path, self._problem, self._log = path, problem, log
        # The original decides for all its forms.
        size = problem.shape.n_constraints if problem else 0
        is_square = problem is not None and problem.degrees_of_freedom <= 0
        self.options = options.as_read_by(lambda: identify(path).name)
        self.profile = self.profile_with(self.options)
        self.z_names = UNO_Z_NAMES if Identity(os.path.basename(path)).is_uno else IPOPT_Z_NAMES
        self._wants_schur = wants_schur(self.options, size, is_square, path)
        self._wants_host = wants_host(self.options, size)
        self._keeps_files = options.switch("presolve_keep_files", False)
        self._folder, self._resources = "", ExitStack()
        self._names: list[str] = []  # of the jobs so far

    def is_local(self) -> bool:
        return identify(self._path).is_local

    def is_like_ipopt(self) -> bool:
        return identify(self._path).is_like_ipopt

    def profile_with(self, options: Options) -> SolverProfile:
        return profile_of(partial(identify, self._path), options, self._problem)

    def prepare(self, job: Job, options: Options, log: Callable[[bytes], None] | None) -> SolverRun:
        shown = self._log if log else Log()
        if job.launch:
            return _ProgramRun(shown, job.launch, _Files("", job, self.profile.infinity))
        files = _Files(self._new_stub(job.name), job, self.profile.infinity)
        schur = self._wants_schur and not job.is_plain
        if schur:  # which may have been asked for in spite of the option file
            options = options.without_filed(loading_options())
        if options.needs_new_file and (FILE_KEY in options.stated or self.is_like_ipopt()):
            write_files({files.stub + ".opt": options.new_file()})
            options = options.with_stated({FILE_KEY: files.stub + ".opt"})
        hosted = None if job.is_plain else self._hosted(files, options)
        if not hosted:
            files.write_for_program()
        if schur or hosted:
            return _ProgramRun(shown, Probation(self._path, files.stub, options, schur, hosted), files)
        return _ProgramRun(shown, Launch(self._path, files.stub, options), files)

    @cached_property
    def _library(self) -> str | None:
        """Asking starts a process, which a solver that is already at work does not need."""
        return find_library(self._path) if self._wants_host else None

    def _hosted(self, files: "_Files", options: Options) -> Hosted | None:
        problem = files.job.problem
        if not (problem and self._library):
            return None
        from . import hosting  # few solves need it

        if not (hosting.can_take(problem, options) and hosting.write_model(files.stub, problem, options)):
            return None
        answer_path = hosting.answer_path(files.stub)
        files.read_hosts_answer = partial(hosting.read_answer, answer_path, self._library, problem)
        return Hosted(hosting.command(self._library, files.stub), answer_path, files.write_for_program)

    def close(self) -> None:
        self._resources.close()
        self._folder = ""

    def _new_stub(self, name: str) -> str:
        """A form of the model that comes again gets a folder of its own, since the earlier run may go on."""
        folder = self._own_folder()
        if name in self._names:
            folder = os.path.join(folder, str(len(self._names) + 1))
            os.mkdir(folder)
        self._names.append(name)
        return os.path.join(folder, name)

    def _own_folder(self) -> str:
        if not self._folder:
            self._folder = self._resources.enter_context(scratch_folder(self._keeps_files))
            if self._keeps_files:
                self._log.note(f"the solver's files stay in {self._folder}")
        return self._folder


class _Files:
    """The model that a solver gets, and the way back from its answer."""

    def __init__(self, stub: str, job: Job, infinity: float) -> None:
        self.stub, self.job, self._infinity = stub, job, infinity
        self.read_hosts_answer: Callable[[], Answer] | None = None
        self._order: FileOrder | None = None  # None for the user's own file

    def write_for_program(self) -> None:
        job = self.job
        if job.content is None:
            assert job.problem is not None
            layout = lay_out(job.problem, job.incidence, self._infinity)
            files, self._order = model_by_extension(layout, job.inline), layout.order
        else:
            files = dict[str, Content]({".nl": job.content})
        write_files({self.stub + extension: content for extension, content in files.items()})

    def read_answer(self, launch: Launch) -> Answer:
        if launch.is_hosted and self.read_hosts_answer:
            return self.read_hosts_answer()
        shape = self._order.shape if self._order else self.job.shape
        answer = read_answer(launch.answer_path, shape.n_vars, shape.n_rows)
        return self._order.in_problem_order(answer) if self._order else answer


class _ProgramRun(SolverRun):
    def __init__(self, shown: Log, launch: Launch, files: _Files) -> None:
        super().__init__(shown.solver)
        self._shown, self._launch, self._files = shown, launch, files

    def stop(self) -> None:
        super().stop()
        self._launch.kill()

    def execute(self, on_iteration: Callable[[Iteration], None]) -> None:
        launch = self._launch
        self._on_iteration, self.held_log = on_iteration, launch.log
        with closing(launch):
            self._take(bytes(launch.log))  # it may have been running for a while
            for lines in launch.follow(self._shown):
                self._take(lines)
            self.has_broken_down = launch.has_broken_down
            name, code = os.path.basename(launch.solver), launch.exit_code
            if self._is_stopped:
                self.failure = "it was stopped"
                if self._log and self.iterations is not None:  # Pyomo holds this against the lines above
                    self._log(
                        b"nlpresolve: this attempt was stopped. Number of Iterations: %d\n" % self.iterations
                    )
            elif code < 0:  # it may have died while writing
                self._fail(f"{name} was ended by signal {-code} ({signal.strsignal(-code)})", 128 - code)
            elif os.path.exists(launch.answer_path):
                try:
                    self.answer = self._files.read_answer(launch)
                except InputError as error:
                    self.failure = f"{name} wrote an answer that cannot be read: {error}"
            else:
                self._fail(f"{name} wrote no .sol file (exit code {code})", code)

    def _take(self, lines: bytes) -> None:
        self.uses_schur, self.is_hosted = self._launch.uses_schur, self._launch.is_hosted
        for iteration in iterations_in(lines):
            self.iterations = iteration.number
            self._on_iteration(iteration)
        for total in _TOTAL.findall(lines):
            self.iterations = int(total)

    def _fail(self, how: str, exit_code: int) -> None:
        cause, self.is_refused = cause_in(bytes(self.held_log), self.iterations is not None)
        self.failure, self.exit_code = f"{how}: {cause}" if cause else how, exit_code
