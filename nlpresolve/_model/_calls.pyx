"""The kernels' calls of imported functions. One call gives a point's value, gradient and Hessian.

The replies of the last point or two are remembered. The library may be in another process, so a sweep over
a tape first collects the calls that it could make, gets their replies in one batch, and is then repeated.
"""

cimport cython
from libc.math cimport NAN, isnan

from ._opcodes cimport STRING, VARIABLE

cdef size_t FORGET_AFTER = 100_000  # numbers; below that, small tapes that take turns keep their replies
cdef int USUAL_NESTING = 4  # of calls in calls. Each level costs a sweep, so deeper ones go one by one


@cython.final
cdef class Calls:
    """`ask` takes requests as bytes, and returns their replies and the library's last complaint.

    Once it has raised, or after `close`, every call gives NaN. One thread at a time may use this.
    """

    def __init__(self, ask, bint in_batches):
        self.ask, self.is_open, self.most_batches = ask, True, USUAL_NESTING * in_batches

    def __reduce__(self):
        """A copy of a model has no libraries."""
        return type(None), ()

    def close(self):
        self.is_open = False
        self.recent.clear()
        self.older.clear()
        self.waiting.clear()

    def complaint(self, tape, int node, const double[::1] values):
        """What the function of a node says is wrong with its arguments, if anything."""
        if not self.is_open:
            return ""
        self.request_node(tape.op, tape.indptr, tape.operand, tape.value[node], node, values)
        try:
            return self.ask(as_text(self.request))[1]
        except BaseException:
            self.close()
            raise

    cdef void begin(self, bint is_new_point) noexcept:
        """Before the first sweep."""
        self.batches_left = self.most_batches
        if is_new_point and self.held > FORGET_AFTER:
            self.older.swap(self.recent)
            self.recent.clear()
            self.held = 0

    cdef bint catch_up(self) except -1:
        """After a sweep: whether it lacked replies, which are now there."""
        if self.waiting.empty():
            return False
        self.batches_left -= 1
        self.fetch()
        return True

    cdef void start_request(self, double function) except *:
        self.request.assign(2, 0)
        self.request[0] = function

    cdef void add_argument(self, int kind, double value) except *:
        self.request[1] += 1
        self.request.push_back(kind)
        self.request.push_back(value)

    cdef void request_node(
        self, const unsigned char[::1] op, const int[::1] indptr, const int[::1] operand, double function,
        int node, const double[::1] values,
    ) except *:
        cdef int edge, child
        cdef bint varies
        self.start_request(function)
        for edge in range(indptr[node], indptr[node + 1]):
            child = operand[edge]
            varies = op[child] == VARIABLE or indptr[child] < indptr[child + 1]
            self.add_argument(VARYING if varies else TEXT if op[child] == STRING else CONSTANT, values[child])

    cdef const double* reply(self, bint may_wait) except? NULL:
        """To the request. NULL if an argument has no value, or if it waits for `catch_up`."""
        cdef size_t k
        for k in range(3, self.request.size(), 2):
            if isnan(self.request[k]):
                return NULL
        if not self.is_open:
            return NULL
        cdef string key = as_text(self.request)
        cdef size_t known = self.recent.size()
        cdef vector[double]* numbers = &self.recent[key]
        if self.recent.size() > known:
            self.held += self.request.size() + reply_size(key)
            if self.older.count(key):
                numbers.swap(self.older[key])
            else:
                self.waiting.push_back(key)
        if numbers.empty() and not (may_wait and self.batches_left > 0):
            self.fetch()
        if numbers.empty():
            return NULL
        return numbers.data()

    cdef double value_now(self) except? -1:
        cdef const double* numbers = self.reply(False)
        return numbers[0] if numbers else NAN

    cdef void fetch(self) except *:
        cdef string requests
        cdef const double[::1] replies
        cdef size_t k, size, place = 0
        for k in range(self.waiting.size()):
            requests.append(self.waiting[k])
        try:
            replies = memoryview(self.ask(requests)[0]).cast("d")
        except BaseException:
            self.close()
            raise
        for k in range(self.waiting.size()):
            size = reply_size(self.waiting[k])
            self.recent[self.waiting[k]].assign(&replies[place], &replies[place + size - 1] + 1)
            place += size
        self.waiting.clear()


cdef inline string as_text(vector[double]& numbers) except *:
    return string(<const char*>numbers.data(), numbers.size() * sizeof(double))


cdef size_t reply_size(const string& request) noexcept:
    cdef const double* numbers = <const double*>request.data()
    cdef long long k, count = 0
    for k in range(<long long>numbers[1]):
        count += numbers[2 + 2 * k] == VARYING
    return 1 + count + triangle(count)
