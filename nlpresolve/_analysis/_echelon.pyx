"""Finds the rows of a sparse matrix that are combinations of others, by Gaussian elimination.

It takes the column with the fewest entries, so rows that have a column to themselves cost nothing. Each entry
carries its *mass*, the size of the largest term that went into it, which tells round-off from a small number.
Every combination is multiplied out again on the given rows, so a poor elimination can only miss one.
"""

cimport cython
from libc.math cimport INFINITY, fabs
from libcpp.pair cimport pair
from libcpp.queue cimport priority_queue
from libcpp.vector cimport vector

from .._model._nodes cimport take_floats, take_ints

import numpy as np

from .._model import thresholds

cdef double STABLE = thresholds.STABLE_PIVOT

cdef struct Entry:
    int col
    double value, mass

cdef struct Operation:  # a row has lost `factor` times the row `pivot`
    int pivot
    double factor


def find_combinations(
    const int[::1] indptr, const int[::1] col, const double[::1] value, int n_cols, double noise, double work
):
    """Combinations that are 0 but for the share `noise` of their terms, and whether the search was finished.

    They come as (indptr, row, weight). Each begins with a row of its own, which has the weight 1 and is in no
    other. The search looks at no more than about `work` entries. Columns ascend within a row.
    """
    cdef Elimination elimination = Elimination(indptr, col, value, n_cols, noise, work)
    cdef vector[int] starts = vector[int](1, 0), rows
    cdef vector[double] weights
    cdef int row
    elimination.run(work / 2)  # the rest is for multiplying out
    is_finished = elimination.columns.empty()
    for row in elimination.emptied:
        if elimination.work < 0:
            is_finished = False
            break
        elimination.unwind(row, rows, weights)
        if elimination.cancels(rows, weights, starts.back()):
            starts.push_back(rows.size())
        rows.resize(starts.back())
        weights.resize(starts.back())
    return (take_ints(starts), take_ints(rows), take_floats(weights)), is_finished


cdef object core_rows(const int[::1] indptr, const int[::1] col, int n_cols):
    """What is left when each row that is alone in some column has gone, again and again."""
    cdef int n_rows = len(indptr) - 1, row, entry, j
    cdef int[::1] count = np.bincount(col, minlength=n_cols).astype(np.int32)
    cdef vector[int] others = vector[int](n_cols, 0), lonely  # the exclusive or of a column's rows
    result = np.ones(n_rows, np.uint8)
    cdef unsigned char[::1] is_left = result
    for row in range(n_rows):
        for entry in range(indptr[row], indptr[row + 1]):
            others[col[entry]] ^= row
    for j in range(n_cols):
        if count[j] == 1:
            lonely.push_back(j)
    while not lonely.empty():
        j = lonely.back()
        lonely.pop_back()
        if count[j] == 1:
            row = others[j]
            is_left[row] = False
            for entry in range(indptr[row], indptr[row + 1]):
                others[col[entry]] ^= row
                count[col[entry]] -= 1
                if count[col[entry]] == 1:
                    lonely.push_back(col[entry])
    return result


@cython.final
cdef class Elimination:
    cdef const int[::1] indptr, col
    cdef const double[::1] value
    cdef double noise, work
    cdef vector[vector[Entry]] rows
    cdef vector[vector[int]] rows_of  # by column; it may list a row twice, or one that has left the column
    cdef vector[vector[Operation]] history
    cdef vector[int] count, rank, emptied  # `rank` orders the pivot rows; it is 0 for the others
    cdef priority_queue[long long] columns  # minus a count, which may be stale, and the column: 32 bits each
    cdef vector[Entry] merged
    cdef vector[double] total, mass  # zero between uses

    def __init__(self, const int[::1] indptr, const int[::1] col, const double[::1] value, int n_cols,
                 double noise, double work):
        cdef const unsigned char[::1] is_left = core_rows(indptr, col, n_cols)
        cdef int n_rows = len(indptr) - 1, row, entry, j
        self.indptr, self.col, self.value, self.noise, self.work = indptr, col, value, noise, work
        if not np.any(is_left):
            return
        self.rows.resize(n_rows)
        self.history.resize(n_rows)
        self.rank.assign(n_rows, 0)
        self.rows_of.resize(n_cols)
        self.count.assign(n_cols, 0)
        self.total.assign(max(n_rows, n_cols), 0)
        self.mass.assign(max(n_rows, n_cols), 0)
        for row in range(n_rows):
            if is_left[row] and indptr[row] == indptr[row + 1]:
                self.emptied.push_back(row)
            for entry in range(indptr[row], indptr[row + 1] if is_left[row] else 0):
                self.rows[row].push_back(Entry(col[entry], value[entry], fabs(value[entry])))
                self.rows_of[col[entry]].push_back(row)
                self.count[col[entry]] += 1
        for j in range(n_cols):
            self.offer(j)

    cdef inline int offer(self, int j) except -1:
        if self.count[j]:
            self.columns.push(-((<long long>self.count[j] << 32) + j))
        return 0

    cdef inline double entry_at(self, int row, int j) noexcept:
        cdef size_t low = 0, high = self.rows[row].size(), middle
        while low < high:
            middle = (low + high) // 2
            if self.rows[row][middle].col < j:
                low = middle + 1
            else:
                high = middle
        if low == self.rows[row].size() or self.rows[row][low].col != j:
            return 0
        return self.rows[row][low].value

    cdef int run(self, double reserve) except -1:
        cdef int j, row, pivot, n_pivots = 0
        cdef size_t k
        cdef double entry
        cdef bint is_stale
        while not self.columns.empty() and self.work > reserve:
            j = -self.columns.top() & 0x7FFFFFFF
            is_stale = -self.columns.top() >> 32 != self.count[j]
            self.columns.pop()
            if is_stale:
                continue
            pivot, n_pivots = self.choose(j), n_pivots + 1
            self.rank[pivot] = n_pivots
            for k in range(self.rows_of[j].size()):
                row = self.rows_of[j][k]
                entry = self.entry_at(row, j)
                if row != pivot and entry != 0:
                    self.subtract(row, pivot, entry / self.entry_at(pivot, j), j)
            for k in range(self.rows[pivot].size()):
                self.count[self.rows[pivot][k].col] -= 1
                self.offer(self.rows[pivot][k].col)
            self.rows[pivot].clear()
        return 0

    cdef int choose(self, int j) noexcept:
        """The shortest row with a large enough entry in the column."""
        cdef double largest = 0
        cdef int row, best = -1
        for row in self.rows_of[j]:
            largest = max(largest, fabs(self.entry_at(row, j)))
        for row in self.rows_of[j]:
            if self.entry_at(row, j) != 0 and fabs(self.entry_at(row, j)) >= STABLE * largest:
                if best < 0 or self.rows[row].size() < self.rows[best].size():
                    best = row
        return best

    cdef int subtract(self, int row, int pivot, double factor, int j) except -1:
        cdef size_t own = 0, size = self.rows[row].size()
        cdef Entry term, entry
        cdef bint is_new
        self.merged.clear()
        self.work -= size + self.rows[pivot].size()
        for term in self.rows[pivot]:
            while own < size and self.rows[row][own].col < term.col:
                self.merged.push_back(self.rows[row][own])
                own += 1
            is_new = own == size or self.rows[row][own].col > term.col
            entry = Entry(term.col, 0, 0) if is_new else self.rows[row][own]
            own += not is_new
            entry.value -= factor * term.value
            entry.mass = max(entry.mass, fabs(factor) * term.mass)
            if term.col != j and fabs(entry.value) > self.noise * entry.mass:
                self.merged.push_back(entry)
                if is_new:
                    self.count[term.col] += 1
                    self.rows_of[term.col].push_back(row)
            elif not is_new:
                self.count[term.col] -= 1
        self.merged.insert(self.merged.end(), self.rows[row].begin() + own, self.rows[row].end())
        self.rows[row] = self.merged
        self.history[row].push_back(Operation(pivot, factor))
        if self.merged.empty():
            self.emptied.push_back(row)
        return 0

    cdef int unwind(self, int last, vector[int]& rows, vector[double]& weights) except -1:
        """Appends the given rows that make up an emptied one. Each pivot passes weight to earlier ones."""
        cdef priority_queue[pair[int, int]] waiting
        cdef Operation operation
        cdef double weight
        cdef int row
        self.total[last] = self.mass[last] = 1
        waiting.push(pair[int, int](0, last))
        while not waiting.empty():
            row = waiting.top().second
            waiting.pop()
            weight = self.total[row] if fabs(self.total[row]) > self.noise * self.mass[row] else 0
            self.total[row] = self.mass[row] = 0
            if weight == 0:
                continue
            rows.push_back(row)
            weights.push_back(weight)
            self.work -= self.history[row].size()
            for operation in self.history[row]:
                if self.mass[operation.pivot] == 0:
                    waiting.push(pair[int, int](self.rank[operation.pivot], operation.pivot))
                self.total[operation.pivot] -= weight * operation.factor
                self.mass[operation.pivot] += fabs(weight * operation.factor)
        return 0

    cdef bint cancels(self, vector[int]& rows, vector[double]& weights, size_t first) noexcept:
        cdef bint result = True
        cdef size_t k
        cdef int entry, j
        for k in range(first, rows.size()):
            self.work -= self.indptr[rows[k] + 1] - self.indptr[rows[k]]
            for entry in range(self.indptr[rows[k]], self.indptr[rows[k] + 1]):
                self.total[self.col[entry]] += weights[k] * self.value[entry]
                self.mass[self.col[entry]] += fabs(weights[k] * self.value[entry])
        for k in range(first, rows.size()):
            for entry in range(self.indptr[rows[k]], self.indptr[rows[k] + 1]):
                j = self.col[entry]
                result &= fabs(self.total[j]) <= self.noise * self.mass[j] < INFINITY
                self.total[j] = self.mass[j] = 0
        return result
