// The two libraries that large matrices need: a BLAS and METIS. Each is loaded at its first use, so small
// models pay for neither, and we do without one that is missing.
#pragma once

#include <dlfcn.h>

#include <mutex>
#include <optional>
#include <string>

#include "matrix.h"

namespace kkt {

using Gemm = void (*)(const char*, const char*, const int*, const int*, const int*, const double*,
                      const double*, const int*, const double*, const int*, const double*, double*,
                      const int*, size_t, size_t);

// A function of the library that holds this code, or of one that it needs, or else of the program.
template <class Function>
Function function_near(const void* code, const char* name) {
    Dl_info place;
    void* library = code && dladdr(code, &place) ? dlopen(place.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
    void* found = library ? dlsym(library, name) : nullptr;
    if (library) dlclose(library);
    return reinterpret_cast<Function>(found ? found : dlsym(RTLD_DEFAULT, name));
}

class Libraries {
    // From metis.h of version 5: the length of its options, and the code for success.
    static constexpr int N_OPTIONS = 40, METIS_OK = 1;

public:
    // `host` is an address in the caller's code.
    explicit Libraries(const void* host = nullptr) : host(host) {}

    // It is our own OpenBLAS, and not the caller's: that may be slow, bear only one caller at a time, or give
    // other bits with other threads.
    static Gemm gemm() {
        static const Gemm found = [] {
            void* library = open_in_package("scipy_openblas32/lib/libscipy_openblas" LIBRARY_SUFFIX);
            if (!library) return Gemm(plain_gemm);
            symbol<void (*)(int)>(library, "scipy_openblas_set_num_threads")(1);
            return symbol<Gemm>(library, "scipy_dgemm_");
        }();
        return found;
    }

    // The nodes in the order of nested dissection. It is the caller's METIS 5 if there is one, since pymetis
    // loads only under Python, and not beside another copy.
    std::optional<Ints> dissect(const Lists& graph, const Ints& weight) const {
        auto find = [](const void* near) {
            return function_near<int (*)(void*)>(near, "METIS_SetDefaultOptions");
        };
        auto set_defaults = find(host);
        if (!set_defaults) {
            static void* const library = open_in_package("pymetis/_internal" EXTENSION_SUFFIX);
            if (!library || !(set_defaults = symbol<int (*)(void*)>(library, "METIS_SetDefaultOptions")))
                return {};
        }
        int64_t options[N_OPTIONS] = {};
        set_defaults(options);  // all to -1, which shows how wide its integers are
        void* code = reinterpret_cast<void*>(set_defaults);
        return options[N_OPTIONS - 1] ? dissect<int64_t>(code, graph, weight)
                                      : dissect<int32_t>(code, graph, weight);
    }

private:
    const void* host;

    // Only C += alpha A B', which is all that we ask for.
    static void plain_gemm(const char*, const char*, const int* rows, const int* columns, const int* rank,
                           const double* alpha, const double* a, const int* a_height, const double* b,
                           const int* b_height, const double*, double* c, const int* c_height, size_t,
                           size_t) {
        for (size_t j = 0; j < size_t(*columns); ++j)
            for (size_t q = 0; q < size_t(*rank); ++q) {
                double factor = *alpha * b[j + q * *b_height], *target = c + j * *c_height;
                const double* source = a + q * *a_height;
                for (int i = 0, end = *rows; i < end; ++i) target[i] += factor * source[i];
            }
    }

    template <class Function>
    static Function symbol(void* library, const char* name) {
        return reinterpret_cast<Function>(dlsym(library, name));
    }

    // Packages are installed side by side. For an editable install, setup.py says where.
    static void* open_in_package(const char* file) {
#ifdef PACKAGES
        std::string folder = PACKAGES;
#else
        Dl_info place;
        if (!dladdr(reinterpret_cast<void*>(open_in_package), &place)) return nullptr;
        std::string folder = place.dli_fname;
        folder = folder.substr(0, folder.rfind('/')) + "/../..";
#endif
        return dlopen((folder + "/" + file).c_str(), RTLD_NOW | RTLD_LOCAL);
    }

    template <class Index>
    static std::optional<Ints> dissect(void* metis, const Lists& graph, const Ints& weight) {
        using Indices = std::vector<Index>;
        auto node_nd = function_near<int (*)(Index*, Index*, Index*, Index*, Index*, Index*, Index*)>(
            metis, "METIS_NodeND");
        Index count = graph.size();
        Indices start(graph.start.begin(), graph.start.end()), item(graph.item.begin(), graph.item.end());
        Indices weights(weight.begin(), weight.end()), order(count), position(count);
        static std::mutex turn;  // its random numbers are global
        std::lock_guard lock(turn);
        int code = node_nd(&count, start.data(), item.data(), weights.data(), nullptr, order.data(),
                           position.data());
        return code == METIS_OK ? std::optional(Ints(order.begin(), order.end())) : std::nullopt;
    }
};

}  // namespace kkt
