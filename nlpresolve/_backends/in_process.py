"""IPOPT in this process, through cyipopt, with our own derivatives."""

import contextlib
import os
from collections.abc import Callable, Iterator
from time import perf_counter
from typing import Any

import numpy as np

from .. import _posix
from .._errors import SolverError
from .._model.arrays import Floats
from .._model.problem import Answer, Problem, Target
from .backend import Backend, Job, SolverRun
from .callbacks import Callbacks
from .identity import Identity
from .ipopt_words import IPOPT_WORDS
from .log import Iteration
from .options import FILE_KEY, Options
from .profiles import profile_of

# The result code that the ipopt program gives each return status.
_CODES = {0: 0, 1: 1, 2: 200, 3: 500, 4: 300, 5: 403, 6: 2, -1: 400, -2: 501, -4: 401, -5: 402, -13: 550}
_INVALID_OPTION = -12  # a library that cannot be loaded counts as one
_NEVER_STARTED = (-10, -11, _INVALID_OPTION)
_AMPL_ONLY = ("wantsol", "halt_on_ampl_error")
_AMPL_NAMES = {"maxit": "max_iter", "outlev": "print_level"}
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


def unsupported_feature(problem: Problem) -> str | None:
    """What a model has that only the ipopt program can deal with."""
    if problem.tape.opaque_outputs().any():
        return "imported functions" if problem.functions else "operators without derivatives"
    if problem.n_logical or (problem.complement >= 0).any():
        return "logical or complementarity rows"
    return "several objectives" if problem.n_objectives > 1 else None


def _identity() -> Identity:
    return Identity("ipopt", tuple(load_cyipopt().IPOPT_VERSION))


class InProcessIpopt(Backend):
    reads_files = False

    def __init__(self, options: Options, problem: Problem) -> None:
        load_cyipopt()  # or it is missing, which the caller must learn now
        self.options, self.profile = options, profile_of(_identity, options, problem)

    def is_local(self) -> bool:
        return True

    def prepare(self, job: Job, options: Options, log: Callable[[bytes], None] | None) -> SolverRun:
        assert job.problem is not None
        return InProcessRun(log, job.problem, options)


class InProcessRun(SolverRun):
    """IPOPT prints to standard output itself. Without a live log it is muted, and we note its iterations."""

    def __init__(self, log: Callable[[bytes], None] | None, problem: Problem, options: Options) -> None:
        super().__init__(log)
        self._cyipopt = load_cyipopt()
        self._problem, self._n_vars, self._options = problem.padded(), problem.n_vars, options

    def execute(self, on_iteration: Callable[[Iteration], None]) -> None:
        self._on_iteration = on_iteration
        problem, cyipopt = self._problem, self._cyipopt
        began = perf_counter()
        callbacks: Any = Callbacks(problem, self.seconds, cyipopt.CyIpoptEvaluationError)
        callbacks.intermediate = self._iterate
        bounds = {"lb": problem.lower, "ub": problem.upper, "cl": problem.row_lower, "cu": problem.row_upper}
        with contextlib.closing(cyipopt.Problem(problem.n_vars, problem.n_rows, callbacks, **bounds)) as nlp:
            if refused := self._configure(nlp):
                self.failure, self.exit_code = f"IPOPT does not take the option {refused[0]}", 1
                self.is_refused = True
                return
            with np.errstate(all="ignore"), contextlib.suppress(_StoppedError):
                _, info = nlp.solve(np.nan_to_num(problem.x0), *self._starting_multipliers())
        self.seconds["other"] = perf_counter() - began - sum(self.seconds.values())
        if self._is_stopped:
            self.failure = "it was stopped"
        elif info["status"] in _NEVER_STARTED:
            self.failure = f"IPOPT did not start: {info['status_msg'].decode()}"
            self.is_refused = info["status"] == _INVALID_OPTION
        else:
            self.answer = self._answer(info)

    def _iterate(
        self, mode: int, iteration: int, objective: float, primal: float, dual: float, *_: float
    ) -> None:
        restoring = mode == 1
        self.iterations = iteration
        self._on_iteration(Iteration(iteration, restoring, primal, dual))
        if not self._log:
            mark = b"r" if restoring else b" "
            self.held_log += b"%4d%s%14.7e %.2e %.2e\n" % (iteration, mark, objective, primal, dual)
        if self._is_stopped:
            raise _StoppedError

    def _answer(self, info: dict[str, Any]) -> Answer:
        """As the ipopt program would give it."""
        code = _CODES.get(info["status"], 502)
        words = IPOPT_WORDS.get(code) or info["status_msg"].decode()
        sense, cols = self._problem.sense(), slice(self._n_vars)
        return Answer(
            f"{version(self._cyipopt)}: {words}",
            code,
            x=info["x"][cols],
            y=-sense * info["mult_g"],
            z_lower=sense * info["mult_x_L"][cols],
            z_upper=-sense * info["mult_x_U"][cols],
        )

    def _configure(self, nlp: Any) -> list[str]:
        """Returns the options that IPOPT refuses. It must not read the option file, which would beat ours."""
        given = self._options.values.items()
        values = {_AMPL_NAMES.get(key, key): value for key, value in given if key not in _AMPL_ONLY}
        if "output_file" in values:  # by default it is as muted as the log
            values.setdefault("file_print_level", values.get("print_level", _DEFAULT_PRINT_LEVEL))
        values |= {FILE_KEY: ""} | ({} if self._log else _MUTED)
        if self._options.word("nlp_scaling_method") == "user-scaling":
            cols = self._factors(Target.VARIABLE, self._problem.n_vars)
            rows = self._factors(Target.ROW, self._problem.n_rows)
            nlp.set_problem_scaling(self._factors(Target.OBJECTIVE, 1)[0], cols, rows if len(rows) else None)
        return [f"{key}={value}" for key, value in values.items() if not _add_option(nlp, key, value)]

    def _factors(self, target: Target, size: int) -> Floats:
        suffix = self._problem.suffix("scaling_factor", target)
        factors = suffix.dense(size) if suffix else np.ones(size)
        return np.where((factors > 0) | ((factors < 0) & (target == Target.OBJECTIVE)), factors, 1.0)

    def _starting_multipliers(self) -> list[list[float]]:
        """As lists, since cyipopt 1.4 compares each with []. IPOPT reads them only for a warm start."""
        if self._options.word("warm_start_init_point") != "yes":
            return []
        problem, sense = self._problem, self._problem.sense()
        lower, upper = (problem.suffix(name, Target.VARIABLE) for name in ("ipopt_zL_in", "ipopt_zU_in"))
        found = (
            -sense * np.nan_to_num(problem.y0),
            sense * lower.dense(problem.n_vars) if lower else np.ones(problem.n_vars),
            -sense * upper.dense(problem.n_vars) if upper else np.ones(problem.n_vars),
        )
        return [values.tolist() for values in found]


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
