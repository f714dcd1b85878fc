"""One form of the model that a solver may get, and what an answer to it is worth."""

from __future__ import annotations

import warnings
import zlib
from dataclasses import dataclass, field, replace

import numpy as np

from .._errors import NlpresolveWarning
from .._formats.files import Content
from .._model.problem import Answer, Problem
from .._presolve import Presolved
from .._restore.check import ACCEPTABLE, Tolerances
from .._restore.verdict import DOUBTFUL, Verdict, judge, judge_unreduced
from .options import Options
from .outcome import ORIGINAL

_SOLVED, _ACCEPTABLE = 0, 1


@dataclass(frozen=True, eq=False)
class Contender:
    """Without `presolved`, the solver gets the user's file as it is."""

    name: str  # a method's, or ORIGINAL
    original: Problem
    presolved: Presolved | None
    files: dict[str, Content] = field(default_factory=dict)  # by extension, until they are written

    @property
    def problem(self) -> Problem:
        return self.presolved.problem if self.presolved else self.original

    @property
    def title(self) -> str:
        return "the original model" if self.name == ORIGINAL else f"method {self.name}"

    @property
    def is_unreduced(self) -> bool:
        return self.presolved is None or self.presolved.is_unchanged

    def fingerprint(self) -> int:
        """The same for two methods that came to the same model."""
        problem, tape, fingerprint = self.problem, self.problem.tape, 0
        for array in (tape.op, tape.operand, tape.weight, problem.start, problem.constraint_bounds()):
            fingerprint = zlib.crc32(array.tobytes(), fingerprint)
        return fingerprint

    def judge(self, answer: Answer, options: Options) -> Verdict:
        """The solver's answer, restored and checked on the original."""
        tolerances, presolved = _promised(options, answer.code), self.presolved
        if presolved:
            restored, check = judge(presolved.map, answer, tolerances, (presolved.problem, presolved.layout))
        else:
            restored, check = judge_unreduced(self.original, answer, tolerances)
        if restored.code is None:  # the file ends before its status, so only the check can vouch for it
            is_optimal = check is not None and check.passed and check.dual is not None
            restored = replace(restored, code=_SOLVED if is_optimal else DOUBTFUL)
        if restored.x is not None and options.values.get("honor_original_bounds") == "yes":
            restored = replace(restored, x=np.clip(restored.x, self.original.lower, self.original.upper))
        return Verdict(restored, check)


def _promised(options: Options, code: int | None) -> Tolerances:
    """The check asks only what the solver promised."""

    def stated(key: str) -> float:
        return options.number(key, 0)

    overall = 100 * stated("tol")
    tolerances = Tolerances(
        primal=max(overall, 2 * stated("constr_viol_tol"), 100 * stated("bound_relax_factor")),
        dual=overall,
        slack=max(overall, 2 * stated("compl_inf_tol"), 10 * stated("mu_target")),
    )
    return tolerances.at_least(ACCEPTABLE if code == _ACCEPTABLE else Tolerances())


def warn_without(method: str, error: Exception) -> None:
    message = f"method {method} cannot handle this model ({type(error).__name__}: {error})"
    warnings.warn(f"{message}; going on without it", NlpresolveWarning, stacklevel=2)
