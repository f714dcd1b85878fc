"""The `program` engine: any solver that speaks the AMPL protocol, through files."""

import os
import re
from collections.abc import Callable, Sequence
from contextlib import ExitStack

from .._errors import InputError, OutputError, SolverError
from .._formats.files import Content, as_chunks
from .._formats.names import format_names
from .._formats.sol import read_answer
from .._model.problem import Answer
from .._system import Process
from .._system.scratch import scratch_folder, scratch_places
from .engine import Job, Run
from .ipopt import iteration_in, with_every_iteration
from .options import FILE_KEY, Options
from .solver import Solver, environment_for
from .transcript import whole_lines

_Reader = Callable[[str], Answer]
_TOTAL = rb"Number of Iterations\.*: (\d+)"
_ANSWER_BYTES = 80  # for each variable and row of a .sol file: a value, and the multipliers of two bounds


class Program:
    """Its files are in a temporary folder, in the first place that has room: the usual ones, or `places`."""

    def __init__(self, solver: Solver, infinity: float, places: Sequence[str], note: Callable[[str], None]):
        self._solver, self._infinity, self._note = solver, infinity, note
        self._places = [place for place in scratch_places(places) if "=" not in place]  # to ASL, an option
        self._folder, self._resources = "", ExitStack()
        self._names: list[str] = []  # of the jobs so far

    def start(self, job: Job, asked: Options, told: Options) -> Run:
        solver, (files, read) = self._solver, self._files(job)
        told = with_every_iteration(told) if solver.is_like_ipopt else told
        if told.needs_new_file and (FILE_KEY in told.stated or solver.is_like_ipopt):
            files[".opt"] = told.new_file()
        stub = self._write(job, files, asked.switch("presolve_keep_files", False))
        if ".opt" in files:
            told = told.overriding({FILE_KEY: stub + ".opt"})
        command = [solver.path, *told.flags, stub + ".nl", "-AMPL", *told.arguments]
        try:
            process = Process(command, environment_for(solver.path, told.environment))
        except OSError as error:
            raise SolverError(f"cannot run the solver {solver.path}: {error.strerror}") from None
        return _ProgramRun(process, asked, told, os.path.basename(solver.path), stub + ".sol", read)

    def close(self) -> None:
        self._resources.close()

    def _files(self, job: Job) -> tuple[dict[str, Content], _Reader]:
        """By extension, and the way back from the answer to them."""
        problem = job.problem
        if job.content is not None or problem is None:
            names = {".col": problem.col_names, ".row": problem.row_names} if problem else {}
            files: dict[str, Content] = {end: format_names(each) for end, each in names.items() if each}
            return {".nl": job.content or b"", **files}, lambda path: read_answer(path, *job.shape[::-1])
        from .._formats.nl_write import lay_out  # the ordinary call does without these
        from .._formats.save import model_by_extension

        layout = lay_out(problem, job.incidence, self._infinity)
        files, order = model_by_extension(layout, job.inline), layout.order
        return files, lambda path: order.in_problem_order(read_answer(path, *order.shape[::-1]))

    def _write(self, job: Job, files: dict[str, Content], keep: bool) -> str:
        """Returns the stub. A solver would not notice that its answer does not fit, so that is tried too."""
        self._names.append(job.name)
        name = job.name + f".{self._names.count(job.name)}" * (self._names.count(job.name) > 1)
        files = {**files, ".sol": bytes(_ANSWER_BYTES * job.shape.n_constraints)}
        while True:
            try:
                if not self._folder:
                    self._folder = self._resources.enter_context(scratch_folder(self._places[0], keep))
                    if keep:
                        self._note(f"the solver's files stay in {self._folder}")
                stub = os.path.join(self._folder, name)
                for end, content in files.items():
                    with open(stub + end, "wb") as file:
                        file.writelines(as_chunks(stub + end, content))
                os.remove(stub + ".sol")
                return stub
            except OSError as error:
                trouble = f"{self._places[0]}: cannot write the solver's files there: {error.strerror}"
                if len(self._places) == 1:
                    raise OutputError(trouble) from None
                self._folder, self._places = "", self._places[1:]
                self._note(f"{trouble}; they go to {self._places[0]} instead")


class _ProgramRun(Run):
    def __init__(self, process: Process, asked: Options, told: Options, name: str, sol: str, read: _Reader):
        super().__init__(asked, told)
        self.process, self._name, self._path, self._read_answer = process, name, sol, read

    def close(self) -> None:
        self.process.close()

    def read(self) -> None:
        code = self.process.exit_code
        lines = self._without_news(whole_lines(self.process.out, code is not None))
        self.transcript.add(lines, whole_lines(self.process.errors, code is not None))
        for line in lines:
            if iteration := iteration_in(line):
                self._note(iteration)
            elif line.startswith(b"Number of nonzeros") and line.split()[-1].isdigit():
                self.nonzeros += int(line.split()[-1])
            elif line.startswith(b"Number of I") and (total := re.match(_TOTAL, line)):
                self.iterations = int(total[1])
        if code is None:
            return
        self.has_ended = True
        if code < 0 or not os.path.exists(self._path):  # it may have died while writing
            return self._fail(self._name, f"wrote no .sol file (exit code {code})", code)
        try:
            self.answer = self._read_answer(self._path)
        except InputError as error:
            self.failure = f"{self._name} wrote an answer that cannot be read: {error}"
