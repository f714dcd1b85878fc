cimport cython

from ._carry cimport Carry
from ._matrix cimport Entry, Matrix

cdef struct Costs:  # the fields of policy.Costs
    bint weighs_fill
    double budget, entry, hessian_entry, bound_row, nonlinear_row, spoiled_pivot
    double steep_pair, moved_bound, effort


@cython.final
cdef class CostModel:
    cdef Costs costs
    cdef Matrix matrix
    cdef const unsigned char[::1] usable

    cdef double structural(self, int row, Entry pivot, Carry carry, double rival) noexcept
    cdef double total(self, double cost, int row, Entry pivot, Carry carry, double largest) noexcept
    cdef double fill(self, int row, Entry pivot, double enough) noexcept
    cdef double fill_in_row(self, int user, int row, Entry pivot) noexcept
