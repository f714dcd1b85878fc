"""The factorisation's adapter for Python."""

cimport cython
from libcpp.vector cimport vector

import numpy as np


cdef extern from "ldl.h" namespace "kkt":
    cdef cppclass Pattern:
        int order
        vector[int] row, col

    cdef struct Thresholds:
        double usual, least

    cdef struct Inertia:
        int negative, zero

    cdef cppclass Lists:
        vector[int] start, item

    cdef cppclass Tree:
        vector[int] first
        Lists border, children
        double cost

    double front_cost(double pivots, double border)
    double c_predicted_cost "kkt::predicted_cost"(const Pattern&) except +

    cdef cppclass SparseLdl:
        const Tree& tree()
        double most_cost
        void analyse(Pattern) except +
        bint factorise(const double*, Thresholds) except +
        void solve(double*) except +
        Inertia inertia()


# Stricter than a solver's, since nobody refines the signs of the pivots.
cdef Thresholds THRESHOLDS = Thresholds(usual=1e-2, least=1e-4)
cdef double MOST_COST = 1e10  # nanoseconds; whatever we ask of a matrix, we can also do without


cdef Pattern _pattern(int order, const int[::1] row, const int[::1] col) except *:
    cdef Pattern pattern
    pattern.order = order
    if len(row):
        pattern.row.assign(&row[0], &row[0] + len(row))
        pattern.col.assign(&col[0], &col[0] + len(row))
    return pattern


def predicted_cost(int order, const int[::1] row, const int[::1] col):
    """As `Ldl.cost`, from a quicker look."""
    return c_predicted_cost(_pattern(order, row, col))


@cython.final
cdef class Ldl:
    """Symmetric matrices with entries at (row, col), row >= col. RuntimeError if one would cost too much."""

    cdef SparseLdl ldl
    cdef int order, n_entries

    def __init__(self, int order, const int[::1] row, const int[::1] col):
        self.order, self.n_entries, self.ldl.most_cost = order, len(row), MOST_COST
        self.ldl.analyse(_pattern(order, row, col))

    @property
    def cost(self):
        """Nanoseconds on one core, roughly, for a factorisation and the solves that follow it."""
        return self.ldl.tree().cost

    def fronts(self):
        """As planned, and children first: the pivots, border, cost and children of each."""
        cdef const Tree* tree = &self.ldl.tree()
        start, children = tree.children.start, tree.children.item
        return [
            (pivots, border, front_cost(pivots, border), children[start[k] : start[k + 1]])
            for k, (pivots, border) in enumerate(zip(np.diff(tree.first), np.diff(tree.border.start)))
        ]

    def factorise(self, const double[::1] values):
        """The number of negative eigenvalues, or None if an entry is not finite."""
        assert len(values) == self.n_entries
        return self.ldl.inertia().negative if self.ldl.factorise(&values[0], THRESHOLDS) else None

    def solve(self, right_side):
        result = np.array(right_side, dtype=np.float64)
        cdef double[::1] unknowns = result
        assert len(unknowns) == self.order
        self.ldl.solve(&unknowns[0])
        return result
