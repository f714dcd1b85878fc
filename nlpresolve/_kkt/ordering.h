// The graph of a matrix, and two orders in which its nodes may be eliminated with little fill.
#pragma once

#include <optional>

#include "libraries.h"
#include "minimum_degree.h"

namespace kkt {

// A node is an unknown, or a pair with its `partner`. Nodes with one neighbour cause no fill and go first,
// and dense ones go last. Only the rest, the *core*, has to be ordered.
class Graph {
public:
    Lists neighbours;
    Ints partner, leader, weight;  // the last two are the first unknown and the size of each node

    Graph(const Pattern& pattern, Ints partners) : partner(std::move(partners)) {
        Ints node(pattern.order);
        for (int i = 0; i < pattern.order; ++i) {
            bool follows = partner[i] >= 0 && partner[i] < i;
            node[i] = follows ? node[partner[i]] : size();
            if (!follows) leader.push_back(i), weight.push_back(partner[i] < 0 ? 1 : 2);
        }
        neighbours = graph_of(pattern, node, size());
        find_core(pattern.first_row());
    }

    int size() const { return int(leader.size()); }

    Ints by_minimum_degree() const { return whole(MinimumDegree(core, core_weight, n_variables).order); }

    // Nothing without METIS.
    std::optional<Ints> by_dissection(const Libraries& libraries) const {
        if (core.item.empty()) return {};  // on which METIS may crash
        std::optional<Ints> order = libraries.dissect(core, core_weight);
        return order ? whole(*order) : order;
    }

    // In nanoseconds, roughly.
    double dissection_cost() const { return 5000.0 * core.size() + 200.0 * core.item.size(); }

private:
    Lists core;
    Ints first, members, last, core_weight;
    int n_variables = 0;  // in the core, before its rows

    void find_core(int first_row) {
        Ints place(size(), -1);
        for (int i = 0, dense = dense_degree(size()); i < size(); ++i) {
            int degree = neighbours[i].size();
            if (degree > 1 && degree <= dense) place[i] = int(members.size());
            (degree <= 1 ? first : degree > dense ? last : members).push_back(i);
        }
        core.item.reserve(neighbours.item.size());
        for (int i : members) {
            for (int other : neighbours[i])
                if (place[other] >= 0) core.item.push_back(place[other]);
            core.close_list(), core_weight.push_back(weight[i]), n_variables += leader[i] < first_row;
        }
    }

    Ints whole(const Ints& core_order) const {
        Ints order = first;
        for (int k : core_order) order.push_back(members[k]);
        order.insert(order.end(), last.begin(), last.end());
        return order;
    }
};

}  // namespace kkt
