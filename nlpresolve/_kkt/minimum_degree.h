// A fill-reducing order, by the approximate minimum degree of Amestoy, Davis and Duff (1996).
//
// The libraries that have it would be a new system package, and do not take weights: a matched pair is one
// node that counts twice. An eliminated node becomes an *element*, which stands for the clique of its
// neighbours. Nodes with the same neighbours merge.
#pragma once

#include "matrix.h"

namespace kkt {

class MinimumDegree {
    // A row is no pivot alone, so it yields to a variable of nearly its degree: a row's counts one part in so
    // many more. That halves the delays in the dense layers of a network, and a larger share costs fill.
    static constexpr int ROW_HANDICAP = 32;

public:
    Ints order;  // of the nodes

    MinimumDegree(const Lists& graph, const Ints& weight, int first_row)
        : nodes(graph.size()), first_row(first_row) {
        int count = graph.size();
        space.reserve(2 * graph.item.size() + count), space = graph.item;
        left = std::accumulate(weight.begin(), weight.end(), 0);
        head.assign(left + left / ROW_HANDICAP + 1, -1), bucket.assign(count, -1);
        for (int i = count - 1; i >= 0; --i) {
            Node& node = nodes[i];
            node.weight = weight[i], node.last_merged = i;
            node.start = graph.start[i], node.length = graph[i].size();
            for (int other : graph[i]) node.degree += weight[other];
            enlist(i);
        }
        while (left > 0) {
            while (head[least] < 0) ++least;
            eliminate(head[least]);
        }
    }

private:
    struct Node {
        size_t start = 0;  // in `space`: its elements, then its neighbours or members
        int64_t mark = 1;  // 0 for an element that another has absorbed
        int length = 0, n_elements = 0;
        int weight = 0;                // 0 once merged or eliminated; negative while in the new element
        int degree = 0;                // for an element, the weight of its members
        int next = -1, previous = -1;  // among those of the same rank, or of the same hash
        int next_merged = -1, last_merged = -1;
    };
    std::vector<Node> nodes;
    Ints space, head, bucket, members;
    int64_t now = 2;  // an element whose mark is now + w has members of weight w outside the new element
    int first_row, left = 0, least = 0;

    Lists::Range elements(const Node& node) const {
        return {space.data() + node.start, space.data() + node.start + node.n_elements};
    }
    Lists::Range neighbours(const Node& node) const {
        return {space.data() + node.start + node.n_elements, space.data() + node.start + node.length};
    }
    Lists::Range all_of(const Node& node) const { return {elements(node).first, neighbours(node).last}; }

    int rank(int i) const { return nodes[i].degree + (i >= first_row) * nodes[i].degree / ROW_HANDICAP; }

    void enlist(int i) {
        Node& node = nodes[i];
        node.previous = -1, node.next = std::exchange(head[rank(i)], i);
        if (node.next >= 0) nodes[node.next].previous = i;
        least = std::min(least, rank(i));
    }

    void delist(int i) {
        const Node& node = nodes[i];
        if (node.next >= 0) nodes[node.next].previous = node.previous;
        (node.previous >= 0 ? nodes[node.previous].next : head[rank(i)]) = node.next;
    }

    void emit(int i) {
        left -= std::abs(nodes[i].weight), nodes[i].weight = 0;
        for (; i >= 0; i = nodes[i].next_merged) order.push_back(i);
    }

    void eliminate(int p) {
        Node& pivot = nodes[p];
        delist(p), emit(p);
        collect_members(pivot);
        measure_elements();
        for (int i : members) update(i, p);
        now += head.size();
        merge_twins();
        int total = 0;
        for (int i : members) total -= nodes[i].weight;
        pivot.start = space.size(), pivot.n_elements = 0, pivot.degree = total;
        for (int i : members) {
            Node& node = nodes[i];
            if (!(node.weight = -node.weight)) continue;
            node.degree = std::min(node.degree + total, left) - node.weight;
            enlist(i), space.push_back(i);
        }
        pivot.length = int(space.size() - pivot.start);
    }

    void collect_members(const Node& pivot) {
        auto take = [&](const Node& from) {
            for (int i : neighbours(from)) {
                Node& node = nodes[i];
                if (node.weight <= 0) continue;
                node.weight = -node.weight;
                delist(i), members.push_back(i);
            }
        };
        members.clear();
        for (int e : elements(pivot))
            if (nodes[e].mark) take(nodes[e]), nodes[e].mark = 0;
        take(pivot);
    }

    void measure_elements() {
        for (int i : members)
            for (int e : elements(nodes[i])) {
                Node& element = nodes[e];
                if (element.mark)
                    element.mark =
                        (element.mark < now ? now + element.degree : element.mark) + nodes[i].weight;
            }
    }

    // Drops from a member's list what the new element p covers, and bounds its degree outside that.
    void update(int i, int p) {
        Node& node = nodes[i];
        int *list = space.data() + node.start, kept = 0;
        int64_t outside = 0;
        unsigned hash = 0;
        for (int e : elements(node)) {
            if (nodes[e].mark > now)
                outside += nodes[e].mark - now, hash += e, list[kept++] = e;
            else
                nodes[e].mark = 0;
        }
        int n_elements = kept;
        for (int other : neighbours(node))
            if (nodes[other].weight > 0) outside += nodes[other].weight, hash += other, list[kept++] = other;
        if (!kept) return emit(i);  // it causes no further fill
        list[kept] = list[n_elements], list[n_elements] = list[0],
        list[0] = p;  // there is room: p or its elements went
        node.n_elements = n_elements + 1, node.length = kept + 1;
        node.degree = int(std::min<int64_t>(node.degree, outside));
        node.previous = int(hash % bucket.size());
        node.next = bucket[node.previous], bucket[node.previous] = i;
    }

    void merge_twins() {
        for (int member : members) {
            if (!nodes[member].weight) continue;
            for (int i = std::exchange(bucket[nodes[member].previous], -1); i >= 0; i = nodes[i].next) {
                if (nodes[i].weight && nodes[i].next >= 0) absorb_twins_of(nodes[i]);
            }
        }
    }

    void absorb_twins_of(Node& node) {
        for (int other : all_of(node)) nodes[other].mark = now;
        for (int j = node.next; j >= 0; j = nodes[j].next) {
            Node& twin = nodes[j];
            if (!twin.weight || twin.length != node.length || twin.n_elements != node.n_elements) continue;
            Lists::Range list = all_of(twin);
            if (!std::all_of(list.begin(), list.end(), [&](int other) { return nodes[other].mark == now; }))
                continue;
            node.weight += std::exchange(twin.weight, 0);
            nodes[node.last_merged].next_merged = j, node.last_merged = twin.last_merged;
        }
        ++now;
    }
};

}  // namespace kkt
