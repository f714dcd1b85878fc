cimport cython
from libcpp.vector cimport vector

from ._matrix cimport Entry, Matrix
from ._start cimport Start

cdef struct Policy:  # the fields of policy.Policy
    double most_variables
    bint linear_only, equal_coefficients
    double least_pivot, most_gain, most_slope, most_depth, most_width, most_shift
    bint weigh
    double most_cost, entry_cost, hessian_cost, bound_row_cost, nonlinear_row_cost, spoiled_pivot_cost

cdef struct Choice:
    int col  # -1 if there is none
    double cost
    bint lower, upper  # the bounds that the definition does not imply
    bint watched  # nothing else would keep the solver inside the definition's domain
    bint keeps_row  # for those bounds or that domain

cdef struct History:  # what a variable has taken over from those eliminated in its favour
    double gain, slope_gain
    double operands  # an upper bound on the operands of atoms that have it as a term
    bint bounded


@cython.final
cdef class Appraiser:
    cdef Policy policy
    cdef Matrix matrix
    cdef Start start
    cdef double most_load, work
    cdef const int[::1] prescribed
    cdef const unsigned char[::1] eligible, usable
    cdef const double[:, ::1] exact, relaxed, exact_limit, relaxed_limit
    cdef const double[::1] unit
    cdef unsigned char[::1] risky, repeats, reason
    cdef double[::1] width
    cdef vector[History] history

    cdef Choice choose(self, int row, int only) except *
    cdef int judge(self, int row, Entry pivot, Choice* choice, double rival) except -1
    cdef void test_bounds(self, int row, Entry pivot, Choice* choice) noexcept
    cdef bint reaches(self, int row, Entry pivot, int side, const double* ranges, double limit) noexcept
    cdef double fill_cost(self, int row, Entry pivot, double enough) except? -1
    cdef double cost_in(self, int user, int row, Entry pivot) noexcept
    cdef double widening(self, int row, int col) noexcept
    cdef bint fits(self, int row, int col, bint keeps_row) noexcept
    cdef bint grows_slowly(self, int row, Entry pivot) noexcept
    cdef History inherited(self, Entry term, Entry pivot) noexcept
    cdef void hand_down(self, int row, Entry pivot, Choice choice) noexcept
    cdef void merge_flags(self, int user, int row) noexcept
