"""A sparse matrix of rows over variables and atoms, on which substitution is a row operation."""

cimport cython
from cython.operator cimport dereference
from libc.math cimport fabs

from .._model._rules cimport cancels

from .._model import thresholds

cdef double CANCELLATION = thresholds.CANCELLATION, DIGIT_LOST = thresholds.DIGIT_LOST


cdef inline uint64_t key(int row, int col) noexcept:
    return <uint64_t>row << 32 | <uint64_t>col


cdef inline double sum_or_zero(double a, double b) noexcept:
    return 0 if cancels(a + b, fabs(a) + fabs(b), CANCELLATION) else a + b


@cython.final
cdef class Matrix:
    """`load` estimates the work of evaluating it: each entry counts 1 plus its depth.

    Its users add to `visits` the entries that they look at.
    """

    def __init__(self, int n_rows, int n_vars, size_t entries):
        self.n_vars = n_vars
        self.rows.assign(n_rows, Row(0, 0, 0, 0, 0, 0, 0, 0, 0, 0))
        self.columns.assign(n_vars, Column(-1, 0, 0, 0, 0))
        self.pool.reserve(2 * entries)
        self.links.reserve(2 * entries)

    cdef Entry* look_up(self, int row, int col) noexcept:
        place = self.index.find(key(row, col))
        if place == self.index.end():
            return NULL
        return &self.pool[self.rows[row].first + dereference(place).second]

    cdef int reserve(self, int row, int room) except -1:
        cdef Row* head = &self.rows[row]
        cdef int first = self.pool.size(), k
        if self.pool.size() + room > 2_000_000_000:
            raise MemoryError("the Jacobian is too large")
        self.pool.resize(first + room)
        for k in range(head.size):
            self.pool[first + k] = self.pool[head.first + k]
            if head.room <= SHORT < room:
                self.index[key(row, self.pool[first + k].col)] = k
        head.first, head.room = first, room
        return 0

    cdef int append(self, int row, Entry entry) except -1:
        cdef Row* head = &self.rows[row]
        if head.size == head.room:
            self.reserve(row, 2 * head.room + 2)
        if head.room > SHORT:
            self.index[key(row, entry.col)] = head.size
        self.pool[head.first + head.size] = entry
        head.size += 1
        head.signature |= <uint64_t>1 << (entry.col & 63)
        self.count(row, &entry, 1)
        if entry.col < self.n_vars:
            self.links.push_back(Link(row, self.columns[entry.col].newest))
            self.columns[entry.col].newest = self.links.size() - 1
        return 0

    cdef int remove(self, int row, Entry* entry) except -1:
        """The row's last entry takes its place. The column's link stays, and is skipped later."""
        cdef Row* head = &self.rows[row]
        self.count(row, entry, -1)
        head.size -= 1
        if entry.col < self.n_vars:
            self.columns[entry.col].stale += 1
        if head.room > SHORT:
            self.index[key(row, self.pool[head.first + head.size].col)] = entry - &self.pool[head.first]
            self.index.erase(key(row, entry.col))
        entry[0] = self.pool[head.first + head.size]
        return 0

    cdef void count(self, int row, Entry* entry, int sign) noexcept:
        self.load += sign * (1.0 + entry.depth)
        if entry.col < self.n_vars:
            self.rows[row].degree += sign
            self.rows[row].nonlinear += sign * (entry.depth > 0)
            self.rows[row].depth_sum += sign * entry.depth
            self.columns[entry.col].count += sign
            self.columns[entry.col].nonlinear += sign * (entry.depth > 0)
            self.columns[entry.col].depth_sum += sign * entry.depth

    cdef void drop_stale_links(self, int col) noexcept:
        """A row whose entry cancelled and came back keeps both its links."""
        cdef int* link = &self.columns[col].newest
        while link[0] >= 0 and self.columns[col].stale:
            if self.find(self.links[link[0]].row, col):
                link = &self.links[link[0]].next
            else:
                link[0] = self.links[link[0]].next
                self.columns[col].stale -= 1

    cdef int rows_of(self, int col, vector[int]& found) except -1:
        self.drop_stale_links(col)
        cdef int link = self.columns[col].newest
        found.clear()
        while link >= 0:
            found.push_back(self.links[link].row)
            link = self.links[link].next
        return 0

    cdef int subtract(self, int row, int col, vector[Entry]& pivot_row, Entry pivot, Row* defining,
                      bint with_atoms) except -1:
        """Substitutes variable `col` in a row. `pivot_row` is its `defining` row without the pivot."""
        cdef Entry* entry = self.find(row, col)
        if not entry:
            return 0
        cdef Entry old = entry[0], term, change
        cdef double factor = -old.coefficient / pivot.coefficient
        cdef double slope_factor = -old.slope / pivot.coefficient
        cdef Row* head = &self.rows[row]
        self.remove(row, entry)
        head.constant = sum_or_zero(head.constant, factor * defining.constant)
        head.intercept += slope_factor * defining.intercept
        for term in pivot_row:
            if term.col >= self.n_vars and not (with_atoms and factor != 0):
                continue
            change = Entry(term.col, 0, factor * term.coefficient, slope_factor * term.slope)
            if term.col < self.n_vars:
                change.depth = old.depth + term.depth
            entry = self.find(row, term.col)
            if not entry:
                if change.depth or change.coefficient != 0:
                    self.append(row, change)
                continue
            self.count(row, entry, -1)
            if fabs(entry.coefficient + change.coefficient) < DIGIT_LOST * fabs(change.coefficient):
                head.scale = max(head.scale, fabs(change.coefficient))
            entry.coefficient = sum_or_zero(entry.coefficient, change.coefficient)
            entry.slope += change.slope
            entry.depth = max(entry.depth, change.depth)
            self.count(row, entry, 1)
            if entry.coefficient == 0 and entry.depth == 0:
                self.remove(row, entry)
        return 0
