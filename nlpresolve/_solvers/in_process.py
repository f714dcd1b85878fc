"""IPOPT in this process, through cyipopt, with our own derivatives."""

import contextlib
import math
from queue import SimpleQueue
from time import perf_counter
from typing import Any

import numpy as np

from .._errors import InputError, SolverError
from .._formats.nl_write import Layout
from .._model import _calculus
from .._model.arrays import Floats, Ints
from .._model.derivatives import Hessian, Jacobian
from .._model.problem import Answer, Problem, Target
from .._timing import Seconds
from .attempt import Attempt, Log
from .options import Options

# IPOPT's return status: the result code and the words that the ipopt program gives it.
_OUTCOMES = {
    0: (0, "Optimal Solution Found"),
    1: (1, "Solved To Acceptable Level."),
    2: (200, "Converged to a locally infeasible point. Problem may be infeasible."),
    3: (500, "Search Direction becomes Too Small."),
    4: (300, "Iterates diverging; problem might be unbounded."),
    5: (503, "User requested stop."),
    6: (2, "Found feasible point for square problem."),
    -1: (400, "Maximum Number of Iterations Exceeded."),
    -2: (501, "Restoration Phase Failed."),
    -4: (401, "Maximum CPU Time Exceeded."),
    -5: (402, "Maximum Wallclock Time Exceeded."),
    -13: (550, "Invalid number in NLP function or derivative detected."),
}
_NEVER_STARTED = (-10, -11, -12)
_AMPL_ONLY = ("wantsol", "halt_on_ampl_error")
_AMPL_NAMES = {"maxit": "max_iter", "outlev": "print_level"}


def load_cyipopt() -> Any:
    try:
        import cyipopt
    except ImportError as error:
        raise SolverError(
            f"cannot load cyipopt ({error}); install it with `conda install -c conda-forge cyipopt`"
        ) from None
    return cyipopt


class Callbacks:
    """The functions that IPOPT calls. It minimises, so a maximised objective changes sign."""

    def __init__(self, problem: Problem, seconds: Seconds, failure: type[Exception]) -> None:
        self._problem, self._seconds, self._failure = problem, seconds, failure
        self._tape, self._sense = problem.tape, problem.sense()
        self._jacobian, self._hessian = Jacobian(problem.tape), Hessian(problem.tape)
        self._entries = int(self._jacobian.incidence.start[problem.n_rows])
        self._weights = np.zeros(problem.tape.n_outputs)
        self._x = b""
        self._values = np.empty(0)
        self._slopes: Floats | None = None
        seconds.update(function=0.0, jacobian=0.0, hessian=0.0)

    def _outputs(self, x: Floats) -> Floats:
        began = perf_counter()
        if (key := x.tobytes()) != self._x:
            self._x, self._values, self._slopes = key, _calculus.evaluate(self._tape, x), None
        self._seconds["function"] += perf_counter() - began
        return self._values[self._tape.first_output :]

    def _all_slopes(self, x: Floats) -> Floats:
        self._outputs(x)
        if self._slopes is None:
            began = perf_counter()
            self._slopes = self._jacobian.at(self._values)
            self._seconds["jacobian"] += perf_counter() - began
        return self._slopes

    def _finite(self, values: Floats) -> Floats:
        """IPOPT answers a failed evaluation with a shorter step."""
        if not math.isfinite(values.sum()):
            raise self._failure
        return values

    def objective(self, x: Floats) -> float:
        return self._sense * float(self._finite(self._outputs(x)[self._problem.n_rows :]).sum())

    def constraints(self, x: Floats) -> Floats:
        return self._finite(self._outputs(x)[: self._problem.n_rows])

    def gradient(self, x: Floats) -> Floats:
        gradient = np.zeros(len(x))
        slopes = self._finite(self._all_slopes(x)[self._entries :])
        gradient[self._jacobian.incidence.col[self._entries :]] = self._sense * slopes
        return gradient

    def jacobian(self, x: Floats) -> Floats:
        return self._finite(self._all_slopes(x)[: self._entries])

    def jacobianstructure(self) -> tuple[Ints, Ints]:
        return self._jacobian.incidence.row[: self._entries], self._jacobian.incidence.col[: self._entries]

    def hessian(self, x: Floats, y: Floats, objective_weight: float) -> Floats:
        self._all_slopes(x)
        began = perf_counter()
        self._weights[: len(y)], self._weights[len(y) :] = y, self._sense * objective_weight
        entries = self._hessian.at(self._jacobian.partials, self._weights)
        self._seconds["hessian"] += perf_counter() - began
        return self._finite(entries)

    def hessianstructure(self) -> tuple[Ints, Ints]:
        return self._hessian.row, self._hessian.col


class InProcessAttempt(Attempt):
    """IPOPT prints to standard output itself, so an attempt without a live log has none."""

    def __init__(
        self,
        events: SimpleQueue[Attempt],
        log: Log | None,
        problem: Problem,
        layout: Layout,
        options: Options,
    ) -> None:
        super().__init__(events, log)
        self._cyipopt = load_cyipopt()
        self._problem, self._layout, self._options = problem, layout, options

    def _interrupt(self) -> None:
        """The next iteration sees `stopped`."""

    def _iterate(self, mode: int, iteration: int, _: float, primal: float, dual: float, *rest: float) -> bool:
        self._note_iteration(iteration, mode == 1, primal, dual)
        return not self.stopped

    def _run(self) -> None:
        problem, cyipopt = self._problem, self._cyipopt
        began = perf_counter()
        callbacks: Any = Callbacks(problem, self.seconds, cyipopt.CyIpoptEvaluationError)
        callbacks.intermediate = self._iterate
        bounds = {"lb": problem.lower, "ub": problem.upper, "cl": problem.row_lower, "cu": problem.row_upper}
        nlp = cyipopt.Problem(problem.n_vars, problem.n_rows, callbacks, **bounds)
        try:
            self._configure(nlp)
            with np.errstate(all="ignore"):
                x, info = nlp.solve(np.nan_to_num(problem.start), *self._starting_multipliers())
        finally:
            nlp.close()
        self.seconds["other"] = perf_counter() - began - sum(self.seconds.values())
        said = info["status_msg"].decode()
        if self.stopped or info["status"] in _NEVER_STARTED:
            self.failure = "it was stopped" if self.stopped else f"IPOPT did not start: {said}"
            return
        code, words = _OUTCOMES.get(info["status"], (502, said))
        sense, cols, rows = problem.sense(), self._layout.cols, self._layout.outputs[: problem.n_rows]
        self.answer = Answer(
            f"Ipopt {'.'.join(map(str, cyipopt.IPOPT_VERSION))}: {words}",
            code,
            *(
                x[cols],
                -sense * info["mult_g"][rows],
                sense * info["mult_x_L"][cols],
                -sense * info["mult_x_U"][cols],
            ),
        )

    def _configure(self, nlp: Any) -> None:
        stated = {
            _AMPL_NAMES.get(key, key): value
            for key, value in self._options.stated.items()
            if key not in _AMPL_ONLY
        }
        if not self._log:
            stated |= {"print_level": "0", "sb": "yes"}
        for key, value in stated.items():
            _add_option(nlp, key, value)
        if self._options.values.get("nlp_scaling_method") == "user-scaling":
            objective, cols, rows = (
                self._factors(target) for target in (Target.OBJECTIVE, Target.VARIABLE, Target.ROW)
            )
            nlp.set_problem_scaling(objective[0], cols, rows if len(rows) else None)
            _add_option(nlp, "obj_scaling_factor", stated.get("obj_scaling_factor", "1"))

    def _factors(self, target: Target) -> Floats:
        size = {Target.VARIABLE: self._problem.n_vars, Target.ROW: self._problem.n_rows}.get(target, 1)
        suffix = self._problem.suffix("scaling_factor", target)
        factors = suffix.dense(size) if suffix else np.ones(size)
        return np.where(factors > 0, factors, 1.0)

    def _starting_multipliers(self) -> tuple[Floats, Floats, Floats]:
        problem, sense = self._problem, self._problem.sense()
        lower, upper = (problem.suffix(name, Target.VARIABLE) for name in ("ipopt_zL_in", "ipopt_zU_in"))
        return (
            -sense * np.nan_to_num(problem.start_duals),
            sense * lower.dense(problem.n_vars) if lower else np.ones(problem.n_vars),
            -sense * upper.dense(problem.n_vars) if upper else np.ones(problem.n_vars),
        )


def _add_option(nlp: Any, key: str, text: str) -> None:
    """IPOPT's C interface wants each value in its option's type, and only tells the type by complaining."""
    candidates: list[object] = []
    for convert in (int, float):
        with contextlib.suppress(ValueError):
            candidates.append(convert(text))
    for value in [*candidates, text]:
        with contextlib.suppress(TypeError), _silence():
            nlp.add_option(key, value)
            return
    raise InputError(f"IPOPT does not take the option {key}={text}")


@contextlib.contextmanager
def _silence() -> Any:
    import ctypes
    import os

    flush = ctypes.CDLL(None).fflush
    flush(None)
    saved = os.dup(1)
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        flush(None)
        os.dup2(saved, 1)
        os.close(saved)
