// Solving with the factors: forwards with L, and backwards with D and L'.
#pragma once

#include "factors.h"

namespace kkt {

class Substitution {
    static constexpr int FRESH = 4;  // values so newly stored that a vector load would wait for them
    static constexpr int WIDE = 8;  // from this many pivots, a front's unknowns are gathered

public:
    // In place. Where the matrix is singular, the unknowns of its zero pivots get 0.
    void solve(const Factors& factors, double* vector, Team& team) {
        const Tree& tree = factors.tree;
        x = forward_space.with_room(tree.unknown.size()),
        solution = backward_space.with_room(tree.unknown.size());
        tree.tasks.upwards(team, [&](int task) { forward(factors, task, vector); });
        tree.tasks.downwards(team, [&](int task) { backward(factors, task, vector); });
    }

private:
    Arena<double> forward_space, backward_space;
    double *x = nullptr, *solution = nullptr;

    FOR_EACH_PROCESSOR void forward(const Factors& factors, int task, const double* vector) {
        const Tree& tree = factors.tree;
        const Task& plan = tree.tasks[task];
        for (int i = plan.unknowns.first; i < plan.unknowns.second; ++i) x[i] = vector[tree.unknown[i]];
        std::fill(x + plan.copies.first, x + plan.copies.second, 0.0);
        for (int subtask : tree.tasks.below[task])
            for (auto [i, end] = tree.tasks[subtask].copies; i < end; ++i) x[tree.source_of(i)] += x[i];
        Arena<double> gathered;
        for (int k = plan.fronts.first; k < plan.fronts.second; ++k) {
            const Factors::Piece& piece = factors.pieces[k];
            const int *unknown = factors.stores[task].unknowns.data() + piece.unknowns, n = piece.order;
            Triangle columns = Triangle::from(factors.stores[task].columns.data() + piece.columns, n);
            if (piece.pivots < WIDE) {
                substitute(columns, piece.pivots, [&](int i) -> double& { return x[unknown[i]]; });
                continue;
            }
            double* dense = gathered.with_room(n);
            for (int i = 0; i < n; ++i) dense[i] = x[unknown[i]];
            substitute(columns, piece.pivots, [&](int i) -> double& { return dense[i]; });
            for (int i = 0; i < n; ++i) x[unknown[i]] = dense[i];
        }
    }

    // Two columns at a time, which halves the passes over x.
    template <class Vector>
    static void substitute(Triangle columns, int pivots, Vector x) {
        int j = 0, n = columns.order;
        for (; j + 1 < pivots; j += 2) {
            const double *l = columns.column(j), *next = columns.column(j + 1);
            double first = x(j), second = x(j + 1) -= l[j + 1] * first;
#pragma GCC ivdep
            for (int i = j + 2; i < n; ++i) x(i) -= l[i] * first + next[i] * second;
        }
        if (j == pivots) return;
        double last = x(j), *l = columns.column(j);
        for (int i = j + 1; i < n; ++i) x(i) -= l[i] * last;
    }

    FOR_EACH_PROCESSOR void backward(const Factors& factors, int task, double* vector) {
        const Tree& tree = factors.tree;
        const Task& plan = tree.tasks[task];
        for (auto [i, end] = plan.copies; i < end; ++i) solution[i] = solution[tree.source_of(i)];
        Arena<double> gathered;
        for (int k = plan.fronts.second - 1; k >= plan.fronts.first; --k) {
            const Factors::Piece& piece = factors.pieces[k];
            const int *unknown = factors.stores[task].unknowns.data() + piece.unknowns, n = piece.order;
            Triangle columns = Triangle::from(factors.stores[task].columns.data() + piece.columns, n);
            double* dense = gathered.with_room(n);
            for (int i = piece.pivots; i < n; ++i) dense[i] = solution[unknown[i]];
            for (int j = piece.pivots - 1; j >= 0; --j) {
                const Inverse& d = factors.inverse[unknown[j]];
                const double* l = columns.column(j);
                double value = d.own * x[unknown[j]] + d.mates * x[d.mate];
                value -= dot(l, dense, std::min(j + 1 + FRESH, piece.pivots), n);
                for (int i = std::min(j + FRESH, piece.pivots - 1); i > j; --i) value -= l[i] * dense[i];
                vector[tree.unknown[unknown[j]]] = solution[unknown[j]] = dense[j] = value;
            }
        }
    }

    static double dot(const double* a, const double* b, int from, int to) {
        Four sums = {};
        for (; from + 4 <= to; from += 4) sums += four_at(a + from) * four_at(b + from);
        double total = (sums[0] + sums[2]) + (sums[1] + sums[3]);
        for (; from < to; ++from) total += a[from] * b[from];
        return total;
    }
};

}  // namespace kkt
