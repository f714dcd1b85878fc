// The multifrontal factorisation over a tree, and solves with it.
//
// A pivot that is not sound in its own front is *delayed*: it joins the parent's front, where it has more
// partners. That is all the repair there is, so the tree serves every matrix of its pattern.
#pragma once

#include <atomic>
#include <cstring>

#include "cores.h"
#include "front.h"

namespace kkt {

class Factors {
    static constexpr int CROWD = 24;       // delayed unknowns; a few are usual in any front
    static constexpr int LOOK_AHEAD = 96;  // entries, which lie all over the caller's array
    static constexpr int NEAR = 4;         // values so newly stored that a vector load would wait for them
    static constexpr int WIDE = 8;         // from this many pivots, a solve gathers a front's unknowns

public:
    const Tree tree;
    Inertia inertia;
    std::atomic<bool> has_overflowed;  // and there are no factors
    double cost = 0;                   // of the last factorisation, as `front_cost` counts

    Factors(Tree analysed, Gemm gemm)
        : tree(std::move(analysed)),
          order(int(tree.unknown.size())),
          pieces(tree.size()),
          inverse(order),
          scale(order),
          solution(order) {
        for (Part& part : parts) part.front.gemm = gemm, part.front.inverse = inverse.data();
        for (Reals& side : sides) side.resize(order);
    }

    // False if delays take the cost over `most_cost`. `scales` only weigh the entries when pivots are chosen.
    bool factorise(const double* values, const Reals& scales, Thresholds thresholds, double most_cost) {
        for (int i = 0; i < order; ++i) scale[i] = scales[tree.unknown[i]];
        for (Part& part : parts) part.front.inertia = {}, part.cost = 0;
        has_overflowed = false;
        auto run = [&](int part) { factorise_part(part, values, thresholds, most_cost); };
        on_halves(run);
        if (parts[0].cost + parts[1].cost <= most_cost && !has_overflowed) run(2);
        inertia = {}, cost = 0;
        for (const Part& part : parts)
            inertia.negative += part.front.inertia.negative, inertia.zero += part.front.inertia.zero,
                cost += part.cost;
        return cost <= most_cost;
    }

    // In place. Where the matrix is singular, the unknowns of its zero pivots get 0.
    void solve(double* vector) {
        // Both halves add to the unknowns of the top, so each has a right-hand side of its own.
        int second = tree.first[tree.parts[1]], top = tree.first[tree.parts[2]];
        double *x = sides[0].data(), *other = sides[1].data();
        on_halves([&](int part) {
            double* side = sides[part].data();
            for (int i = part ? second : 0; i < (part ? top : second); ++i) side[i] = vector[tree.unknown[i]];
            std::fill(side + top, side + order, 0.0);
            forward(part, side);
        });
        for (int i = top; i < order; ++i) x[i] = vector[tree.unknown[i]] + (top ? x[i] + other[i] : 0);
        for (int k = tree.parts[2]; k < tree.parts[3]; ++k) {
            const int* unknown = parts[2].unknowns.data() + pieces[k].unknowns;
            for (int i = 0; i < pieces[k].order && second < top; ++i)  // delayed from the second half
                if (unknown[i] >= second && unknown[i] < top) x[unknown[i]] = other[unknown[i]];
        }
        forward(2, x), backward(2, x, vector);
        on_halves([&](int part) { backward(part, sides[part].data(), vector); });
    }

private:
    // What a front has left: its columns of L, and the complement for its parent.
    struct Piece {
        size_t columns, unknowns, complement;  // where they begin in its part's arenas
        int order, pivots;
    };
    struct alignas(128) Part {  // so that two cores share no cache line
        Arena<double> columns, complements, gathered;
        Arena<int> unknowns, places;
        Front front;
        double cost;
    };
    int order;
    std::vector<Piece> pieces;
    std::vector<Inverse> inverse;
    Reals scale, solution, sides[2];
    Part parts[3];

    template <class Work>
    void on_halves(Work work) {
        if (tree.parts[2] > 0) on_two_cores(work);
    }

    int part_of(int front) const { return (front >= tree.parts[1]) + (front >= tree.parts[2]); }
    int delayed_by(int front) const {
        return pieces[front].order - pieces[front].pivots - tree.border[front].size();
    }

    // A front is built where its columns of L will stay. Delayed unknowns come first, so the rest keeps its
    // layout.
    FOR_EACH_PROCESSOR void factorise_part(int index, const double* values, Thresholds thresholds,
                                           double most_cost) {
        Part& part = parts[index];
        size_t n_columns = 0, n_unknowns = 0, stack = 0;
        int last_entry = int(tree.entries.item.size()) - 1;
        for (int k = tree.parts[index]; k < tree.parts[index + 1]; ++k) {
            int delayed = 0, own = tree.own(k);
            for (int child : tree.children[k]) delayed += delayed_by(child);
            int planned = own + tree.border[k].size(), n = delayed + planned;
            if ((part.cost += front_cost(delayed + own, planned - own)) > most_cost) return;
            double* a = part.columns.with_room(n_columns + triangle(n)) + n_columns;
            int* unknown = part.unknowns.with_room(n_unknowns + n) + n_unknowns;
            std::memset(a, 0, triangle(n) * sizeof(double));
            double* as_planned = a + triangle(n) - triangle(planned);
            for (int at = tree.entries.start[k]; at < tree.entries.start[k + 1]; ++at) {
                __builtin_prefetch(values + tree.entries.item[std::min(at + LOOK_AHEAD, last_entry)]);
                as_planned[tree.place_in_front[at]] += values[tree.entries.item[at]];
            }
            std::iota(unknown + delayed, unknown + delayed + own, tree.first[k]);
            std::copy(tree.border[k].begin(), tree.border[k].end(), unknown + delayed + own);
            int placed = 0;
            for (int child : tree.children[k]) {
                placed = add_complement(child, a, unknown, n, placed, delayed, part);
                if (child >= tree.parts[index]) stack = std::min(stack, pieces[child].complement);
            }
            double threshold = delayed > std::max(CROWD, planned) ? thresholds.crowded : thresholds.usual;
            int pivots = part.front.eliminate(a, unknown, scale.data(), n, delayed + own, threshold);
            if (pivots < n && planned == own) {  // a finite matrix always has a sound pivot
                has_overflowed = true;
                return;
            }
            size_t passed = triangle(n - pivots), kept = triangle(n) - passed;
            std::memcpy(part.complements.with_room(stack + passed + 1) + stack, a + kept,
                        passed * sizeof(double));
            pieces[k] = {n_columns, n_unknowns, stack, n, pivots};
            n_columns += kept, n_unknowns += n, stack += passed;
        }
    }

    // Returns the place for the next child's delayed unknowns.
    int add_complement(int child, double* a, int* unknown, int n, int placed, int delayed, Part& part) const {
        const Piece& piece = pieces[child];
        const Part& home = parts[part_of(child)];
        const int* place = tree.place_in_parent.data() + tree.border.start[child];
        int size = piece.order - piece.pivots;
        if (delayed) {
            int *moved = part.places.with_room(size), count = delayed_by(child);
            std::copy_n(home.unknowns.data() + piece.unknowns + piece.pivots, count, unknown + placed);
            for (int i = 0; i < size; ++i) moved[i] = i < count ? placed++ : delayed + place[i - count];
            place = moved;
        }
        const double* source = home.complements.data() + piece.complement;
        for (int j = 0; j < size; ++j) {
            double* target = a + column_offset(n, place[j]);
            for (int i = j; i < size; ++i) target[place[i]] += *source++;
        }
        return placed;
    }

    FOR_EACH_PROCESSOR void forward(int index, double* x) {
        Part& part = parts[index];
        for (int k = tree.parts[index]; k < tree.parts[index + 1]; ++k) {
            const Piece& piece = pieces[k];
            const int *unknown = part.unknowns.data() + piece.unknowns, n = piece.order;
            const double* columns = part.columns.data() + piece.columns;
            if (piece.pivots < WIDE) {
                substitute_forward(columns, n, piece.pivots, [&](int i) -> double& { return x[unknown[i]]; });
                continue;
            }
            double* dense = part.gathered.with_room(n);
            for (int i = 0; i < n; ++i) dense[i] = x[unknown[i]];
            substitute_forward(columns, n, piece.pivots, [&](int i) -> double& { return dense[i]; });
            for (int i = 0; i < n; ++i) x[unknown[i]] = dense[i];
        }
    }

    // Two columns at a time, which halves the passes over x.
    template <class Vector>
    static void substitute_forward(const double* l, int n, int pivots, Vector x) {
        int j = 0;
        for (; j + 1 < pivots; j += 2) {
            const double* next = l + n - j - 1;
            double first = x(j), second = x(j + 1) -= l[j + 1] * first;
#pragma GCC ivdep
            for (int i = j + 2; i < n; ++i) x(i) -= l[i] * first + next[i] * second;
            l = next + n - j - 2;
        }
        if (j == pivots) return;
        double last = x(j);
        for (int i = j + 1; i < n; ++i) x(i) -= l[i] * last;
    }

    // With the division by D.
    FOR_EACH_PROCESSOR void backward(int index, const double* x, double* vector) {
        Part& part = parts[index];
        for (int k = tree.parts[index + 1] - 1; k >= tree.parts[index]; --k) {
            const Piece& piece = pieces[k];
            const int *unknown = part.unknowns.data() + piece.unknowns, n = piece.order;
            const double* columns = part.columns.data() + piece.columns;
            double* dense = part.gathered.with_room(n);
            for (int i = piece.pivots; i < n; ++i) dense[i] = solution[unknown[i]];
            for (int j = piece.pivots - 1; j >= 0; --j) {
                const Inverse& d = inverse[unknown[j]];
                const double* l = columns + column_offset(n, j);
                double value = d.own * x[unknown[j]] + d.mates * x[d.mate];
                value -= dot(l, dense, std::min(j + 1 + NEAR, piece.pivots), n);
                for (int i = std::min(j + NEAR, piece.pivots - 1); i > j; --i) value -= l[i] * dense[i];
                vector[tree.unknown[unknown[j]]] = solution[unknown[j]] = dense[j] = value;
            }
        }
    }

    // In four sums, which the compiler may keep in one register.
    static double dot(const double* a, const double* b, int from, int to) {
        using Four = double __attribute__((vector_size(32), aligned(8), may_alias));
        Four sums = {};
        for (; from + 4 <= to; from += 4)
            sums += *reinterpret_cast<const Four*>(a + from) * *reinterpret_cast<const Four*>(b + from);
        double total = (sums[0] + sums[2]) + (sums[1] + sums[3]);
        for (; from < to; ++from) total += a[from] * b[from];
        return total;
    }
};

}  // namespace kkt
