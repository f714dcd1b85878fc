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

// The first tree pairs only the rows that have a slack, or another variable of their own. It has the least fill,
// and an equality that comes up without a partner mostly finds one in the next front. Where such delays prove
// costly, all rows are matched, on the current values, and the cheaper tree stays.
class Solver {
    // Fronts are *large* if an entry of L takes this many multiplications. BLAS then does most of the work,
    // as it does for MUMPS, which has nested dissection too. Beyond the second limit the ordering gives up.
    static constexpr double LARGE_FRONTS = 250;
    static constexpr int LARGEST_FRONT = 4000;
    // The rest is in the nanoseconds of `front_cost`. Another analysis is made once delays have cost as much as
    // it does, and the wait for each next one is longer.
    static constexpr double ANALYSIS_PER_ENTRY = 100, LONGER = 4;
    static constexpr double USUAL_DELAYS = 1.3;  // times the planned cost; matching seldom gains on less
    static constexpr double HOPELESS_DELAYS = 100, HOPELESS_COST = 1e9;  // both must be passed

public:
    const Pattern pattern;

    Solver(Pattern pattern, Gemm gemm)
        : pattern(std::move(pattern)), gemm(gemm), patience(ANALYSIS_PER_ENTRY * this->pattern.size()) {}

    // Nothing if an entry is not finite, or overflows on the way.
    std::optional<Inertia> factorise(const double* values, Thresholds thresholds) {
        if (!scaling.fit(pattern, values)) return std::nullopt;
        if (!factors && !(factors = analyse(Matching(pattern).partner))) throw Declined("its fronts are large");
        auto works = [&](Factors& these, double most_cost) {
            return these.factorise(values, scaling.scale, thresholds, most_cost);
        };
        double planned = factors->tree.cost, hopeless = std::max(HOPELESS_DELAYS * planned, HOPELESS_COST);
        bool is_done = works(*factors, std::min(USUAL_DELAYS * planned + patience, hopeless));
        wasted += std::max(factors->cost - USUAL_DELAYS * planned, 0.0);
        if (wasted >= patience || !is_done) {
            wasted = 0, patience *= LONGER;
            std::unique_ptr<Factors> rival = analyse(Matching(pattern, values, scaling.scale).partner);
            // Each tree in turn gets a larger allowance, so the loser costs a bounded multiple of the winner.
            for (double allowed = factors->cost;; allowed = std::min(LONGER * allowed, hopeless)) {
                if (rival && rival->tree.cost < allowed && works(*rival, allowed)) {
                    factors = std::move(rival);
                    break;
                }
                if (is_done || works(*factors, std::min(2 * allowed, hopeless))) break;
                if (allowed >= hopeless) throw Declined("too many pivots are delayed");
            }
        }
        return factors->has_overflowed ? std::nullopt : std::optional(factors->inertia);
    }

    void solve(double* vector) { factors->solve(vector); }

private:
    Gemm gemm;
    Scaling scaling;
    std::unique_ptr<Factors> factors;
    double patience, wasted = 0;

    std::unique_ptr<Factors> analyse(const Ints& partner) const {
        std::optional<Tree> tree = Analysis::of(pattern, partner, LARGEST_FRONT);
        if (!tree || tree->multiplications > LARGE_FRONTS * tree->factor_entries) return nullptr;
        return std::make_unique<Factors>(std::move(*tree), gemm);
    }
};

}  // namespace kkt
