// The factorisations of one solve: which tree they use, and when another is worth finding.
#pragma once

#include <memory>
#include <stdexcept>

#include "factors.h"
#include "scaling.h"

namespace kkt {

// Its message says why MUMPS should have the matrix instead.
struct Declined : std::runtime_error {
    using runtime_error::runtime_error;
};

// The first tree pairs only the rows that have a slack, or another variable of their own. It has the least
// fill, and an equality that comes up without a partner mostly finds one in the next front. Where such delays
// prove costly, all rows are matched on the current values, and the cheaper tree stays. Where they are
// ruinous, better scales are tried before that.
class Solver {
    // Fronts are *large* if an entry of L takes this many multiplications. BLAS then does most of the work,
    // as it does for MUMPS, which has nested dissection too. Beyond the second limit the ordering gives up.
    static constexpr double LARGE_FRONTS = 250;
    static constexpr int LARGEST_FRONT = 4000;
    static constexpr const char* LARGE = "the fronts are large";
    // The rest is in the nanoseconds of `front_cost`. Those remedies come once delays have cost as much as
    // an analysis does, and the wait for each next time is longer.
    static constexpr double ANALYSIS_PER_ENTRY = 100, LONGER = 4;
    static constexpr double USUAL_DELAYS = 1.3;  // times the planned cost; matching seldom gains on less
    static constexpr double HOPELESS_DELAYS = 100, HOPELESS_COST = 1e9;  // both must be passed

public:
    const Pattern pattern;

    Solver(Pattern pattern, Gemm gemm)
        : pattern(std::move(pattern)), gemm(gemm), patience(ANALYSIS_PER_ENTRY * this->pattern.size()) {}

    // Nothing if an entry is not finite, or overflows on the way.
    std::optional<Inertia> factorise(const double* values, Thresholds thresholds) {
        if (thresholds.usual > std::exchange(last_threshold, thresholds.usual))
            scaling.forget();  // IPOPT is not content
        if (!scaling.fit(pattern, values)) return std::nullopt;
        bool is_first = !factors;
        if (is_first && !(factors = analyse(Matching(pattern).partner))) throw Declined(LARGE);
        double usual = USUAL_DELAYS * factors->tree.cost;
        double hopeless = std::max(HOPELESS_DELAYS * factors->tree.cost, HOPELESS_COST);
        auto works = [&](Factors& these, double allowed) {
            return these.factorise(values, scaling.scale, thresholds, std::min(allowed, hopeless));
        };
        bool is_done = works(*factors, usual + patience);
        wasted += std::max(factors->cost - usual, 0.0);
        if (is_done && wasted < patience) return result();

        wasted = 0, patience *= LONGER;
        if (!is_done) {
            if (!scaling.refine(pattern, values)) return std::nullopt;
            if (works(*factors, usual + patience)) return result();
        }
        std::unique_ptr<Factors> rival = analyse(Matching(pattern, values, scaling.scale).partner);
        if (is_first && !is_done && !rival) throw Declined(LARGE);  // delays make them so
        // Each tree in turn gets a larger allowance, so the loser costs a bounded multiple of the winner.
        for (double allowed = factors->cost;; allowed *= LONGER) {
            if (rival && rival->tree.cost < allowed && works(*rival, allowed))
                return factors = std::move(rival), result();
            if (is_done || works(*factors, 2 * allowed)) return result();
            if (allowed >= hopeless) throw Declined("too many pivots are delayed");
        }
    }

    void solve(double* vector) { factors->solve(vector); }

private:
    Gemm gemm;
    Scaling scaling;
    std::unique_ptr<Factors> factors;
    double patience, wasted = 0, last_threshold = 0;

    std::optional<Inertia> result() const {
        return factors->has_overflowed ? std::nullopt : std::optional(factors->inertia);
    }

    std::unique_ptr<Factors> analyse(const Ints& partner) const {
        std::optional<Tree> tree = Analysis::of(pattern, partner, LARGEST_FRONT);
        if (!tree || tree->multiplications > LARGE_FRONTS * tree->factor_entries) return nullptr;
        return std::make_unique<Factors>(std::move(*tree), gemm);
    }
};

}  // namespace kkt
