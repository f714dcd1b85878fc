"""The public functions and classes. The commands are built on them."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import asdict, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _presolve
from ._errors import InfeasibleError, InputError
from ._formats import files, nl_read, nl_write
from ._formats.files import Content, PathLike
from ._model.arrays import Floats
from ._model.problem import Answer, Dialect, Problem
from ._model.stats import structure
from ._timing import Seconds

if TYPE_CHECKING:
    from ._restore.check import Check
    from ._solvers.solve import Request


class Model:
    """A model that `read` returned. Variables and constraints are in the order of its file."""

    def __init__(self, problem: Problem, content: bytes | None, seconds: float) -> None:
        self._problem, self._content, self._seconds = problem, content, seconds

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

    def __init__(self, presolved: _presolve.Presolved, seconds: Seconds) -> None:
        self._presolved, self._seconds = presolved, seconds

    @property
    def method(self) -> str:
        return self._presolved.map.method

    @property
    def eliminated(self) -> int:
        return len(self._presolved.map.eliminations.col)

    @property
    def report(self) -> dict[str, Any]:
        """What `--report` writes."""
        status = "infeasible" if self._presolved.map.proof else "reduced"
        return _presolve.report(
            self._presolved.map.original, self._presolved, self.method, status, self._seconds
        )

    def __repr__(self) -> str:
        return f"<Reduction: {_presolve.summary(self._presolved)}>"


class Solution:
    """An answer in the original model's terms. An array is None if the solver gave no such values.

    Multipliers have IPOPT's signs: grad f = J'duals + lower_duals + upper_duals.
    """

    def __init__(self, answer: Answer, dialect: Dialect, size: tuple[int, int], check: Check | None) -> None:
        self._answer, self._dialect, self._size = answer, dialect, size
        self.status: str = answer.status
        self.code: int | None = answer.code
        self.message: str = answer.message
        self.x: Floats | None = answer.x
        self.duals: Floats | None = answer.y
        self.lower_duals: Floats | None = answer.z_lower
        self.upper_duals: Floats | None = answer.z_upper
        self.check: Check | None = check
        self.objective: float | None = check.objective if check and np.isfinite(check.objective) else None
        self._details: dict[str, Any] = {}
        self._structure: Any = dict
        self._solver_crashed = self._proven_infeasible = False

    @cached_property
    def report(self) -> dict[str, Any]:
        """What `--report` writes."""
        outcome = {
            "status": self.status,
            "code": self.code,
            "message": self.message,
            "objective": self.objective,
        }
        return {**self._structure(), **self._details, **outcome, "check": self.check and asdict(self.check)}

    def __repr__(self) -> str:
        return f"<Solution: {self.status}, objective {self.objective}>"


def read(path: PathLike) -> Model:
    """Reads a .nl file, text or binary and perhaps gzipped, with the .col and .row files beside it."""
    seconds = Seconds()
    with seconds.of("read"):
        path = nl_read.find_model(path)
        content = files.as_plain_text(files.read_bytes(path))
        problem = nl_read.parse_problem(content, path)
    return Model(problem, content, seconds["read"])


def _as_model(model: Model | PathLike) -> Model:
    return model if isinstance(model, Model) else read(model)


def _patterns(keep: str | Iterable[str]) -> tuple[str, ...]:
    return (keep,) if isinstance(keep, str) else tuple(keep)


def reduce_model(model: Model, method: str, keep: tuple[str, ...], paper: bool) -> Reduction:
    """`presolve`, but a proof of infeasibility stays in the result."""
    seconds = Seconds(read=model._seconds)
    with seconds.of("presolve"):
        return Reduction(
            _presolve.presolve(model._problem, _presolve.method_name(method, paper), keep, paper), seconds
        )


def require_feasible(reduction: Reduction) -> None:
    map_ = reduction._presolved.map
    if map_.proof:
        from ._restore.proof import describe, summarise

        raise InfeasibleError(summarise(map_.original, map_.proof), describe(map_.original, map_.proof))


def presolve(
    model: Model | PathLike, method: str = "auto", *, keep: str | Iterable[str] = (), paper: bool = False
) -> Reduction:
    """Reduces a model. Raises InfeasibleError if that proves it infeasible."""
    _presolve.method_name(method, paper)
    reduction = reduce_model(_as_model(model), method, _patterns(keep), paper)
    require_feasible(reduction)
    return reduction


def contents_of(reduction: Reduction, path: str, map_path: str | None, inline: bool) -> dict[str, Content]:
    """The files of a reduction. Of an infeasible model there is only the map, which holds the proof."""
    from ._formats.nlmap import format_map

    presolved = reduction._presolved
    contents = {} if presolved.map.proof else _model_files(presolved.problem, presolved.layout, path, inline)
    if map_path is None and not files.is_stream(path):
        map_path = files.stem(path) + ".nlmap"
    if map_path is not None:
        if map_path == path or any(files.same_file(map_path, other) for other in contents):
            raise InputError(f"{map_path}: the map needs a file of its own")
        contents[map_path] = format_map(presolved.map)
    return contents


def _model_files(problem: Problem, layout: nl_write.Layout, path: str, inline: bool) -> dict[str, Content]:
    by_extension = _presolve.files_of(problem, layout, inline)
    contents = {path: by_extension.pop(".nl")}
    if not files.is_stream(path):  # names that an earlier model left there would label this one wrongly
        contents |= {
            files.stem(path) + extension: by_extension.get(extension, files.ABSENT)
            for extension in (".col", ".row")
        }
    return contents


def solution_content(solution: Solution) -> Content:
    from ._formats.sol import format_answer

    return format_answer(solution._answer, solution._dialect, *solution._size)


def write(
    item: Model | Reduction | Solution,
    path: PathLike,
    *,
    map_path: PathLike | None = None,
    inline: bool = False,
) -> None:
    """Writes a solution as .sol, or a model as text .nl with its names. A reduction's map goes beside it."""
    path = os.fspath(path)
    if isinstance(item, Solution):
        files.write_files({path: solution_content(item)})
    elif isinstance(item, Reduction):
        with item._seconds.of("write"):
            files.write_files(
                contents_of(item, path, None if map_path is None else os.fspath(map_path), inline)
            )
    else:
        unchanged = _presolve.presolve(item._problem, "none")
        files.write_files(_model_files(unchanged.problem, unchanged.layout, path, inline))


def _solution(problem: Problem, answer: Answer, check: Check | None) -> Solution:
    return Solution(answer, problem.dialect, (problem.n_vars, problem.n_rows), check)


def postsolve(reduction: Reduction | PathLike, answer: PathLike, *, tolerance: float = 1e-4) -> Solution:
    """Turns the .sol file of a reduced model into a solution of the original, given a reduction or its map."""
    from ._formats.nlmap import read_map
    from ._formats.sol import read_answer
    from ._restore.check import ACCEPTABLE, Tolerances
    from ._restore.verdict import judge

    map_ = reduction._presolved.map if isinstance(reduction, Reduction) else read_map(reduction)
    if map_.proof:
        raise InputError(
            f"{reduction}: presolve proved this model infeasible, so there is no reduced model to answer"
        )
    reduced = read_answer(answer, len(map_.cols), len(map_.rows))
    tolerances = Tolerances(tolerance, tolerance, tolerance)
    return _solution(
        map_.original,
        *judge(map_, reduced, tolerances.at_least(ACCEPTABLE) if reduced.code == 1 else tolerances),
    )


def check(model: Model | PathLike, solution: Solution | PathLike, *, tolerance: float = 1e-4) -> Check:
    """The feasibility and KKT residuals of a solution or a .sol file on a model."""
    from ._formats.sol import read_answer
    from ._restore.check import Tolerances, check_answer

    problem = _as_model(model)._problem
    size = (problem.n_vars, problem.n_rows)
    if isinstance(solution, Solution) and solution._size != size:
        raise InputError("the solution belongs to a model of another size")
    answer = solution._answer if isinstance(solution, Solution) else read_answer(solution, *size)
    if answer.x is None:
        raise InputError(f"{solution}: it holds no values to check; its status is {answer.status}")
    with np.errstate(all="ignore"):
        return check_answer(problem, answer, Tolerances(tolerance, tolerance, tolerance))


def solve(
    model: Model | PathLike,
    method: str = "auto",
    *,
    solver: str | None = None,
    options: Mapping[str, object] | None = None,
    retry: bool = True,
    keep: str | Iterable[str] = (),
    paper: bool = False,
    log: bool = False,
) -> Solution:
    """Presolves, solves and postsolves. A model that is infeasible or not solved shows in the status.

    `solver` is an AMPL solver's name or path, or "cyipopt". With `log`, its output goes to standard output.
    """
    from ._solvers.options import Options, as_argument
    from ._solvers.solve import Request

    gathered = Options.gather(as_argument(key, value) for key, value in (options or {}).items())
    name = _presolve.method_name(method, paper)
    request = Request(gathered, name, solver, retry, _patterns(keep), paper, log=_print if log else None)
    return fulfil(model, request)


def _print(text: bytes) -> None:
    sys.stdout.write(text.decode(errors="replace"))
    sys.stdout.flush()


def fulfil(model: Model | PathLike, request: Request) -> Solution:
    from ._solvers import solve

    try:
        loaded = _as_model(model)
    except nl_read.UnsupportedError as error:
        from ._solvers.unread import solve_unread

        answer = solve_unread(error, request)
        return Solution(answer, error.header.dialect, (error.header.n_vars, error.header.n_rows), None)
    problem, seconds = loaded._problem, Seconds(read=loaded._seconds)
    best, entered = solve.solve(problem, loaded._content, request, seconds)
    assert best.verdict is not None
    answer, checked = best.verdict
    if best.is_solved and best is not (entered or [best])[0]:
        answer = replace(
            answer, message=f"{answer.message}\nnlpresolve: solved on retry, with {solve.title(best.name)}"
        )
    solution = _solution(problem, answer, checked)
    seconds.update(best.attempt.seconds if best.attempt else {})
    solution._structure = lambda: _presolve.report(problem, best.presolved, best.name, answer.status, seconds)
    solution._details = {
        "method": best.name,
        "iterations": best.record()["iterations"],
        "attempts": [contender.record() for contender in entered],
        "seconds": seconds,
    }
    solution._solver_crashed = bool(best.attempt and best.attempt.crashed)
    solution._proven_infeasible = not entered and not best.is_solved
    return solution
