// The multifrontal factorisation over a tree.
//
// A pivot that is not sound in its own front is *delayed*: it joins the parent's front, where it has more
// partners. That is all the repair there is, so the tree serves every matrix of its pattern.
#pragma once

#include <memory>

#include "front.h"
#include "tree.h"

namespace kkt {

class Factors {
    static constexpr int CROWD = 24;       // delayed unknowns; a few are usual in any front
    static constexpr int LOOK_AHEAD = 96;  // entries, which lie all over the caller's array

public:
    // What a front has left: its columns of L, from their diagonal down, and the complement for its parent.
    struct Piece {
        size_t columns, unknowns, complement;  // where they are in its task's store and stack
        int order, pivots, shift;
    };
    struct Store {
        Arena<double> columns;
        Arena<int> unknowns;
    };

    const Tree tree;
    std::vector<Piece> pieces;     // by front,
    std::vector<Store> stores;     // task
    std::vector<Inverse> inverse;  // and unknown
    Inertia inertia;
    bool has_overflowed = false;  // and there are no factors
    double cost = 0;              // of the last factorisation, as `front_cost` counts, or else its limit

    explicit Factors(Tree analysed)
        : tree(std::move(analysed)),
          pieces(tree.size()),
          stores(tree.tasks.size()),
          inverse(tree.order()),
          scale(tree.unknown.size()),
          results(tree.tasks.size()) {}

    // False if delays take the cost over `most_cost`. `scales` only weigh the entries when pivots are chosen.
    bool factorise(const double* values, const Reals& scales, Thresholds thresholds, double most_cost,
                   Team& team) {
        Job job{values, scales, thresholds, most_cost - tree.cost, team};
        tree.tasks.upwards(team, [&](int task) { run(task, job); });
        inertia = {}, has_overflowed = false;
        for (Result& result : results) {
            inertia.negative += result.inertia.negative, inertia.zero += result.inertia.zero;
            has_overflowed |= result.has_overflowed, result.complements.reset();
        }
        cost = std::min(tree.cost + job.excess, most_cost);
        return !job.is_over();
    }

private:
    using Stack = Arena<double>;
    struct Job {
        const double* values;
        const Reals& scales;
        Thresholds thresholds;
        double most_excess;
        Team& team;
        std::atomic<int64_t> excess{0};  // what delays cost; whole numbers have one sum in any order
        bool is_over() const { return excess > most_excess; }
    };
    struct Result {  // of a task
        std::unique_ptr<Stack> complements;
        Inertia inertia;
        bool has_overflowed = false;
    };
    struct Bench : Front {
        Arena<int> places;
    };
    Reals scale;
    std::vector<Result> results;

    int delayed_by(int front) const {
        return pieces[front].order - pieces[front].pivots - tree.border[front].size();
    }

    void run(int task, Job& job) {
        if (job.is_over()) return;
        const Task& plan = tree.tasks[task];
        for (auto [from, to] : {plan.unknowns, plan.copies})
            for (int i = from; i < to; ++i) scale[i] = job.scales[tree.unknown[i]];
        Stack other, *sides[] = {(results[task].complements = std::make_unique<Stack>()).get(), &other};
        for (int side : {0, 1}) sides[side]->with_room(plan.stack_sizes[side]);
        stores[task].columns.with_room(plan.factor_size);
        Bench bench;
        bench.team = &job.team, bench.thresholds = job.thresholds;
        bench.scales = scale.data(), bench.inverse = inverse.data();
        factorise_fronts(task, job, bench, sides);
        results[task].inertia = bench.inertia, results[task].has_overflowed = bench.has_overflowed;
        for (int subtask : tree.tasks.below[task]) results[subtask].complements.reset();
    }

    // A front is built on one stack while its children's complements are on the other. What is left of it
    // without the columns of L is its own complement, which so never moves.
    FOR_EACH_PROCESSOR void factorise_fronts(int task, Job& job, Bench& bench, Stack** sides) {
        Store& store = stores[task];
        auto [first, last] = tree.tasks[task].fronts;
        size_t n_columns = 0, n_unknowns = 0, tops[2] = {};
        int64_t excess = 0;  // not yet told to the other threads
        for (int k = first; k < last; ++k) {
            int delayed = 0, own = tree.own(k), border = tree.border[k].size(), side = tree.side[k];
            for (int child : tree.children[k]) delayed += delayed_by(child);
            if (delayed) excess += int64_t(front_cost(delayed + own, border) - front_cost(own, border));
            if (excess >= WORTH_SHARING && (job.excess += std::exchange(excess, 0), job.is_over())) return;

            int ready = delayed + own, n = ready + border, shift = strip_shift(ready, n);
            Triangle a{sides[side]->with_room_below(tops[side], Triangle::size(n, shift)) - tops[side], n,
                       shift};
            int* unknown = store.unknowns.with_room(n_unknowns + n) + n_unknowns;
            bench.place_at(a);
            list_unknowns(k, delayed, unknown, bench);
            in_strips(a, n, job.team, [&](int from, int to) {
                add_complements(k, task, *sides[!side], delayed, a, bench, from, to);
                add_entries(k, delayed, job.values, bench, from, to);
            });
            for (int child : tree.children[k])
                if (child >= first) tops[!side] = std::min(tops[!side], pieces[child].complement);

            // Delays cost much in a large front, and snowball in one that they have swollen.
            bool is_dear = tree.parent_order[k] >= LARGE_ORDER || delayed > std::max(CROWD, own + border);
            int pivots = bench.eliminate(unknown, ready, is_dear);
            bench.has_overflowed |= pivots < n && !border;  // a finite matrix always has a sound pivot
            size_t kept = Triangle::size(n, NARROW) - Triangle::size(n - pivots, NARROW);
            double* columns = store.columns.with_room(n_columns + kept + 1) + n_columns;
            in_strips(a, pivots, job.team, [&](int from, int to) {
                if (shift == NARROW) return void(std::copy_n(a.end - a.size(), kept, columns));
                Triangle l = Triangle::from(columns, n);
                for (int j = from; j < to; ++j) std::copy(a.column(j) + j, a.column(j) + n, l.column(j) + j);
            });
            pieces[k] = {n_columns, n_unknowns, tops[side], n, pivots, shift};
            n_columns += kept, n_unknowns += n, tops[side] += Triangle::size(n - pivots, shift);
        }
        job.excess += excess;
    }

    // Calls work(from, to) for the first `count` columns.
    template <class Work>
    static void in_strips(Triangle a, int count, Team& team, Work work) {
        double cost = PER_PASSED_ENTRY * count * (a.order - count / 2);
        if (a.shift == NARROW || cost < WORTH_SHARING) return work(0, count);
        auto on_strip = [&](int k) { std::apply(work, a.strip(k, 0, count)); };
        team.each(a.n_strips(0, count), on_strip);
    }

    // Delayed unknowns come first, so the rest keeps its order. They change the `places` of the children's.
    void list_unknowns(int k, int delayed, int* unknown, Bench& bench) const {
        std::iota(unknown + delayed, unknown + delayed + tree.own(k), tree.first[k]);
        std::copy(tree.border[k].begin(), tree.border[k].end(), unknown + delayed + tree.own(k));
        if (!delayed) return;
        int placed = 0;
        size_t n_places = 0;
        for (int child : tree.children[k]) {
            const Piece& piece = pieces[child];
            const int* planned = tree.place_in_parent.data() + tree.border.start[child];
            int size = piece.order - piece.pivots, count = delayed_by(child);
            int* place = bench.places.with_room(n_places + size) + n_places;
            std::copy_n(stores[tree.task[child]].unknowns.data() + piece.unknowns + piece.pivots, count,
                        unknown + placed);
            for (int i = 0; i < size; ++i) place[i] = i < count ? placed++ : delayed + planned[i - count];
            n_places += size;
        }
    }

    // Sets the columns `from` and before `to` to the sum of the children's complements.
    void add_complements(int k, int task, const Stack& stack, int delayed, Triangle a, const Bench& bench,
                         int from, int to) const {
        std::fill(a.end - Triangle::size(a.order - from, a.shift),
                  a.end - Triangle::size(a.order - to, a.shift), 0.0);
        const int* moved = bench.places.data();
        for (int child : tree.children[k]) {
            const Piece& piece = pieces[child];
            const Stack& home = tree.task[child] == task ? stack : *results[tree.task[child]].complements;
            Triangle complement{home.end() - piece.complement, piece.order - piece.pivots, piece.shift};
            int size = complement.order;
            const int* place = delayed ? std::exchange(moved, moved + size)
                                       : tree.place_in_parent.data() + tree.border.start[child];
            int j = from ? int(std::lower_bound(place, place + size, from) - place) : 0;
            for (const double* source = complement.column(j); j < size && place[j] < to;
                 source += complement.height(++j)) {
                double* target = bench.column(place[j]);
                int i = j;
                for (; (size - i) % 4; ++i) target[place[i]] += source[i];
                for (; i < size; i += 4) {
                    if (place[i + 3] == place[i] + 3)
                        four_at(target + place[i]) += four_at(source + i);
                    else
                        for (int q = i; q < i + 4; ++q) target[place[q]] += source[q];
                }
            }
        }
    }

    void add_entries(int k, int delayed, const double* values, const Bench& bench, int from, int to) const {
        auto start = [&](int j) {
            return tree.entries.start[tree.first[k] + std::clamp(j - delayed, 0, tree.own(k))];
        };
        const int *entry = tree.entries.item.data(), last = int(tree.entries.item.size()) - 1;
        for (int at = start(from), end = start(to); at < end; ++at) {
            __builtin_prefetch(values + entry[std::min(at + LOOK_AHEAD, last)]);
            auto [i, j] = tree.place_in_front[at];
            bench.column(delayed + j)[delayed + i] += values[entry[at]];
        }
    }
};

}  // namespace kkt
