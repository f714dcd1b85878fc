// Symmetric equilibration (Knight, Ruiz and Ucar, 2014): a scale for each unknown, under which the sizes of its
// entries add up to about 1. Sums delay far fewer pivots than maxima do on discretised dynamics.
//
// Barrier terms run from 1e-20 to 1e20, so a threshold on the raw entries would delay sound pivots without end.
// The scales only weigh the entries. The arithmetic is on the matrix as it is.
#pragma once

#include "cores.h"
#include "matrix.h"

namespace kkt {

class Scaling {
    // Each pass takes the square root of the imbalance. IPOPT's next matrix is near its last, so one often does.
    static constexpr double BALANCED = 30;
    static constexpr int MOST_PASSES = 20;
    static constexpr double LARGEST_SCALE = 1e100;  // those of a singular matrix drift apart for ever
    static constexpr int WORTH_A_THREAD = 200'000;  // entries

public:
    Reals scale;

    // False if an entry is not finite.
    bool fit(const Pattern& pattern, const double* values) {
        scale.resize(pattern.order, 1.0);
        for (int pass = 0; pass < MOST_PASSES; ++pass) {
            auto measure = [&](int half) { add_up(pattern, values, half); };
            if (pattern.size() >= WORTH_A_THREAD) on_two_cores(measure);
            else measure(0), measure(1);
            if (!is_finite[0] || !is_finite[1]) return scale.clear(), false;
            if (rescale()) break;
        }
        return true;
    }

private:
    Reals sums[2];  // from each half of the entries
    bool is_finite[2];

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
