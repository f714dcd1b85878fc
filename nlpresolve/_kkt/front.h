// The partial LDL' factorisation of one dense front, with threshold pivoting on 1x1 and 2x2 blocks.
#pragma once

#include <array>
#include <cmath>
#include <optional>

#include "processor.h"
#include "update.h"

namespace kkt {

// One row of the inverse of D.
struct Inverse {
    double own, mates;
    int mate;  // the other unknown of a 2x2 pivot, or the same one
};

// On scaled entries. A pivot is *sound* if it is at least this share of the rest of its column.
struct Thresholds {
    double usual;
    // For those that would otherwise be delayed, where that costs much. Entries may grow to its reciprocal.
    double least;
};

struct Inertia {
    int negative = 0, zero = 0;
};

// Small fronts take plain loops. In large ones, the pivots of a *window* update the rest of their *block* by
// BLAS, and those of the block the rest of the front. The team does that while the next block is eliminated.
class Front {
    // Columns. A pivot's partner comes from its window, and BLAS is near its best from a block's width.
    static constexpr int WINDOW = 32, WINDOW_IN_BLOCK = 16, LEAST_BLOCK = 64;
    static constexpr double DOMINANT = 0.1;  // a diagonal of this share of its best partner needs no partner
    static constexpr double CANCELLED = 1e-3;  // a determinant under this share of its terms has lost digits
    // A scaled column under this is zero. As in MUMPS, rounding errors pass for pivots: true ones get as
    // small near a degenerate solution, and with a limit of 1e-15 IPOPT lost models that it solves.
    static constexpr double NEGLIGIBLE = 1e-20;

public:
    Team* team = nullptr;
    Thresholds thresholds;
    const double* scales = nullptr;  // by unknown, as is
    Inverse* inverse = nullptr;
    Inertia inertia;
    bool has_overflowed = false;  // what is not finite has been taken for zero

    double* column(int j) const { return columns[j]; }

    void place_at(Triangle entries) {
        a = entries, n = a.order, columns = column_space.with_room(n);
        double* next = a.end - n;
        for (int j = n - 1; j >= 0; next -= a.height(j--)) columns[j] = next;
    }

    // Eliminates as many of the first `ready` unknowns as have a sound pivot, and returns how many. They come
    // first in `unknowns` afterwards, and those that must wait for the parent next.
    int eliminate(int* unknowns, int n_ready, bool are_delays_dear) {
        avoids_delays = are_delays_dear, unknown = unknowns, ready = n_ready, done = 0, end = 0;
        scale = scale_space.with_room(n);
        for (int i = 0; i < n; ++i) scale[i] = scales[unknown[i]];
        if (a.shift > NARROW) return eliminate_in_blocks(), done;
        while (end < ready) {
            int last = next_end(WINDOW, ready);
            begin = done, unscaled = panels[0].unscaled.afresh(size_t(last - begin) * n);
            eliminate_window(last), update(begin, done, end);
        }
        return done;
    }

private:
    Triangle a;
    bool avoids_delays;
    double threshold, *scale, **columns;
    double* unscaled;  // the columns of L D since `begin`, each of length n
    int* unknown;
    int n, ready, begin, done, end;  // the columns from `done` to `end` have had every update
    Arena<double> scale_space;
    Arena<double*> column_space;
    Panel panels[2];
    std::vector<std::array<int, 3>> late_swaps;  // before which column two rows have yet to change places

    // Unknowns that have failed come along, and the width grows with their number.
    int next_end(int width, int limit) const { return std::min(limit, end + std::max(width, end - done)); }

    void eliminate_window(int last) {
        end = last, take_sound(thresholds.usual);
        if (end == ready && avoids_delays) take_sound(thresholds.least);
    }

    // A pivot may make an earlier candidate sound, so they are tried in rounds, until a whole one fails.
    void take_sound(double share) {
        threshold = share;
        for (int k = done, failures = 0; failures < end - done; ++k) {
            if (k >= end) k = done;
            if (try_pivot(k))
                failures = 0, k = std::max(k, done - 1);
            else
                ++failures;
        }
    }

    // A window holds few partners, and fills up with those that find none. So an unknown with a weak diagonal
    // gets its best later partner beside it, or else goes to the end.
    void pair_up() {
        for (int k = 0, last = ready - 1; k < last;) {
            int partner = k;
            double best = std::abs(column(k)[k]) * scale[k], least = thresholds.usual / scale[k];
            for (int i = k + 1, stop = best >= least ? k : last; i <= stop; ++i)
                if (double size = std::abs(column(k)[i]) * scale[i]; size > best) best = size, partner = i;
            if (best < least)
                swap(k, last--);
            else if (partner > k++)
                swap(k++, partner);
        }
    }

    FOR_EACH_PROCESSOR void eliminate_block(Panel& panel, int last) {
        begin = done, unscaled = panel.unscaled.afresh(size_t(last - begin) * n);
        double* l = panel.factor.afresh(size_t(last - begin) * n);
        while (end < last) {
            int first = done;
            eliminate_window(next_end(WINDOW_IN_BLOCK, last));
            for (int j = first; j < done; ++j)
                std::copy(column(j) + end, column(j) + n, l + size_t(j - begin) * n + end);
            Update{a, panel, first - begin, done - begin, end, last}.run(*team);
        }
    }

    __attribute__((noinline)) void eliminate_in_blocks() {
        begin = n, pair_up(), catch_up_on_swaps();
        std::optional<Team::Loop> background;
        int block = std::max(LEAST_BLOCK, 1 << a.shift);
        for (int turn = 0, last = next_end(block, ready); end < ready; turn = !turn) {
            eliminate_block(panels[turn], last);
            last = next_end(block, ready);
            if (background) background->finish(), background.reset();
            Update rest{a, panels[turn], 0, done - begin, last, n};
            bool overlaps = end < ready && rest.cost() >= WORTH_SHARING;
            if (overlaps) background.emplace(*team, rest.n_strips(), rest);
            Update{a, panels[turn], 0, done - begin, end, last}.run(*team);
            if (!overlaps) rest.run(*team);
        }
        catch_up_on_swaps();
    }

    double* unscaled_column(int j) const { return unscaled + size_t(j - begin) * n; }
    double& at(int i, int j) const { return i > j ? column(j)[i] : column(i)[j]; }
    double scaled(int i, int j) const { return at(i, j) * scale[i] * scale[j]; }

    // The largest scaled entries off the diagonal of a column.
    struct Peaks {
        double best = 0, others = 0;  // the one of the best partner in the window, and of all other rows
        int partner = -1;
        double all() const { return std::max(best, others); }
    };

    // Of a column, from some row on, and scaled by row.
    double largest(int k, int from) const {
        const double* entries = column(k);
        double found = 0;
        if (n - from < 4) {
            for (; from < n; ++from) found = std::max(found, std::abs(entries[from]) * scale[from]);
            return found;
        }
        Four most = four_at(entries + n - 4) * four_at(scale + n - 4), least = most;
        for (; from + 4 < n; from += 4) {
            Four next = four_at(entries + from) * four_at(scale + from);
            most = next > most ? next : most, least = next < least ? next : least;
        }
        most = most > -least ? most : -least;
        return std::max(std::max(most[0], most[1]), std::max(most[2], most[3]));
    }

    Peaks peaks_of(int k, int without = -1) const {
        Peaks peaks;
        for (int i = done; i < end; ++i) {
            if (i == k || i == without) continue;
            double size = std::abs(at(i, k)) * scale[i];
            peaks.others = std::max(peaks.others, std::min(size, peaks.best));
            if (size > peaks.best) peaks.best = size, peaks.partner = i;
        }
        peaks.others = std::max(peaks.others, largest(k, end));
        peaks.best *= scale[k], peaks.others *= scale[k];
        return peaks;
    }

    // Weak pivots in a chain would multiply their growth. So where the entries have grown, it takes better
    // ones.
    double threshold_at(double peak) const {
        return std::clamp(thresholds.least * peak, threshold, std::max(threshold, DOMINANT));
    }

    // The tests are those of Duff and Reid: no entry of L may pass 1 / threshold.
    bool try_pivot(int k) {
        double kk = scaled(k, k), size = std::abs(kk);
        bool is_next = k == done && size > NEGLIGIBLE && std::isfinite(size);
        if (is_next && size >= DOMINANT * largest(k, k + 1) * scale[k])
            return take(k);  // the usual case, sooner
        Peaks peaks = peaks_of(k);
        if (!std::isfinite(size + peaks.all())) return has_overflowed = take_zero(k);
        if (std::max(size, peaks.all()) <= NEGLIGIBLE) return take_zero(k);
        bool stands_alone = size >= threshold_at(peaks.all()) * peaks.all() && size > NEGLIGIBLE;
        if (stands_alone && size >= DOMINANT * peaks.best) return take(k);
        if (peaks.best > NEGLIGIBLE) {
            int r = peaks.partner;
            double rr = scaled(r, r), r_size = std::abs(rr), kr = peaks.best, r_others = peaks_of(r, k).all();
            bool r_stands_alone = r_size >= threshold_at(r_others) * r_others && r_size >= DOMINANT * kr;
            if (r_stands_alone && size * r_size >= DOMINANT * kr * kr) return take(r);
            double growth =
                std::max(r_size * peaks.others + kr * r_others, kr * peaks.others + size * r_others);
            double least = std::max({threshold_at(std::max(peaks.others, r_others)) * growth,
                                     CANCELLED * kr * kr, NEGLIGIBLE * r_size});
            if (std::abs(kk * rr - kr * kr) >= least) return take(k, r);
            if (r_stands_alone) return take(r);
        }
        return stands_alone && take(k);
    }

    void swap(int p, int q) {  // p <= q, and both have had the same updates
        if (p == q) return;
        int first_needed = a.shift > NARROW ? std::min(begin, p) : 0;
        if (first_needed) late_swaps.push_back({first_needed, p, q});
        for (int j = first_needed; j < p; ++j) std::swap(column(j)[p], column(j)[q]);
        double *first = column(p), *second = column(q);
        std::swap(first[p], second[q]);
        for (int j = p + 1; j < q; ++j) std::swap(first[j], column(j)[q]);
        for (int i = q + 1; i < n; ++i) std::swap(first[i], second[i]);
        std::swap(unknown[p], unknown[q]), std::swap(scale[p], scale[q]);
    }

    // Swapping rows across many columns at once would miss the cache at each.
    void catch_up_on_swaps() {
        if (late_swaps.empty()) return;
        int last = (*std::max_element(late_swaps.begin(), late_swaps.end()))[0];
        auto in_strip = [&](int k) {
            for (auto [j, next] = a.strip(k, 0, last); j < next; ++j)
                for (auto [before, p, q] : late_swaps)
                    if (j < before) std::swap(column(j)[p], column(j)[q]);
        };
        team->each(a.n_strips(0, last), in_strip, PER_PASSED_ENTRY * last * late_swaps.size());
        late_swaps.clear();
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
        for (int j = from; j < to; ++j) {
            double* __restrict target = column(j);
            double factor[RANK];
            bool is_zero = true;
            for (int q = 0; q < RANK; ++q) factor[q] = w[q][j], is_zero &= factor[q] == 0;
            if (is_zero) continue;
            for (int i = n - ((n - j + 3) & ~3); i < n; i += 4) {  // with some of the unused entries
                Four sum = four_at(l[0] + i) * factor[0];
                for (int q = 1; q < RANK; ++q) sum += four_at(l[q] + i) * factor[q];
                four_at(target + i) -= sum;
            }
        }
    }

    void update(int k, int last, int from) {
        for (; k + 4 <= last; k += 4) subtract<4>(k, from, n);
        if (k + 2 <= last) subtract<2>(k, from, n), k += 2;
        if (k < last) subtract<1>(k, from, n);
    }
};

}  // namespace kkt
