"""From a problem to its reduced twin and the map back. Joins the reductions to the way back."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ._errors import InputError
from ._formats.files import Content
from ._formats.names import format_names
from ._formats.nl_write import Layout, format_problem, lay_out
from ._model.arrays import pick
from ._model.map import Map, Proof
from ._model.problem import Problem
from ._model.stats import structure
from ._model.trail import Sources
from ._reduce.carry import finished_problem
from ._reduce.matching import MatchingBounds
from ._reduce.methods import METHODS, PAPER_METHODS, VARIANTS, Method
from ._reduce.protect import make_setting, pin
from ._reduce.reduction import Reduction
from ._reduce.stage import Kept, Setting
from ._reduce.tidy import Conflict
from ._timing import Seconds

_RESTARTS = 4  # after conflicts too slight to be proofs


class Presolved(NamedTuple):
    """`problem` is in the order of presolve, and `layout` gives the order of its file."""

    problem: Problem
    layout: Layout
    map: Map
    matching: MatchingBounds | None
    is_unchanged: bool


def method_name(name: str, paper: bool = False) -> str:
    name = name.lower()
    if name not in METHODS:
        raise InputError(f"there is no method {name!r}; choose from {', '.join(METHODS)}")
    if paper and name not in (*PAPER_METHODS, "none"):
        raise InputError(f"--paper needs one of the paper's methods ({', '.join(PAPER_METHODS)}), not {name}")
    return name


@np.errstate(all="ignore")
def presolve(problem: Problem, name: str, keep: Sequence[str] = (), paper: bool = False) -> Presolved:
    """If the map has a proof of infeasibility, the problem is unreduced."""
    reduction, proof = _reduce(make_setting(problem, keep, paper), (METHODS | VARIANTS)[name])
    stage = reduction.stage
    reduced = finished_problem(stage)
    padded = reduced.tape is not stage.problem.tape
    layout = lay_out(reduced, None if padded else stage.incidence)
    rows = layout.outputs[: reduced.n_rows]
    order = np.concatenate([rows, reduced.n_rows + layout.cols])
    cols, sources = stage.cols, stage.sources
    if len(cols) < reduced.n_vars:
        cols, sources = np.array([-1], np.int32), Sources.joined([sources, Sources.own(1)])
    pinned = stage.setting.pinned_cols
    map_ = Map(
        problem,
        name,
        cols[layout.cols],
        stage.rows[rows],
        sources.at(order),
        reduced.constraint_bounds()[:, order],
        stage.trail.joined(problem.n_vars),
        np.where(pinned > 0, pinned, reduction.refusals),
        proof,
        None if stage.units is None else stage.units[layout.cols],
    )
    return Presolved(reduced, layout, map_, reduction.matching, stage.is_first)


def _reduce(setting: Setting, method: Method) -> tuple[Reduction, Proof | None]:
    for _ in range(_RESTARTS):
        reduction = Reduction(setting)
        try:
            method(reduction)
        except Conflict as conflict:
            verdict = _examine(conflict)
            if isinstance(verdict, Proof):
                return Reduction(setting), verdict
            setting = pin(setting, verdict, Kept.NEAR_CONFLICT)
        else:
            return reduction, None
    return Reduction(setting), None


def _examine(conflict: Conflict) -> Proof | np.ndarray:
    from ._restore.point import Point
    from ._restore.proof import examine

    stage = conflict.stage
    original = stage.setting.original
    eliminations = stage.trail.joined(original.n_vars)
    x = np.zeros(original.n_vars)
    x[stage.cols] = stage.problem.first_iterate()
    return examine(Point(original, eliminations.restore(x)), eliminations, conflict.sources, conflict.gap)


def files_of(problem: Problem, layout: Layout, inline: bool) -> dict[str, Content]:
    """A model and its names, by extension."""
    contents: dict[str, Content] = {".nl": format_problem(problem, layout, inline)}
    for extension, names, order in (
        (".col", problem.col_names, layout.cols),
        (".row", problem.row_names, layout.outputs),
    ):
        if names is not None:
            contents[extension] = format_names(pick(names, order))
    return contents


def summary(presolved: Presolved) -> str:
    map_, original = presolved.map, presolved.map.original
    eliminated = len(map_.eliminations.col)
    text = (
        f"{map_.method} eliminated {eliminated:,} of {original.n_vars:,} variables "
        f"({eliminated / max(original.n_vars, 1):.0%}); rows {original.n_rows:,} -> {len(map_.rows):,}"
    )
    if presolved.matching:
        text += "\none matching can eliminate between {:,} and {:,}".format(*presolved.matching)
    return text


def report(
    original: Problem, presolved: Presolved | None, method: str, status: str, seconds: Seconds
) -> dict[str, Any]:
    before = structure(original)
    result: dict[str, Any] = {
        "method": method,
        "status": status,
        "eliminated": 0,
        "before": before,
        "after": before,
    }
    if presolved and not presolved.is_unchanged:
        result["eliminated"] = len(presolved.map.eliminations.col)
        result["after"] = structure(presolved.problem) | {"variables": original.n_vars - result["eliminated"]}
    if presolved and presolved.matching:
        result["lower_bound"], result["upper_bound"] = presolved.matching
    return result | {"seconds": seconds}
