cimport cython


@cython.final
cdef class Reader:
    cdef bytes data
    cdef const unsigned char[::1] byte
    cdef readonly Py_ssize_t position, item
    cdef Py_ssize_t size
    cdef readonly bint binary
    cdef bint swapped, crlf
    cdef int integer_size, opcode_size

    cdef bint more(self) except -1
    cdef int letter(self) except -1
    cdef long long integer(self) except? -1
    cdef long long sized_integer(self, int size) except? -1
    cdef int index(self, long long limit, str what) except -1
    cdef double real(self) except? -1
    cdef double real_or_nan(self) except? -1
    cdef bytes name(self)
    cdef bytes string(self)
    cdef int begin_line(self) except -1
    cdef void end_line(self) except *
    cdef bytes take(self, long long count)
    cdef int copy(self, void* target, int size) except -1
    cdef int expect(self, str what) except -1
    cdef int skip_blanks(self) except -1


@cython.final
cdef class Writer:
    cdef bytearray buffer
    cdef char* data
    cdef Py_ssize_t size, capacity

    cdef int reserve(self, Py_ssize_t count) except -1
    cpdef int text(self, bytes text) except -1
    cdef int integer(self, char before, long long value, char after) except -1
    cdef int real(self, char before, double value, char after) except -1
    cdef int entry(self, int index, double value) except -1
