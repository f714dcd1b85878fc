"""Turns the last stage into a whole problem, with names, suffixes and warm starts carried over."""

from dataclasses import replace

import numpy as np

from .._model.arrays import Floats, count_up, invert, pick, where
from .._model.operators import VARIABLE
from .._model.problem import Problem, Suffix, Target
from .._model.tape import Sums, Tape
from .stage import Stage

_WARM = ("ipopt_zL_in", "ipopt_zU_in")


def finished_problem(stage: Stage) -> Problem:
    original = stage.setting.original
    if stage.is_first:
        return _padded(original)
    start_duals, warm = _warm_start(stage)
    col_names, row_names = _names(stage)
    suffixes = tuple(suffix for suffix in _suffixes(stage) if suffix.name not in _WARM) + warm
    return _padded(
        replace(
            stage.problem,
            start_duals=start_duals,
            suffixes=suffixes,
            col_names=col_names,
            row_names=row_names,
        )
    )


def _suffixes(stage: Stage) -> list[Suffix]:
    original, problem = stage.setting.original, stage.problem
    new_row = np.concatenate(
        [
            invert(stage.rows, original.n_rows + original.n_vars)[: original.n_rows],
            count_up(problem.first_objective, problem.n_rows),
        ]
    )
    renumbering = {Target.VARIABLE: invert(stage.cols, original.n_vars), Target.ROW: new_row}
    suffixes = [
        s.renumbered(renumbering[s.target]) if s.target in renumbering else s for s in original.suffixes
    ]
    by_variable = original.suffix("scaling_factor", Target.VARIABLE)
    if by_variable is None:
        return suffixes
    by_row = original.suffix(
        "scaling_factor", Target.ROW
    )  # a row made from bounds takes its variable's factor
    row_factors = (
        by_row.dense(original.first_objective)[: original.n_rows] if by_row else np.zeros(original.n_rows)
    )
    factors = np.concatenate([row_factors, by_variable.dense(original.n_vars)])[stage.rows]
    others = [s for s in suffixes if (s.name, s.target) != ("scaling_factor", Target.ROW)]
    return [*others, Suffix("scaling_factor", Target.ROW, True, where(factors != 0), factors[factors != 0])]


def _warm_start(stage: Stage) -> tuple[Floats, tuple[Suffix, ...]]:
    """Each bound takes the starting multiplier of the bound that it came from."""
    original, problem = stage.setting.original, stage.problem
    z = [original.suffix(name, Target.VARIABLE) for name in _WARM]
    y = original.start_duals
    if not any(z) and np.isnan(y).all():
        return np.full(problem.n_rows, np.nan), ()
    known = np.nan_to_num(y)
    on_lower = original.sense() * known > 0
    by_side = [known * on_lower, known * ~on_lower]
    old = np.array(
        [
            np.concatenate([by_side[k], s.dense(original.n_vars) if s else np.zeros(original.n_vars)])
            for k, s in enumerate(z)
        ]
    )
    constraint, scale = stage.sources
    new = old[stage.sources.side, constraint] / scale * np.isfinite(problem.constraint_bounds())
    duals, on_bounds = new[:, : problem.n_rows].sum(axis=0), new[:, problem.n_rows :]
    suffixes = tuple(
        Suffix(name, Target.VARIABLE, True, where(values != 0), values[values != 0])
        for name, values in zip(_WARM, on_bounds, strict=True)
    )
    was_given = np.concatenate([~np.isnan(y), np.zeros(original.n_vars, dtype=bool)])[stage.rows]
    return np.where(was_given | (duals != 0), duals, np.nan), suffixes


def _names(stage: Stage) -> tuple[tuple[str, ...] | None, tuple[str, ...] | None]:
    original, problem = stage.setting.original, stage.problem
    col_names = row_names = None
    if original.col_names is not None:
        col_names = pick(original.col_names, stage.cols)
        if stage.units is not None:
            in_units = zip(col_names, stage.units.tolist(), strict=True)
            col_names = tuple(name if unit == 1 else f"{name}/{unit:.0f}" for name, unit in in_units)
    if original.row_names is not None:
        n_own = int(np.count_nonzero(stage.rows < original.n_rows))  # rows made from bounds come after these
        ends = np.full(problem.n_rows - n_own, "_bounds", dtype=object)
        if stage.setting.paper:
            ends = np.where(np.isfinite(problem.row_lower[n_own:]), "_lb", "_ub")
        made = [
            original.col_name(col) + end
            for col, end in zip((stage.rows[n_own:] - original.n_rows).tolist(), ends.tolist(), strict=True)
        ]
        row_names = (
            *pick(original.row_names, stage.rows[:n_own]),
            *made,
            *original.row_names[original.n_rows :],
        )
    return col_names, row_names


def _padded(problem: Problem) -> Problem:
    """Solvers refuse a model without variables, or with neither rows nor an objective."""
    if problem.tape.n_outputs == 0:
        problem = replace(
            problem,
            tape=problem.tape.with_outputs(Sums.of_constants(np.zeros(1))),
            maximize=np.zeros(1, dtype=bool),
            row_names=None if problem.row_names is None else ("nlpresolve_no_objective",),
        )
    if problem.n_vars:
        return problem
    return replace(
        problem,
        tape=_with_one_variable(problem.tape),
        lower=np.zeros(1),
        upper=np.zeros(1),
        start=np.full(1, np.nan),
        integer=np.zeros(1, dtype=bool),
        col_names=None if problem.col_names is None else ("nlpresolve_nothing_left",),
    )


def _with_one_variable(tape: Tape) -> Tape:
    op, value = np.insert(tape.op, 0, VARIABLE), np.insert(tape.value, 0, 0.0)
    return Tape(1, tape.n_outputs, op, np.insert(tape.start, 0, 0), tape.operand + 1, tape.weight, value)
