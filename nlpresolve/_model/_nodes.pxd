cimport cython
from libcpp.vector cimport vector


@cython.final
cdef class Nodes:
    cdef const unsigned char[::1] op
    cdef const int[::1] indptr
    cdef const int[::1] operand
    cdef const double[::1] weight
    cdef const double[::1] value
    cdef int size, n_vars, n_outputs, first_output

    cdef inline bint varies(self, int node) noexcept:
        return node < self.n_vars or self.indptr[node] < self.indptr[node + 1]


@cython.final
cdef class NodeList:
    cdef vector[unsigned char] op
    cdef vector[int] indptr
    cdef vector[int] operand
    cdef vector[double] weight
    cdef vector[double] value
    cdef int n_vars

    cdef void reopen(self) noexcept
    cdef object finish(self, int n_outputs, imports)

    cdef inline int link(self, int operand, double weight) except -1:
        self.operand.push_back(operand)
        self.weight.push_back(weight)
        return 0

    cdef inline int close(self, int op, double value) except -1:
        if self.operand.size() + self.op.size() > 2_000_000_000:
            raise MemoryError("more than two billion expression nodes")
        self.op.push_back(op)
        self.value.push_back(value)
        self.indptr.push_back(self.operand.size())
        return self.op.size() - 1


cdef object take_ints(vector[int]& items)
cdef object take_floats(vector[double]& items)
cdef object take_bytes(vector[unsigned char]& items)
