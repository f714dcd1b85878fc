"""Each form of .sol file, written without nlpresolve."""

import struct

MESSAGE = "Solver 1.0: optimal"
TABLE = "0\tnone\tno status\n1\tbas\tbasic"


def text_answer(y, x, options=(3, 1, 1, 0), code=0, suffixes=(), message=MESSAGE):
    """A suffix is its kind, name, table and entries. If the second option is 3, a vbtol is written."""
    lines = [message, ""]
    if options:
        lines += ["Options", *options, len(y), len(y), len(x), len(x), *[1e-3] * (options[2:3] == (3,))]
    lines += [*y, *x] + ([] if code is None else [f"objno 0 {code}"])
    for kind, name, table, entries in suffixes:
        sizes = f"{len(name) + 1} {len(table) + bool(table)} {len(table.splitlines())}"
        lines += [f"suffix {kind} {len(entries)} {sizes}", name, *table.splitlines()]
        lines += [f"{index} {value}" for index, value in entries.items()]
    return "".join(f"{line}\n" for line in lines).encode()


def binary_answer(y, x, options=(3, 1, 1, 0), code=0, suffixes=(), message=MESSAGE):
    def record(payload, uncounted=b""):
        return struct.pack("i", len(payload)) + payload + uncounted + struct.pack("i", len(payload))

    data = record(b"binary") + record(message.encode()) + record(b"")
    if options:
        numbers = struct.pack(f"{len(options) + 4}i", *options, len(y), len(y), len(x), len(x))
        data += record(b"Options" + numbers, struct.pack("d", 1e-3) * (options[2:3] == (3,)))
    data += record(struct.pack(f"{len(y)}d", *y)) + record(struct.pack(f"{len(x)}d", *x))
    data += b"" if code is None else record(struct.pack("2i", 0, code))
    for kind, name, table, entries in suffixes:
        head = struct.pack("4i", kind, len(entries), len(name) + 1, len(table) + bool(table))
        pairs = b"".join(struct.pack("=id" if kind & 4 else "=ii", *pair) for pair in entries.items())
        data += record(b"\nSuffix\n" + head + f"{name}\0{table}".encode() + b"\0" * bool(table) + pairs)
    return data
