"""Solves the legs of a sweep, in a worker process that prepares the model once."""

import io
from contextlib import AbstractContextManager
from typing import Any

import numpy as np

from .._api import read, requested
from .._errors import InputError
from .._pipeline.parametric import Parametric
from .._pipeline.result import Result
from .._pipeline.warm import Start
from .trials import Leg, Trial


class Legs(AbstractContextManager["Legs"]):
    """All are of one sweep."""

    _model: Parametric | None = None

    def solve(self, trial: Trial, leg: Leg, arguments: dict[str, Any]) -> tuple[Result, dict[str, Any]]:
        """The result, and what a leg adds to a `TrialResult`. The `arguments` are those of `solve`."""
        if self._model is None:
            model, request = read(trial.file), requested(trial.method, **arguments)
            moving = model.n_constraints + np.concatenate(leg.groups, dtype=np.int32)
            self._model = Parametric(model._problem, moving, request, model._seconds)
        sizes = list(map(len, leg.groups))
        bounds = np.array([np.repeat(leg.values, sizes)] * 2)
        result = self._model.solve(bounds, _unpacked(leg.start) if leg.start else None, may_start_cold=False)
        answer, prices = result.verdict.answer, self._model.prices(result)
        if result.is_refused:
            raise InputError(answer.message.removeprefix("nlpresolve: "))
        if not answer.claims_solved:
            return result, {}
        prices = np.full(sum(sizes), np.nan) if prices is None else prices
        slopes = np.bincount(np.repeat(np.arange(len(sizes)), sizes), prices)
        start = Start.of(bounds, answer)
        figures = [*start.x[leg.shown].tolist(), *slopes.tolist()]
        return result, {"figures": figures, "start": _packed(start)}

    def __exit__(self, *_: object) -> None:
        if self._model:
            self._model.close()


def _packed(start: Start) -> bytes:
    buffer = io.BytesIO()
    np.savez(buffer, **{name: value for name, value in start._asdict().items() if value is not None})
    return buffer.getvalue()


def _unpacked(data: bytes) -> Start:
    with np.load(io.BytesIO(data)) as arrays:
        return Start._make(arrays[name][()] if name in arrays else None for name in Start._fields)
