"""The one place where variables are substituted."""

from dataclasses import replace

import numpy as np

from .._model import _walk
from .._model._simplify import simplify
from .._model.arrays import count_up, flag, invert, where
from .._model.trail import Sources
from .stage import Definitions, Stage


def substitute(stage: Stage, definitions: Definitions) -> Stage:
    """Replaces a whole round of variables. Their defining rows go, and their bounds become rows."""
    problem, cols = stage.problem, definitions.col
    n_vars, n_rows, old_outputs = problem.n_vars, problem.n_rows, problem.tape.n_outputs
    kept_cols = where(~flag(n_vars, cols))
    kept_rows = where(~flag(n_rows, definitions.constraint[definitions.constraint < n_rows]))
    if len(kept_cols) + len(cols) != n_vars or stage.pinned_cols[cols].any():
        raise AssertionError("a variable is defined twice, or is protected")

    bounds = np.where(
        definitions.carried[:2], [problem.lower[cols], problem.upper[cols]], [[-np.inf], [np.inf]]
    )
    if stage.setting.paper:  # a row for each finite bound
        position, side = np.nonzero(np.isfinite(bounds.T))
        bounded, bounds = (
            cols[position],
            np.where(side == [[0], [1]], bounds[:, position], [[-np.inf], [np.inf]]),
        )
    else:
        position = np.flatnonzero(np.isfinite(bounds).any(axis=0) | definitions.carried[2])
        bounded, bounds = cols[position], bounds[:, position]

    tape = problem.tape.with_outputs(definitions.sums)
    outputs = tape.output_nodes
    definition = np.full(n_vars, -1, np.int32)
    definition[cols] = outputs[old_outputs:]
    new_col = invert(kept_cols, n_vars)
    roots = np.concatenate([outputs[kept_rows], bounded, outputs[n_rows:old_outputs]])
    complement = np.concatenate([problem.complement[kept_rows], np.full(len(bounded), -1, np.int32)])
    reduced = replace(
        problem,
        tape=simplify(_walk.gather(tape, definition, new_col, roots)),
        lower=problem.lower[kept_cols],
        upper=problem.upper[kept_cols],
        start=(problem.start if definitions.start is None else definitions.start)[kept_cols],
        integer=problem.integer[kept_cols],
        row_lower=np.concatenate([problem.row_lower[kept_rows], bounds[0]]),
        row_upper=np.concatenate([problem.row_upper[kept_rows], bounds[1]]),
        complement=np.append(new_col, np.int32(-1))[complement],
    )
    sources: Sources = stage.sources
    return Stage(
        stage.setting,
        reduced,
        stage.cols[kept_cols],
        np.concatenate([stage.rows[kept_rows], stage.setting.original.n_rows + stage.cols[bounded]]),
        sources.at(np.concatenate([kept_rows, n_rows + bounded, n_rows + kept_cols])),
        stage.trail.then(
            stage.cols[cols],
            sources.at(definitions.constraint),
            _walk.select_outputs(tape, count_up(tape.n_outputs, old_outputs)),
            stage.cols,
        ),
    )
