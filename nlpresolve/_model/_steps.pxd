from libcpp.vector cimport vector


cdef extern from "steps.h" namespace "steps":
    cdef cppclass Recorder:
        vector[int] records
        void add(int target, int source, int factor) except +
        void add_multiple(int target, int stride, int source, int vector, int count) except +
        void add_product(int target, int a, int b, int order, int rank) except +

    void replay(const int* records, size_t length, const double* partials, double* slots) except +


cdef inline int run_steps(const int[::1] steps, const double[::1] partials, double[::1] slots) except -1:
    if steps.shape[0]:
        replay(&steps[0], steps.shape[0], &partials[0], &slots[0])
    return 0
