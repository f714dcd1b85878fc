"""Names in families, and numbers with their nouns."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from .._model.arrays import Ints
from .._model.problem import Problem
from .formulas import between, row_formula

INDEX = re.compile(r"\[[^\]]*\]")
_MOST_IN_A_LINE = 8  # short names such as r17


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun if count == 1 else re.sub('y$', 'ie', noun) + 's'}"


def family(name: str) -> str:
    """`unit[2].flow[a,3]` is in `unit[*].flow[*]`, and `x17` is in `x*`."""
    if "[" in name:
        return INDEX.sub("[*]", name)
    stem = name.rstrip("0123456789")
    return name if stem == name else stem + "*"


def by_family(names: Iterable[tuple[int, str]]) -> dict[str, list[int]]:
    families = defaultdict(list)
    for index, name in names:
        families[family(name)].append(index)
    return families


def grouped(noun: str, indices: Ints, name_of: Callable[[int], str]) -> Iterator[str]:
    """A line for each family, in the order of their first members."""
    for pattern, members in by_family((index, name_of(index)) for index in indices.tolist()).items():
        if len(members) == 1:
            yield f"{noun} {name_of(members[0])}"
        elif "[" in pattern:
            yield f"{noun}s {pattern} ({len(members):,})"
        else:
            rest = len(members) - _MOST_IN_A_LINE
            names = ", ".join(map(name_of, members[:_MOST_IN_A_LINE]))
            yield f"{noun}s {names}" + (f" and {rest:,} more" if rest > 0 else "")


def row_line(problem: Problem, row: int, remark: str = "") -> str:
    return f"row {problem.row_name(row)}{remark and ' '}{remark}: {row_formula(problem, row)}"


def constraint_line(problem: Problem, constraint: int, side: int) -> str:
    if constraint < problem.n_rows:
        return row_line(problem, constraint)
    col, ends = constraint - problem.n_rows, [-float("inf"), float("inf")]
    ends[side] = (problem.lower, problem.upper)[side][col]
    is_fixed = problem.lower[col] == problem.upper[col]
    return "bound " + between(
        ends[side if is_fixed else 0], problem.col_name(col), ends[side if is_fixed else 1]
    )
