"""The points of a sweep: every combination of the values of `--vary` and the lines of `--points`."""

import csv
import math
import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from .._errors import InputError
from .._formats import files
from .._model.problem import Problem
from .._parameters import finite_number, parameter_columns

Point = tuple[float, ...]

MOST_POINTS = 1_000_000  # their rows are held in memory; more is far likelier a slip than a wish
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


class Factor(NamedTuple):
    """The values that some parameters take together."""

    source: str
    names: list[str]
    points: list[Point]


def combinations(factors: Sequence[Factor]) -> list[Point]:
    """The last factor changes fastest."""
    if (count := math.prod(len(factor.points) for factor in factors)) > MOST_POINTS:
        raise InputError(f"that makes {count:,} points, and a sweep has at most {MOST_POINTS:,}")
    return [sum(parts, ()) for parts in product(*(factor.points for factor in factors))]


def columns_by_name(problem: Problem, factors: Sequence[Factor]) -> dict[str, list[int]]:
    """All variables that a name matches take its value."""
    found: dict[str, list[int]] = {}
    taken: set[int] = set()
    for source, name in ((factor.source, name) for factor in factors for name in factor.names):
        try:
            found[name] = parameter_columns(problem, [name]).tolist()
        except InputError as error:
            raise InputError(f"{source}: {error}") from None
        if twice := taken.intersection(found[name]):
            raise InputError(f"{source}: {problem.col_name(min(twice))} has been given values already")
        taken.update(found[name])
    return found


def parse_range(text: str) -> Factor:
    """Exact arithmetic gives 0.3 and 0, where floats would give 0.30000000000000004 and 1e-17."""
    name, _, rest = (part.strip() for part in text.rpartition("="))
    source, parts = f"--vary {text}", rest.split(":")
    if not name or len(parts) not in (1, 3):
        raise InputError(f"{source}: write NAME=LOW:HIGH:COUNT, or NAME=VALUE")
    *ends, steps = parts if len(parts) == 3 else (rest, rest, "1")
    low, high = (Fraction(repr(_number(source, name, end))) for end in ends)
    least = 1 if low == high else 2
    if not (steps.strip().isdecimal() and least <= (count := int(steps)) <= MOST_POINTS):
        raise InputError(f"{source}: COUNT must be a whole number from {least} to {MOST_POINTS:,}")
    step = (high - low) / max(count - 1, 1)
    return Factor(source, [name], [(float(low + k * step),) for k in range(count)])


def read_points(path: str) -> Factor:
    """A column without a name, such as the index that pandas writes, is left out."""
    label, text = files.label(path), files.as_plain_text(files.read_bytes(path)).decode(errors="replace")
    lines = {k: line for k, line in enumerate(text.splitlines(), 1) if not _is_remark(line)}
    if len(lines) < 2:
        raise InputError(f"{label}: it needs a line with the parameters' names, and then one for each point")
    delimiter = next((mark for mark in "\t;" if mark in lines[min(lines)].strip()), ",")
    cells = {f"{label}:{k}": _cells(f"{label}:{k}", line, delimiter) for k, line in lines.items()}
    (source, header), *rows = cells.items()
    names = _rejoined(header)
    for where, row in rows:
        if any(row[len(names) :]):
            raise InputError(
                f"{where}: it has {len(row)} values, but {source} names only {', '.join(names)}. "
                "The first line must name the parameters, and a number may not contain the separator"
            )
        row += [""] * (len(names) - len(row))
    named = [[(where, *cell) for cell in zip(names, row, strict=False) if cell[0]] for where, row in rows]
    mark = _decimal_mark([cell for row in named for cell in row])
    advice = ". The first line must name the parameters, and the others have only their values"
    points = [
        tuple(_number(where, name, cell.replace(mark, "."), advice) for where, name, cell in row)
        for row in named
    ]
    return Factor(source, list(filter(None, names)), points)


def _is_remark(line: str) -> bool:
    return not line.strip().strip(',;\t" ') or line.lstrip().startswith(("# ", "sep="))  # not #N/A


def _cells(where: str, line: str, delimiter: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    except csv.Error as error:
        raise InputError(f"{where}: {error}") from None


def _rejoined(header: list[str]) -> list[str]:
    """Few people type the quotes that a name such as x[1,2] needs."""
    names: list[str] = []
    for cell in header:
        is_inside = bool(names) and names[-1].count("[") > names[-1].count("]")
        names.append(f"{names.pop()},{cell}" if is_inside else cell)
    return names


def _decimal_mark(cells: list[tuple[str, str, str]]) -> str:
    with_comma = [cell for cell in cells if "," in cell[2]]
    if not with_comma:
        return "."
    if any("." in text for *_, text in cells) or all(_THOUSANDS.fullmatch(text) for *_, text in with_comma):
        where, name, text = with_comma[0]
        raise InputError(
            f"{where}: the comma in {text!r}, the value of {name}, may mark decimals or thousands; "
            "write decimal points, and no marks for thousands"
        )
    return ","


def _number(where: str, name: str, text: str, advice: str = "") -> float:
    try:
        return finite_number(name, text.replace("\N{MINUS SIGN}", "-")) + 0.0  # never -0
    except InputError as error:
        raise InputError(f"{where}: {error}{advice}") from None
