"""Numbers and names, read from text or binary and written as text. Every read is checked."""

cimport cython
from libc.math cimport fabs, isnan
from libc.stdint cimport int16_t, int32_t, int64_t
from libc.string cimport memcpy

import numpy as np

cdef extern from "numbers.h":
    const char* parse_double(const char* first, const char* last, double* value)
    char* format_double(char* first, double value)
    char* format_integer(char* first, long long value)


class Damage(Exception):
    """args[0] says what is wrong at the reader's `item`."""


cdef inline bint separates(unsigned char byte) noexcept:
    return byte <= c' ' or byte == c'#'


@cython.final
cdef class Reader:
    """In text an item is a line: blank lines, comments and whatever follows the fields are skipped."""

    def __init__(self, bytes data, Py_ssize_t position=0, bint binary=False, bint swapped=False,
                 int integer_size=4, int opcode_size=4):
        self.data, self.byte, self.size = data, data, len(data)
        self.position = self.item = position
        self.binary, self.swapped = binary, swapped
        self.integer_size, self.opcode_size = integer_size, opcode_size
        self.crlf = not binary and data.endswith(b"\r", 0, max(data.find(b"\n"), 0))

    def require_text(self):
        """A crash or a full disk can leave zeros in a file, which would pass for blanks."""
        cdef Py_ssize_t position = self.data.find(b"\0")
        if position >= 0:
            self.item = position
            raise Damage("a zero byte in a text file")

    def place(self, Py_ssize_t position):
        """For a message that starts with the file's name."""
        if self.binary:
            return f": byte {position}"
        return ":%d" % (self.data.count(b"\n", 0, max(0, min(position, self.size - 1))) + 1)

    def line(self):
        """The next line as it is, or None at the end."""
        self.item = self.position
        self.end_line()
        return self.data[self.item:self.position].rstrip(b"\r\n") if self.position > self.item else None

    def fields(self):
        """The first words of the next item, or None at the end."""
        return self.line().partition(b"#")[0].split(None, 16)[:16] if self.more() else None

    def reals(self, long long count):
        """One number from each of `count` lines; NaN is allowed."""
        if not 0 <= count <= self.size - self.position:
            raise Damage(f"the file is too short for {count} values")
        result = np.empty(count)
        cdef double[::1] values = result
        cdef Py_ssize_t k
        for k in range(count):
            self.begin_line()
            values[k] = self.real_or_nan()
            self.end_line()
        return result

    def entries(self, long long count, long long limit, str what, bint allow_nan=False):
        """`count` items of an index below `limit` and a number."""
        if not 0 <= count <= self.size - self.position:
            raise Damage(f"the file is too short for {count} entries")
        index_array, value_array = np.empty(count, np.int32), np.empty(count)
        cdef int[::1] index = index_array
        cdef double[::1] value = value_array
        cdef Py_ssize_t k
        for k in range(count):
            self.begin_line()
            index[k] = self.index(limit, what)
            value[k] = self.real_or_nan() if allow_nan else self.real()
            self.end_line()
        return index_array, value_array

    cdef bint more(self) except -1:
        while not self.binary and self.position < self.size and separates(self.byte[self.position]):
            if self.byte[self.position] == c'#':
                self.end_line()
            else:
                self.position += 1
        self.item = self.position
        return self.position < self.size

    cdef int begin_line(self) except -1:
        if not self.more():
            raise Damage("the file ends too early")
        return 0

    cdef void end_line(self) except *:
        while not self.binary and self.position < self.size:
            self.position += 1
            if self.byte[self.position - 1] == c'\n':
                return

    cdef int letter(self) except -1:
        self.begin_line()
        self.position += 1
        return self.byte[self.position - 1]

    cdef int skip_blanks(self) except -1:
        while self.position < self.size and self.byte[self.position] in b" \t":
            self.position += 1
        return 0

    cdef int expect(self, str what) except -1:
        found = self.data[self.item:self.item + 40].splitlines()[:1]
        raise Damage(f"expected {what} in {ascii(b''.join(found).decode('latin-1'))}")

    cdef bytes take(self, long long count):
        if not 0 <= count <= self.size - self.position:
            raise Damage("the file ends too early")
        self.position += count
        return self.data[self.position - count:self.position]

    cdef int copy(self, void* target, int size) except -1:
        cdef int k
        if size > self.size - self.position:
            raise Damage("the file ends too early")
        for k in range(size):
            (<unsigned char*>target)[size - 1 - k if self.swapped else k] = self.byte[self.position + k]
        self.position += size
        return 0

    cdef long long integer(self) except? -1:
        return self.sized_integer(self.integer_size)

    cdef long long sized_integer(self, int size) except? -1:
        cdef int16_t short_value = 0
        cdef int32_t middle_value = 0
        cdef int64_t value = 0
        cdef bint negative
        cdef Py_ssize_t first
        if self.binary:
            if size == 8:
                self.copy(&value, size)
            else:
                self.copy(<void*>&short_value if size == 2 else <void*>&middle_value, size)
            return value + middle_value + short_value
        self.skip_blanks()
        negative = self.position < self.size and self.byte[self.position] == c'-'
        first = self.position = self.position + negative
        while self.position < min(self.size, first + 18) and c'0' <= self.byte[self.position] <= c'9':
            value = 10 * value + (self.byte[self.position] - c'0')
            self.position += 1
        if self.position == first or (
            self.position < self.size
            and not separates(self.byte[self.position])
            and self.byte[self.position] != c':'
        ):
            self.expect("a whole number")
        return -value if negative else value

    cdef int index(self, long long limit, str what) except -1:
        cdef long long value = self.integer()
        if not 0 <= value < limit:
            last = f"the last is {limit - 1}" if limit else "there is none"
            raise Damage(f"{what} {value} is out of range: {last}")
        return value

    cdef double real(self) except? -1:
        cdef double value = self.real_or_nan()
        if isnan(value):
            raise Damage("a number is NaN")
        return value

    cdef double real_or_nan(self) except? -1:
        cdef double value = 0
        cdef const char* text = self.data
        cdef const char* end
        if self.binary:
            self.copy(&value, 8)
        else:
            self.skip_blanks()
            end = parse_double(text + self.position, text + self.size, &value)
            if end == text + self.position or not separates(end[0]):
                self.expect("a number")
            self.position = end - text
        return value

    cdef bytes name(self):
        cdef Py_ssize_t length = 0
        if self.binary:
            name = self.take(self.sized_integer(4))
        else:
            self.skip_blanks()
            while self.position + length < self.size and self.byte[self.position + length] > c' ':
                length += 1
            name = self.take(length)
        if not name or min(name) <= 32:
            self.expect("a name")
        return name

    cdef bytes string(self):
        cdef long long length = self.integer()
        cdef Py_ssize_t first = self.position + 1, end
        if self.binary:
            string = self.take(length)
            if b"\0" in string:
                raise Damage("a zero byte in a string")
            return string
        if self.take(1) != b":":
            self.expect("a colon")
        self.take(length)
        end = first
        while self.crlf and end < self.position:  # the length counts a line end as one byte
            if self.byte[end] == c'\r' and end + 1 < self.size and self.byte[end + 1] == c'\n':
                self.take(1)
            end += 1
        if self.position < self.size and not separates(self.byte[self.position]):
            self.expect(f"a string of {length} bytes")
        string = self.data[first:self.position]
        return string.replace(b"\r\n", b"\n") if self.crlf else string


@cython.final
cdef class Writer:
    def __init__(self):
        self.buffer = bytearray()

    def finish(self):
        del self.buffer[self.size:]
        self.capacity = self.size
        return self.buffer

    def reals(self, const double[::1] values):
        cdef double value
        for value in values:
            self.real(0, value, c'\n')

    def entries(self, const int[::1] index, const double[::1] values):
        cdef Py_ssize_t k
        for k in range(len(index)):
            self.entry(index[k], values[k])

    cdef int reserve(self, Py_ssize_t count) except -1:
        if self.size + count > self.capacity:
            self.capacity = self.size + count + 65536
            self.buffer.extend(bytes(self.capacity - len(self.buffer)))
            self.data = self.buffer
        return 0

    cpdef int text(self, bytes text) except -1:
        self.reserve(len(text))
        memcpy(self.data + self.size, <const char*>text, len(text))
        self.size += len(text)
        return 0

    cdef int integer(self, char before, long long value, char after) except -1:
        """`before` may be 0 for nothing."""
        self.reserve(40)
        self.data[self.size] = before
        cdef char* end = format_integer(self.data + self.size + (before != 0), value)
        end[0] = after
        self.size = end + 1 - self.data
        return 0

    cdef int real(self, char before, double value, char after) except -1:
        if fabs(value) < 1e15 and value == <long long>value:
            return self.integer(before, <long long>value, after)
        self.reserve(40)
        self.data[self.size] = before
        cdef char* end = format_double(self.data + self.size + (before != 0), value)
        end[0] = after
        self.size = end + 1 - self.data
        return 0

    cdef int entry(self, int index, double value) except -1:
        self.integer(0, index, c' ')
        return self.real(0, value, c'\n')
