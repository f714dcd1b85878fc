"""The ten lines that begin a .nl file."""

import sys
from typing import NamedTuple

import numpy as np

from .._model.arrays import Bools
from .._model.problem import Dialect
from ._tokens import Damage, Reader

MOST_ITEMS = 200_000_000
_SMALLEST_SEGMENT = 6  # bytes
_BINARY_SIZES = {b"b": (4, 4), b"z": (4, 2), b"h": (8, 2)}  # bytes in an integer and in an opcode
# The least and the most fields in lines 2 to 10.
_FIELDS = ((3, 6), (2, 6), (2, 2), (2, 3), (2, 4), (2, 5), (2, 2), (2, 2), (5, 5))


class Header(NamedTuple):
    """Only what the segments cannot tell: producers misstate which rows and variables are linear."""

    n_vars: int
    n_rows: int
    n_objectives: int
    n_logical: int
    n_functions: int
    n_defined: int
    jacobian_entries: int
    gradient_entries: int
    longest_row_name: int
    longest_col_name: int
    nonlinear_rows: int
    by_mp: bool  # written by AMPL's C++ library, as SCIP's files are
    integer: Bools
    dialect: Dialect


def read_header(text: Reader, data: bytes) -> tuple[Header, Reader]:
    """The header, and a reader for the segments after it."""
    first = text.fields()
    letter = first[0][:1].lower() if first else b""
    if not first or letter not in (b"g", *_BINARY_SIZES):
        raise Damage("this is not a .nl file, which begins with 'g' or 'b'" if first else "the file is empty")
    options, vbtol = _read_options([word for word in (first[0][1:], *first[1:]) if word])
    lines = [_read_counts(text, least, most, len(data)) for least, most in _FIELDS]
    sizes, rows, _, nonlinear, misc, integers, entries, longest, defined = lines
    n_vars, n_rows, n_objectives, _, _, n_logical = sizes
    _, n_functions, arithmetic, flags = misc
    with_segment = sum(defined) + n_rows + n_objectives + n_logical + n_functions
    _require_room(n_vars + _SMALLEST_SEGMENT * with_segment, len(data))
    if n_vars + with_segment > MOST_ITEMS:
        raise Damage(f"the header counts more than {MOST_ITEMS:,} items, which is the limit")
    swapped = arithmetic == (2 if sys.byteorder == "little" else 1)
    binary = letter in _BINARY_SIZES
    header = Header(
        *(n_vars, n_rows, n_objectives, n_logical, n_functions, sum(defined)),
        *(entries[0], entries[1], longest[0], longest[1], rows[0]),
        b"# vars, algcons" in data[: text.position],
        _integer_variables(n_vars, nonlinear, integers),
        Dialect(options, vbtol, binary and not swapped, bool(flags & 1)),
    )
    if binary:
        return header, Reader(data, text.position, True, swapped, *_BINARY_SIZES[letter])
    text.require_text()
    return header, text


def _require_room(needed: int, size: int) -> None:
    if needed > size:
        raise Damage(
            f"the header counts more items than {size} bytes can hold; the file may have been cut short"
        )


def _read_options(words: list[bytes]) -> tuple[tuple[int, ...], float | None]:
    try:
        count = int(words[0]) if words else 0
        if not 0 <= count <= 9:
            raise ValueError
        options = tuple(int(word) for word in words[1 : count + 1])
        if any(abs(option) >= 2**31 for option in options):
            raise ValueError
        options += (0,) * (count - len(options))
        if options[1:2] != (3,):
            return options, None
        return options, float(words[count + 1]) if len(words) > count + 1 else 0.0
    except ValueError:
        raise Damage("this is not a .nl file: its first line should look like 'g3 1 1 0'") from None


def _read_counts(text: Reader, least: int, most: int, size: int) -> list[int]:
    words = text.fields()
    if words is None:
        raise Damage("the file ends inside its header")
    counts = []
    for word in words[:most]:
        if not word.removeprefix(b"-").isdigit() or len(word) > 18:
            break
        counts.append(int(word))
    if len(counts) < least or min(counts[:least]) < 0:
        raise Damage(f"expected {least} counts in this line of the header")
    if least == 3:
        _require_room(sum(counts[:3]), size)
    return [max(count, 0) for count in counts] + [0] * (most - len(counts))


def _integer_variables(n_vars: int, nonlinear: list[int], integers: list[int]) -> Bools:
    """Integers come last in each block of variables."""
    in_rows, in_objectives, in_both = nonlinear
    binaries, linear, *by_block = integers
    ends = (in_both, in_rows, max(in_rows, in_objectives), n_vars)
    integer = np.zeros(n_vars, dtype=bool)
    for end, count in zip(ends, (*by_block, binaries + linear), strict=True):
        if count and not count <= end <= n_vars:
            raise Damage(f"the header's counts of integer variables do not fit its {n_vars} variables")
        integer[end - count : end] = True
    return integer
