# The passes over a tape, inline, so that a solver's process can have them without NumPy.

from libc.math cimport NAN

from ._calls cimport Calls, triangle
from ._opcodes cimport CALL, PIECEWISE, STRING, SUM, VARIABLE
from ._rules cimport Slopes, atom_value, finite_or_nan, piecewise_slope, selected, selects, simple_slopes


cdef inline int find_values(
    const unsigned char[::1] op, const int[::1] indptr, const int[::1] operand, const double[::1] weight,
    const double[::1] constant, int n_vars, Calls calls, double[::1] values,
) except -1:
    """`calls` is None without libraries. The value of a string is its number."""
    if calls is not None:
        calls.begin(True)
    sweep_values(op, indptr, operand, weight, constant, n_vars, calls, values)
    while calls is not None and calls.catch_up():
        sweep_values(op, indptr, operand, weight, constant, n_vars, calls, values)
    return 0


cdef inline int sweep_values(
    const unsigned char[::1] op, const int[::1] indptr, const int[::1] operand, const double[::1] weight,
    const double[::1] constant, int n_vars, Calls calls, double[::1] values,
) except -1:
    cdef int node, edge, first, count
    cdef double total
    cdef const double* reply
    for node in range(n_vars, op.shape[0]):
        first = indptr[node]
        count = indptr[node + 1] - first
        if op[node] == SUM:
            total = constant[node]
            for edge in range(first, first + count):
                total += weight[edge] * values[operand[edge]]
            values[node] = finite_or_nan(total)
        elif op[node] == CALL and calls is not None:
            calls.request_node(op, indptr, operand, constant[node], node, values)
            reply = calls.reply(True)
            values[node] = reply[0] if reply else NAN
        elif count == 0:
            values[node] = constant[node] if op[node] == STRING and calls is not None else NAN
        else:
            values[node] = atom_value(op[node], &values[0], &operand[first], count)
    return 0


cdef inline int find_partials(
    const unsigned char[::1] ops, const int[::1] indptr, const int[::1] operand,
    const double[::1] constant, const unsigned char[::1] opaque, const int[::1] atoms, Calls calls,
    const double[::1] values, double[::1] partials,
) except -1:
    """`_calculus.differentiate` has the layout."""
    cdef int node, edge, first, count, op
    cdef Py_ssize_t k, second = operand.shape[0]
    cdef Slopes slopes
    for k in range(atoms.shape[0]):
        node = atoms[k]
        first, op = indptr[node], ops[node]
        count = indptr[node + 1] - first
        if count == 0:
            pass
        elif opaque[op] or selects(op) or op == PIECEWISE or count > 2:
            for edge in range(first, first + count):
                partials[edge] = NAN if opaque[op] else 0
            if selects(op):
                partials[first + selected(op, &values[0], &operand[first], count)] = 1
            elif op == PIECEWISE:
                partials[first + count - 1] = piecewise_slope(&values[0], &operand[first], count)
        else:
            slopes = simple_slopes(
                op, values[operand[first]], values[operand[first + count - 1]], values[node]
            )
            partials[first] = slopes.a
            if count == 2:
                partials[first + 1] = slopes.b
            partials[second], partials[second + 1], partials[second + 2] = slopes.aa, slopes.ab, slopes.bb
        second += 3
    if calls is not None:
        calls.begin(False)
        sweep_calls(ops, indptr, operand, constant, atoms, calls, values, partials)
        while calls.catch_up():
            sweep_calls(ops, indptr, operand, constant, atoms, calls, values, partials)
    return 0


cdef inline int sweep_calls(
    const unsigned char[::1] ops, const int[::1] indptr, const int[::1] operand, const double[::1] constant,
    const int[::1] atoms, Calls calls, const double[::1] values, double[::1] partials,
) except -1:
    cdef int node, edge, child, n_varying
    cdef Py_ssize_t k, entry, own, place = operand.shape[0] + 3 * atoms.shape[0]
    cdef const double* reply
    for k in range(atoms.shape[0]):
        node, own, n_varying = atoms[k], operand.shape[0] + 3 * k, 0
        if ops[node] != CALL:
            continue
        calls.request_node(ops, indptr, operand, constant[node], node, values)
        reply = calls.reply(True)
        for edge in range(indptr[node], indptr[node + 1]):
            child, partials[edge] = operand[edge], 0
            if ops[child] == VARIABLE or indptr[child] < indptr[child + 1]:
                n_varying += 1
                partials[edge] = reply[n_varying] if reply else NAN
        partials[own] = partials[own + 1] = partials[own + 2] = 0
        for entry in range(triangle(n_varying)):
            partials[place] = reply[1 + n_varying + entry] if reply else NAN
            partials[own] += 0 * partials[place]
            place += 1
    return 0
