"""A run of the solver on a model of one variable, where presolve has answered alone.

Some callers need more of a solver than its answer: they parse its log or its `output_file`, or count on it to
refuse a bad option. The little model has the same objective value as the answer, or is infeasible like it.
"""

from .._backends.backend import Job
from .._formats.load import parse_model
from .plan import Candidate

_HEADER = (
    "g3 1 1 0\n 1 {rows} 1 0 0\n {rows} 1\n 0 0\n {rows} 1 {rows}\n"
    " 0 0 0 1\n 0 0 0 0 0\n {rows} 1\n 0 0\n 0 0 0 0 0\n"
)
_SQUARE = "o5\nv0\nn2\n"


def rehearsal(objective: float | None, is_feasible: bool) -> Candidate:
    """min x^2 + objective from x = 0, subject to x^2 <= -1 unless it is feasible."""
    text = _HEADER.format(rows=int(not is_feasible))
    text += "" if is_feasible else f"C0\n{_SQUARE}r\n1 -1\nk0\nJ0 1\n0 0\n"
    text += f"O0 0\no0\n{_SQUARE}n{objective or 0.0!r}\nb\n3\nG0 1\n0 0\n"
    problem, content = parse_model(text.encode(), "rehearsal")
    return Candidate(Job("rehearsal", problem.shape, problem, content), None)
