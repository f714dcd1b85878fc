"""What would stop a solver before it begins: dependent equalities, and a start that is undefined."""

import numpy as np

from .._analysis.dependence import Combinations, among_equalities
from .._analysis.domains import defined_start
from .._model.arrays import Floats, flag, where
from .._model.thresholds import ACCUMULATED_ROUND_OFF, FEASIBILITY, MAX_COMBINATION_WEIGHT, REPAIR_PASSES
from .._steps.drop_rows import DropRows
from .._steps.move_start import MoveStart
from .._steps.sources import BoundSources
from .clean_up import Conflict
from .proposal import Proposal
from .stage import Stage


def dependent_equalities(stage: Stage) -> Proposal:
    """Drops each that is a combination of others. Raises Conflict if their right sides do not fit."""
    problem = stage.problem
    found, right_side = among_equalities(problem, ~stage.protected_rows, REPAIR_PASSES)
    if not len(found.row):
        return Proposal()
    miss, mass = found.of(right_side)
    owner = found.owner
    is_broken = np.abs(miss) > FEASIBILITY * np.maximum(1.0, np.abs(right_side[found.dependent]))
    is_broken &= np.abs(miss) > ACCUMULATED_ROUND_OFF * mass
    if is_broken.any():
        raise _conflict(stage, found, np.where(is_broken, miss, 0.0))
    is_loose = flag(len(miss), owner[np.abs(found.weight) > MAX_COMBINATION_WEIGHT])
    if not len(rows := np.sort(found.dependent[~is_loose])):
        return Proposal()
    return Proposal((DropRows(rows),), repair=f"dropped equalities that follow from others: {len(rows):,}")


def _conflict(stage: Stage, found: Combinations, miss: Floats) -> Conflict:
    """A row with a positive weight takes part by its lower bound, and any other by its upper."""
    broken, entries = where(miss != 0), where(miss[found.owner] != 0)
    weight = (found.weight * np.sign(miss)[found.owner])[entries]
    sources = stage.stack.sources.at(found.row[entries])
    sources = BoundSources(sources.constraint, sources.scale * np.maximum([weight, -weight], 0.0))
    group = np.searchsorted(broken, found.owner[entries]).astype(np.int32)
    return Conflict(stage, sources, np.abs(miss[broken]), group)


def undefined_start(stage: Stage) -> Proposal:
    proposal = start_at(stage, defined_start(stage.problem, stage.profile))
    return proposal._replace(repair="moved the start to where the model can be evaluated")


def start_at(stage: Stage, x0: Floats | None) -> Proposal:
    if x0 is None:
        return Proposal()
    cols = where(~np.isnan(x0) & (x0 != stage.problem.x0))
    return Proposal((MoveStart(cols, x0[cols]),) if len(cols) else ())
