"""Where a solve reports as it goes, and what IPOPT's log says of its iterations."""

from __future__ import annotations

TYPE_CHECKING = False  # see `_pipeline/direct.py`
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

_MARKS = b"r-"  # of the restoration phase, and the objective's sign, which may both touch the number


class Log:
    """By default nobody listens."""

    def __init__(
        self,
        solver: Callable[[bytes], None] | None = None,
        note: Callable[[str], None] = lambda message: None,
        errors: Callable[[bytes], None] | None = None,
    ) -> None:
        self.solver, self.errors = solver, errors  # these take its standard output and error
        self.note = note  # takes our own lines


class Iteration:
    def __init__(self, number: int, is_restoring: bool, primal_error: float, dual_error: float) -> None:
        self.number, self.primal_error, self.dual_error = number, primal_error, dual_error
        self.is_restoring = is_restoring  # the solver is only looking for a feasible point


def iterations_in(lines: bytes) -> Iterator[Iteration]:
    """Each has a line such as `  12r-1.0000000e+00 5.00e+00 1.00e+03`, with more columns after these."""
    for line in lines.splitlines():
        line = line.lstrip()
        rest = line.lstrip(b"0123456789")
        figures = rest.lstrip(_MARKS + b" ").split(None, 3)[:3] if rest != line else []
        if len(figures) == 3 and all(figure[1:2] == b"." and b"e" in figure for figure in figures):
            try:
                _, primal, dual = map(float, figures)
                yield Iteration(int(line[: -len(rest)]), rest.startswith(b"r"), primal, dual)
            except ValueError:
                continue
