"""The five functions that IPOPT's C interface calls. They need no NumPy."""

cimport cython
from libc.math cimport isfinite
from libc.string cimport memset
from libcpp cimport bool

from .._model._calls cimport Calls
from .._model._steps cimport run_steps
from .._model._sweeps cimport find_partials, find_values

cdef extern from *:
    """
    #include <chrono>
    static double now() {
        return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
    }
    """
    double now()


@cython.final
cdef class Evaluator:
    """Does what `Jacobian` and `Hessian` do, with the arrays that `library.py` takes from them.

    IPOPT minimises, so a maximised objective changes sign. A value that is not finite fails the call, and
    IPOPT then takes a shorter step. But a fixed variable's slope may be infinite, as that of sqrt(p) at 0.
    """

    cdef const unsigned char[::1] op, opaque
    cdef const int[::1] indptr, operand, atoms, place  # the last is where IPOPT has each variable
    cdef const int[::1] jacobian_row, jacobian_col, jacobian_slot, jacobian_steps
    cdef const int[::1] hessian_row, hessian_col, hessian_slot, hessian_steps
    cdef const double[::1] weight, value, lower, upper
    cdef double[::1] values, partials, slots  # the last serves both derivatives in turn
    cdef int n_jacobian_slots, n_hessian_slots, first_output, n_vars, n_rows, n_entries
    cdef Calls calls
    cdef double sense
    cdef bint has_values, has_partials, has_slopes
    cdef readonly double function_seconds, jacobian_seconds, hessian_seconds

    def __init__(self, model, Calls calls):
        self.calls, self.place, self.lower, self.upper = calls, model.place, model.lower, model.upper
        self.op, self.opaque, self.indptr, self.operand = model.op, model.opaque, model.indptr, model.operand
        self.weight, self.value, self.atoms = model.weight, model.value, model.atoms
        self.jacobian_row, self.jacobian_col = model.jacobian_row, model.jacobian_col
        self.jacobian_slot, self.jacobian_steps = model.jacobian_slot, model.jacobian_steps
        self.hessian_row, self.hessian_col = model.hessian_row, model.hessian_col
        self.hessian_slot, self.hessian_steps = model.hessian_slot, model.hessian_steps
        self.n_jacobian_slots, self.n_hessian_slots = model.n_jacobian_slots, model.n_hessian_slots
        self.n_vars, self.n_rows, self.n_entries = len(model.lower), len(model.row_lower), model.n_entries
        self.first_output, self.sense = model.first_output, model.sense
        edges = len(self.operand)
        self.values = _zeros(len(self.op))
        self.partials = _zeros(model.n_partials)
        self.partials[:edges] = self.weight
        self.slots = _zeros(max(self.n_jacobian_slots, self.n_hessian_slots))

    def addresses(self):
        """Of the functions, in the order in which IPOPT takes them, and then of their user data."""
        return (
            <size_t>&objective, <size_t>&constraints, <size_t>&gradient, <size_t>&jacobian, <size_t>&hessian,
            <size_t><void*>self,
        )

    cdef int move_to(self, const double* x, bint is_new) except -1:
        cdef int k
        if is_new or not self.has_values:
            self.function_seconds -= now()
            for k in range(self.n_vars):
                self.values[k] = x[self.place[k]]
            find_values(
                self.op, self.indptr, self.operand, self.weight, self.value, self.n_vars, self.calls,
                self.values,
            )
            self.has_values, self.has_partials, self.has_slopes = True, False, False
            self.function_seconds += now()
        return 0

    cdef int differentiate(self, const double* x, bint is_new) except -1:
        self.move_to(x, is_new)
        if not self.has_partials:
            self.jacobian_seconds -= now()
            find_partials(
                self.op, self.indptr, self.operand, self.value, self.opaque, self.atoms, self.calls,
                self.values, self.partials,
            )
            self.has_partials = True
            self.jacobian_seconds += now()
        return 0

    cdef int find_slopes(self, const double* x, bint is_new) except -1:
        self.differentiate(x, is_new)
        if not self.has_slopes:
            self.jacobian_seconds -= now()
            self.clear(self.n_jacobian_slots)
            run_steps(self.jacobian_steps, self.partials, self.slots)
            self.has_slopes = True
            self.jacobian_seconds += now()
        return 0

    cdef bint settles(self, double* entry, int row, int col) noexcept:
        """For a derivative by these variables that is not finite."""
        entry[0] = 0
        return self.lower[row] == self.upper[row] or self.lower[col] == self.upper[col]

    cdef void clear(self, size_t count) noexcept:
        memset(&self.slots[0], 0, count * sizeof(double))
        self.slots[0], self.has_slopes = 1, False


def largest(const double[::1] values):
    cdef double found = 0
    for k in range(values.shape[0]):
        found = max(found, abs(values[k]))
    return found


cdef _zeros(count):
    return memoryview(bytearray(8 * count)).cast("d")


cdef bool all_finite(const double* values, int count) noexcept:
    cdef int k
    for k in range(count):
        if not isfinite(values[k]):
            return False
    return True


cdef bool give_places(const int[::1] row, const int[::1] col, int count, int* rows, int* cols) noexcept:
    cdef int k
    for k in range(count):
        rows[k], cols[k] = row[k], col[k]
    return True


cdef bool objective(int n, const double* x, bool is_new, double* result, Evaluator e) noexcept:
    cdef int node = e.first_output + e.n_rows
    e.move_to(x, is_new)
    result[0] = e.sense * e.values[node] if node < e.op.shape[0] else 0
    return all_finite(result, 1)


cdef bool constraints(int n, const double* x, bool is_new, int m, double* result, Evaluator e) noexcept:
    cdef int k
    e.move_to(x, is_new)
    for k in range(m):
        result[k] = e.values[e.first_output + k]
    return all_finite(result, m)


cdef bool gradient(int n, const double* x, bool is_new, double* result, Evaluator e) noexcept:
    cdef int k
    e.find_slopes(x, is_new)
    for k in range(n):
        result[k] = 0
    for k in range(e.n_entries, e.jacobian_col.shape[0]):
        result[e.jacobian_col[k]] = e.sense * e.slots[e.jacobian_slot[k]]
    for k in range(n):
        if not (isfinite(result[k]) or e.settles(result + k, k, k)):
            return False
    return True


cdef bool jacobian(
    int n, const double* x, bool is_new, int m, int count, int* rows, int* cols, double* result, Evaluator e
) noexcept:
    cdef int k
    if not result:
        return give_places(e.jacobian_row, e.jacobian_col, count, rows, cols)
    e.find_slopes(x, is_new)
    for k in range(count):
        result[k] = e.slots[e.jacobian_slot[k]]
        if not (isfinite(result[k]) or e.settles(result + k, e.jacobian_col[k], e.jacobian_col[k])):
            return False
    return True


cdef bool hessian(
    int n, const double* x, bool is_new, double objective_weight, int m, const double* y, bool is_new_y,
    int count, int* rows, int* cols, double* result, Evaluator e,
) noexcept:
    cdef int k
    if not result:
        return give_places(e.hessian_row, e.hessian_col, count, rows, cols)
    e.differentiate(x, is_new)
    e.hessian_seconds -= now()
    e.clear(e.n_hessian_slots)
    for k in range(e.op.shape[0] - e.first_output):
        e.slots[e.first_output + k] = y[k] if k < m else e.sense * objective_weight
    run_steps(e.hessian_steps, e.partials, e.slots)
    e.hessian_seconds += now()
    for k in range(count):
        result[k] = e.slots[e.hessian_slot[k]]
        if not (isfinite(result[k]) or e.settles(result + k, e.hessian_row[k], e.hessian_col[k])):
            return False
    return True
