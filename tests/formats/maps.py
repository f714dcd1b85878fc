"""Reads and writes .nlmap files as docs/map-format.md describes them, without nlpresolve."""

import json
import zlib

import numpy as np

MAGIC = b"nlpresolve map\n"


def unpack(data):
    line, _, _ = data.removeprefix(MAGIC).partition(b"\n")
    header, position, arrays = json.loads(line), len(MAGIC) + len(line) + 1, {}
    for name, dtype, count in header.pop("arrays"):
        assert position % 8 == 0
        arrays[name] = np.frombuffer(data, dtype, count, position).copy()
        position += (arrays[name].nbytes + 7) // 8 * 8
    assert data[position:] == zlib.crc32(data[:position]).to_bytes(4, "little")
    return header, arrays


def pack(header, arrays):
    listed = [[name, array.dtype.str, len(array)] for name, array in arrays.items()]
    data = MAGIC + json.dumps({"arrays": listed} | header).encode()
    data += b" " * (-(len(data) + 1) % 8) + b"\n"
    data += b"".join(array.tobytes() + bytes(-array.nbytes % 8) for array in arrays.values())
    return data + zlib.crc32(data).to_bytes(4, "little")
