// Symmetric equilibration (Knight, Ruiz and Ucar, 2014): a scale for each unknown, under which the sizes of
// its entries add up to about 1. Sums delay far fewer pivots than maxima do on discretised dynamics.
//
// Barrier terms run from 1e-20 to 1e20, so a threshold on the raw entries would delay sound pivots without
// end. The scales only weigh the entries. The arithmetic is on the matrix as it is.
#pragma once

#include "matrix.h"
#include "processor.h"
#include "team.h"

namespace kkt {

class Scaling {
    // Each pass takes the square root of the imbalance, so this many bring 1e20 to within this factor of 1.
    static constexpr int MOST_PASSES = 5;
    static constexpr double BALANCED = 30;
    static constexpr int REFINING_PASSES = 100;     // which take about as long as an analysis
    static constexpr double LARGEST_SCALE = 1e100;  // those of a singular matrix drift apart for ever
    static constexpr double PER_ENTRY = 2;          // nanoseconds in a pass
    static constexpr int MOST_PARTS = 16;  // of the entries; each has sums of its own to clear and add

public:
    Reals scale;

    // False if an entry is not finite. Each matrix starts afresh: many scales balance it, and under those of
    // an earlier one a poor pivot may look sound.
    bool fit(const Pattern& pattern, const double* values, Team& team) {
        if (!is_refined) scale.assign(pattern.order, 1.0);
        return balance(pattern, values, 1, MOST_PASSES, team);
    }

    // Evens out long chains of rows too, which takes many passes. So these scales do carry over, until
    // `forget`.
    bool refine(const Pattern& pattern, const double* values, Team& team) {
        is_refined = true;
        return balance(pattern, values, REFINING_PASSES, REFINING_PASSES, team);
    }

    void forget() { is_refined = false; }

private:
    std::vector<Reals> sums;  // from each part of the entries
    bool is_refined = false;

    bool balance(const Pattern& pattern, const double* values, int least_passes, int most_passes,
                 Team& team) {
        int64_t size = pattern.size(),
                parts = std::clamp<int64_t>(size / (pattern.order + 1) / 4, 2, MOST_PARTS);
        sums.resize(parts);
        for (int pass = 1; pass <= most_passes; ++pass) {
            std::atomic<bool> is_finite{true}, is_balanced{true};
            team.each(
                parts,
                [&](int k) {
                    if (!add_up(pattern, values, k * size / parts, (k + 1) * size / parts, sums[k]))
                        is_finite = false;
                },
                PER_ENTRY * size);
            if (!is_finite) return forget(), false;
            team.each(
                parts,
                [&](int k) {
                    if (!rescale(k * scale.size() / parts, (k + 1) * scale.size() / parts))
                        is_balanced = false;
                },
                PER_ENTRY * parts * scale.size());
            if (is_balanced && pass >= least_passes) break;
        }
        return true;
    }

    // Returns whether they are finite.
    bool add_up(const Pattern& pattern, const double* values, int from, int to, Reals& sum) const {
        sum.resize(pattern.order), std::fill(sum.begin(), sum.end(), 0.0);
        double total = 0;
        auto add = [&](int k) {
            int i = pattern.row[k], j = pattern.col[k];
            double size = std::abs(values[k]) * scale[i] * scale[j], to_row = sum[i] + size;
            sum[j] += size, sum[i] = to_row;  // in this order, a diagonal entry counts once
            return size;
        };
        // Neighbours add to the same sum, and would wait for one another. So three distant ones take turns.
        int third = (to - from) / 3;
        for (int k = from; k < from + third; ++k) {
            double first = add(k), second = add(k + third);
            total += first + second + add(k + 2 * third);
        }
        for (int k = from + 3 * third; k < to; ++k) total += add(k);
        return std::isfinite(total);
    }

    // Returns whether these unknowns were balanced already.
    FOR_EACH_PROCESSOR bool rescale(size_t from, size_t to) {
        int64_t unbalanced = 0;
        for (size_t part = 2; part < sums.size(); ++part)
            for (size_t i = from; i < to; ++i) sums[1][i] += sums[part][i];
        const double *first = sums[0].data(), *second = sums[1].data();
        for (size_t i = from; i < to; ++i) {
            double sum = first[i] + second[i];
            sum += sum == 0;
            double next = scale[i] / std::sqrt(sum);
            next = next < LARGEST_SCALE ? next : LARGEST_SCALE;
            scale[i] = next > 1 / LARGEST_SCALE ? next : 1 / LARGEST_SCALE;
            unbalanced += (sum > BALANCED) | (sum < 1 / BALANCED);
        }
        return !unbalanced;
    }
};

}  // namespace kkt
