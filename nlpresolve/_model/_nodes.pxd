cimport cython
from libcpp.vector cimport vector


@cython.final
cdef class Nodes:
    cdef const unsigned char[::1] op
    cdef const int[::1] start
    cdef const int[::1] operand
    cdef const double[::1] weight
    cdef const double[::1] value
    cdef int size, n_vars, n_outputs, first_output


@cython.final
cdef class NodeList:
    cdef vector[unsigned char] op
    cdef vector[int] start
    cdef vector[int] operand
    cdef vector[double] weight
    cdef vector[double] value
    cdef int n_vars

    cdef void link(self, int operand, double weight) except *
    cdef int close(self, int op, double value) except -1
    cdef void reopen(self) noexcept
    cdef object finish(self, int n_outputs)


cdef object take_ints(vector[int]& items)
cdef object take_floats(vector[double]& items)
cdef object take_bytes(vector[unsigned char]& items)
