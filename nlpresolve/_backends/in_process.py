"""IPOPT in this process, through cyipopt, with our own derivatives."""

import contextlib
import ctypes
import math
import os
from collections.abc import Callable, Iterator
from functools import cache
from time import perf_counter
from typing import Any

import numpy as np

from .. import _posix
from .._errors import LibraryError, SolverError
from .._imported.binding import Binding
from .._model.problem import Problem
from .._model.profile import SolverProfile
from .backend import Backend, Job, SolverRun
from .c_interface import answer_of, start_of, user_scales
from .callbacks import Callbacks
from .identity import Identity
from .ipopt_words import INVALID_OPTION, NEVER_STARTED
from .log import Iteration, Log
from .options import FILE_KEY, Options
from .profiles import profile_of
from .schur import (
    ANNOUNCEMENT,
    YES,
    correct_output_file,
    kkt_library,
    loading_options,
    setting_of,
    wants_schur,
)

_FIRST_WITH_HSLLIB = (3, 14)
_DEFAULT_PRINT_LEVEL = "5"
_MUTED = {"print_level": "0", "sb": "yes"}


class _StoppedError(Exception):
    """Ends a solve from a callback. cyipopt 1.4 ignores the False that should."""


def load_cyipopt() -> Any:
    try:
        import cyipopt
    except ImportError as error:
        raise SolverError(
            f"cannot load cyipopt ({error}); install it with `conda install -c conda-forge cyipopt`"
        ) from None
    return cyipopt


def _identity() -> Identity:
    return Identity("ipopt", tuple(load_cyipopt().IPOPT_VERSION))


class InProcessIpopt(Backend):
    reads_files = False

    def __init__(self, options: Options, problem: Problem, log: Log) -> None:
        load_cyipopt()  # or it is missing, which the caller must learn now
        self.options, self._problem = options, problem
        self.profile = self.profile_with(options)
        self._wants_schur = wants_schur(options, problem.shape.n_constraints, problem.degrees_of_freedom <= 0)
        self._log = log

    def is_local(self) -> bool:
        return True

    def is_like_ipopt(self) -> bool:
        return True

    def profile_with(self, options: Options) -> SolverProfile:
        return profile_of(_identity, options, self._problem)

    def prepare(self, job: Job, options: Options, log: Callable[[bytes], None] | None) -> SolverRun:
        assert job.problem is not None
        schur = self._wants_schur and not job.is_plain and _identity().version >= _FIRST_WITH_HSLLIB
        return InProcessRun(self._log if log else Log(), job.problem, options, schur)


class InProcessRun(SolverRun):
    """IPOPT prints to standard output itself. Without a live log it is muted, and we note its iterations."""

    def __init__(self, shown: Log, problem: Problem, options: Options, schur: bool) -> None:
        super().__init__(shown.solver)
        self._tries_schur, self._note = schur, shown.note
        self._cyipopt = load_cyipopt()
        self._problem, self._n_vars, self._options = problem.padded(), problem.n_vars, options
        # With a helper of its own, so that neither presolve nor another attempt can spoil its libraries.
        self._binding = Binding(options.flags, options.environment, math.inf, shown.solver)

    def stop(self) -> None:
        super().stop()
        self._binding.kill()

    def execute(self, on_iteration: Callable[[Iteration], None]) -> None:
        self._on_iteration = on_iteration
        with self._binding:
            self._problem = self._binding.bind(self._problem)
            try:
                if self._binding.lack:
                    raise LibraryError(self._binding.lack)
                self._solve_with_either()
            except LibraryError as error:
                self.failure, self.exit_code = str(error), 1

    def _solve_with_either(self) -> None:
        """With our factorisation or, if that declines, with IPOPT's own."""
        if self._tries_schur:
            _loaded_library().nlpresolve_begin(setting_of(self._options) == YES)
            self._solve()
            reason = self._declined() or ("it did not start with ours" if self.is_refused else "")
            if not reason:
                if self.uses_schur:
                    correct_output_file(self._options)
                return
            self._note(f"IPOPT starts again with its own linear solver, since {reason}")
            self._tries_schur = self.uses_schur = self.is_refused = False
            self.answer, self.failure, self.exit_code = None, "", 0
        self._solve()

    def _declined(self) -> str:
        """Why our factorisation has given up in this thread, if it has."""
        return _loaded_library().nlpresolve_declined().decode() if self._tries_schur else ""

    def _watch_schur(self) -> None:
        """IPOPT never calls our library if MA27 is built in."""
        if self._declined():
            raise _StoppedError
        if self._tries_schur and not self.uses_schur and _loaded_library().nlpresolve_was_called():
            self.uses_schur = True
            self._note(f"the linear solver that IPOPT calls ma27 is {ANNOUNCEMENT}")

    def _solve(self) -> None:
        problem, cyipopt = self._problem, self._cyipopt
        began, info = perf_counter(), None
        self.seconds.clear()
        callbacks: Any = Callbacks(problem, self.seconds, cyipopt.CyIpoptEvaluationError)
        callbacks.intermediate = self._iterate
        bounds = {"lb": problem.lower, "ub": problem.upper, "cl": problem.row_lower, "cu": problem.row_upper}
        x, *multipliers = start_of(problem)
        is_warm = self._options.word("warm_start_init_point") == "yes"
        with contextlib.closing(cyipopt.Problem(problem.n_vars, problem.n_rows, callbacks, **bounds)) as nlp:
            if refused := self._configure(nlp):
                self.failure, self.exit_code = f"IPOPT does not take the option {refused[0]}", 1
                self.is_refused = True
                return
            with np.errstate(all="ignore"), contextlib.suppress(_StoppedError):
                # As lists, since cyipopt 1.4 compares each with [].
                _, info = nlp.solve(x, *(values.tolist() for values in multipliers if is_warm))
        self.seconds["other"] = perf_counter() - began - sum(self.seconds.values())
        if self._is_stopped or info is None:
            self.failure = "it was stopped"
        elif info["status"] in NEVER_STARTED:
            self.failure = f"IPOPT did not start: {info['status_msg'].decode()}"
            self.is_refused = info["status"] == INVALID_OPTION
        else:
            x, z_lower, z_upper = (info[key][: self._n_vars] for key in ("x", "mult_x_L", "mult_x_U"))
            self.answer = answer_of(
                version(cyipopt), info["status"], problem.sense(), x, info["mult_g"], z_lower, z_upper
            )

    def _iterate(
        self, mode: int, iteration: int, objective: float, primal: float, dual: float, *_: float
    ) -> None:
        self._watch_schur()
        restoring = mode == 1
        self.iterations = iteration
        self._on_iteration(Iteration(iteration, restoring, primal, dual))
        if not self._log:
            mark = b"r" if restoring else b" "
            self.held_log += b"%4d%s%14.7e %.2e %.2e\n" % (iteration, mark, objective, primal, dual)
        if self._is_stopped:
            raise _StoppedError

    def _configure(self, nlp: Any) -> list[str]:
        """Returns the options that IPOPT refuses. It must not read the option file, which would beat ours."""
        values = self._options.for_library() | (loading_options() if self._tries_schur else {})
        if "output_file" in values:  # by default it is as muted as the log
            values.setdefault("file_print_level", values.get("print_level", _DEFAULT_PRINT_LEVEL))
        values |= {FILE_KEY: ""} | ({} if self._log else _MUTED)
        if scales := user_scales(self._problem, self._options):
            objective, cols, rows = scales
            nlp.set_problem_scaling(objective, cols, rows if len(rows) else None)
        return [f"{key}={value}" for key, value in values.items() if not _add_option(nlp, key, value)]


@cache
def _loaded_library() -> Any:
    library = _posix.load_library(kkt_library())
    library.nlpresolve_declined.restype = ctypes.c_char_p
    return library


def version(cyipopt: Any) -> str:
    return "Ipopt " + ".".join(map(str, cyipopt.IPOPT_VERSION))


def _real(text: str) -> float:
    return float(text.lower().replace("d", "e"))


# Those learnt so far. Probing hides standard output, so a retry must not probe while a live log is running.
_types: dict[str, Callable[[str], object]] = {FILE_KEY: str, "print_level": int, "sb": str}


def _add_option(nlp: Any, key: str, text: str) -> bool:
    """IPOPT's C interface wants each value in its option's type, and only tells the type by complaining."""
    is_known = key in _types
    with contextlib.nullcontext() if is_known else _silence():
        for convert in (_types[key],) if is_known else (int, _real, str):
            with contextlib.suppress(TypeError, ValueError, OverflowError):
                nlp.add_option(key, convert(text))
                _types[key] = convert
                return True
    return False


@contextlib.contextmanager
def _silence() -> Iterator[None]:
    _posix.flush_c_streams()
    saved = os.dup(1)
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        _posix.flush_c_streams()
        os.dup2(saved, 1)
        os.close(saved)
