// A symmetric matrix as a list of entries, and its graph.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <tuple>
#include <utility>
#include <vector>

namespace kkt {

using Ints = std::vector<int>;
using Reals = std::vector<double>;

// The places of a matrix's entries, from 0 and with row >= col. The values of a repeated place add up.
struct Pattern {
    int order = 0;
    Ints row, col;

    int size() const { return int(row.size()); }
    bool operator==(const Pattern& other) const {
        return order == other.order && row == other.row && col == other.col;
    }

    // From here on, the unknowns have no entries with one another, as the rows of a KKT matrix.
    int first_row() const {
        int found = 0;
        for (int k = 0; k < size(); ++k)
            if (row[k] != col[k]) found = std::max(found, col[k] + 1);
        return found;
    }
};

// A list of integers for each of 0, 1, ...
struct Lists {
    Ints start{0}, item;

    struct Range {
        const int *first, *last;
        const int* begin() const { return first; }
        const int* end() const { return last; }
        int size() const { return int(last - first); }
    };
    Range operator[](int k) const { return {item.data() + start[k], item.data() + start[k + 1]}; }
    int size() const { return int(start.size()) - 1; }
    void close_list() { start.push_back(int(item.size())); }

    // `visit(add)` calls add(list, item) for each item. It runs twice.
    template <class Visit>
    static Lists gather(int count, Visit visit) {
        Lists lists;
        lists.start.assign(count + 2, 0);
        visit([&](int list, int) { ++lists.start[list + 2]; });
        std::partial_sum(lists.start.begin(), lists.start.end(), lists.start.begin());
        lists.item.resize(lists.start.back());
        visit([&](int list, int item) { lists.item[lists.start[list + 1]++] = item; });
        lists.start.pop_back();
        return lists;
    }
};

// The children of each node of a forest, and last its roots, whose parent is -1.
inline Lists children_by(const Ints& parent) {
    int count = int(parent.size());
    return Lists::gather(count + 1, [&](auto add) {
        for (int k = 0; k < count; ++k) add(parent[k] < 0 ? count : parent[k], k);
    });
}

// Each node of a subtree comes right after those below it.
inline void append_postorder(const Lists& children, int root, Ints& sequence) {
    size_t first = sequence.size();
    for (Ints waiting{root}; !waiting.empty();) {
        int k = waiting.back();
        waiting.pop_back(), sequence.push_back(k);
        waiting.insert(waiting.end(), children[k].begin(), children[k].end());
    }
    std::reverse(sequence.begin() + first, sequence.end());
}

// The neighbours of each group of unknowns, once each.
inline Lists graph_of(const Pattern& pattern, const Ints& group, int n_groups) {
    Lists graph = Lists::gather(n_groups, [&](auto add) {
        for (int k = 0; k < pattern.size(); ++k) {
            int a = group[pattern.row[k]], b = group[pattern.col[k]];
            if (a != b) add(a, b), add(b, a);
        }
    });
    Ints seen(n_groups, -1);
    int kept = 0;
    for (int node = 0, k = 0; node < n_groups; ++node) {
        for (int end = graph.start[node + 1]; k < end; ++k) {
            int other = graph.item[k];
            if (seen[other] != node) seen[other] = node, graph.item[kept++] = other;
        }
        graph.start[node + 1] = kept;
    }
    graph.item.resize(kept);
    return graph;
}

// Beyond this degree an unknown is *dense*: it gets no partner and is eliminated last. The rule is AMD's.
inline int dense_degree(int order) { return std::max(16, int(10 * std::sqrt(double(order)))); }

}  // namespace kkt
