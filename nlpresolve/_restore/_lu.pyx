"""Sparse LU with the pivots given in advance. Presolve chose them, so they are large and fill little."""

cimport cython
from libcpp.queue cimport priority_queue
from libcpp.vector cimport vector

import numpy as np

cdef struct Nonzero:
    int col
    double value


@cython.final
cdef class Factors:
    """B = L U for a square matrix in compressed rows, with the pivots on its diagonal."""

    cdef vector[Nonzero] lower, upper
    cdef vector[size_t] lower_indptr, upper_indptr
    cdef vector[double] pivot

    def __init__(self, const int[::1] indptr, const int[::1] col, const double[::1] value):
        cdef int size = len(indptr) - 1, row, k, column
        cdef size_t position
        cdef vector[double] work = vector[double](size, 0)
        cdef vector[int] seen = vector[int](size, -1)
        cdef priority_queue[int] columns  # negated, so that the least comes first
        cdef double entry
        self.pivot.assign(size, 0)
        self.lower_indptr.push_back(0)
        self.upper_indptr.push_back(0)
        for row in range(size):
            for k in range(indptr[row], indptr[row + 1]):
                seen[col[k]], work[col[k]] = row, value[k]
                columns.push(-col[k])
            while not columns.empty():
                column = -columns.top()
                columns.pop()
                entry = work[column]
                if column == row:
                    self.pivot[row] = entry
                elif column > row and entry != 0:
                    self.upper.push_back(Nonzero(column, entry))
                elif entry != 0 and self.pivot[column] != 0:
                    entry /= self.pivot[column]
                    self.lower.push_back(Nonzero(column, entry))
                    for position in range(self.upper_indptr[column], self.upper_indptr[column + 1]):
                        k = self.upper[position].col
                        if seen[k] != row:
                            seen[k], work[k] = row, 0
                            columns.push(-k)
                        work[k] -= entry * self.upper[position].value
            self.lower_indptr.push_back(self.lower.size())
            self.upper_indptr.push_back(self.upper.size())

    def solve_transposed(self, right_side):
        """The y with B'y = right_side; 0 where a pivot is 0."""
        result = np.array(right_side, dtype=np.float64)
        cdef double[::1] y = result
        cdef int row
        cdef size_t position
        for row in range(len(y)):
            y[row] = y[row] / self.pivot[row] if self.pivot[row] != 0 else 0
            for position in range(self.upper_indptr[row], self.upper_indptr[row + 1]):
                y[self.upper[position].col] -= self.upper[position].value * y[row]
        for row in range(len(y) - 1, -1, -1):
            for position in range(self.lower_indptr[row], self.lower_indptr[row + 1]):
                y[self.lower[position].col] -= self.lower[position].value * y[row]
        return result
