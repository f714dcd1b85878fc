"""`prepare`: a model that is read and presolved once, and solved for many values of its parameters."""

from __future__ import annotations

import math
import weakref
from collections.abc import Iterable, Mapping
from typing import Any, Self

import numpy as np

from ._api import Model, Solution, as_model, as_patterns, requested
from ._engines.options import Options
from ._errors import InputError
from ._formats.files import PathLike
from ._insight.names import find_variables
from ._model.arrays import Ints
from ._model.problem import Problem
from ._pipeline.parametric import Parametric
from ._pipeline.warm import Start


def parameter_columns(problem: Problem, patterns: Iterable[str]) -> Ints:
    """Each once, in the order in which they are named."""
    cols = list(dict.fromkeys(col for pattern in patterns for col in find_variables(problem, pattern)))
    for col in cols:
        if not (problem.lower[col] == problem.upper[col] and math.isfinite(problem.lower[col])):
            bounds = f"its bounds are {problem.lower[col]:g} and {problem.upper[col]:g}"
            raise InputError(
                f"{problem.col_name(col)} is no parameter, since the file does not fix it: {bounds}. "
                "Give it the same lower and upper bound"
            )
    return np.array(cols, np.int32)


def finite_number(name: str, value: Any) -> float:
    try:
        if math.isfinite(number := float(value)):
            return number
    except (TypeError, ValueError):
        pass
    raise InputError(f"the value of {name} must be a finite number, not {value!r}")


class Prepared:
    """What `prepare` returns. `close` it, or use it in a `with` statement. One thread at a time may solve."""

    def __init__(self, model: Parametric, problem: Problem, cols: Ints) -> None:
        self._model = model
        self._start: Start | None = None
        self._values = {problem.col_name(col): float(problem.lower[col]) for col in cols}
        self._close = weakref.finalize(self, model.close)

    @property
    def parameters(self) -> dict[str, float]:
        """The present value of each, by name."""
        return dict(self._values)

    def solve(self, values: Mapping[str, float] | None = None) -> Solution:
        """Starts from the last answer. A parameter that is not among the `values` keeps its last one."""
        if not self._close.alive:
            raise InputError("this prepared model is closed")
        given = {} if values is None else values
        self._values |= {self._known(name): finite_number(name, value) for name, value in given.items()}
        bounds = np.array([list(self._values.values())] * 2)
        result = self._model.solve(bounds, self._start)
        if result.verdict.answer.claims_solved:
            self._start = Start.of(bounds, result.verdict.answer)
        prices = self._model.prices(result)
        return Solution(
            result, None if prices is None else dict(zip(self._values, prices.tolist(), strict=True))
        )

    def _known(self, name: str) -> str:
        if name not in self._values:
            from difflib import get_close_matches

            near = get_close_matches(str(name), self._values, cutoff=0.0)
            advice = f"did you mean {' or '.join(near)}?" if near else "it was given none"
            raise InputError(f"{name!r} is not a parameter that prepare was given; {advice}")
        return name

    def close(self) -> None:
        """Ends the solver's process."""
        self._close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Prepared: {len(self._values)} parameters>"


def prepare(
    model: Model | PathLike,
    method: str = "default",
    *,
    parameters: str | Iterable[str] = (),
    solver: PathLike | None = None,
    options: Mapping[str, object] | Options | None = None,
    retry: bool = True,
    keep: str | Iterable[str] = (),
    paper: bool = False,
    inline: bool = False,
    log: bool = False,
    schur: str = "auto",
) -> Prepared:
    """Makes a model ready to be solved many times. The other arguments are those of `solve`.

    `parameters` are the names of variables that the file fixes; * and ? are wildcards.
    """
    request = requested(method, solver, options, retry, keep, paper, inline, log, schur)
    model = as_model(model)
    problem, cols = model._problem, parameter_columns(model._problem, as_patterns(parameters))
    return Prepared(Parametric(problem, problem.n_rows + cols, request, model._seconds), problem, cols)
