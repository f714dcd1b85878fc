// A sparse LDL' factorisation of symmetric indefinite matrices. This header is all that a caller needs:
//
//     SparseLdl ldl;
//     ldl.analyse(pattern);
//     if (ldl.factorise(values, thresholds) && ldl.inertia().zero == 0) ldl.solve(vector);
//
// It serves a series of matrices with one pattern, and carries its scales and its tree from one to the next.
#pragma once

#include <memory>
#include <stdexcept>

#include "factors.h"
#include "scaling.h"

namespace kkt {

// The matrix would cost too much here, and suits another method better. The message says why.
struct Declined : std::runtime_error {
    using runtime_error::runtime_error;
};

// The first tree pairs only the rows that have a slack, or another variable of their own. It has the least
// fill, and an equality that comes up without a partner mostly finds one in the next front. Where such delays
// prove costly, all rows are matched on the current values, and the cheaper tree stays. Where they are
// ruinous, better scales are tried before that.
class SparseLdl {
    // Fronts are *large* if an entry of L takes this many multiplications. BLAS then does most of the work,
    // and a method with nested dissection is faster. Beyond the second limit the ordering gives up.
    static constexpr double LARGE_FRONTS = 250;
    static constexpr int LARGEST_FRONT = 4000;
    static constexpr const char* LARGE = "the fronts are large";
    // The rest is in the nanoseconds of `front_cost`. Those remedies come once delays have cost as much as
    // an analysis does, and the wait for each next time is longer.
    static constexpr double ANALYSIS_PER_ENTRY = 100, LONGER = 4;
    static constexpr double USUAL_DELAYS = 1.3;  // times the planned cost; matching seldom gains on less
    static constexpr double HOPELESS_DELAYS = 100, HOPELESS_COST = 1e9;  // both must be passed

public:
    // `gemm` is a BLAS's dgemm for the wide fronts. Without one, they take plain loops.
    explicit SparseLdl(Gemm gemm = nullptr) : gemm(gemm) {}

    bool takes_large_fronts = false;  // for a caller that has no other method

    // Begins a series, or continues it if the pattern is the same. May throw `Declined`.
    void analyse(Pattern given) {
        if (factors && given == pattern) return;
        takes_large_fronts = std::exchange(*this, SparseLdl(gemm)).takes_large_fronts;
        pattern = std::move(given), patience = ANALYSIS_PER_ENTRY * pattern.size();
        if (!(factors = plan(Matching(pattern).partner))) throw Declined(LARGE);
    }

    // Takes a value for each place of the analysed pattern. A singular matrix has factors too. False if an
    // entry is not finite, or overflows on the way. May throw `Declined`.
    [[nodiscard]] bool factorise(const double* values, Thresholds thresholds) {
        if (thresholds.usual > std::exchange(last_threshold, thresholds.usual))
            scaling.forget();  // the caller wants more accuracy, which old scales may have cost
        if (!scaling.fit(pattern, values)) return false;
        return factorise_on_best_tree(values, thresholds) && !factors->has_overflowed;
    }

    // These two need the last `factorise` to have succeeded. The solution replaces the right-hand side, and
    // has 0 for the unknowns of zero pivots.
    void solve(double* vector) { factors->solve(vector); }
    Inertia inertia() const { return factors->inertia; }

private:
    Gemm gemm;
    Pattern pattern;
    Scaling scaling;
    std::unique_ptr<Factors> factors;
    double patience = 0, wasted = 0, last_threshold = 0;
    bool has_factorised = false;

    // False if no finite scales exist.
    bool factorise_on_best_tree(const double* values, Thresholds thresholds) {
        bool is_first = !std::exchange(has_factorised, true);
        double usual = USUAL_DELAYS * factors->tree.cost;
        double hopeless = std::max(HOPELESS_DELAYS * factors->tree.cost, HOPELESS_COST);
        auto works = [&](Factors& these, double allowed) {
            return these.factorise(values, scaling.scale, thresholds, std::min(allowed, hopeless));
        };
        bool is_done = works(*factors, usual + patience);
        wasted += std::max(factors->cost - usual, 0.0);
        if (is_done && wasted < patience) return true;

        wasted = 0, patience *= LONGER;
        if (!is_done) {
            if (!scaling.refine(pattern, values)) return false;
            if (works(*factors, usual + patience)) return true;
        }
        std::unique_ptr<Factors> rival = plan(Matching(pattern, values, scaling.scale).partner);
        if (is_first && !is_done && !rival) throw Declined(LARGE);  // delays make them so
        // Each tree in turn gets a larger allowance, so the loser costs a bounded multiple of the winner.
        for (double allowed = factors->cost;; allowed *= LONGER) {
            if (rival && rival->tree.cost < allowed && works(*rival, allowed))
                return factors = std::move(rival), true;
            if (is_done || works(*factors, 2 * allowed)) return true;
            if (allowed >= hopeless) throw Declined("too many pivots are delayed");
        }
    }

    std::unique_ptr<Factors> plan(const Ints& partner) const {
        std::optional<Tree> tree = Analysis::of(pattern, partner, LARGEST_FRONT);
        if (!tree) return nullptr;
        if (!takes_large_fronts && tree->multiplications > LARGE_FRONTS * tree->factor_entries) return nullptr;
        return std::make_unique<Factors>(std::move(*tree), gemm);
    }
};

}  // namespace kkt
