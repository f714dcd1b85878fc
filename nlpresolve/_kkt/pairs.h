// Matches each row of the model with one of its variables, to be eliminated together.
//
// A KKT matrix is [H J'; J -D], with the variables and slacks first, and D mostly zero. So a row is no
// pivot alone. With a variable it makes the pivot [h a; a 0], which is nonsingular whatever h is, and has one
// eigenvalue of each sign. Eliminating it is the substitution of that variable, made in the Newton step.
#pragma once

#include "matrix.h"

namespace kkt {

class Matching {
    // Rows first take partners whose scaled coefficient is this share of their largest, which are likely to
    // pass as pivots. Those that are left take what they can get, down to the second share.
    static constexpr double STRONG = 0.3, WEAK = 1e-3;
    // The rows that one search for an augmenting path may visit, which keeps the whole linear.
    static constexpr int LONGEST_SEARCH = 200;

public:
    Ints partner;  // -1 for none

    // As many rows as these values allow. A variable in no other row or product, such as an inequality's
    // slack, serves its row without a pair: it is eliminated before that anyway.
    Matching(const Pattern& pattern, const double* values, const Reals& scale)
        : partner(pattern.order, -1), degree(pattern.order), first_row(pattern.first_row()) {
        for (int k = 0; k < pattern.size(); ++k) {
            if (pattern.row[k] == pattern.col[k]) continue;
            ++degree[pattern.row[k]], ++degree[pattern.col[k]];
        }
        for (int k = pattern.size() - 1; k >= 0; --k)  // slacks come last
            if (may_pair(pattern, k) && degree[pattern.col[k]] == 1 && partner[pattern.row[k]] < 0)
                join(pattern.row[k], pattern.col[k]);
        for (double share : {STRONG, WEAK}) {
            list_choices(pattern, values, scale, share);
            match_forced();
            match_greedily();
            Ints reached_from(first_row), searched_by(first_row, -1);
            for (int row = first_row; row < pattern.order; ++row)
                if (partner[row] < 0) augment(row, reached_from, searched_by);
        }
        for (int variable = 0; variable < first_row; ++variable)
            if (degree[variable] == 1 && partner[variable] >= 0)
                partner[std::exchange(partner[variable], -1)] = -1;
    }

private:
    Ints degree;
    int first_row;
    Lists choices;  // the variables that each row may take, the best first

    void join(int row, int variable) { partner[row] = variable, partner[variable] = row; }

    bool may_pair(const Pattern& pattern, int k) const {
        int row = pattern.row[k], variable = pattern.col[k];
        return row >= first_row && row != variable &&
               std::max(degree[row], degree[variable]) <= dense_degree(pattern.order);
    }

    void list_choices(const Pattern& pattern, const double* values, const Reals& scale, double share) {
        auto size = [&](int k) { return std::abs(values[k]) * scale[pattern.col[k]]; };
        Reals largest(pattern.order);
        for (int k = 0; k < pattern.size(); ++k)
            if (may_pair(pattern, k)) largest[pattern.row[k]] = std::max(largest[pattern.row[k]], size(k));
        choices = Lists::gather(pattern.order, [&](auto add) {
            for (int k = 0; k < pattern.size(); ++k)
                if (may_pair(pattern, k) && size(k) > share * largest[pattern.row[k]]) add(pattern.row[k], k);
        });
        auto cost = [&](int k) { return std::tuple(degree[pattern.col[k]], -size(k), k); };
        for (int row = first_row; row < pattern.order; ++row)
            std::sort(choices.item.begin() + choices.start[row],
                      choices.item.begin() + choices.start[row + 1],
                      [&](int a, int b) { return cost(a) < cost(b); });
        for (int& choice : choices.item) choice = pattern.col[choice];
    }

    // A variable that only one unmatched row can take goes to that row, which may force others in turn.
    void match_forced() {
        Lists takers = Lists::gather(first_row, [&](auto add) {
            for (int row = first_row; row < choices.size(); ++row)
                if (partner[row] < 0)
                    for (int variable : choices[row]) add(variable, row);
        });
        Ints left(first_row), forced;
        for (int variable = 0; variable < first_row; ++variable)
            if ((left[variable] = takers[variable].size()) == 1) forced.push_back(variable);
        for (size_t next = 0; next < forced.size(); ++next)
            for (int row : takers[forced[next]]) {
                if (partner[row] >= 0 || partner[forced[next]] >= 0) continue;
                join(row, forced[next]);
                for (int other : choices[row])
                    if (--left[other] == 1) forced.push_back(other);
            }
    }

    void match_greedily() {
        for (int row = first_row; row < choices.size(); ++row)
            for (int variable : choices[row])
                if (partner[row] < 0 && partner[variable] < 0) join(row, variable);
    }

    void augment(int root, Ints& reached_from, Ints& searched_by) {
        Ints rows{root};
        for (int next = 0; next < std::min(int(rows.size()), LONGEST_SEARCH); ++next)
            for (int variable : choices[rows[next]]) {
                if (searched_by[variable] == root) continue;
                searched_by[variable] = root, reached_from[variable] = rows[next];
                if (partner[variable] >= 0) {
                    rows.push_back(partner[variable]);
                    continue;
                }
                while (variable >= 0) {
                    int row = reached_from[variable], released = partner[row];
                    join(row, variable);
                    variable = released;
                }
                return;
            }
    }
};

}  // namespace kkt
