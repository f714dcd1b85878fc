cimport cython
from libc.stdint cimport uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

cdef enum:
    SHORT = 24  # rows with more room than this are searched through `index`

cdef struct Entry:
    int col  # a variable, or from n_vars on an atom
    int depth  # of the atoms between the row and the variable; 0 if it is only a term
    double coefficient  # as a term
    double slope  # the whole derivative, at the start point

cdef struct Row:
    int first, size, room  # its place in the pool
    int degree, nonlinear  # how many variables it has, and how many of them are in atoms
    uint64_t signature  # bit col % 64 is set for every column that it has had
    double depth_sum, constant
    double intercept  # near the start, the row is this plus the sum of slope * variable
    double scale  # of the coefficients that it began with or that cancelled in it

cdef struct Column:
    int newest  # its first link
    int count, nonlinear
    int stale  # links to rows that have lost their entry
    double depth_sum

cdef struct Link:
    int row, next


@cython.final
cdef class Matrix:
    cdef int n_vars
    cdef double load, visits
    cdef vector[Entry] pool
    cdef vector[Row] rows
    cdef vector[Column] columns
    cdef vector[Link] links
    cdef unordered_map[uint64_t, int] index

    cdef Entry* look_up(self, int row, int col) noexcept
    cdef int reserve(self, int row, int room) except -1
    cdef int append(self, int row, Entry entry) except -1
    cdef int remove(self, int row, Entry* entry) except -1
    cdef void count(self, int row, Entry* entry, int sign) noexcept
    cdef void drop_stale_links(self, int col) noexcept
    cdef int rows_of(self, int col, vector[int]& found) except -1
    cdef int subtract(self, int row, int col, vector[Entry]& pivot_row, Entry pivot, Row* defining,
                      bint with_atoms) except -1

    cdef inline Entry* find(self, int row, int col) noexcept:
        cdef Row* head = &self.rows[row]
        cdef int k
        if not head.signature >> (col & 63) & 1:
            return NULL
        if head.room > SHORT:
            return self.look_up(row, col)
        for k in range(head.first, head.first + head.size):
            if self.pool[k].col == col:
                return &self.pool[k]
        return NULL
