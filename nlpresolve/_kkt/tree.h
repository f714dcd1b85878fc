// The assembly tree: which unknowns are eliminated together, in a dense *front*, and what each front passes
// on.
//
// A front has its own unknowns, and then its *border*: the later unknowns that they touch. It is stored as
// its lower triangle, column after column. So its first columns are a piece of L, and the rest is again such
// a triangle: the Schur complement that goes to its parent.
#pragma once

#include <array>
#include <optional>
#include <queue>

#include "matrix.h"
#include "ordering.h"
#include "pairs.h"

namespace kkt {

inline size_t triangle(size_t order) { return order * (order + 1) / 2; }

// Entry (i, j) of a triangle is at column_offset(order, j) + i.
inline size_t column_offset(size_t order, size_t j) { return j * (2 * order - j - 1) / 2; }

// The multiplications that eliminating `pivots` unknowns of a front takes.
inline double multiplications(double pivots, double order) {
    double rest = order - pivots;
    return (order * order * order - rest * rest * rest) / 6;
}

// In nanoseconds, roughly: what a front costs in one factorisation and the solves that follow it.
inline double front_cost(double pivots, double border) {
    constexpr double PER_FRONT = 100, PER_FACTOR_ENTRY = 3, PER_PASSED_ENTRY = 1.2, PER_MULTIPLICATION = 0.2;
    return PER_FRONT + PER_FACTOR_ENTRY * pivots * (border + pivots / 2) +
           PER_PASSED_ENTRY * border * border / 2 +
           PER_MULTIPLICATION * multiplications(pivots, pivots + border);
}

// Unknowns are renumbered in the order of elimination, and children come before their parents.
struct Tree {
    Ints unknown;  // the caller's number for each of ours
    Ints first;    // front k owns the unknowns from first[k] up to first[k + 1]
    Lists border, children;
    Ints place_in_parent;  // of each item of `border`
    Lists entries;         // of the pattern, for each front
    Ints place_in_front;   // of each item of `entries`
    // The fronts of part k run from parts[k] up to parts[k + 1]. Parts 0 and 1 are independent, and 2 is
    // their top.
    std::array<int, 4> parts;
    double cost = 0, multiplications = 0, factor_entries = 0;
    int largest_front = 0;

    int size() const { return border.size(); }
    int own(int front) const { return first[front + 1] - first[front]; }
};

class Analysis {
    // Two cores share the work only if each gets this many nanoseconds of it, since starting a thread takes
    // 50,000.
    static constexpr double WORTH_A_THREAD = 1e6;
    static constexpr int MOST_SPLITS = 200;  // of subtrees, in the search for two equal halves

public:
    // Nothing if the order of a front would pass `largest_front`.
    static std::optional<Tree> of(const Pattern& pattern, const Ints& partner, int largest_front) {
        Analysis analysis;
        Lists graph = analysis.group_pairs(pattern, partner);
        analysis.order = MinimumDegree(graph, analysis.weight, largest_front).order;
        if (int(analysis.order.size()) < graph.size()) return std::nullopt;
        analysis.find_borders(graph);
        analysis.amalgamate();
        Tree tree = analysis.number(partner);
        if (tree.largest_front > largest_front) return std::nullopt;
        place_entries(tree, pattern);
        return tree;
    }

private:
    Ints leader, weight, order;  // the first unknown and the size of each group, and the order of the groups
    // Each group begins as a front. These are by its position in `order`.
    Lists borders;
    Ints parent, pivots, border_size;
    Ints host;  // the front that it has been merged into, or itself

    Lists group_pairs(const Pattern& pattern, const Ints& partner) {
        Ints group(pattern.order);
        for (int i = 0; i < pattern.order; ++i) {
            bool follows = partner[i] >= 0 && partner[i] < i;
            group[i] = follows ? group[partner[i]] : int(leader.size());
            if (!follows) leader.push_back(i), weight.push_back(partner[i] < 0 ? 1 : 2);
        }
        return graph_of(pattern, group, int(leader.size()));
    }

    // A group's border is its later neighbours and its children's borders. Its parent is the first of those.
    void find_borders(const Lists& graph) {
        int count = graph.size();
        Ints position(count), seen(count, -1), first_child(count, -1), sibling(count);
        parent.assign(count, -1), pivots.resize(count), border_size.assign(count, 0);
        for (int k = 0; k < count; ++k) position[order[k]] = k, pivots[k] = weight[order[k]];
        for (int k = 0; k < count; ++k) {
            int first = count;
            auto add = [&](int other) {
                if (other <= k || seen[other] == k) return;
                seen[other] = k, border_size[k] += pivots[other], first = std::min(first, other);
                borders.item.push_back(other);
            };
            for (int other : graph[order[k]]) add(position[other]);
            for (int child = first_child[k]; child >= 0; child = sibling[child])
                for (int at = borders.start[child]; at < borders.start[child + 1]; ++at)
                    add(borders.item[at]);
            borders.close_list();
            if (first < count) parent[k] = first, sibling[k] = std::exchange(first_child[first], k);
        }
    }

    // Makes supernodes: a child joins its parent if the zeros that this stores cost less than its own front.
    void amalgamate() {
        int count = int(order.size());
        Lists children = children_by(parent);
        host.resize(count);
        for (int k = 0; k < count; ++k) {
            host[k] = k;
            auto first = children.item.begin() + children.start[k];
            std::sort(first, first + children[k].size(), [&](int a, int b) {
                return std::pair(border_size[a], a) > std::pair(border_size[b], b);
            });
            for (int child : children[k]) {
                double apart =
                    front_cost(pivots[child], border_size[child]) + front_cost(pivots[k], border_size[k]);
                if (front_cost(pivots[child] + pivots[k], border_size[k]) < apart)
                    host[child] = k, pivots[k] += pivots[child];
            }
        }
        for (int k = count - 1; k >= 0; --k) host[k] = host[host[k]];
        for (int k = 0; k < count; ++k) parent[k] = host[k] == k && parent[k] >= 0 ? host[parent[k]] : -1;
    }

    static Lists children_by(const Ints& parent) {
        return Lists::gather(int(parent.size()), [&](auto add) {
            for (size_t k = 0; k < parent.size(); ++k)
                if (parent[k] >= 0) add(parent[k], int(k));
        });
    }

    // The part of each front. The heaviest subtree is split again and again, and the best halves are kept.
    Ints divide(const Lists& children) const {
        int count = int(order.size());
        Reals below(count);
        std::priority_queue<std::pair<double, int>> subtrees;
        double total = 0;
        for (int k = 0; k < count; ++k) {
            if (host[k] != k) continue;
            below[k] += front_cost(pivots[k], border_size[k]);
            if (parent[k] >= 0)
                below[parent[k]] += below[k];
            else
                subtrees.emplace(below[k], k), total += below[k];
        }
        Ints top, part(count, 2);
        double shared = total, best_gain = WORTH_A_THREAD;
        int best = -1;
        while (!subtrees.empty() && top.size() < MOST_SPLITS) {
            auto [heaviest, k] = subtrees.top();
            // The lighter half has at least what the heaviest subtree leaves, less a share of the next.
            double gain = std::min(shared - heaviest, (shared - heaviest / 2) / 2);
            if (gain > best_gain) best_gain = gain, best = int(top.size());
            subtrees.pop(), top.push_back(k), shared -= front_cost(pivots[k], border_size[k]);
            for (int child : children[k]) subtrees.emplace(below[child], child);
        }
        if (best < 0) return part;
        std::fill(part.begin(), part.end(), -1);
        for (int k = 0; k < best; ++k) part[top[k]] = 2;
        Ints roots;
        for (int k = 0; k < count; ++k)
            if (host[k] == k && part[k] < 0 && (parent[k] < 0 || part[parent[k]] == 2)) roots.push_back(k);
        std::stable_sort(roots.begin(), roots.end(), [&](int a, int b) { return below[a] > below[b]; });
        double load[2] = {};
        for (int root : roots) part[root] = load[1] < load[0], load[part[root]] += below[root];
        for (int k = count - 1; k >= 0; --k)
            if (host[k] == k && part[k] < 0) part[k] = part[parent[k]];
        return part;
    }

    // In this order, the complements that wait for their parents form a stack.
    Ints postorder(const Lists& children) const {
        Ints reversed, waiting;
        for (int k = 0; k < children.size(); ++k)
            if (host[k] == k && parent[k] < 0) waiting.push_back(k);
        while (!waiting.empty()) {
            int k = waiting.back();
            waiting.pop_back(), reversed.push_back(k);
            waiting.insert(waiting.end(), children[k].begin(), children[k].end());
        }
        return Ints(reversed.rbegin(), reversed.rend());
    }

    Tree number(const Ints& partner) const {
        int count = int(order.size());
        Lists children = children_by(parent), guests = children_by(host);
        Ints part = divide(children), sequence = postorder(children), front_of(count), first_unknown(count);
        Lists by_part = Lists::gather(3, [&](auto add) {
            for (int k : sequence) add(part[k], k);
        });
        const Ints& fronts = by_part.item;
        Tree tree;
        std::copy_n(by_part.start.begin(), 4, tree.parts.begin());
        for (int k : fronts) {
            front_of[k] = int(tree.first.size());
            tree.first.push_back(int(tree.unknown.size()));
            for (int guest : guests[k]) {
                int unknown = leader[order[guest]];
                first_unknown[guest] = int(tree.unknown.size());
                tree.unknown.push_back(unknown);
                if (partner[unknown] >= 0) tree.unknown.push_back(partner[unknown]);
            }
        }
        tree.first.push_back(int(tree.unknown.size()));
        for (int k : fronts) {
            Ints& items = tree.border.item;
            for (int other : borders[k])
                for (int i = 0; i < weight[order[other]]; ++i) items.push_back(first_unknown[other] + i);
            std::sort(items.begin() + tree.border.start.back(), items.end());
            tree.border.close_list();
            for (int child : children[k]) tree.children.item.push_back(front_of[child]);
            tree.children.close_list();
            tree.cost += front_cost(pivots[k], border_size[k]);
            tree.multiplications += multiplications(pivots[k], pivots[k] + border_size[k]);
            tree.factor_entries += triangle(pivots[k] + border_size[k]) - triangle(border_size[k]);
            tree.largest_front = std::max(tree.largest_front, pivots[k] + border_size[k]);
        }
        return tree;
    }

    static void place_entries(Tree& tree, const Pattern& pattern) {
        Ints ours(pattern.order), owner(pattern.order), place(pattern.order);
        for (int front = 0; front < tree.size(); ++front)
            for (int i = tree.first[front]; i < tree.first[front + 1]; ++i)
                ours[tree.unknown[i]] = i, owner[i] = front;
        tree.entries = Lists::gather(tree.size(), [&](auto add) {
            for (int k = 0; k < pattern.size(); ++k)
                add(owner[std::min(ours[pattern.row[k]], ours[pattern.col[k]])], k);
        });
        tree.place_in_front.reserve(pattern.size()), tree.place_in_parent.resize(tree.border.item.size());
        for (int front = 0; front < tree.size(); ++front) {
            int order = 0;
            for (int i = tree.first[front]; i < tree.first[front + 1]; ++i) place[i] = order++;
            for (int i : tree.border[front]) place[i] = order++;
            for (int k : tree.entries[front]) {
                auto [j, i] = std::minmax(place[ours[pattern.row[k]]], place[ours[pattern.col[k]]]);
                tree.place_in_front.push_back(int(column_offset(order, j)) + i);
            }
            for (int child : tree.children[front])
                for (int at = tree.border.start[child]; at < tree.border.start[child + 1]; ++at)
                    tree.place_in_parent[at] = place[tree.border.item[at]];
        }
    }
};

}  // namespace kkt
