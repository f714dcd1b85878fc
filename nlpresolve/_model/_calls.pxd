cimport cython
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

# A request is a list of doubles: the function, the number of arguments, and a kind and a value for each.
# Its reply is the value, the gradient, and the Hessian's lower triangle by rows, in the VARYING arguments.
cdef enum:
    VARYING = 0, CONSTANT = 1, TEXT = 2


cdef inline long long triangle(long long count) noexcept:
    return count * (count + 1) // 2


@cython.final
cdef class Calls:
    cdef object ask
    cdef readonly bint is_open
    cdef int most_batches, batches_left
    cdef size_t held
    cdef unordered_map[string, vector[double]] recent, older
    cdef vector[double] request
    cdef vector[string] waiting

    cdef void begin(self, bint is_new_point) noexcept
    cdef bint catch_up(self) except -1
    cdef void start_request(self, double function) except *
    cdef void add_argument(self, int kind, double value) except *
    cdef void request_node(
        self, const unsigned char[::1] op, const int[::1] indptr, const int[::1] operand, double function,
        int node, const double[::1] values,
    ) except *
    cdef const double* reply(self, bint may_wait) except? NULL
    cdef double value_now(self) except? -1
    cdef void fetch(self) except *
