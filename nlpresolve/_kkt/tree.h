// The assembly tree: which unknowns are eliminated together, in a dense *front*, and what each front passes
// on.
//
// A front has its own unknowns, and then its *border*: the later unknowns that they touch. Its first columns
// become a piece of L, and the rest is the Schur complement that goes to its parent.
#pragma once

#include "supernodes.h"
#include "tasks.h"

namespace kkt {

// Unknowns are renumbered in the order of elimination, and children come before their parents. A task has
// *copies* of the later tasks' unknowns in its borders, so that no two threads add to one number. Those are
// numbered after the rest.
class Tree {
public:
    using Place = std::pair<uint16_t, uint16_t>;  // row and column; a front beyond these would take 17 GB

    Ints unknown;  // the caller's number for each of ours
    Ints first;    // front k owns the unknowns from first[k] up to first[k + 1]
    Lists border, children;
    Ints parent_order;                  // of each front's parent, or 0
    Ints place_in_parent;               // of each item of `border`
    Lists entries;                      // of the pattern, by the earlier of their two unknowns
    std::vector<Place> place_in_front;  // of each item of `entries`
    Tasks tasks;
    Ints task;               // of each front,
    std::vector<bool> side;  // and which of its two stacks that is built on
    double cost;

    Tree(const Pattern& pattern, const Graph& graph, Supernodes supernodes) {
        supernodes.find_borders(graph);
        cost = supernodes.cost;
        number(graph, supernodes);
        place_entries(pattern);
        for (int k = 0; k < int(tasks.size()); ++k) lay_out(k);
        make_copies();
    }

    int size() const { return border.size(); }
    int order() const { return first.back(); }
    int own(int front) const { return first[front + 1] - first[front]; }
    int source_of(int copy) const { return sources[copy - order()]; }  // in the task above

private:
    Ints sources;

    void number(const Graph& graph, const Supernodes& nodes) {
        int count = graph.size();
        Lists below = nodes.hosts_by_parent(), guests = children_by(nodes.host);
        Ints fronts, front_of(count), first_unknown(count);
        tasks = Tasks(below, [&](int k) { return nodes.cost_of(k); }, fronts);
        for (int k : fronts) {
            front_of[k] = int(first.size());
            first.push_back(int(unknown.size()));
            for (int guest : guests[k]) {
                int leader = graph.leader[nodes.order[guest]];
                first_unknown[guest] = int(unknown.size());
                unknown.push_back(leader);
                if (graph.partner[leader] >= 0) unknown.push_back(graph.partner[leader]);
            }
        }
        first.push_back(int(unknown.size()));
        for (int k : fronts) {
            for (auto [at, end] = nodes.border[k]; at < end; ++at) {
                int other = nodes.border_items[at];
                for (int i = 0; i < graph.weight[nodes.order[other]]; ++i)
                    border.item.push_back(first_unknown[other] + i);
            }
            std::sort(border.item.begin() + border.start.back(), border.item.end());
            border.close_list();
            for (int child : below[k]) children.item.push_back(front_of[child]);
            children.close_list();
        }
    }

    void place_entries(const Pattern& pattern) {
        Ints ours(order()), place(order());
        for (int i = 0; i < order(); ++i) ours[unknown[i]] = i;
        entries = Lists::gather(order(), [&](auto add) {
            for (int k = 0; k < pattern.size(); ++k)
                add(std::min(ours[pattern.row[k]], ours[pattern.col[k]]), k);
        });
        place_in_front.reserve(pattern.size()), place_in_parent.resize(border.item.size());
        parent_order.resize(size());
        for (int front = 0; front < size(); ++front) {
            int n = 0;
            for (int i = first[front]; i < first[front + 1]; ++i) place[i] = n++;
            for (int i : border[front]) place[i] = n++;
            if (n > UINT16_MAX) throw std::bad_alloc();
            for (int at = entries.start[first[front]]; at < entries.start[first[front + 1]]; ++at) {
                int k = entries.item[at];
                auto [j, i] = std::minmax(place[ours[pattern.row[k]]], place[ours[pattern.col[k]]]);
                place_in_front.emplace_back(i, j);
            }
            for (int child : children[front]) {
                parent_order[child] = n;
                for (int at = border.start[child]; at < border.start[child + 1]; ++at)
                    place_in_parent[at] = place[border.item[at]];
            }
        }
    }

    // Works out a task's memory.
    void lay_out(int index) {
        Task& plan = tasks[index];
        auto [begin, end] = plan.fronts;
        plan.unknowns = {first[begin], first[end]};
        task.resize(end, index), side.resize(end);
        for (int k = end - 1; k >= begin; --k)
            for (int child : children[k])
                if (child >= begin) side[child] = !side[k];
        size_t tops[2] = {};
        auto stacked = [&](int k, int order) {
            return Triangle::size(order, strip_shift(own(k), own(k) + border[k].size()));
        };
        for (int k = begin; k < end; ++k) {
            int n = own(k) + border[k].size();
            plan.factor_size += Triangle::size(n, NARROW) - Triangle::size(border[k].size(), NARROW);
            plan.stack_sizes[side[k]] = std::max(plan.stack_sizes[side[k]], tops[side[k]] + stacked(k, n));
            tops[side[k]] += stacked(k, border[k].size());
            for (int child : children[k])
                if (child >= begin) tops[!side[k]] -= stacked(child, border[child].size());
        }
    }

    void make_copies() {
        Ints copy(order(), -1);
        for (int index = 0; index < int(tasks.size()); ++index) {
            Task& plan = tasks[index];
            int begin = int(unknown.size());
            for (int at = border.start[plan.fronts.first]; at < border.start[plan.fronts.second]; ++at) {
                int& item = border.item[at];
                if (item < plan.unknowns.second) continue;
                if (copy[item] < begin)
                    copy[item] = int(unknown.size()), unknown.push_back(int(unknown[item])),
                    sources.push_back(item);
                item = copy[item];
            }
            plan.copies = {begin, int(unknown.size())};
            for (int subtask : tasks.below[index])
                for (auto [i, end] = tasks[subtask].copies; i < end; ++i)
                    if (int& source = sources[i - order()]; source >= plan.unknowns.second)
                        source = copy[source];
        }
    }
};

}  // namespace kkt
