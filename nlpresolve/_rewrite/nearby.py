"""The terms that a solver would have trouble with near one point."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._model import _calculus, thresholds
from .._model.arrays import Floats, Ints
from .._model.problem import Problem
from .._model.saturation import overflowing_logs
from .domains import Edges
from .kinks import Kinks
from .scales import node_sizes, usual_sizes
from .spellings import plainly


class Nearby(NamedTuple):
    """Each array has nodes of the `problem`."""

    problem: Problem  # spelt plainly
    kinks: Ints
    edges: Ints
    overflows: Ints
    all_kinks: Ints

    @staticmethod
    @np.errstate(all="ignore")
    def at(problem: Problem, x: Floats) -> Nearby:
        problem = replace(problem, tape=plainly(problem.tape))
        values = _calculus.evaluate(problem.tape, x)
        sizes = node_sizes(problem.tape, values, usual_sizes(problem, x))
        kinks, edges, logs = Kinks.of(problem), Edges.of(problem), overflowing_logs(problem)
        return Nearby(
            problem,
            kinks.node[kinks.near(values, sizes, thresholds.BLUR)],
            edges.node[np.abs(values[edges.argument]) <= thresholds.FEASIBILITY * sizes[edges.argument]],
            logs[~(np.abs(values[logs]) < thresholds.EXP_SATURATED)],
            kinks.node,
        )

    @property
    def has_any(self) -> bool:
        return bool(len(self.kinks) + len(self.edges) + len(self.overflows))
