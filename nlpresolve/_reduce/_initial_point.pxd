cimport cython

from ._matrix cimport Entry, Matrix


@cython.final
cdef class InitialPoint:
    cdef Matrix matrix
    cdef const unsigned char[::1] eligible
    cdef const double[:, ::1] bounds
    cdef const double[::1] stated
    cdef double blanket
    cdef unsigned char[::1] given
    cdef double[::1] value, stiffness

    cdef double residual(self, int row) noexcept
    cdef double shift(self, int row, Entry pivot) noexcept
    cdef double loss(self, int row, Entry pivot) noexcept
    cdef double mobility(self, Entry entry) noexcept
    cdef void satisfy(self, int row, Entry pivot) noexcept
