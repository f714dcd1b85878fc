cimport cython
from libcpp.vector cimport vector

from ._matrix cimport Entry, Matrix

cdef struct Carry:
    bint lower, upper  # the variable's own bounds that must live on
    bint domain  # nothing else would keep the solver inside the definition's domain
    bint any_bound  # it has a bound that lives on, its own or one that moved to it
    bint needs_row


@cython.final
cdef class Carrier:
    cdef Matrix matrix
    cdef const double[:, ::1] exact, relaxed, exact_limit, relaxed_limit
    cdef unsigned char[::1] restricts_domain
    cdef vector[char] received_bound

    cdef Carry carry(self, int row, Entry pivot) noexcept
    cdef bint may_pass(self, int row, Entry pivot, int side, const double* ranges, double limit) noexcept
    cdef void note_pivot(self, int row, Entry pivot, Carry carry) noexcept
