// Symmetric equilibration (Knight, Ruiz and Ucar, 2014): a scale for each unknown, under which the sizes of
// its entries add up to about 1. Sums delay far fewer pivots than maxima do on discretised dynamics.
//
// Barrier terms run from 1e-20 to 1e20, so a threshold on the raw entries would delay sound pivots without
// end. The scales only weigh the entries. The arithmetic is on the matrix as it is.
#pragma once

#include "cores.h"
#include "matrix.h"

namespace kkt {

class Scaling {
    // Each pass takes the square root of the imbalance, so this many bring 1e20 to within this factor of 1.
    static constexpr int MOST_PASSES = 5;
    static constexpr double BALANCED = 30;
    static constexpr int REFINING_PASSES = 100;     // which take about as long as an analysis
    static constexpr double LARGEST_SCALE = 1e100;  // those of a singular matrix drift apart for ever
    static constexpr int WORTH_A_THREAD = 200'000;  // entries

public:
    Reals scale;

    // False if an entry is not finite. Each matrix starts afresh: many scales balance it, and under those of
    // an earlier one a poor pivot may look sound.
    bool fit(const Pattern& pattern, const double* values) {
        if (!is_refined) scale.assign(pattern.order, 1.0);
        return balance(pattern, values, 1, MOST_PASSES);
    }

    // Evens out long chains of rows too, which takes many passes. So these scales do carry over, until
    // `forget`.
    bool refine(const Pattern& pattern, const double* values) {
        is_refined = true;
        return balance(pattern, values, REFINING_PASSES, REFINING_PASSES);
    }

    void forget() { is_refined = false; }

private:
    Reals sums[2];  // from each half of the entries
    bool is_finite[2] = {}, is_refined = false;

    bool balance(const Pattern& pattern, const double* values, int least_passes, int most_passes) {
        for (int pass = 1; pass <= most_passes; ++pass) {
            auto measure = [&](int half) { add_up(pattern, values, half); };
            if (pattern.size() >= WORTH_A_THREAD)
                on_two_cores(measure);
            else
                measure(0), measure(1);
            if (!is_finite[0] || !is_finite[1]) return forget(), false;
            if (rescale() && pass >= least_passes) break;
        }
        return true;
    }

    void add_up(const Pattern& pattern, const double* values, int half) {
        sums[half].assign(pattern.order, 0.0);
        double *sum = sums[half].data(), total = 0;
        for (int k = half * (pattern.size() / 2), end = pattern.size() / (2 - half); k < end; ++k) {
            int i = pattern.row[k], j = pattern.col[k];
            double size = std::abs(values[k]) * scale[i] * scale[j], to_row = sum[i] + size;
            sum[j] += size, sum[i] = to_row, total += size;  // in this order, a diagonal entry counts once
        }
        is_finite[half] = std::isfinite(total);
    }

    // Returns whether the matrix was balanced already.
    FOR_EACH_PROCESSOR bool rescale() {
        int64_t unbalanced = 0;
        const double *first = sums[0].data(), *second = sums[1].data();
        for (size_t i = 0; i < scale.size(); ++i) {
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
