"""Answers the requests of `_model/_calls.pyx` with the functions that loaded libraries offer.

It runs the libraries' code, so only the helper and the worker use it. Each has one thread.
"""

cimport cython
from libc.math cimport INFINITY, NAN, isfinite
from libc.string cimport memset
from libcpp.string cimport string
from libcpp.vector cimport vector

from .._model._calls cimport CONSTANT, TEXT, triangle


cdef extern from "exports.h":
    cdef cppclass Scratch:
        void clear()

    cdef cppclass Exports:
        pass

    ctypedef struct Arguments:
        int count, n_reals
        int* place
        double* reals
        const char** strings
        double* gradient
        double* hessian
        char* is_constant
        void* context
        Exports* exports
        const char* complaint
        Scratch* scratch

    ctypedef struct Offer:
        double (*implementation)(Arguments*) noexcept
        bint takes_strings
        int n_arguments
        void* context

    Exports exports
    double monotonic()
    void let_register(size_t funcadd)
    const Offer* offer_of(const string& name)
    void farewell "services::say_farewell"()


def register(size_t funcadd):
    """Lets the library whose `funcadd` has this address offer its functions."""
    let_register(funcadd)


def signature(bytes name):
    """Whether the function takes strings, and how many arguments; -1 - k for at least k. Or None."""
    cdef const Offer* offer = offer_of(name)
    return (offer.takes_strings, offer.n_arguments) if offer else None


def say_farewell():
    """Runs what the libraries want run at the end."""
    farewell()


@cython.final
cdef class Dispatcher:
    cdef vector[const Offer*] offers
    cdef vector[string] texts
    cdef vector[int] place, varying
    cdef vector[double] reals, gradient, hessian, replies
    cdef vector[const char*] strings
    cdef vector[char] is_constant
    cdef Scratch scratch
    cdef string complaint

    def __init__(self, names, texts):
        """Of a model's functions and its strings, as bytes."""
        for name in names:
            self.offers.push_back(offer_of(name))
        self.texts = texts

    def ask(self, bytes requests):
        self.work(requests, 0, INFINITY)
        return self.results()

    def answer(self, bytes requests, size_t place, double seconds):
        """Works from that byte on, for about that long. Returns what `ask` does, and the next byte."""
        place = self.work(requests, place, monotonic() + seconds)
        return *self.results(), place

    cdef size_t work(self, bytes requests, size_t place, double deadline) except? 0:
        cdef const char* data = requests
        self.replies.clear()
        self.complaint.clear()
        while place < <size_t>len(requests):
            place += sizeof(double) * self.call(<const double*>(data + place))
            if deadline < INFINITY and monotonic() > deadline:
                break
        return place

    cdef tuple results(self):
        replies = (<const char*>self.replies.data())[: self.replies.size() * sizeof(double)]
        return replies, self.complaint.decode("utf-8", "replace")

    cdef size_t call(self, const double* request) except 0:
        """Returns the length of the request."""
        cdef const Offer* offer = self.offers.at(<size_t>request[0])
        cdef Arguments arguments
        cdef int orders = 3  # that exist: the value, the gradient and the Hessian
        cdef size_t i, j
        memset(&arguments, 0, sizeof(Arguments))
        self.lay_out(request + 2, <int>request[1], &arguments)
        arguments.context, arguments.exports, arguments.scratch = offer.context, &exports, &self.scratch
        cdef double value = offer.implementation(&arguments)
        if arguments.complaint:
            orders = 1 if arguments.complaint[0] == c"'" else 2 if arguments.complaint[0] == c'"' else 0
            self.complaint = arguments.complaint + (orders > 0)
        self.scratch.clear()
        orders *= isfinite(value) != 0
        self.replies.push_back(value if orders else NAN)
        for i in range(self.varying.size()):
            self.replies.push_back(self.gradient[self.varying[i]] if orders > 1 else NAN)
        for i in range(self.varying.size()):
            for j in range(i + 1):
                self.replies.push_back(
                    self.hessian[triangle(self.varying[i]) + self.varying[j]] if orders > 2 else NAN
                )
        return 2 + 2 * <size_t>request[1]

    cdef void lay_out(self, const double* given, int count, Arguments* arguments) except *:
        """As ASL does: derivatives are asked for only if an argument varies, and begin at 0."""
        cdef int k
        self.place.clear()
        self.varying.clear()
        self.reals.clear()
        self.strings.clear()
        self.is_constant.clear()
        for k in range(count):
            if given[2 * k] == TEXT:
                self.strings.push_back(self.texts.at(<size_t>given[2 * k + 1]).c_str())
                self.place.push_back(-<int>self.strings.size())
                continue
            if given[2 * k] != CONSTANT:
                self.varying.push_back(self.reals.size())
            self.place.push_back(self.reals.size())
            self.is_constant.push_back(given[2 * k] == CONSTANT)
            self.reals.push_back(given[2 * k + 1])
        arguments.count, arguments.n_reals = count, self.reals.size()
        arguments.place, arguments.reals = self.place.data(), self.reals.data()
        arguments.strings = self.strings.data()
        if not self.varying.empty():
            self.gradient.assign(self.reals.size(), 0)
            self.hessian.assign(triangle(self.reals.size()), 0)
            arguments.gradient, arguments.hessian = self.gradient.data(), self.hessian.data()
            if self.varying.size() < self.reals.size():
                arguments.is_constant = self.is_constant.data()
