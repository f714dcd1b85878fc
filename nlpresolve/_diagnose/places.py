"""Where in a model some expressions are."""

from collections.abc import Iterator

from .._model import _walk
from .._model.arrays import Ints, flag, where
from .._model.problem import Problem
from .formulas import node_formula
from .words import by_family

LONGEST_FORMULA = 100  # characters in one line


def around(problem: Problem, nodes: Ints) -> tuple[Ints, Ints]:
    """The rows above some nodes, and the variables below them."""
    tape, marked = problem.tape, flag(problem.tape.size, nodes)
    rows = _walk.above(tape, marked)[tape.first_output :][: problem.n_rows]
    return where(rows), where(_walk.below(tape, marked)[: tape.n_vars])


def by_row_family(problem: Problem, nodes: Ints) -> dict[int, str]:
    """The first of the nodes in each family of rows, and words such as `in row r (and 3 like it), log(x)`."""
    output = _walk.first_outputs(problem.tape)

    def title(node: int) -> str:
        is_objective = output[node] >= problem.first_objective
        return "the objective" if is_objective else f"row {problem.row_name(output[node])}"

    def lines() -> Iterator[tuple[int, str]]:
        for first, *others in by_family((node, title(node)) for node in nodes.tolist()).values():
            more = f" (and {len(others):,} like it)" * bool(others)
            text = node_formula(problem.tape, first, problem.col_name, LONGEST_FORMULA)
            yield first, f"in {title(first)}{more}, {text}"

    return dict(lines())
