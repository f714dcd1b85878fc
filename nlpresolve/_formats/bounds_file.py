"""The file that an AMPL solver's -b names: a lower bound, a start and an upper bound for each variable."""

import re
from dataclasses import replace

import numpy as np

from .._errors import InputError
from .._model.arrays import Floats
from .._model.problem import Problem
from .files import PathLike, label, read_bytes

_OPENING = re.compile(rb"Bounds, x; arith ([012])\r?\n")  # 0 is text, 1 little-endian and 2 big-endian
_BINARY_COUNT_AT = 20


def with_bounds_from(path: PathLike, problem: Problem) -> Problem:
    data = read_bytes(path)
    opening = _OPENING.match(data)
    if opening is None:
        raise InputError(f"{label(path)}:1: a bounds file begins with 'Bounds, x; arith 0', 1 or 2")
    try:
        count, numbers = _numbers(data, int(opening[1]), opening.end())
    except (ValueError, IndexError) as error:
        raise InputError(f"{label(path)}: expected a count and then numbers: {error}") from None
    if count != problem.n_vars or len(numbers) < 3 * count:
        found = f"it states {count} and holds {len(numbers) // 3}"
        raise InputError(f"{label(path)}: the model has {problem.n_vars} variables, but {found}")
    lower, x0, upper = numbers[: 3 * count].reshape(count, 3).T.copy()
    for col in np.flatnonzero(~((lower <= x0) & (x0 <= upper) & np.isfinite(x0)))[:1].tolist():
        raise InputError(f"{label(path)}: the start of {problem.col_name(col)} is not within its bounds")
    return replace(problem, lower=lower, x0=x0, upper=upper)


def _numbers(data: bytes, arith: int, first: int) -> tuple[int, Floats]:
    if arith == 0:
        count, *words = data[first:].split()
        return int(count), np.array([float(word) for word in words])
    order, first = "<>"[arith - 1], _BINARY_COUNT_AT + 4
    numbers = np.frombuffer(data, f"{order}f8", (len(data) - first) // 8, first)
    return int(np.frombuffer(data, f"{order}i4", 1, _BINARY_COUNT_AT)[0]), numbers.astype(np.float64)
