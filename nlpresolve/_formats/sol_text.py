"""The parts of a text .sol file."""

import re

import numpy as np

from .._model.arrays import Floats
from .._model.problem import Suffix, Target
from ._tokens import Damage, Reader, Writer

_OPTIONS_LINE = re.compile(rb"^[ \t]*Options[ \t\r]*$", re.MULTILINE)
_AMBIGUOUS_CODE = re.compile(rb"objno\s+-?\d+\s+[1-9]\d?")


class Lines:
    def __init__(self, data: bytes) -> None:
        self._data, self._reader = data, Reader(data)

    def place(self) -> str:
        return self._reader.place(self._reader.item)

    def opening(self) -> tuple[str, list[int]]:
        """The message, and the integers after `Options`, if any."""
        self._reader.require_text()
        lines: list[bytes] = []
        has_options = _OPTIONS_LINE.search(self._data) is not None
        while (line := self._reader.line()) is not None:
            if line.strip() == b"Options" or (lines and not line and not has_options):
                break
            lines.append(line)
        else:
            raise Damage("this is not a .sol file, or it is cut short: nothing follows its message")
        message = b"\n".join(lines).decode(errors="replace").lstrip("\b").strip()
        if not has_options:
            return message, []
        count = self._integers(1)[0]
        if not 0 <= count <= 11:
            raise Damage(f"{count} is not a possible number of options")
        options = self._integers(min(count, 2))
        has_vbtol = count >= 4 and options[1] == 3
        options += self._integers(count - len(options) - 2 * has_vbtol + 4)
        if len(options) < 4:
            raise Damage("the options are incomplete")
        self._reader.reals(has_vbtol)
        return message, options

    def guess_counts(self, n_vars: int, n_rows: int) -> list[int]:
        """Without `Options` there are no counts, so the numbers are counted."""
        numbers, status, _ = self._data[self._reader.position :].partition(b"objno")
        total = sum(1 for _ in re.finditer(rb"\S+", numbers))
        if total == 0 and status:
            return [n_rows, 0, n_vars, 0]
        if total not in (n_vars, n_vars + n_rows):
            raise Damage(
                f"there is no 'Options' line, and the {total} words after the message are not the values "
                f"of {n_vars} variables and {n_rows} rows; the file may have been cut short"
            )
        return [n_rows, total - n_vars, n_vars, n_vars]

    def _integers(self, count: int) -> list[int]:
        values = self._reader.reals(max(count, 0))
        if not ((np.abs(values) < 2**31) & (values == np.round(values))).all():
            raise Damage("expected a whole number")
        return [int(value) for value in values]

    def reals(self, count: int) -> Floats:
        return self._reader.reals(count)

    def _numbers_after(self, keyword: bytes, least: int, most: int) -> list[int] | None:
        words = self._reader.fields()
        if words is None:
            return None
        numbers = words[1 : most + 1]
        if (
            words[0] != keyword
            or len(numbers) < least
            or not all(w.removeprefix(b"-").isdigit() and len(w) < 10 for w in numbers)
        ):
            raise Damage(f"expected '{keyword.decode()}' and {least} whole numbers, or the end of the file")
        return [int(word) for word in numbers]

    def status(self) -> tuple[int, int | None]:
        numbers = self._numbers_after(b"objno", 1, 2) or [0]
        if _AMBIGUOUS_CODE.fullmatch(self._data, self._reader.item):  # 20, "solved", is what remains of 200
            raise Damage("the file may have been cut short inside the result code; if not, end the line")
        return numbers[0], numbers[1] if len(numbers) > 1 else None

    def suffixes(self, sizes: tuple[int, ...]) -> list[Suffix]:
        found = []
        while (numbers := self._numbers_after(b"suffix", 5, 5)) is not None:
            kind, count, name_size, _, table_lines = numbers
            name = self._reader.fields()
            if not name or (self._reader.position == len(self._data) and len(name[0]) < name_size - 1):
                raise Damage("the file ends inside a suffix")
            table = self._table(table_lines)
            index, value = self._reader.entries(count, sizes[kind & 3], "suffix index", True)
            found.append(
                Suffix(name[0].decode("latin-1"), Target(kind & 3), bool(kind & 4), index, value, table)
            )
        return found

    def _table(self, count: int) -> str:
        lines = []
        for _ in range(count):
            if (line := self._reader.line()) is None:
                raise Damage("the file ends inside a suffix")
            lines.append(line)
        return b"\n".join(filter(None, lines)).decode("latin-1")


def format_lines(
    message: bytes,
    options: list[int],
    vbtol: float | None,
    y: Floats,
    x: Floats,
    status: tuple[int, int] | None,
    suffixes: list[Suffix],
) -> bytearray:
    out = Writer()
    out.text(message + b"\n\n")
    if options:
        out.text(b"Options\n")
        out.reals(np.array(options + ([] if vbtol is None else [vbtol]), dtype=np.float64))
    out.reals(y)
    out.reals(x)
    if status:
        out.text(b"objno %d %d\n" % status)
    for name, target, real, index, value, table in suffixes:
        table_size, table_lines = (len(table) + 1, table.count("\n") + 1) if table else (0, 0)
        head = f"suffix {target + 4 * real} {len(index)} {len(name) + 1} {table_size} {table_lines}\n{name}\n"
        out.text((head + (table and table + "\n")).encode("latin-1"))
        out.entries(index, value)
    return out.finish()
