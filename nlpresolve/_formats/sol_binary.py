"""The parts of a binary .sol file."""

import struct

import numpy as np

from .._model.arrays import Floats
from .._model.problem import Suffix, Target
from ._tokens import Damage

BINARY_START = struct.pack("=i6si", 6, b"binary", 6)
_SUFFIX_MARK = b"\nSuffix\n"


class Records:
    """Each record stands between two copies of its length."""

    def __init__(self, data: bytes) -> None:
        self._data, self._position = data, len(BINARY_START)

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
        has_two_options = payload.startswith(b"Options") and len(payload) >= 7 + 4 * 7
        if has_two_options and payload[15:19] == struct.pack("=i", 3):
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
                or name.split() != [name]
                or table_size < 0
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


def format_records(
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

    records = [BINARY_START, record(message), record(b"")]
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
