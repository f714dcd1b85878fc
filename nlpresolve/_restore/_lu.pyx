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
    """B = L U for a matrix in compressed rows, with the pivots on the diagonal of its square part.

    Row k may have a *twin*, `twin[k]`, among the rows after that part. The two differ by a combination of
    the rows before k, so they have the same row of U, and either may stand in B.
    """

    cdef vector[Nonzero] lower, upper
    cdef vector[size_t] lower_indptr, upper_indptr
    cdef vector[double] pivot
    cdef const int[::1] twin  # -1 where there is none

    def __init__(self, const int[::1] indptr, const int[::1] col, const double[::1] value,
                 const int[::1] twin):
        cdef int size = len(twin), row, k, column, diagonal
        cdef size_t position
        cdef vector[double] work = vector[double](size, 0)
        cdef vector[int] seen = vector[int](size, -1), place = vector[int](len(indptr) - 1, 0)
        cdef priority_queue[int] columns  # negated, so that the least comes first
        cdef double entry
        self.twin = twin
        self.pivot.assign(size, 0)
        self.lower_indptr.push_back(0)
        self.upper_indptr.push_back(0)
        for row in range(size):
            place[row] = row
            if twin[row] >= 0:
                place[twin[row]] = row
        for row in range(len(indptr) - 1):
            diagonal = place[row]
            for k in range(indptr[row], indptr[row + 1]):
                seen[col[k]], work[col[k]] = row, value[k]
                columns.push(-col[k])
            while not columns.empty():
                column = -columns.top()
                columns.pop()
                entry = work[column]
                if column < diagonal and entry != 0 and self.pivot[column] != 0:
                    entry /= self.pivot[column]
                    self.lower.push_back(Nonzero(column, entry))
                    for position in range(self.upper_indptr[column], self.upper_indptr[column + 1]):
                        k = self.upper[position].col
                        if seen[k] != row:
                            seen[k], work[k] = row, 0
                            columns.push(-k)
                        work[k] -= entry * self.upper[position].value
                elif row < size and column == row:
                    self.pivot[row] = entry
                elif row < size and column > row and entry != 0:
                    self.upper.push_back(Nonzero(column, entry))
            self.lower_indptr.push_back(self.lower.size())
            self.upper_indptr.push_back(self.upper.size())

    def solve_transposed(self, right_side, const double[::1] base):
        """The y with B'y = right_side; 0 where a pivot is 0. A twin stands in B if base[k] + y[k] <= 0.

        y[k] is final before its row is needed, so one pass settles every choice.
        """
        result = np.array(right_side, dtype=np.float64)
        cdef double[::1] y = result
        cdef int row, chosen
        cdef size_t position
        for row in range(len(y)):
            y[row] = y[row] / self.pivot[row] if self.pivot[row] != 0 else 0
            for position in range(self.upper_indptr[row], self.upper_indptr[row + 1]):
                y[self.upper[position].col] -= self.upper[position].value * y[row]
        for row in range(len(y) - 1, -1, -1):
            chosen = self.twin[row] if self.twin[row] >= 0 and base[row] + y[row] <= 0 else row
            for position in range(self.lower_indptr[chosen], self.lower_indptr[chosen + 1]):
                y[self.lower[position].col] -= self.lower[position].value * y[row]
        return result
