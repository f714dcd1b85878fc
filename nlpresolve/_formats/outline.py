"""What a model's header and an answer's status tell, without reading the rest of either file."""

from __future__ import annotations

import sys

_HEADER_LINES = 10
_LONGEST_HEADER = 4096  # bytes, comments included
_CHUNK = 1 << 20
_SET_SUFFIXES = (b" sos", b"\0sos")  # how the names of SOS suffixes begin, in text and in binary files


class Outline:
    """A model's sizes. Those from a header may be misstated, so they may steer a solve and never judge it."""

    def __init__(self, n_vars: int, n_rows: int, n_equalities: int, has_nonlinear_rows: bool) -> None:
        self.size, self.n_equalities = n_vars + n_rows, n_equalities
        self.is_square, self.has_nonlinear_rows = n_equalities >= n_vars, has_nonlinear_rows
        self.hints_at_trouble = False  # IPOPT might report success where it has not solved the model


def read_outline(path: str) -> Outline | None:
    """None unless the header is a plain one that asks the solver for a status, and for some work."""
    try:
        with open(path, "rb") as file:
            start = file.read(_LONGEST_HEADER)
        first, *lines = (line.partition(b"#")[0].split() for line in start.split(b"\n")[:_HEADER_LINES])
        sizes, nonlinear, _, _, misc, integers, entries, _, _ = (list(map(int, line)) for line in lines)
        n_vars, n_rows, _, _, n_equalities, *logical = sizes
        if first[0][:1] not in b"gb" or int(first[0][1:]) <= 0 or not misc[3] & 1 or n_vars <= 0:
            return None
        outline = Outline(n_vars, n_rows, n_equalities, nonlinear[0] > 0)
        has_objective = entries[1] > 0  # Pyomo gives a model without one a constant
    except (OSError, ValueError, IndexError):
        return None
    is_discrete = any(integers) or any(logical) or any(nonlinear[2:])  # the last count complementarity rows
    outline.hints_at_trouble = is_discrete or (outline.is_square and has_objective)
    return outline


def may_have_sets(path: str) -> bool:
    """No header counts ordered sets, so this searches the bytes for the names of their suffixes."""
    with open(path, "rb") as file:
        text = b""
        while chunk := file.read(_CHUNK):
            text = text[-len(_SET_SUFFIXES[0]) :] + chunk
            if any(name in text for name in _SET_SUFFIXES):
                return True
    return False


def read_code(path: str) -> int | None:
    """The result code in a .sol file. None if there is none, or the file is not laid out as usual."""
    try:
        with open(path, "rb") as file:
            data = file.read()
        if data[4:10] == b"binary":
            return _binary_code(data)
        line, newline, _ = data[data.rindex(b"\nobjno ") + 1 :].partition(b"\n")
        return int(line.split()[2]) if newline else None
    except (OSError, ValueError, IndexError):
        return None


def _binary_code(data: bytes) -> int | None:
    """Each record stands between two copies of its length. The status is the third after the options."""
    position, status = 0, None
    for index in range(len(data)):
        length = data[position : position + 4]
        begin = position + 4
        end = begin + int.from_bytes(length, sys.byteorder)
        if len(length) < 4 or data[end : end + 4] != length:
            break
        if index == status and end - begin == 8:
            return int.from_bytes(data[end - 4 : end], sys.byteorder, signed=True)
        if status is None and data.startswith(b"Options", begin):
            status = index + 3
        position = end + 4
    return None
