"""The public functions and classes, and below them the steps that they share with the commands."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from . import _presolve
from ._errors import InfeasibleError, InputError
from ._formats import files
from ._formats.files import Content, PathLike
from ._formats.nlmap import format_map, read_map
from ._formats.sol import read_answer
from ._model.arrays import Floats
from ._model.map import Map
from ._model.stats import structure
from ._presolve import Presolved
from ._restore.check import ACCEPTABLE, TOLERANCE, Check, Tolerances, check_answer
from ._restore.proof import describe, summarise
from ._restore.verdict import judge
from ._solvers.options import OWN_OPTIONS, Options, as_argument
from ._solvers.outcome import Outcome
from ._solvers.request import Request
from ._solvers.source import Source
from ._timing import Seconds


class Model:
    """A model that `read` returned. Variables and constraints are in the order of its file."""

    def __init__(self, source: Source) -> None:
        self._source, self._problem = source, source.problem

    @property
    def n_variables(self) -> int:
        return self._problem.n_vars

    @property
    def n_constraints(self) -> int:
        return self._problem.n_rows

    @property
    def variable_names(self) -> tuple[str, ...] | None:
        return self._problem.col_names

    @property
    def constraint_names(self) -> tuple[str, ...] | None:
        return self._problem.row_names and self._problem.row_names[: self.n_constraints]

    def stats(self) -> dict[str, Any]:
        """What `nlpresolve stats --json` prints."""
        return structure(self._problem)

    def __repr__(self) -> str:
        return f"<Model: {self.n_variables} variables, {self.n_constraints} constraints>"


class Reduction:
    """A reduced model and the way back, as `presolve` returned them."""

    def __init__(self, presolved: Presolved, seconds: Seconds) -> None:
        self._presolved, self._seconds = presolved, seconds

    @property
    def method(self) -> str:
        return self._presolved.map.method

    @property
    def eliminated(self) -> int:
        return len(self._presolved.map.eliminations.col)

    @cached_property
    def report(self) -> dict[str, Any]:
        """What `--report` writes."""
        return reduction_report(self._presolved, self._seconds)

    def __repr__(self) -> str:
        return f"<Reduction: {_presolve.summary(self._presolved).splitlines()[0]}>"


class Solution:
    """An answer in the original model's terms. An array is None if the solver gave no such values.

    Multipliers have IPOPT's signs: grad f = J'duals + lower_duals + upper_duals.
    """

    def __init__(self, outcome: Outcome) -> None:
        self._outcome, answer = outcome, outcome.answer
        self.status: str = answer.status
        self.code: int | None = answer.code
        self.message: str = answer.message
        self.objective: float | None = outcome.objective
        self.x: Floats | None = answer.x
        self.duals: Floats | None = answer.y
        self.lower_duals: Floats | None = answer.z_lower
        self.upper_duals: Floats | None = answer.z_upper
        self.check: Check | None = outcome.check
        self._size = (outcome.original.n_vars, outcome.original.n_rows)

    @cached_property
    def report(self) -> dict[str, Any]:
        """What `--report` writes."""
        return self._outcome.report()

    def __repr__(self) -> str:
        return f"<Solution: {self.status}, objective {self.objective}>"


def read(path: PathLike) -> Model:
    """Reads a .nl file, text or binary and perhaps gzipped, with the .col and .row files beside it."""
    return Model(Source.read(path))


def presolve(
    model: Model | PathLike, method: str = "auto", *, keep: str | Iterable[str] = (), paper: bool = False
) -> Reduction:
    """Reduces a model. Raises InfeasibleError if that proves it infeasible."""
    name = _presolve.method_name(method, paper)
    reduction = reduce_model(_as_model(model), name, _patterns(keep), paper)
    require_feasible(reduction._presolved.map)
    return reduction


def write(
    item: Model | Reduction | Solution,
    path: PathLike,
    *,
    map_path: PathLike | None = None,
    inline: bool = False,
) -> None:
    """Writes a solution as .sol, or a model as text .nl with its names. A reduction's map goes beside it."""
    path = os.fspath(path)
    if isinstance(item, Reduction):
        contents = contents_of(item, path, os.fspath(map_path) if map_path else None, inline)
    elif map_path is not None:
        raise InputError("only a reduction has a map to write")
    elif isinstance(item, Solution):
        contents = {path: item._outcome.sol_file()}
    elif isinstance(item, Model):
        contents = _model_files(_presolve.presolve(item._problem, "none"), path, inline)
    else:
        raise TypeError(f"write takes a Model, a Reduction or a Solution, not {type(item).__name__}")
    files.write_files(contents)


def postsolve(reduction: Reduction | PathLike, answer: PathLike, *, tolerance: float = TOLERANCE) -> Solution:
    """Turns the .sol file of a reduced model into a solution of the original, by a reduction or its map."""
    map_ = reduction._presolved.map if isinstance(reduction, Reduction) else read_map(reduction)
    return Solution(restore_file(map_, answer, tolerance))


def check(model: Model | PathLike, solution: Solution | PathLike, *, tolerance: float = TOLERANCE) -> Check:
    """The feasibility and KKT residuals of a solution or a .sol file on a model."""
    problem = _as_model(model)._problem
    if isinstance(solution, Solution):
        if solution._size != (problem.n_vars, problem.n_rows):
            raise InputError("the solution belongs to a model of another size")
        answer = solution._outcome.answer
    else:
        answer = read_answer(solution, problem.n_vars, problem.n_rows)
    if answer.x is None:
        raise InputError(f"{solution}: it holds no values to check; its status is {answer.status}")
    with np.errstate(all="ignore"):
        return check_answer(problem, answer, _tolerances(tolerance))


def solve(
    model: Model | PathLike,
    method: str = "auto",
    *,
    solver: PathLike | None = None,
    options: Mapping[str, object] | None = None,
    retry: bool = True,
    keep: str | Iterable[str] = (),
    paper: bool = False,
    log: bool = False,
) -> Solution:
    """Presolves, solves and postsolves. A model that is infeasible or not solved shows in the status.

    `solver` is an AMPL solver's name or path, or "cyipopt". With `log`, its output goes to standard output.
    """
    options = options or {}
    if own := sorted(options.keys() & OWN_OPTIONS.keys()):
        raise InputError(
            f"{own[0]} is not an option of the solver; solve() has arguments for those of presolve"
        )
    request = Request(
        Options.gather(as_argument(key, value) for key, value in options.items()),
        _presolve.method_name(method, paper),
        solver=None if solver is None else os.fspath(solver),
        retry=retry,
        keep=_patterns(keep),
        paper=paper,
        log=_print if log else None,
    )
    return fulfil(model, request)


def _as_model(model: Model | PathLike) -> Model:
    return model if isinstance(model, Model) else read(model)


def _patterns(keep: str | Iterable[str]) -> tuple[str, ...]:
    return (keep,) if isinstance(keep, str) else tuple(keep)


def _tolerances(tolerance: float) -> Tolerances:
    if not tolerance >= 0:
        raise InputError(f"the tolerance must be 0 or more, not {tolerance}")
    return Tolerances(tolerance, tolerance, tolerance)


def _print(text: bytes) -> None:
    print(text.decode(errors="replace"), end="", flush=True)


# Not public: what follows is for the commands.


def fulfil(model: Model | PathLike, request: Request) -> Solution:
    """`solve`, with every choice that the commands have."""
    from ._solvers import solve  # reducing needs no threads or subprocesses

    if isinstance(model, Model):
        outcome = solve.solve(model._source, request)
    else:
        outcome = solve.solve_file(model, request)
    if outcome.error:
        raise outcome.error
    return Solution(outcome)


def reduce_model(model: Model, method: str, keep: Sequence[str], paper: bool) -> Reduction:
    """`presolve`, but a proof of infeasibility stays in the result."""
    name, seconds = _presolve.method_name(method, paper), Seconds(read=model._source.seconds)
    with seconds.of("presolve"):
        return Reduction(_presolve.presolve(model._problem, name, keep, paper), seconds)


def require_feasible(map_: Map) -> None:
    if map_.proof:
        raise InfeasibleError(summarise(map_.original, map_.proof), describe(map_.original, map_.proof))


def reduction_report(presolved: Presolved, seconds: Seconds) -> dict[str, Any]:
    map_ = presolved.map
    status = "infeasible" if map_.proof else "reduced"
    return _presolve.report(map_.original, presolved, map_.method, status, seconds) | {
        "seconds": dict(seconds)
    }


def contents_of(reduction: Reduction, path: str, map_path: str | None, inline: bool) -> dict[str, Content]:
    return reduction_files(reduction._presolved, path, map_path, inline)


def reduction_files(
    presolved: Presolved, path: str, map_path: str | None, inline: bool
) -> dict[str, Content]:
    """By path. Of an infeasible model there is only the map, which holds the proof."""
    contents = {path: files.ABSENT} if presolved.map.proof else _model_files(presolved, path, inline)
    if map_path is None and not files.is_stream(path):
        map_path = files.stem(path) + ".nlmap"
    if map_path is not None:
        if map_path == path or any(files.same_file(map_path, other) for other in contents):
            raise InputError(f"{map_path}: the map needs a file of its own")
        contents[map_path] = format_map(presolved.map)
    return contents


def _model_files(presolved: Presolved, path: str, inline: bool) -> dict[str, Content]:
    by_extension = _presolve.files_of(presolved.problem, presolved.layout, inline)
    contents = {path: by_extension[".nl"]}
    if not files.is_stream(path):  # names that an earlier model left there would label this one wrongly
        for extension in (".col", ".row"):
            contents[files.stem(path) + extension] = by_extension.get(extension, files.ABSENT)
    return contents


def restore_file(map_: Map, path: PathLike, tolerance: float) -> Outcome:
    """From the .sol file of a reduced model."""
    if map_.proof:
        raise InputError(
            "the map is that of a model proven infeasible, so there is no reduced model to answer"
        )
    answer = read_answer(path, len(map_.cols), len(map_.rows), needs_status=True)
    tolerances = _tolerances(tolerance)
    verdict = judge(map_, answer, tolerances.at_least(ACCEPTABLE) if answer.code == 1 else tolerances)
    return Outcome(map_.original, verdict.answer, verdict.check, method=None)
