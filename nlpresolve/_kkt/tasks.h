// The pieces into which an assembly tree is cut, for threads to take. They form a tree too.
//
// A subtree is *light* if it is a small share of the whole. A task is a bundle of light subtrees, or a path
// of the other fronts up to the next fork.
#pragma once

#include "matrix.h"
#include "team.h"

namespace kkt {

struct Task {
    using Range = std::pair<int, int>;
    Range fronts, unknowns, copies;
    // Without delays:
    size_t factor_size = 0, stack_sizes[2] = {};
};

// Each comes after those below it.
class Tasks : public std::vector<Task> {
    // Of the whole cost, for a light subtree: enough to keep 32 cores busy, and few enough to cost nothing.
    static constexpr double SHARE = 1.0 / 128;
    // Of a tree that is cut, so that its solves gain too.
    static constexpr double LEAST_COST = 4 * WORTH_SHARING;

public:
    Lists below;  // for each task, and last the roots

    Tasks() = default;

    // The last list of `children` has the roots. Fills in the `sequence` in which the tasks have the fronts.
    template <class Cost>
    Tasks(const Lists& children, Cost cost_of, Ints& sequence) {
        int top = children.size() - 1;
        Reals cost(top + 1);  // of each subtree
        Ints fronts;
        append_postorder(children, top, fronts);
        for (int k : fronts)
            for (int child : children[k]) cost[k] += cost[child] += cost_of(child);
        double light = cost[top] < LEAST_COST ? LEAST_COST : std::max(SHARE * cost[top], WORTH_SHARING);
        cut(top, children, cost, light, sequence);
        below = children_by(parent);
        for (int k = 0; k < int(size()); ++k)
            if (!below[k].size()) leaves.push_back(k);
    }

    // Whoever ends the last task below another goes on with that, so nobody waits.
    template <class Work>
    void upwards(Team& team, Work work) const {
        std::vector<std::atomic<int>> n_ended(size());
        team.each(int(leaves.size()), [&](int leaf) {
            int k = leaves[leaf];
            do work(k), k = parent[k];
            while (k >= 0 && ++n_ended[k] == below[k].size());
        });
    }

    template <class Work>
    void downwards(Team& team, const Work& work, int above = -1) const {
        Lists::Range next = below[above < 0 ? int(size()) : above];
        team.each(next.size(), [&](int k) { work(next.first[k]), downwards(team, work, next.first[k]); });
    }

private:
    Ints parent, leaves;

    // Makes the tasks of the path down from `top`, and returns those that hang from it.
    Ints cut(int top, const Lists& children, const Reals& cost, double light, Ints& sequence) {
        Ints path, heavy{top}, lights, subtasks;
        while (heavy.size() == 1) {
            path.push_back(heavy[0]), heavy.clear();
            for (int child : children[path.back()]) (cost[child] > light ? heavy : lights).push_back(child);
        }
        auto close = [&](size_t first) {
            emplace_back().fronts = {int(first), int(sequence.size())}, parent.push_back(-1);
            return int(size()) - 1;
        };
        for (int root : heavy) subtasks.push_back(cut(root, children, cost, light, sequence)[0]);
        while (!lights.empty()) {
            size_t first = sequence.size();
            for (double sum = 0; sum < light && !lights.empty(); lights.pop_back())
                sum += cost[lights.back()], append_postorder(children, lights.back(), sequence);
            subtasks.push_back(close(first));
        }
        bool is_above_all = top == children.size() - 1;
        if (path.size() == is_above_all) return subtasks;
        size_t first = sequence.size();
        sequence.insert(sequence.end(), path.rbegin(), path.rend() - is_above_all);
        int task = close(first);
        for (int subtask : subtasks) parent[subtask] = task;
        return {task};
    }
};

}  // namespace kkt
