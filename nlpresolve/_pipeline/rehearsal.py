"""A model of one variable, on which the solver runs where presolve has answered alone.

Some callers need more of a solver than its answer: they parse its log or its `output_file`, or count on it to
refuse a bad option. The little model has the same objective value as the answer, or is infeasible like it.
"""

from .._engines.engine import Job
from .._formats.load import parse_model
from .forms import Form

_HEADER = (
    "g3 1 1 0\n 1 {rows} 1 0 0\n {rows} 1\n 0 0\n {rows} 1 {rows}\n"
    " 0 0 0 1\n 0 0 0 0 0\n {rows} 1\n 0 0\n 0 0 0 0 0\n"
)
_SQUARE = "o5\nv0\nn2\n"


def little_model(objective: float | None, is_feasible: bool) -> Form:
    """min x^2 + objective, subject to x^2 <= -1 unless it is feasible.

    From x = 1 it takes an iteration, and IDAES's homotopy divides by their number.
    """
    text = _HEADER.format(rows=int(not is_feasible))
    text += "" if is_feasible else f"C0\n{_SQUARE}r\n1 -1\nk0\nJ0 1\n0 0\n"
    text += f"O0 0\no0\n{_SQUARE}n{objective or 0.0!r}\nx1\n0 1\nb\n3\nG0 1\n0 0\n"
    problem, content = parse_model(text.encode(), "rehearsal")
    return Form(Job("rehearsal", problem.shape, problem, content))
