"""The public functions and classes. The commands use them too.

A small call spends most of its time on imports, so each function imports the parts that only it needs.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import InfeasibleError, InputError, despite_library
from ._formats import save
from ._formats.files import Content, PathLike, require_distinct, write_files
from ._formats.load import ModelFile, load_model
from ._formats.nl_write import Layout, lay_out
from ._formats.sol import read_answer
from ._imported.binding import PATIENCE, Binding
from ._model.arrays import Floats
from ._model.problem import Answer, Problem
from ._model.profile import UNKNOWN_SOLVER, SolverProfile, Tolerances
from ._model.saturation import evaluable
from ._model.stats import structure
from ._model.thresholds import CHECK_TOLERANCE
from ._pipeline.result import Result, reduction_report
from ._restore.check import Check, check_answer
from ._restore.postsolve import warn_of_incomplete_suffixes
from ._restore.proof import describe, summarise
from ._restore.verdict import judge
from ._timing import Seconds

if TYPE_CHECKING:
    from ._diagnose.report import Report
    from ._engines.options import Options
    from ._pipeline.solve import Request
    from ._reduce.presolve import Presolved


class Model:
    """A model that `read` returned. Variables and constraints are in the order of its file."""

    def __init__(self, file: ModelFile, seconds: Seconds) -> None:
        self._file, self._problem, self._seconds = file, file.problem, seconds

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
        return self._presolved.map.stack.n_eliminated

    @cached_property
    def report(self) -> dict[str, Any]:
        """What `--report` writes."""
        return reduction_report(self._presolved, self._seconds)

    @cached_property
    def _layout(self) -> Layout:
        return lay_out(self._presolved.problem, self._presolved.incidence)

    def __repr__(self) -> str:
        return f"<Reduction: {self._presolved.summary().splitlines()[0]}>"


class Solution:
    """An answer in the original model's terms. An array is None if the solver gave no such values.

    Multipliers have IPOPT's signs: grad f = J'duals + lower_duals + upper_duals.
    """

    def __init__(self, result: Result, sensitivities: dict[str, float] | None = None) -> None:
        self._result, answer = result, result.verdict.answer
        self.status: str = answer.status
        self.code: int | None = answer.code
        self.message: str = answer.message
        self.objective: float | None = result.objective
        self.x: Floats | None = answer.x
        self.duals: Floats | None = answer.y
        self.lower_duals: Floats | None = answer.z_lower
        self.upper_duals: Floats | None = answer.z_upper
        self.check: Check | None = result.verdict.check
        self.sensitivities = sensitivities  # after `prepare`: the objective's derivative by each parameter

    @cached_property
    def report(self) -> dict[str, Any]:
        """What `--report` writes."""
        return self._result.report()

    def __repr__(self) -> str:
        return f"<Solution: {self.status}, objective {self.objective}>"


class Diagnosis:
    """What `diagnose` found. It prints as one screen, with the likeliest cause first."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self.has_errors: bool = report.has_errors

    @cached_property
    def report(self) -> dict[str, Any]:
        """What `nlpresolve diagnose --json` prints."""
        return self._report.as_dict()

    def __str__(self) -> str:
        return self._report.text()

    def __repr__(self) -> str:
        kinds = ", ".join(f"{finding.kind} ({finding.severity})" for finding in self._report.findings)
        return f"<Diagnosis: {kinds or 'nothing found'}>"


def read(path: PathLike) -> Model:
    """Reads a .nl file, text or binary and perhaps gzipped, with the .col and .row files beside it."""
    seconds = Seconds()
    with seconds.of("read"):
        return Model(load_model(path), seconds)


def presolve(
    model: Model | PathLike, method: str = "auto", *, keep: str | Iterable[str] = (), paper: bool = False
) -> Reduction:
    """Reduces a model, for any solver. Raises InfeasibleError if that proves it infeasible."""
    from ._reduce import presolve as reducing
    from ._reduce.methods import DEFAULT, METHODS, find_method

    chosen, model = find_method(method, paper), as_model(model)
    chosen = METHODS["auto"] if chosen is DEFAULT else chosen
    problem, seconds = model._problem, Seconds(model._seconds)
    del model  # if we read it, this frees the file's bytes
    with seconds.of("presolve"), Binding() as binding:
        problem = problem if chosen is METHODS["none"] else binding.bind_or_warn(problem)
        presolved = reducing.presolve(problem, chosen, UNKNOWN_SOLVER, as_patterns(keep))
    if proof := presolved.map.proof:
        error = InfeasibleError(summarise(problem, proof), describe(problem, proof))
        error._reduction = Reduction(presolved, seconds)
        raise error
    return Reduction(presolved, seconds)


def write(
    item: Model | Reduction | Solution,
    path: PathLike,
    *,
    map_path: PathLike | None = None,
    inline: bool = False,
    report: PathLike | None = None,
) -> None:
    """Writes a solution as .sol, or a model as text .nl with its names. A reduction's map goes beside it.

    `report` names a file for the report of a reduction or a solution. All files are written, or none.
    """
    if not isinstance(item, Model | Reduction | Solution):
        raise TypeError(f"write takes a Model, a Reduction or a Solution, not {type(item).__name__}")
    if map_path is not None and not isinstance(item, Reduction):
        raise InputError("only a reduction has a map to write")
    path, seconds = os.fspath(path), Seconds()
    contents: dict[str, Content]
    if isinstance(item, Reduction):
        named = os.fspath(map_path) if map_path else None
        with seconds.of("write"):
            contents = save.reduction_by_path(item._layout, item._presolved.map, path, named, inline)
    elif isinstance(item, Solution):
        contents = {path: item._result.sol_file()}
    else:
        contents = save.model_by_path(lay_out(UNKNOWN_SOLVER.interpret(item._problem)), path, inline)
    if report is not None:
        if isinstance(item, Model):
            raise InputError("only a reduction or a solution has a report to write")
        require_distinct([], [*contents, os.fspath(report)])
        timed = {"seconds": item.report["seconds"] | seconds} if seconds else {}
        contents[os.fspath(report)] = save.format_json(item.report | timed)
    write_files(contents)


def postsolve(
    reduction: Reduction | PathLike, answer: PathLike, *, tolerance: float | None = None
) -> Solution:
    """Turns the .sol file of a reduced model into a solution of the original, by a reduction or its map.

    Without a `tolerance`, the answer is judged as `solve` would judge it.
    """
    from ._formats.nlmap import read_map

    if isinstance(reduction, Reduction):
        map_, order = reduction._presolved.map, reduction._layout.order
    else:
        map_, order = read_map(reduction)
    if map_.proof:
        raise InputError(
            "the map is that of a model proven infeasible, so there is no reduced model to answer"
        )
    found = read_answer(answer, order.shape.n_vars, order.shape.n_rows, needs_status=True)
    with Binding(patience=np.inf if map_.needs_libraries else PATIENCE) as binding:
        map_ = map_.with_original(binding.bind(map_.original))
        if binding.lack and map_.needs_libraries:
            raise InputError(f"postsolve needs the libraries that presolve had, but {binding.lack}")
        binding.warn()
        verdict = judge(map_, order.in_problem_order(found), None if tolerance is None else _valid(tolerance))
    warn_of_incomplete_suffixes(map_, found)
    return Solution(Result(map_.original, verdict))


def check(
    model: Model | PathLike, solution: Solution | PathLike, *, tolerance: float = CHECK_TOLERANCE
) -> Check:
    """The feasibility and KKT residuals of a solution or a .sol file on a model."""
    problem = as_model(model)._problem
    answer, profile = _answer_to(problem, solution)
    if answer.x is None:
        raise InputError(f"{solution}: it holds no values to check; its status is {answer.status}")
    profile = profile._replace(tolerances=Tolerances(*[_valid(tolerance)] * 3))

    x = answer.x
    with np.errstate(all="ignore"), Binding() as binding:
        problem = binding.bind_or_warn(profile.interpret(problem))
        return despite_library(lambda: check_answer(evaluable(problem, x), answer, profile))


def diagnose(model: Model | PathLike, solution: Solution | PathLike | None = None) -> Diagnosis:
    """What is wrong with a model. With a solution or a .sol file that failed, also what is wrong there."""
    from ._diagnose.examine import of_model

    if _is_from_pyomo(model):
        raise TypeError("diagnose takes a Model or a path; for a Pyomo model, call nlpresolve.pyomo.diagnose")
    problem = as_model(model)._problem
    answer, profile = (None, UNKNOWN_SOLVER) if solution is None else _answer_to(problem, solution)
    with Binding() as binding:
        problem = binding.bind_or_warn(problem)
        return Diagnosis(despite_library(lambda: of_model(problem, profile, answer)))


def _answer_to(problem: Problem, solution: Solution | PathLike) -> tuple[Answer, SolverProfile]:
    if not isinstance(solution, Solution):
        return read_answer(solution, problem.n_vars, problem.n_rows), UNKNOWN_SOLVER
    result = solution._result
    if (result.original.n_rows, result.original.n_vars) != problem.shape:
        raise InputError("the solution belongs to a model of another size")
    return result.verdict.answer, result.profile


def solve(
    model: Model | PathLike,
    method: str = "default",
    *,
    solver: PathLike | None = None,
    options: Mapping[str, object] | Options | None = None,
    retry: bool = True,
    keep: str | Iterable[str] = (),
    paper: bool = False,
    inline: bool = False,
    log: bool = False,
    schur: str = "auto",
) -> Solution:
    """Presolves, solves and postsolves. A model that is infeasible or not solved shows in the status.

    `solver` is an AMPL solver's name or path, "casadi" or "cyipopt". With `log`, it prints its log.
    `schur` is "auto", "yes" or "no": whether IPOPT gets our factorisation in the place of MUMPS.
    `Options` is the private form in which a batch passes those.
    """
    return fulfil(requested(method, solver, options, retry, keep, paper, inline, log, schur), model)


def requested(
    method: str = "default",
    solver: PathLike | None = None,
    options: Mapping[str, object] | Options | None = None,
    retry: bool = True,
    keep: str | Iterable[str] = (),
    paper: bool = False,
    inline: bool = False,
    log: bool = False,
    schur: str = "auto",
) -> Request:
    """From the arguments of `solve`."""
    from ._engines.options import Options
    from ._engines.transcript import Log
    from ._request import request_for

    given = options if isinstance(options, Options) else Options.of(options or {})
    given, shown = given.with_own("presolve_schur", str(schur)), Log(print_log if log else None)
    solver = None if solver is None else os.fspath(solver)
    return request_for(given, shown, method, solver, retry, as_patterns(keep), paper, inline)


def fulfil(request: Request, model: Model | PathLike) -> Solution:
    """`solve`, for the commands."""
    from ._pipeline import solve as solving

    if isinstance(model, Model):
        result = solving.solve(model._file, request, Seconds(model._seconds))
    else:
        result = solving.solve_file(model, request)
    if result.error:
        raise result.error
    return Solution(result)


def as_model(model: Model | PathLike) -> Model:
    return model if isinstance(model, Model) else read(model)


def _is_from_pyomo(model: object) -> bool:
    return any(kind.__module__.startswith("pyomo.") for kind in type(model).__mro__)


def as_patterns(keep: str | Iterable[str]) -> tuple[str, ...]:
    return (keep,) if isinstance(keep, str) else tuple(keep)


def _valid(tolerance: float) -> float:
    if not tolerance >= 0:
        raise InputError(f"the tolerance must be 0 or more, not {tolerance}")
    return tolerance


def print_log(text: bytes) -> None:
    print(text.decode(errors="replace"), end="", flush=True)
