"""From a problem to its reduced twin and the map back."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._analysis.propagation import find_conflict
from .._errors import despite_library
from .._model._opcodes import CALL
from .._model.arrays import OUTWARDS, Ints
from .._model.derivatives import Incidence
from .._model.kept import Kept
from .._model.problem import Problem
from .._model.profile import SolverProfile
from .._model.saturation import with_steep_tanh_saturated
from .._model.thresholds import MAX_RESTARTS, REPAIR_PASSES
from .._restore.proof import examine
from .._rewrite.rewriting import Rewriting, rewritten
from .._steps.map import Map, Proof
from .annotations import annotated
from .clean_up import Conflict
from .context import Context
from .matching import MatchingBounds
from .methods import Method
from .presolver import Presolver


class Presolved(NamedTuple):
    """If the map has a proof of infeasibility, the problem is unreduced."""

    problem: Problem
    map: Map
    incidence: Incidence | None = None  # of the problem, if presolve had it at hand
    matching: MatchingBounds | None = None
    unreduced_because: str = ""
    repairs: tuple[str, ...] = ()

    @property
    def is_unchanged(self) -> bool:
        return not (self.map.stack.steps or self.map.rewrites)

    @property
    def changes(self) -> list[str]:
        """What was rewritten or repaired, in words."""
        return [*(step.summary() for step in self.map.rewrites), *dict.fromkeys(self.repairs)]

    def summary(self) -> str:
        if self.unreduced_because:
            return f"the model stays as it is, since {self.unreduced_because}"
        original, eliminated = self.map.original, self.map.stack.n_eliminated
        n_rows = self.problem.n_rows
        text = (
            f"{self.map.method} eliminated {eliminated:,} of {original.n_vars:,} variables "
            f"({eliminated / max(original.n_vars, 1):.0%}); rows {original.n_rows:,} -> {n_rows:,}"
        )
        text += "".join(f"\n{change}" for change in self.changes)
        if self.matching:
            text += "\none matching can eliminate between {:,} and {:,}".format(*self.matching)
        return text


@np.errstate(all="ignore")
def presolve(
    problem: Problem,
    method: Method,
    profile: SolverProfile,
    keep: Sequence[str] = (),
    deadline: float = np.inf,
) -> Presolved:
    """Reduces a problem for the solver that has this profile."""
    return despite_library(lambda: _presolve(problem, method, profile, keep, deadline))


@np.errstate(all="ignore")
def presolve_for_any(
    problem: Problem, moving: Ints, method: Method, profile: SolverProfile, keep: Sequence[str] = ()
) -> Presolved:
    """A reduction that holds whatever bounds the `moving` constraints get, so also for any parameter's value.

    They stay as they are, and have no bounds that anything could be inferred from. No pivot can vanish,
    since each is a constant. There are no rewrites, which would ignore a row without bounds.
    """
    opened = problem.with_bounds_of(moving, np.inf * OUTWARDS)
    context = Context.of(opened, profile, keep).protecting(moving, Kept.ON_REQUEST)
    return _reduced(context, method)


def _presolve(
    problem: Problem, method: Method, profile: SolverProfile, keep: Sequence[str], deadline: float
) -> Presolved:
    if reason := profile.why_unreducible(problem):
        kept_because = np.full(problem.n_vars, Kept.WHOLE_MODEL, np.uint8)
        map_ = Map.identity(problem, profile)._replace(method=method.name, kept_because=kept_because)
        return Presolved(map_.original, map_, unreduced_because=reason)
    problem = profile.interpret(problem)
    rewriting = rewritten(problem, profile, method.rewrites) if method.rewrites else Rewriting(problem)
    if method.needs_rewrites and not rewriting.steps:
        return Presolved(problem, Map.identity(problem, profile))
    context = Context.of(rewriting.problem, profile, keep, problem.shape)._replace(deadline=deadline)
    found = _reduced(context, method)
    if not rewriting.steps:
        return found
    context = Context.of(problem, profile, keep)._replace(deadline=deadline)
    if found.map.proof or _through_rows(context, method):  # a proof must be in the user's own rows
        return _reduced(context, method)
    map_ = found.map._replace(original=problem, rewrites=rewriting.steps, is_convex=rewriting.is_convex)
    return found._replace(map=_minding_libraries(map_))


def _reduced(context: Context, method: Method) -> Presolved:
    proof = None
    for _ in range(MAX_RESTARTS):
        presolver = Presolver(context, method.conventions)
        try:
            presolver.repair()
            matching = method.recipe(presolver)
            presolver.repair()
        except Conflict as conflict:
            finding = _examine(conflict)
            if isinstance(finding, Proof):
                proof = finding
                break
            context = context.protecting(finding, Kept.NEAR_CONFLICT)
        else:
            proof = _through_rows(context, method)
            if proof is None:
                return _result(presolver, method, matching, None)
            break
    return _result(
        Presolver(context, method.conventions), method, None, proof or _through_rows(context, method)
    )


def _through_rows(context: Context, method: Method) -> Proof | None:
    """Every bound gives way at once by all that the solver may overlook."""
    if not (method.conventions.repairs and context.has_time):
        return None
    slack = context.profile.overlooked
    return find_conflict(context.original, slack, slack, REPAIR_PASSES)


def _examine(conflict: Conflict) -> Proof | Ints:
    stage = conflict.stage
    x = stage.stack.undo_primal(stage.first_iterate)
    return examine(
        stage.context.original,
        stage.profile,
        x,
        stage.stack.pivots(),
        conflict.sources,
        conflict.group,
        conflict.gap,
    )


def _result(
    presolver: Presolver, method: Method, matching: MatchingBounds | None, proof: Proof | None
) -> Presolved:
    stage, context = presolver.stage, presolver.stage.context
    kept_because = np.where(context.protected_because > 0, context.protected_because, presolver.refusals)
    map_ = _minding_libraries(
        Map(context.original, method.name, context.profile, stage.stack, kept_because, proof)
    )
    problem = annotated(stage, method.conventions.bound_row_endings)
    written = with_steep_tanh_saturated(problem) if method.conventions.repairs and not proof else problem
    if written is problem:
        return Presolved(problem, map_, stage.incidence, matching, repairs=tuple(presolver.repairs))
    repairs = (*presolver.repairs, "rewrote a steep tanh so that its derivative does not overflow")
    return Presolved(written, map_, None, matching, repairs=repairs)


def _minding_libraries(map_: Map) -> Map:
    tape = map_.original.tape
    are_used = tape.imports.can_call and not map_.keeps_model and bool((tape.op == CALL).any())
    return map_._replace(needs_libraries=are_used)
