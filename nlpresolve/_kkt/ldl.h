// A sparse LDL' factorisation of symmetric indefinite matrices. This header is all that a caller needs:
//
//     SparseLdl ldl;
//     ldl.analyse(pattern);
//     if (ldl.factorise(values, thresholds) && ldl.inertia().zero == 0) ldl.solve(vector);
//
// It serves a series of matrices with one pattern, and carries its scales and its tree from one to the next.
#pragma once

#include <stdexcept>

#include "pairs.h"
#include "scaling.h"
#include "substitution.h"

namespace kkt {

// Of a factorisation in the order of minimum degree, as `front_cost` counts.
inline double predicted_cost(const Pattern& pattern) {
    Graph graph(pattern, Ints(pattern.order, -1));
    return Supernodes(graph, graph.by_minimum_degree()).cost;
}

// The first tree has no pairs. It has the least fill, and an equality that comes up without a partner mostly
// finds one in the next front. Where such delays prove costly, all rows are matched on the current values,
// and the cheaper tree stays. Where they are ruinous, better scales are tried before that.
class SparseLdl {
    // All is in the nanoseconds of `front_cost`. Those remedies come once delays have cost as much as
    // an analysis does, and the wait for each next time is longer.
    static constexpr double ANALYSIS_PER_ENTRY = 100, LONGER = 4;
    // Times the planned cost. Matching seldom gains on less than the first, nor do scales on the second.
    static constexpr double USUAL_DELAYS = 1.3, RUINOUS_DELAYS = 4;
    // In a solve, as a multiple of one factorisation's multiplications: a third of them, a dozen times.
    static constexpr double DISSECTION_SAVES = 4;

public:
    explicit SparseLdl(Libraries libraries = Libraries()) : libraries(libraries) {}

    int threads = usable_threads();
    double most_cost = INFINITY;  // for a caller that can do without: `factorise` throws well beyond it

    bool has_analysed(const Pattern& given) const { return factors && given == pattern; }

    // Begins a series.
    void analyse(Pattern given) {
        factors.reset(), scaling = {}, memory = {ANALYSIS_PER_ENTRY * given.size()};
        pattern = std::move(given), factors = plan(Ints(pattern.order, -1)), at_first = memory;
    }

    // Begins another series with the same pattern. Its results do not depend on the earlier ones.
    void restart() {
        if (memory.has_pairs) return analyse(std::move(pattern));
        scaling = {}, memory = at_first;
    }

    // Takes a value for each place of the analysed pattern. A singular matrix has factors too. False if an
    // entry is not finite, or overflows on the way.
    [[nodiscard]] bool factorise(const double* values, Thresholds thresholds) {
        Team team(threads);
        if (thresholds.usual > std::exchange(memory.last_threshold, thresholds.usual))
            scaling.forget();  // the caller wants more accuracy, which old scales may have cost
        if (!scaling.fit(pattern, values, team)) return false;
        return factorise_on_best_tree(values, thresholds, team) && !factors->has_overflowed;
    }

    // These two need the last `factorise` to have succeeded. The solution replaces the right-hand side, and
    // has 0 for the unknowns of zero pivots.
    void solve(double* vector) {
        Team team(threads);
        substitution.solve(*factors, vector, team);
    }
    Inertia inertia() const { return factors->inertia; }

    const Tree& tree() const { return factors->tree; }

private:
    std::unique_ptr<Factors> factors;
    Libraries libraries;
    Pattern pattern;
    Scaling scaling;
    Substitution substitution;
    struct Memory {
        double patience = 0, wasted = 0, last_threshold = 0;
        double dissection_leaves = 0.5;  // of the cost, as last seen
        bool has_pairs = false;          // in its tree
    } memory, at_first;

    // False if no finite scales exist.
    bool factorise_on_best_tree(const double* values, Thresholds thresholds, Team& team) {
        double &patience = memory.patience, &wasted = memory.wasted;
        double usual = USUAL_DELAYS * factors->tree.cost,
               allowed = RUINOUS_DELAYS * factors->tree.cost + patience;
        auto works = [&](Factors& these, double allowed) {
            if (std::min(these.tree.cost, allowed / LONGER) > most_cost)
                throw std::length_error("it would take too long");
            return these.factorise(values, scaling.scale, thresholds, allowed, team);
        };
        bool is_done = works(*factors, allowed);
        wasted += std::max(factors->cost - usual, 0.0);
        if (is_done && wasted < patience) return true;

        wasted = 0, patience *= LONGER;
        if (!is_done) {
            if (!scaling.refine(pattern, values, team)) return false;
            if (works(*factors, allowed)) return true;
        }
        std::unique_ptr<Factors> rival =
            plan(Matching(pattern, values, scaling.scale).partner, is_done ? factors->cost : INFINITY);
        // Each tree in turn gets a larger allowance, so the loser costs a bounded multiple of the winner.
        for (allowed = factors->cost;; allowed *= LONGER) {
            if (rival->tree.cost < allowed && works(*rival, allowed))
                return factors = std::move(rival), memory.has_pairs = true;
            if (is_done || works(*factors, 2 * allowed)) return true;
        }
    }

    std::unique_ptr<Factors> plan(Ints partner, double to_beat = INFINITY) {
        Graph graph(pattern, std::move(partner));
        Supernodes best(graph, graph.by_minimum_degree());
        bool repays = DISSECTION_SAVES * best.multiplying > graph.dissection_cost() &&
                      memory.dissection_leaves * best.cost < to_beat;
        if (std::optional<Ints> order = repays ? graph.by_dissection(libraries) : std::nullopt) {
            Supernodes rival(graph, *order);
            if ((memory.dissection_leaves = rival.cost / best.cost) < 1) best = std::move(rival);
            memory.patience += graph.dissection_cost();
        }
        return std::make_unique<Factors>(Tree(pattern, graph, std::move(best)));
    }
};

}  // namespace kkt
