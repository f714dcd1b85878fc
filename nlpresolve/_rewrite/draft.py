"""A rewrite in the making."""

from typing import Any

import numpy as np

from .._model import _walk
from .._model.arrays import Floats, Ints, count_up
from .._model.editor import Editor
from .._model.problem import Problem
from .._model.tape import Sums

_Numbers = Floats | float
_FIELDS = ("lower", "upper", "x0", "row_lower", "row_upper")


class Draft(Editor):
    """Rewrites the nodes `terms`, each of its `form`. What is added belongs to one of them, by position."""

    def __init__(self, problem: Problem, terms: Ints, form: Ints) -> None:
        super().__init__(problem.tape)
        self._problem, self._terms, self._form, self._rows = problem, terms, form, count_up(0)
        self._arrays: dict[str, np.ndarray] = {name: np.empty(0) for name in _FIELDS}
        self._arrays |= {"term_of_col": count_up(0), "term_of_row": count_up(0)}

    def add_variables(
        self, term: Ints, x0: Floats, lower: _Numbers = -np.inf, upper: _Numbers = np.inf
    ) -> Ints:
        x0 = np.where(np.isfinite(x0), x0, np.nan)
        self._extend(len(term), term_of_col=term, x0=x0, lower=lower, upper=upper)
        return self.variables(len(term))

    def add_rows(self, term: Ints, nodes: Ints, upper: float = np.inf) -> None:
        """Their lower bound is 0."""
        self._extend(len(term), term_of_row=term, row_lower=0.0, row_upper=upper)
        self._rows = np.append(self._rows, nodes)

    def fields(self) -> dict[str, Any]:
        """Those of a `Rewrite`."""
        tape = self.tape
        terms, inputs = _walk.select_sums(tape, Sums.of_nodes(self._terms))
        return self._arrays | {
            "tape": self.finish(np.insert(tape.output_nodes, self._problem.n_rows, self._rows)),
            "terms": terms,
            "term_inputs": inputs,
            "form": self._form.astype(np.int32),
            "host": _walk.first_outputs(tape)[self._terms],
        }

    def _extend(self, count: int, **values: Ints | _Numbers) -> None:
        for name, value in values.items():
            self._arrays[name] = np.append(self._arrays[name], np.broadcast_to(value, count))
