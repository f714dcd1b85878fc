"""The rule of the `default` method: whether the solver first gets the original or a reduction, and why.

A model's *size* is its variables plus its rows. docs/benchmarks.md has the measurements behind each limit.
"""

from __future__ import annotations

from .._backends.schur import wants_host

TYPE_CHECKING = False  # see `direct.py`
if TYPE_CHECKING:
    from .._backends.options import Options
    from .._formats.outline import Outline

DEFAULT = "default"

_LARGE = 50_000  # from here a few iterations take as long as loading NumPy
_MEDIUM = 10_000  # below it, a solve that has gone astray is soon over anyway
# The most that may remain of a model's size. A reduced model can take a third more iterations,
_REPAYS_AT_ONCE = 0.75
_REPAYS_A_RESTART = 0.4  # and one that takes over must also make up for the iterations that are thrown away
_MANY_BYTES = 2_500_000  # of a file; even a few iterations on it save more than loading NumPy costs
_FEW_ITERATIONS = 10  # a limit up to this is set to see the first steps: it is a wish to stop


class Route:
    """The solver gets the original for this `reason`, unless `auto` leaves at most `most_left` of its size.

    Presolve looks into that at once, or only when the original has gone astray.
    """

    def __init__(
        self, reason: str, most_left: float = 0.0, looks_at_once: bool = False, is_small: bool = False
    ) -> None:
        self.most_left, self.looks_at_once = most_left, looks_at_once
        self.is_small = is_small  # so an inaccurate answer is worth solving it again
        self.looks_when_astray = most_left > 0 and not looks_at_once
        self.reason = f"the solver gets the original model, since {reason}"


def wishes_to_stop(options: Options) -> bool:
    return options.iteration_limit <= _FEW_ITERATIONS


def repays_reading(outline: Outline, n_bytes: int, options: Options) -> bool:
    """Whether our derivatives should save more than it costs to load NumPy and read the model."""
    is_heavy = outline.has_nonlinear_rows and (outline.size >= _LARGE or n_bytes >= _MANY_BYTES)
    return is_heavy and wants_host(options, outline.size) and not wishes_to_stop(options)


def choose_route(outline: Outline, options: Options, may_retry: bool) -> Route:
    least_left = 1 - 2 * outline.n_equalities / max(outline.size, 1)  # each takes a variable with it
    if wishes_to_stop(options):
        return Route("the limit allows only a few iterations")
    if options.word("warm_start_init_point") == "yes":
        return Route("it has a warm start")
    if outline.is_square:
        return Route("it is square, and a reduction might lead to another root")
    if outline.size < _MEDIUM:
        return Route("it is small", is_small=True)
    if not outline.has_nonlinear_rows:
        return Route("its rows are linear, and the solver's own factorisation deals with those")
    if least_left > _REPAYS_AT_ONCE:
        return Route("there is little to remove")
    if outline.size >= _LARGE:
        return Route("there is little to remove", _REPAYS_AT_ONCE, looks_at_once=True)
    most_left = _REPAYS_A_RESTART if may_retry and least_left <= _REPAYS_A_RESTART else 0.0
    return Route("at its size presolve repays its cost only if the solver struggles", most_left)
