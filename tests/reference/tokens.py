"""The text and binary encodings of .nl segments behind one interface.

An item is a line in a text file. `key` begins an item that opens with a letter or a type digit, and
`begin` one that does not; the other methods read its fields.
"""

import gzip
import struct
from pathlib import Path


def read_bytes(path):
    data = Path(path).read_bytes()
    return gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data


class TextTokens:
    def __init__(self, data):
        self.lines = data.decode("latin-1").rstrip().split("\n") if data.strip() else []
        self.lines.reverse()
        self.line = ""
        self.fields = iter(())

    def at_end(self):
        return not self.lines

    def begin(self):
        self.fields = iter(self.lines.pop().partition("#")[0].split())

    def key(self):
        self.line = self.lines.pop()
        self.fields = iter(self.line[1:].partition("#")[0].split())
        return self.line[0]

    def integer(self):
        return int(next(self.fields))

    opcode = short = long = integer

    def real(self):
        return float(next(self.fields))

    def name(self):
        return next(self.fields)

    def string(self):
        length, _, text = self.line[1:].partition(":")
        while len(text) < int(length):
            text += "\n" + (self.lines.pop() if self.lines else "")
        return text[: int(length)]


class BinaryTokens:
    def __init__(self, data, letter, byte_order):
        self.data = data
        self.position = 0
        self.byte_order = byte_order
        self.integer_format, self.opcode_format = {"b": "ii", "z": "ih", "h": "qh"}[letter]

    def _take(self, code):
        (value,) = struct.unpack_from(self.byte_order + code, self.data, self.position)
        self.position += struct.calcsize(self.byte_order + code)
        return value

    def at_end(self):
        return self.position == len(self.data)

    def begin(self):
        pass

    def key(self):
        return self._take("c").decode("latin-1")

    def integer(self):
        return self._take(self.integer_format)

    def opcode(self):
        return self._take(self.opcode_format)

    def short(self):
        return self._take("h")

    def long(self):
        return self._take("i")

    def real(self):
        return self._take("d")

    def name(self):
        return self._take(f"{self.long()}s").decode("latin-1")

    def string(self):
        return self._take(f"{self.integer()}s").decode("latin-1")
