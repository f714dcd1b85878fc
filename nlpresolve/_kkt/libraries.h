// The two libraries that large matrices need: a BLAS and METIS. Each is loaded at its first use, so small
// models pay for neither, and we do without one that is missing.
#pragma once

#include <mutex>
#include <optional>
#include <string>

#include "matrix.h"
#include "system.h"

namespace kkt {

using Gemm = void (*)(const char*, const char*, const int*, const int*, const int*, const double*,
                      const double*, const int*, const double*, const int*, const double*, double*,
                      const int*, size_t, size_t);

template <class Function>
Function function_near(const void* code, const char* name) {
    return reinterpret_cast<Function>(symbol_near(code, name));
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
            void* library = open_in_package("scipy_openblas32/lib/" OPENBLAS_FILE);
            if (!library) return Gemm(plain_gemm);
            symbol<void (*)(int)>(library, "scipy_openblas_set_num_threads")(1);
            return symbol<Gemm>(library, "scipy_dgemm_");
        }();
        return found;
    }

    // The nodes in the order of nested dissection. It is the caller's METIS 5 if there is one, since pymetis
    // loads only under Python, and not beside another copy. The last resort is the caller's METIS 4.
    std::optional<Ints> dissect(const Lists& graph, const Ints& weight) const {
        auto set_defaults = function_near<int (*)(void*)>(host, "METIS_SetDefaultOptions");
        if (!set_defaults) {
            static void* const library = open_in_package("pymetis/_internal" EXTENSION_SUFFIX);
            if (!library || !(set_defaults = symbol<int (*)(void*)>(library, "METIS_SetDefaultOptions")))
                return dissect_with_metis_4(graph, weight);
        }
        int64_t options[N_OPTIONS] = {};
        set_defaults(options);  // all to -1, which shows how wide its integers are
        void* code = reinterpret_cast<void*>(set_defaults);
        return options[N_OPTIONS - 1] ? dissect<int64_t>(code, graph, weight)
                                      : dissect<int32_t>(code, graph, weight);
    }

private:
    const void* host;
    static inline std::mutex turn;  // for METIS, whose random numbers are global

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
        return reinterpret_cast<Function>(symbol_in(library, name));
    }

    // Packages are installed side by side. For an editable install, setup.py says where.
    static void* open_in_package(const char* file) {
#ifdef PACKAGES
        std::string folder = PACKAGES;
#else
        std::string folder = file_holding(reinterpret_cast<void*>(open_in_package));
        folder = folder.substr(0, folder.find_last_of("/\\")) + "/../..";
#endif
        return open_library(folder + "/" + file);
    }

    // CasADi's IPOPT has this one, and pymetis has no build for Windows.
    std::optional<Ints> dissect_with_metis_4(const Lists& graph, Ints weight) const {
        using NodeWnd = void (*)(int*, int*, int*, int*, int*, int*, int*, int*);
        auto node_wnd = host ? function_near<NodeWnd>(host, "METIS_NodeWND") : nullptr;
        if (!node_wnd) return {};
        int count = graph.size(), first_index = 0, defaults[N_OPTIONS] = {};
        Ints start = graph.start, item = graph.item, order(count), position(count);
        std::lock_guard lock(turn);
        node_wnd(&count, start.data(), item.data(), weight.data(), &first_index, defaults, order.data(),
                 position.data());
        return order;
    }

    template <class Index>
    static std::optional<Ints> dissect(void* metis, const Lists& graph, const Ints& weight) {
        using Indices = std::vector<Index>;
        auto node_nd = function_near<int (*)(Index*, Index*, Index*, Index*, Index*, Index*, Index*)>(
            metis, "METIS_NodeND");
        Index count = graph.size();
        Indices start(graph.start.begin(), graph.start.end()), item(graph.item.begin(), graph.item.end());
        Indices weights(weight.begin(), weight.end()), order(count), position(count);
        std::lock_guard lock(turn);
        int code = node_nd(&count, start.data(), item.data(), weights.data(), nullptr, order.data(),
                           position.data());
        return code == METIS_OK ? std::optional(Ints(order.begin(), order.end())) : std::nullopt;
    }
};

}  // namespace kkt
