"""The envelope of a .nlmap file in every format: a line of JSON, plain arrays and a checksum."""

import json
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._errors import InputError
from .._model.imports import NO_IMPORTS, Imports
from .._model.tape import Tape

INT, REAL, BYTE = "<i4", "<f8", "|u1"
TAPE_ARRAYS = {"op": BYTE, "indptr": INT, "operand": INT, "weight": REAL, "value": REAL}
_MAGIC = b"nlpresolve map\n"


class Arrays(dict[str, np.ndarray]):
    """Flat arrays by name. Reading one that is missing or of another type raises KeyError or TypeError."""

    def put(self, name: str, values: Any, dtype: str) -> None:
        self[name] = np.ascontiguousarray(values, dtype).ravel()

    def put_group(self, prefix: str, holder: object, fields: dict[str, str]) -> None:
        for field, dtype in fields.items():
            self.put(f"{prefix}.{field}", getattr(holder, field), dtype)

    def take(self, name: str, dtype: str) -> np.ndarray:
        return self[name].astype(np.dtype(dtype).newbyteorder("="), casting="equiv", copy=False)

    def take_group(self, prefix: str, fields: dict[str, str]) -> dict[str, Any]:
        return {field: self.take(f"{prefix}.{field}", dtype) for field, dtype in fields.items()}

    def take_tape(self, prefix: str, n_vars: int, n_outputs: int, imports: Imports = NO_IMPORTS) -> Tape:
        tape = Tape(n_vars, n_outputs, **self.take_group(prefix, TAPE_ARRAYS), imports=imports)
        if not tape.is_sound():
            raise ValueError(f"the arrays of {prefix} do not fit together")
        return tape


def pack(header: dict[str, Any], arrays: Arrays) -> Iterator[bytes | memoryview]:
    listed = [[name, array.dtype.str, len(array)] for name, array in arrays.items()]
    line = json.dumps(header | {"arrays": listed}).encode()
    chunks: list[bytes | memoryview] = [_MAGIC + line + b" " * (-(len(_MAGIC) + len(line) + 1) % 8) + b"\n"]
    for array in arrays.values():
        chunks += [array.data.cast("B"), bytes(-array.nbytes % 8)] if len(array) else []
    checksum = 0
    for chunk in chunks:
        checksum = zlib.crc32(chunk, checksum)
        yield chunk
    yield checksum.to_bytes(4, "little")


def unpack(data: bytes, name: str, newest_version: int) -> tuple[dict[str, Any], Arrays]:
    """A header that makes no sense raises whatever its parsing does."""
    if not data.startswith(_MAGIC):
        raise InputError(f"{name}: byte 0: this is not a map written by nlpresolve")
    position = data.find(b"\n", len(_MAGIC)) + 1
    header = json.loads(data[len(_MAGIC) : position])
    if header["version"] < 1:
        raise ValueError("its format is unknown")
    if header["version"] > newest_version:
        raise InputError(f"{name}:2: this map has format {header['version']}, which needs a newer nlpresolve")
    arrays = Arrays()
    for key, dtype, count in header["arrays"]:
        if (
            dtype not in (INT, REAL, BYTE)
            or not 0 <= count * np.dtype(dtype).itemsize <= len(data) - position - 4
        ):
            raise InputError(
                f"{name}: byte {position}: the map ends inside {key!r}; it may have been cut short"
            )
        arrays[key] = np.frombuffer(data, dtype, count, position)
        position += arrays[key].nbytes + -arrays[key].nbytes % 8
    if zlib.crc32(memoryview(data)[:position]).to_bytes(4, "little") != data[position:]:
        raise InputError(f"{name}: byte {position}: the checksum is wrong, so the map is damaged")
    return header, arrays
