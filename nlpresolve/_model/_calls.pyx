"""The kernels' calls of imported functions. One call gives a point's value, gradient and Hessian.

The replies of the last point or two are remembered. The library may be in another process, so a sweep over
a tape first collects the calls that it could make, gets their replies in one batch, and is then repeated.
"""

cimport cython
from libc.math cimport NAN, isnan
from libc.string cimport memcpy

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
        return self.send(self.request)[1]

    cdef void begin(self, bint is_new_point) noexcept:
        """Before the first sweep."""
        self.batches_left = self.most_batches
        if is_new_point and self.recent.numbers.size() > FORGET_AFTER:
            self.older.swap(self.recent)
            self.recent.clear()

    cdef bint catch_up(self) except -1:
        """After a sweep: whether it lacked replies, which are now there."""
        if self.waiting.empty():
            return False
        self.batches_left -= 1
        self.fetch()
        return True

    cdef void start_request(self, double function) except *:
        self.request.assign(2, 0)
        self.request[0], self.n_varying = function, 0

    cdef void add_argument(self, int kind, double value) except *:
        self.request[1] += 1
        self.n_varying += kind == VARYING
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
        cdef long long place = self.recent.find(self.request)
        if place < 0:
            place = self.enter()
        if not self.recent.numbers[place] and not (may_wait and self.batches_left > 0):
            self.fetch()
        if not self.recent.numbers[place]:
            return NULL
        return &self.recent.numbers[place + 1]

    cdef long long enter(self) except -1:
        """Adds the request to the recent ones, with its older reply or else as one that waits."""
        cdef size_t length = 1 + self.n_varying + triangle(self.n_varying)
        cdef long long place = self.recent.add(self.request, 1 + length), old = self.older.find(self.request)
        if old >= 0:
            memcpy(&self.recent.numbers[place], &self.older.numbers[old], (1 + length) * sizeof(double))
        else:
            self.batch.insert(self.batch.end(), self.request.begin(), self.request.end())
            self.waiting.push_back(pair[size_t, size_t](place + 1, length))
        return place

    cdef double value_now(self) except? -1:
        cdef const double* numbers = self.reply(False)
        return numbers[0] if numbers else NAN

    cdef void fetch(self) except *:
        cdef bytes replies = self.send(self.batch)[0]
        cdef const char* data = replies
        cdef pair[size_t, size_t] room
        for room in self.waiting:
            self.recent.numbers[room.first - 1] = 1
            memcpy(&self.recent.numbers[room.first], data, room.second * sizeof(double))
            data += room.second * sizeof(double)
        self.batch.clear()
        self.waiting.clear()

    cdef tuple send(self, const vector[double]& requests):
        try:
            return self.ask((<const char*>requests.data())[: requests.size() * sizeof(double)])
        except BaseException:
            self.close()
            raise
