// From an order of elimination to *supernodes*: the groups of nodes that share a front.
//
// A node's *border* is the later nodes that it touches once those before it are gone, and its parent is the
// first of them. The cost of an order needs only the borders' sizes, which take linear time.
#pragma once

#include "ordering.h"
#include "triangle.h"

namespace kkt {

// All is by place in `order`. A supernode goes by the number of one of its nodes, their `host`.
class Supernodes {
    // Siblings share a front only up to this many pivots and half its border, or its zeros slow the solves.
    static constexpr int FEW_PIVOTS = 8;

public:
    Ints order, host, parent, pivots, border_size;
    std::vector<std::pair<size_t, size_t>> border;  // a range of `border_items`, after `find_borders`
    Ints border_items;
    double cost = 0, multiplying = 0;  // the second is a part of the first

    Supernodes(const Graph& graph, const Ints& given) : count(graph.size()), position(count) {
        find_parents(graph, given);
        count_borders(graph);
        merge_children();
    }

    void find_borders(const Graph& graph) {
        Lists guests = children_by(host), children = hosts_by_parent();
        border.resize(count), seen.assign(count, -1), cost = 0;
        for (int k = 0; k < count; ++k) {
            if (host[k] != k) continue;
            size_t first = border_items.size();
            auto add = [&, mark = ++now](int other) {
                if (other > k && std::exchange(seen[other], mark) != mark) border_items.push_back(other);
            };
            for (int guest : guests[k])
                for (int other : graph.neighbours[order[guest]]) add(position[other]);
            for (int child : children[k])
                for (auto [at, end] = border[child]; at < end; ++at) add(border_items[at]);
            border[k] = {first, border_items.size()};
            std::sort(border_items.begin() + first, border_items.end());
            int* siblings = children.item.data() + children.start[k];
            merge_siblings(graph, siblings, siblings + children[k].size());
        }
        settle();
    }

    double cost_of(int k) const { return front_cost(pivots[k], border_size[k]); }

    // The last list has the roots.
    Lists hosts_by_parent() const {
        return Lists::gather(count + 1, [&](auto add) {
            for (int k = 0; k < count; ++k)
                if (host[k] == k) add(parent[k] < 0 ? count : parent[k], k);
        });
    }

private:
    int count, now = 0;
    Ints position, seen;

    // By Liu's method. The order then becomes a postorder, which has the same fill.
    void find_parents(const Graph& graph, const Ints& given) {
        Ints ancestor(count, -1), above(count, -1), sequence;
        for (int k = 0; k < count; ++k) position[given[k]] = k;
        for (int k = 0; k < count; ++k)
            for (int other : graph.neighbours[given[k]])
                for (int j = position[other]; j >= 0 && j < k; j = std::exchange(ancestor[j], k))
                    if (ancestor[j] < 0) above[j] = k;
        append_postorder(children_by(above), count, sequence);
        order.resize(count), parent.resize(count), pivots.resize(count);
        for (int k = 0; k < count; ++k) position[order[k] = given[sequence[k]]] = k;
        for (int k = 0; k < count; ++k) {
            parent[k] = above[sequence[k]] < 0 ? -1 : position[given[above[sequence[k]]]];
            pivots[k] = graph.weight[order[k]];
        }
    }

    // After Gilbert, Ng and Peyton (1994). A node is in the borders on the paths that lead to it from its
    // earlier neighbours. So its weight is added where each path begins, and taken off where two meet.
    void count_borders(const Graph& graph) {
        Ints latest(count, -1), ancestor(count);
        std::iota(ancestor.begin(), ancestor.end(), 0);
        border_size.assign(count, 0);
        for (int k = 0; k < count; ++k) {
            for (int other : graph.neighbours[order[k]]) {
                int i = position[other];
                if (i < k) continue;
                int meeting = latest[i] < 0 ? i : latest[i];
                while (ancestor[meeting] != meeting)
                    meeting = ancestor[meeting] = ancestor[ancestor[meeting]];
                border_size[k] += pivots[i], border_size[meeting] -= pivots[i], latest[i] = k;
            }
            if (parent[k] >= 0) ancestor[k] = parent[k], border_size[parent[k]] += border_size[k];
        }
    }

    // A child joins its parent if the zeros that this stores cost less than its own front.
    void merge_children() {
        Lists children = children_by(parent);
        host.resize(count);
        for (int k = 0; k < count; ++k) {
            host[k] = k;
            auto first = children.item.begin() + children.start[k];
            std::sort(first, first + children[k].size(), [&](int a, int b) {
                return std::pair(border_size[a], a) > std::pair(border_size[b], b);
            });
            for (int child : children[k])
                if (front_cost(pivots[child] + pivots[k], border_size[k]) < cost_of(child) + cost_of(k))
                    host[child] = k, pivots[k] += pivots[child];
        }
        settle();
    }

    // Likewise for siblings with much the same border, such as the rows of a table of data: they then pass on
    // one complement, and have enough pivots for BLAS.
    void merge_siblings(const Graph& graph, int* first, int* last) {
        if (last - first < 2) return;
        auto key = [&](int k) { return std::tuple(border_items[border[k].first], border_size[k], k); };
        std::sort(first, last, [&](int a, int b) { return key(a) < key(b); });
        for (int* next = first; next < last;) {
            int k = *next++, mark = ++now;
            size_t begin = border_items.size();
            auto take = [&](int sibling) {
                for (auto [at, end] = border[sibling]; at < end; ++at)
                    if (int item = border_items[at]; std::exchange(seen[item], mark) != mark)
                        border_items.push_back(item);
            };
            for (take(k); next < last; ++next) {
                int both = pivots[k] + pivots[*next], size = border_size[k];
                for (auto [at, end] = border[*next]; at < end; ++at)
                    if (seen[border_items[at]] != mark) size += graph.weight[order[border_items[at]]];
                if (both > FEW_PIVOTS + size / 2 || front_cost(both, size) >= cost_of(k) + cost_of(*next))
                    break;
                take(*next), host[*next] = k, pivots[k] = both, border_size[k] = size;
            }
            if (border_items.size() - begin > border[k].second - border[k].first)
                border[k] = {begin, border_items.size()};
            else
                border_items.resize(begin);
        }
    }

    // Makes each `host` and `parent` a supernode, and adds up their costs.
    void settle() {
        cost = multiplying = 0;
        for (int k = count - 1; k >= 0; --k)
            host[k] = host[host[k]];  // a sibling that takes in others joins none
        for (int k = 0; k < count; ++k) {
            if (host[k] != k) continue;
            if (parent[k] >= 0) parent[k] = host[parent[k]];
            cost += cost_of(k),
                multiplying += PER_MULTIPLICATION * multiplications(pivots[k], pivots[k] + border_size[k]);
        }
    }
};

}  // namespace kkt
