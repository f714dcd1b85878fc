"""The .sol file, as text and in AMPL's binary records."""

import struct

import numpy as np

from .._errors import InputError
from .._model.arrays import Floats, where
from .._model.problem import Answer, Dialect, Suffix, Target
from ._tokens import Damage, Reader, Writer
from .files import PathLike, as_plain_text, label, read_bytes

_BOUND_DUALS = (("ipopt_zL_out", "ipopt_zU_out"), ("lower_bound_duals", "upper_bound_duals"))
_BINARY_START = struct.pack("=i6si", 6, b"binary", 6)
_SUFFIX_MARK = b"\nSuffix\n"


def read_answer(path: PathLike, n_vars: int, n_rows: int) -> Answer:
    """Reads an answer to a model of this size."""
    data = read_bytes(path)
    source = _Records(data) if data.startswith(_BINARY_START) else _Lines(as_plain_text(data))
    try:
        message, options = source.opening()
        counts = options[-4:] if options else source.guess_counts(n_vars, n_rows)
        if (counts[0], counts[2]) != (n_rows, n_vars):
            raise Damage(
                f"this answers a model of {counts[2]} variables and {counts[0]} rows, "
                f"not one of {n_vars} and {n_rows}"
            )
        if counts[1] not in (0, n_rows) or counts[3] not in (0, n_vars):
            raise Damage(
                f"it holds {counts[3]} values for {n_vars} variables and {counts[1]} for {n_rows} rows"
            )
        y, x = source.reals(counts[1]), source.reals(counts[3])
        objective, code = source.status()
        suffixes = source.suffixes((n_vars, 2**31 - 1, 2**31 - 1, 1))
    except Damage as damage:
        raise InputError(f"{label(path)}{source.place()}: {damage}") from None
    z: list[Floats | None] = [None, None]
    others = []
    for suffix in suffixes:
        side = next((names.index(suffix.name) for names in _BOUND_DUALS if suffix.name in names), None)
        if side is not None and suffix.target == Target.VARIABLE:
            z[side] = suffix.dense(n_vars)
        elif suffix.target != Target.ROW or suffix.index.max(initial=0) < n_rows + 1_000_000:
            others.append(suffix)
    x_given, y_given = len(x) == n_vars, len(y) == n_rows
    return Answer(
        message,
        code,
        x if x_given else None,
        y if y_given else None,
        z[0],
        z[1],
        max(objective, 0),
        tuple(others),
    )


class _Lines:
    def __init__(self, data: bytes) -> None:
        self._data, self._reader = data, Reader(data)

    def place(self) -> str:
        return self._reader.place(self._reader.item)

    def opening(self) -> tuple[str, list[int]]:
        """The message, and the integers after `Options`, if any."""
        lines: list[bytes] = []
        has_options = b"\nOptions" in self._data or self._data.startswith(b"Options")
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
        has_vbtol = options[1:2] == [3]
        options += self._integers(count - len(options) - 2 * has_vbtol + 4)
        if len(options) < 4:
            raise Damage("the options are incomplete")
        self._reader.reals(has_vbtol)
        return message, options

    def guess_counts(self, n_vars: int, n_rows: int) -> list[int]:
        """Without `Options` there are no counts, so the numbers are counted."""
        total = len(self._data[self._reader.position :].partition(b"objno")[0].split())
        if total not in (n_vars, n_vars + n_rows):
            raise Damage(f"{total} numbers follow, which does not fit {n_vars} variables and {n_rows} rows")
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
            or not all(w.removeprefix(b"-").isdigit() and len(w) < 11 for w in numbers)
        ):
            raise Damage(f"expected '{keyword.decode()}' and {least} whole numbers, or the end of the file")
        return [int(word) for word in numbers]

    def status(self) -> tuple[int, int | None]:
        numbers = self._numbers_after(b"objno", 1, 2) or [0]
        return numbers[0], numbers[1] if len(numbers) > 1 else None

    def suffixes(self, sizes: tuple[int, ...]) -> list[Suffix]:
        found = []
        while (numbers := self._numbers_after(b"suffix", 5, 5)) is not None:
            kind, count, _, _, table_lines = numbers
            name = self._reader.fields()
            table = [self._reader.line() for _ in range(min(table_lines, len(self._data)))]
            if not name or None in table:
                raise Damage("the file ends inside a suffix")
            index, value = self._reader.entries(count, sizes[kind & 3], "suffix index", True)
            text = b"\n".join(filter(None, table)).decode("latin-1")
            found.append(
                Suffix(name[0].decode("latin-1"), Target(kind & 3), bool(kind & 4), index, value, text)
            )
        return found


class _Records:
    """Each record stands between two copies of its length."""

    def __init__(self, data: bytes) -> None:
        self._data, self._position = data, len(_BINARY_START)

    def place(self) -> str:
        return f": byte {self._position}"

    def _take(self, size: int) -> bytes:
        if not 0 <= size <= len(self._data) - self._position:
            raise Damage("the file ends too early")
        self._position += size
        return self._data[self._position - size : self._position]

    def _record(self) -> bytes:
        length = self._take(4)
        payload = self._take(struct.unpack("=i", length)[0])
        if payload.startswith(b"Options") and payload[15:19] == struct.pack("=i", 3):
            self._take(8)  # vbtol, which the length leaves out
        if self._take(4) != length:
            raise Damage("a record's two lengths differ")
        return payload

    def _array(self, payload: bytes, dtype: np.typing.DTypeLike, count: int | None = None) -> np.ndarray:
        size = np.dtype(dtype).itemsize
        if len(payload) % size or (count is not None and len(payload) != count * size):
            raise Damage("a record has the wrong length")
        return np.frombuffer(payload, dtype)

    def opening(self) -> tuple[str, list[int]]:
        message = b"\n".join(iter(self._record, b"")).decode(errors="replace").lstrip("\b").strip()
        if not self._data.startswith(b"Options", self._position + 4):
            return message, []
        options = self._array(self._record()[7:], np.int32).tolist()
        if len(options) < 5:
            raise Damage("the options are incomplete")
        return message, options

    def guess_counts(self, n_vars: int, n_rows: int) -> list[int]:
        position = self._position
        duals, primals = len(self._record()) // 8, len(self._record()) // 8
        self._position = position
        return [n_rows, duals, n_vars, primals]

    def reals(self, count: int) -> Floats:
        return self._array(self._record(), np.float64, count).copy()

    def status(self) -> tuple[int, int | None]:
        if self._position == len(self._data):
            return 0, None
        objective, code = self._array(self._record(), np.int32, 2).tolist()
        return objective, code

    def suffixes(self, sizes: tuple[int, ...]) -> list[Suffix]:
        found = []
        while self._position < len(self._data):
            record = self._record()
            kind, count, name_size, table_size = self._array(record[8:24], np.int32, 4).tolist()
            name, end = record[24 : 24 + name_size].rstrip(b"\0"), 24 + name_size + table_size
            entries = self._array(record[end:], _entry_type(bool(kind & 4)), count)
            index = entries["index"].copy()
            if (
                not record.startswith(_SUFFIX_MARK)
                or not name
                or ((index < 0) | (index >= sizes[kind & 3])).any()
            ):
                raise Damage("a suffix is damaged")
            table = record[24 + name_size : end].rstrip(b"\0\n").decode("latin-1")
            value = entries["value"].astype(np.float64)
            found.append(
                Suffix(name.decode("latin-1"), Target(kind & 3), bool(kind & 4), index, value, table)
            )
        return found


def _entry_type(real: bool) -> np.dtype[np.void]:
    return np.dtype([("index", np.int32), ("value", np.float64 if real else np.int32)])


def format_answer(answer: Answer, dialect: Dialect, n_vars: int, n_rows: int) -> bytes | bytearray:
    """The answer in the form that the writer of a model in this dialect reads."""
    x, y = (np.empty(0) if values is None else values for values in (answer.x, answer.y))
    message = "\n".join(line or " " for line in answer.message.splitlines() or [""]).encode()
    options = []
    if dialect.options:
        options = [
            len(dialect.options) + 2 * (dialect.vbtol is not None),
            *dialect.options,
            n_rows,
            len(y),
            n_vars,
            len(x),
        ]
    suffixes = list(answer.suffixes)
    for name, z in zip(_BOUND_DUALS[0], (answer.z_lower, answer.z_upper), strict=True):
        if z is not None:
            suffixes.append(Suffix(name, Target.VARIABLE, True, where(z != 0), z[z != 0]))
    status = None if answer.code is None or not dialect.wants_status else (answer.objective, answer.code)
    formatter = _format_records if dialect.binary else _format_lines
    return formatter(message, options, dialect.vbtol, y, x, status, suffixes if status else [])


def _format_lines(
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


def _format_records(
    message: bytes,
    options: list[int],
    vbtol: float | None,
    y: Floats,
    x: Floats,
    status: tuple[int, int] | None,
    suffixes: list[Suffix],
) -> bytes:
    def record(payload: bytes, uncounted: bytes = b"") -> bytes:
        length = struct.pack("=i", len(payload))
        return length + payload + uncounted + length

    records = [_BINARY_START, record(message), record(b"")]
    if options:
        uncounted = b"" if vbtol is None else struct.pack("=d", vbtol)
        records.append(record(b"Options" + np.array(options, np.int32).tobytes(), uncounted))
    records += [record(y.tobytes()), record(x.tobytes())]
    if status:
        records.append(record(struct.pack("=2i", *status)))
    for name, target, real, index, value, table in suffixes:
        entries = np.empty(len(index), _entry_type(real))
        entries["index"], entries["value"] = index, value
        head = struct.pack("=4i", target + 4 * real, len(index), len(name) + 1, len(table) + bool(table))
        names = (name + "\0" + (table and table + "\0")).encode("latin-1")
        records.append(record(_SUFFIX_MARK + head + names + entries.tobytes()))
    return b"".join(records)
