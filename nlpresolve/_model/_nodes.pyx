"""How kernels see a tape (`Nodes`), build one (`NodeList`), and hand vectors to NumPy without a copy."""

cimport cython
from cpython.buffer cimport PyBuffer_FillInfo

from ._opcodes cimport VARIABLE

import numpy as np


@cython.final
cdef class Nodes:
    def __init__(self, tape):
        self.op, self.indptr, self.operand = tape.op, tape.indptr, tape.operand
        self.weight, self.value = tape.weight, tape.value
        self.size, self.n_vars, self.n_outputs = len(tape.op), tape.n_vars, tape.n_outputs
        self.first_output = self.size - self.n_outputs


@cython.final
cdef class NodeList:
    """A tape under construction: `link` the operands of a node, then `close` it."""

    def __init__(self, int n_vars, size_t nodes=0, size_t links=0):
        self.n_vars = n_vars
        self.op.reserve(nodes)
        self.value.reserve(nodes)
        self.indptr.reserve(nodes + 1)
        self.operand.reserve(links)
        self.weight.reserve(links)
        self.op.assign(n_vars, VARIABLE)
        self.value.assign(n_vars, 0)
        self.indptr.assign(n_vars + 1, 0)

    cdef void reopen(self) noexcept:
        """Forget the newest node."""
        self.op.pop_back()
        self.value.pop_back()
        self.indptr.pop_back()
        while self.operand.size() > <size_t>self.indptr.back():
            self.operand.pop_back()
            self.weight.pop_back()

    cdef object finish(self, int n_outputs, imports):
        from .tape import Tape  # which itself uses kernels

        return Tape(
            self.n_vars, n_outputs, take_bytes(self.op), take_ints(self.indptr), take_ints(self.operand),
            take_floats(self.weight), take_floats(self.value), imports,
        )


cdef class _Storage:
    cdef vector[int] ints
    cdef vector[double] floats
    cdef vector[unsigned char] bytes
    cdef void* data
    cdef Py_ssize_t length

    def __getbuffer__(self, Py_buffer* view, int flags):
        PyBuffer_FillInfo(view, self, self.data, self.length, 0, flags)

    cdef object array(self, void* data, size_t length, dtype):
        self.data, self.length = data, length
        return np.frombuffer(self, dtype) if length else np.empty(0, dtype)


cdef object take_ints(vector[int]& items):
    cdef _Storage owner = _Storage()
    owner.ints.swap(items)
    return owner.array(owner.ints.data(), owner.ints.size() * sizeof(int), np.int32)


cdef object take_floats(vector[double]& items):
    cdef _Storage owner = _Storage()
    owner.floats.swap(items)
    return owner.array(owner.floats.data(), owner.floats.size() * sizeof(double), np.float64)


cdef object take_bytes(vector[unsigned char]& items):
    cdef _Storage owner = _Storage()
    owner.bytes.swap(items)
    return owner.array(owner.bytes.data(), owner.bytes.size(), np.uint8)
