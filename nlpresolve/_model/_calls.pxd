cimport cython
from libcpp.pair cimport pair
from libcpp.vector cimport vector

# A request is a list of doubles: the function, the number of arguments, and a kind and a value for each.
# Its reply is the value, the gradient, and the Hessian's lower triangle by rows, in the VARYING arguments.
cdef enum:
    VARYING = 0, CONSTANT = 1, TEXT = 2


cdef extern from "memo.h":
    cdef cppclass Memo:
        vector[double] numbers
        long long find(const vector[double]& request)
        long long add(const vector[double]& request, size_t room) except +
        void clear()
        void swap(Memo& other)


cdef inline long long triangle(long long count) noexcept:
    return count * (count + 1) // 2


@cython.final
cdef class Calls:
    cdef object ask
    cdef readonly bint is_open
    cdef int most_batches, batches_left, n_varying
    cdef Memo recent, older  # an entry's room has 1 once its reply is there, and then the reply
    cdef vector[double] request, batch
    cdef vector[pair[size_t, size_t]] waiting  # the place and the length of each reply to the batch

    cdef void begin(self, bint is_new_point) noexcept
    cdef bint catch_up(self) except -1
    cdef void start_request(self, double function) except *
    cdef void add_argument(self, int kind, double value) except *
    cdef void request_node(
        self, const unsigned char[::1] op, const int[::1] indptr, const int[::1] operand, double function,
        int node, const double[::1] values,
    ) except *
    cdef const double* reply(self, bint may_wait) except? NULL
    cdef long long enter(self) except -1
    cdef double value_now(self) except? -1
    cdef void fetch(self) except *
    cdef tuple send(self, const vector[double]& requests)
