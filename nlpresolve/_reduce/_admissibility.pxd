cimport cython
from libcpp.vector cimport vector

from ._initial_point cimport InitialPoint
from ._matrix cimport Entry, Matrix

cdef struct Limits:  # the fields of policy.Limits
    double max_variables
    bint linear_only, equal_coefficients
    double min_pivot, max_gain, max_slope, max_depth, max_width, max_shift, max_lost_start, min_share, max_steepening

cdef struct History:  # what a variable has taken over from those eliminated in its favour
    double gain, slope_gain
    double share  # the least part of an eliminated variable's gradient that its own is left to show
    double operands  # an upper bound on the operands of atoms that have it as a term


@cython.final
cdef class Admissibility:
    cdef Limits limits
    cdef Matrix matrix
    cdef InitialPoint x0
    cdef double max_load, infinity
    cdef int objective  # its row, or -1
    cdef double steepest  # the largest derivative that the objective may get
    cdef const double[::1] magnitude
    cdef unsigned char[::1] repeats
    cdef double[::1] width
    cdef vector[History] history
    cdef vector[double] first_largest  # of each row, if the pivots are prescribed

    cdef double screen_row(self, int row) noexcept
    cdef int screen(self, int row, Entry pivot, double largest) noexcept
    cdef int examine(self, int row, Entry pivot, bint needs_row) noexcept
    cdef double widening(self, int row, int col) noexcept
    cdef bint fits(self, int row, int col, bint needs_row) noexcept
    cdef bint grows_slowly(self, int row, Entry pivot) noexcept
    cdef int heir(self, int row, Entry pivot, double* share) noexcept
    cdef bint steepens_objective(self, int row, Entry pivot) noexcept
    cdef History inherited(self, Entry term, Entry pivot) noexcept
    cdef void note_pivot(self, int row, Entry pivot) noexcept
