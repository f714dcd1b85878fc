// The partial LDL' factorisation of one dense front, with threshold pivoting on 1x1 and 2x2 blocks.
#pragma once

#include <cstdlib>
#include <mutex>

#include "tree.h"

namespace kkt {

using Gemm = void (*)(const char*, const char*, const int*, const int*, const int*, const double*,
                      const double*, const int*, const double*, const int*, const double*, double*,
                      const int*, size_t, size_t);

// One row of the inverse of D.
struct Inverse {
    double own, mates;
    int mate;  // the other unknown of a 2x2 pivot, or the same one
};

// On scaled entries. A pivot is *sound* if it is at least this share of the rest of its column.
struct Thresholds {
    double usual;
    double crowded;  // in a front that delays have swollen, so that they do not snowball
};

struct Inertia {
    int negative = 0, zero = 0;
};

// Memory that grows as needed, keeps its content, and is never cleared.
template <class T>
class Arena {
public:
    Arena() = default;
    Arena(const Arena&) = delete;
    ~Arena() { std::free(items); }
    T* data() const { return items; }
    T* with_room(size_t size) {
        if (size > capacity) grow(size + size / 2);
        return items;
    }

private:
    T* items = nullptr;
    size_t capacity = 0;

    void grow(size_t size) {
        void* moved = std::realloc(items, size * sizeof(T));
        if (!moved) throw std::bad_alloc();
        items = static_cast<T*>(moved), capacity = size;
    }
};

class Front {
    // Columns that are kept up to date at a time. The rest wait for one update.
    static constexpr int WINDOW = 32;
    static constexpr double DOMINANT = 0.1;  // a diagonal of this share of its best partner needs no partner
    static constexpr double CANCELLED = 1e-3;  // a determinant under this share of its terms has lost digits
    // A scaled column under this is zero. As in MUMPS, rounding errors pass for pivots: true ones get as
    // small near a degenerate solution, and with a limit of 1e-15 IPOPT lost models that it solves.
    static constexpr double NEGLIGIBLE = 1e-20;
    static constexpr int BLAS_PIVOTS = 12, BLAS_ORDER = 64;  // from here BLAS repays the copies that it needs

public:
    Gemm gemm = nullptr;
    Inverse* inverse = nullptr;
    Inertia inertia;

    // Eliminates as many of the first `ready` unknowns as have a sound pivot, and returns how many. They come
    // first in `unknowns` afterwards, and those that must wait for the parent next.
    int eliminate(double* entries, int* unknowns, const double* scales, int order, int ready, double share) {
        threshold = share, a = entries, unknown = unknowns, n = order, done = 0, end = 0;
        scale = scale_space.with_room(n);
        for (int i = 0; i < n; ++i) scale[i] = scales[unknown[i]];
        while (end < ready) {
            begin = done, end = std::min(ready, end + std::max(WINDOW, end - done));
            unscaled = unscaled_space.with_room(size_t(end - begin) * n);
            // A pivot may make an earlier candidate sound, so they are tried in rounds, until a whole one
            // fails.
            for (int k = done, failures = 0; failures < end - done; ++k) {
                if (k >= end) k = done;
                if (try_pivot(k))
                    failures = 0, k = std::max(k, done - 1);
                else
                    ++failures;
            }
            update(begin, done, end);
        }
        return done;
    }

private:
    double threshold, *a, *scale;
    double* unscaled;  // the columns of L D since `begin`, each of length n
    int* unknown;
    int n, begin, done, end;  // the pivots from `begin` to `done` have updated only the columns before `end`
    Arena<double> scale_space, unscaled_space, blas_space;

    double* column(int j) const { return a + column_offset(n, j); }
    double* unscaled_column(int j) const { return unscaled + size_t(j - begin) * n; }
    double& at(int i, int j) const { return i > j ? column(j)[i] : column(i)[j]; }
    double scaled(int i, int j) const { return at(i, j) * scale[i] * scale[j]; }

    // The largest scaled entries off the diagonal of a column.
    struct Peaks {
        double best = 0, others = 0;  // the one of the best partner in the window, and of all other rows
        int partner = -1;
        double all() const { return std::max(best, others); }
    };

    Peaks peaks_of(int k, int without = -1) const {
        Peaks peaks;
        for (int i = done; i < end; ++i) {
            if (i == k || i == without) continue;
            double size = std::abs(at(i, k)) * scale[i];
            peaks.others = std::max(peaks.others, std::min(size, peaks.best));
            if (size > peaks.best) peaks.best = size, peaks.partner = i;
        }
        const double* entries = column(k);
        double even = peaks.others, odd = 0;
        int i = end;
        for (; i + 1 < n; i += 2) {
            even = std::max(even, std::abs(entries[i]) * scale[i]);
            odd = std::max(odd, std::abs(entries[i + 1]) * scale[i + 1]);
        }
        if (i < n) even = std::max(even, std::abs(entries[i]) * scale[i]);
        peaks.best *= scale[k], peaks.others = std::max(even, odd) * scale[k];
        return peaks;
    }

    // The tests are those of Duff and Reid: no entry of L may pass 1 / threshold.
    bool try_pivot(int k) {
        Peaks peaks = peaks_of(k);
        double kk = scaled(k, k), size = std::abs(kk);
        if (std::max(size, peaks.all()) <= NEGLIGIBLE) return take_zero(k);
        bool stands_alone = size >= threshold * peaks.all() && size > NEGLIGIBLE;
        if (stands_alone && size >= DOMINANT * peaks.best) return take(k);
        if (peaks.best > NEGLIGIBLE) {
            int r = peaks.partner;
            double rr = scaled(r, r), r_size = std::abs(rr), kr = peaks.best, r_others = peaks_of(r, k).all();
            bool r_stands_alone = r_size >= threshold * r_others && r_size >= DOMINANT * kr;
            if (r_stands_alone && size * r_size >= DOMINANT * kr * kr) return take(r);
            double growth =
                std::max(r_size * peaks.others + kr * r_others, kr * peaks.others + size * r_others);
            double least = std::max({threshold * growth, CANCELLED * kr * kr, NEGLIGIBLE * r_size});
            if (std::abs(kk * rr - kr * kr) >= least) return take(k, r);
            if (r_stands_alone) return take(r);
        }
        return stands_alone && take(k);
    }

    void swap(int p, int q) {  // p <= q, and both are in the window
        if (p == q) return;
        for (int j = 0; j < p; ++j) std::swap(column(j)[p], column(j)[q]);
        double *first = column(p), *second = column(q);
        std::swap(first[p], second[q]);
        for (int j = p + 1; j < q; ++j) std::swap(first[j], column(j)[q]);
        for (int i = q + 1; i < n; ++i) std::swap(first[i], second[i]);
        std::swap(unknown[p], unknown[q]), std::swap(scale[p], scale[q]);
    }

    bool take_zero(int k) {
        swap(done, k);
        std::fill(column(done) + done, column(done) + n, 0.0);
        std::fill_n(unscaled_column(done), n, 0.0);
        inverse[unknown[done]] = {0, 0, unknown[done]};
        ++inertia.zero, ++done;
        return true;
    }

    // Both kinds divide, where a reciprocal would be faster, so that a repeated row cancels exactly.
    bool take(int k) {
        swap(done, k), k = done++;
        double* __restrict l = column(k), * __restrict w = unscaled_column(k), pivot = l[k];
        inertia.negative += pivot < 0;
        inverse[unknown[k]] = {1 / pivot, 0, unknown[k]};
        for (int i = done; i < n; ++i) w[i] = l[i], l[i] /= pivot;
        subtract<1>(k, done, end);
        return true;
    }

    bool take(int k, int r) {
        swap(done, std::min(k, r)), swap(done + 1, std::max(k, r));
        k = done, r = done + 1, done += 2;
        double* __restrict lk = column(k), * __restrict lr = column(r);
        double* __restrict wk = unscaled_column(k), * __restrict wr = unscaled_column(r);
        // The entries are divided by the off-diagonal one first, so that no product overflows.
        double off = lk[r], p = lk[k] / off, q = lr[r] / off, determinant = p * q - 1;
        double factor = 1 / determinant, mates = -factor / off;
        inertia.negative += determinant < 0 ? 1 : lk[k] < 0 ? 2 : 0;
        inverse[unknown[k]] = {-q * mates, mates, unknown[r]},
        inverse[unknown[r]] = {-p * mates, mates, unknown[k]};
        lk[r] = 0;
        for (int i = done; i < n; ++i) {
            double x = (wk[i] = lk[i]) / off, y = (wr[i] = lr[i]) / off;
            lk[i] = (q * x - y) * factor, lr[i] = (p * y - x) * factor;
        }
        subtract<2>(k, done, end);
        return true;
    }

    // Applies the pivots from k on, RANK of them, to some columns.
    template <int RANK>
    void subtract(int k, int from, int to) {
        const double *l[RANK], *w[RANK];
        for (int q = 0; q < RANK; ++q) l[q] = column(k + q), w[q] = unscaled_column(k + q);
        double* __restrict target = column(from);
        for (int j = from; j < to; target += n - ++j) {
            double factor[RANK];
            bool is_zero = true;
            for (int q = 0; q < RANK; ++q) factor[q] = w[q][j], is_zero &= factor[q] == 0;
            if (is_zero) continue;
#pragma GCC ivdep
            for (int i = j; i < n; ++i) {
                double sum = l[0][i] * factor[0];
                for (int q = 1; q < RANK; ++q) sum += l[q][i] * factor[q];
                target[i] -= sum;
            }
        }
    }

    void update(int k, int last, int from) {
        if (gemm && last - k >= BLAS_PIVOTS && n - from >= BLAS_ORDER)
            return update_by_blas(k, last - k, from);
        for (; k + 4 <= last; k += 4) subtract<4>(k, from, n);
        if (k + 2 <= last) subtract<2>(k, from, n), k += 2;
        if (k < last) subtract<1>(k, from, n);
    }

    // BLAS takes no packed triangle. So L is copied, and the product is formed a strip at a time.
    __attribute__((noinline)) void update_by_blas(int k, int rank, int from) {
        static std::mutex turn;  // a BLAS that was built without threads may not bear two callers
        const double one = 1, zero = 0;
        double *l = blas_space.with_room(size_t(n) * (rank + BLAS_ORDER)), *product = l + size_t(n) * rank;
        for (int q = 0; q < rank; ++q)
            std::copy(column(k + q) + from, column(k + q) + n, l + size_t(q) * n + from);
        for (; from < n; from += BLAS_ORDER) {
            int height = n - from, width = std::min(BLAS_ORDER, height);
            {
                std::lock_guard<std::mutex> lock(turn);
                gemm("N", "T", &height, &width, &rank, &one, l + from, &n, unscaled_column(k) + from, &n,
                     &zero, product, &height, 1, 1);
            }
            for (int j = 0; j < width; ++j) {
                double* __restrict target = column(from + j) + from, * __restrict source =
                                                                         product + size_t(j) * height;
                for (int i = j; i < height; ++i) target[i] -= source[i];
            }
        }
    }
};

}  // namespace kkt
