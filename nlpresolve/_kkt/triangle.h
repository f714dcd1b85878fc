// How a front is stored, and what eliminating it costs.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

namespace kkt {

// The shift for a front that is too small for BLAS. Its columns are then whole vectors of four.
constexpr int NARROW = 2;

// The lower triangle of a symmetric matrix, column after column. Counted from the last, the columns form
// *strips* of 2^shift. Each strip is a rectangle, as BLAS needs, and so holds a few unused entries above the
// diagonal.
//
// It is addressed from its end. So without its first columns, it is again such a triangle.
struct Triangle {
    double* end;
    int order, shift;

    static Triangle from(double* begin, int order) { return {begin + size(order, NARROW), order, NARROW}; }

    static size_t size(size_t order, int shift) {
        size_t strips = order >> shift, rest = order - (strips << shift);
        return ((strips * (strips + 1) / 2 << shift) + rest * (strips + 1)) << shift;
    }
    size_t size() const { return size(order, shift); }

    double* column(int j) const { return end - size(order - 1 - j, shift) - order; }  // by the row's number
    int height(int j) const { return (((order - 1 - j) >> shift) + 1) << shift; }     // of the strip of j
    int n_strips(int from, int to) const {
        return from < to ? ((height(from) - height(to - 1)) >> shift) + 1 : 0;
    }

    // The columns of the k-th strip, among those `from` and before `to`.
    std::pair<int, int> strip(int k, int from, int to) const {
        int first = order - height(from) + (k << shift);
        return {std::max(first, from), std::min(first + (1 << shift), to)};
    }
};

// From these sizes a front is *large*: BLAS repays the copies that it needs.
constexpr int LARGE_PIVOTS = 8, LARGE_ORDER = 64;

// Wider strips run faster in BLAS, and have more unused entries. Halving a limit changes the time by 1%.
inline int strip_shift(int pivots, int order) {
    if (pivots < LARGE_PIVOTS || order < LARGE_ORDER) return NARROW;
    return order < 200 ? 4 : order < 400 ? 5 : order < 1200 ? 6 : 7;
}

// The multiplications that eliminating `pivots` unknowns of a front takes.
inline double multiplications(double pivots, double order) {
    double rest = order - pivots;
    return (order * order * order - rest * rest * rest) / 6;
}

// In nanoseconds, roughly.
constexpr double PER_FRONT = 100, PER_FACTOR_ENTRY = 3, PER_PASSED_ENTRY = 1.2, PER_MULTIPLICATION = 0.07;

// What a front costs in one factorisation and the solves that follow it.
inline double front_cost(double pivots, double border) {
    return PER_FRONT + PER_FACTOR_ENTRY * pivots * (border + pivots / 2) +
           PER_PASSED_ENTRY * border * border / 2 +
           PER_MULTIPLICATION * multiplications(pivots, pivots + border);
}

}  // namespace kkt
