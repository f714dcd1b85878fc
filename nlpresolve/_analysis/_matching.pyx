"""Matchings of a sparse pattern in compressed rows.

Every solve that reads its model asks for one, and importing igraph or SciPy takes longer than a small solve.
"""

from libcpp.vector cimport vector

import numpy as np


def transpose(const int[::1] indptr, const int[::1] col, int n_cols):
    """The same pattern in compressed columns."""
    starts, rows = np.zeros(n_cols + 1, np.int32), np.empty(len(col), np.int32)
    np.cumsum(np.bincount(col, minlength=n_cols), out=starts[1:])
    cdef int[::1] free = starts.copy(), row_at = rows
    cdef int row, entry
    for row in range(len(indptr) - 1):
        for entry in range(indptr[row], indptr[row + 1]):
            row_at[free[col[entry]]] = row
            free[col[entry]] += 1
    return starts, rows


def match(const int[::1] indptr, const int[::1] col, int n_cols):
    """The column of each row in a maximum matching, or -1.

    Karp and Sipser's rule takes what is forced. Pothen and Fan's searches for augmenting paths do the rest:
    they share their marks within a phase, and phases scan the rows in alternate directions.
    """
    cdef int n_rows = len(indptr) - 1, first, row, j, k, phase = 0
    result = np.full(n_rows, -1, np.int32)
    cdef int[::1] col_of = result, row_of = np.full(n_cols, -1, np.int32)
    cdef int[::1] unseen = np.array(indptr)  # each row's columns before this one are taken
    cdef vector[int] visited = vector[int](n_cols, 0), scanned = vector[int](n_rows, 0), path
    cdef bint has_grown = True
    take_forced(indptr, col, col_of, row_of)
    while has_grown:
        has_grown, phase = False, phase + 1
        for first in range(n_rows):
            if col_of[first] >= 0:
                continue
            path.assign(1, first)
            scanned[first] = 0
            while not path.empty():
                row = path.back()
                while unseen[row] < indptr[row + 1] and row_of[col[unseen[row]]] >= 0:
                    unseen[row] += 1
                if unseen[row] < indptr[row + 1]:
                    j, has_grown = col[unseen[row]], True
                    visited[j] = phase
                    while not path.empty():
                        row = path.back()
                        path.pop_back()
                        row_of[j] = row
                        col_of[row], j = j, col_of[row]
                elif scanned[row] == indptr[row + 1] - indptr[row]:
                    path.pop_back()
                else:
                    k, scanned[row] = scanned[row], scanned[row] + 1
                    j = col[indptr[row] + k if phase % 2 else indptr[row + 1] - 1 - k]
                    if visited[j] != phase:
                        visited[j], scanned[row_of[j]] = phase, 0
                        path.push_back(row_of[j])
    return result


cdef void take_forced(const int[::1] indptr, const int[::1] col, int[::1] col_of, int[::1] row_of) except *:
    """Matches each row or column that has one partner left. Where none has, any pair will do."""
    cdef const int[::1] starts, rows
    starts, rows = transpose(indptr, col, len(row_of))
    cdef int[::1] row_left = np.diff(indptr), col_left = np.diff(starts)
    cdef vector[int] waiting  # a row, or ~j for column j
    cdef int row, j, entry, item, next_row = 0
    for row in range(len(col_of)):
        if row_left[row] == 1:
            waiting.push_back(row)
    for j in range(len(row_of)):
        if col_left[j] == 1:
            waiting.push_back(~j)
    while not waiting.empty() or next_row < len(col_of):
        if waiting.empty():
            item, next_row = next_row, next_row + 1
        else:
            item = waiting.back()
            waiting.pop_back()
        row, j = max(item, -1), max(~item, -1)
        if item >= 0 and col_of[row] < 0:
            for entry in range(indptr[row], indptr[row + 1]):
                if row_of[col[entry]] < 0 and (j < 0 or col_left[col[entry]] < col_left[j]):
                    j = col[entry]
        elif item < 0 and row_of[j] < 0:
            for entry in range(starts[j], starts[j + 1]):
                if col_of[rows[entry]] < 0:
                    row = rows[entry]
        if row < 0 or j < 0:
            continue
        col_of[row], row_of[j] = j, row
        for entry in range(indptr[row], indptr[row + 1]):
            col_left[col[entry]] -= 1
            if col_left[col[entry]] == 1:
                waiting.push_back(~col[entry])
        for entry in range(starts[j], starts[j + 1]):
            row_left[rows[entry]] -= 1
            if row_left[rows[entry]] == 1:
                waiting.push_back(rows[entry])


def reach(const int[::1] indptr, const int[::1] col, const int[::1] row_of_col, const int[::1] seeds):
    """The seeds, and the rows to which they lead through a column and that column's row, nearest first."""
    cdef int n_rows = len(indptr) - 1, count = 0, done = 0, entry, row
    result = np.empty(n_rows, np.int32)
    cdef int[::1] found = result
    cdef vector[char] is_found = vector[char](n_rows, 0)
    for entry in range(len(seeds)):
        is_found[seeds[entry]], found[count] = True, seeds[entry]
        count += 1
    while done < count:
        for entry in range(indptr[found[done]], indptr[found[done] + 1]):
            row = row_of_col[col[entry]]
            if row >= 0 and not is_found[row]:
                is_found[row], found[count] = True, row
                count += 1
        done += 1
    return result[:count]
