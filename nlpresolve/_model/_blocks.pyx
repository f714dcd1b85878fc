"""Records the steps of dense blocks, and finds the entries that they give. `blocks.py` has the method."""

from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from ._nodes cimport take_ints
from ._steps cimport Recorder

import numpy as np


def components(int size, const int[::1] first, const int[::1] second):
    """For each node of the graph with those edges, the least that it is connected with."""
    result = np.arange(size, dtype=np.int32)
    cdef int[::1] leader = result
    cdef Py_ssize_t k
    cdef int a, b
    for k in range(first.shape[0]):
        a, b = _find(leader, first[k]), _find(leader, second[k])
        leader[max(a, b)] = min(a, b)
    for a in range(size):
        leader[a] = leader[leader[a]]
    return result


cdef inline int _find(int[::1] leader, int node) noexcept:
    while leader[node] != node:
        leader[node] = leader[leader[node]]
        node = leader[node]
    return node


def plan_blocks(
    int n_vars, const int[:, ::1] slopes, const int[:, ::1] curvature, members, shapes, int n_slots
):
    """Returns (row, col, slot of each entry, steps, slot count). Slot 0 must hold 1.

    The `slopes` and the `curvature` are three rows: a sum, an earlier sum or a variable, and a slot.
    `members` has the nodes block by block and in ascending order, and `shapes` the variables and the sums of each.
    """
    # Each member has a vector as long as its block has variables, and bits for the vector's sparsity. That
    # of a variable is its column of the block. A sum has its gradient, and further on its row of S G.
    cdef const int[::1] member = members, width = shapes[0], height = shapes[1]
    cdef int size = members.max() + 1, block, node, other, slot, n, i, j, first = 0
    cdef vector[int] place = vector[int](size), length = place, vector_at = place, further = place
    cdef vector[size_t] bits_at = vector[size_t](size)
    cdef size_t n_words = 0
    cdef Py_ssize_t k
    for block in range(len(width)):
        n = width[block]
        for i in range(n + height[block]):
            node = member[first + i]
            place[node], length[node], further[node] = i, n, n * height[block]
            vector_at[node], bits_at[node] = n_slots + i * n, n_words + i * _words(n)
        first, n_slots = first + n + height[block], n_slots + n * (n + 2 * height[block])
        n_words += (n + height[block]) * _words(n)
    cdef vector[uint64_t] own = vector[uint64_t](n_words), curved = own
    cdef vector[char] has_product = vector[char](size)
    cdef Recorder steps

    for k in range(slopes.shape[1]):
        node, other, slot, n = slopes[0, k], slopes[1, k], slopes[2, k], length[slopes[0, k]]
        if other < n_vars:
            steps.add(vector_at[node] + place[other], 0, ~slot)
            own[bits_at[node] + place[other] // 64] |= <uint64_t>1 << place[other] % 64
        else:
            steps.add_multiple(vector_at[node], 1, slot, vector_at[other], n)
            _merge(&own[bits_at[node]], &own[bits_at[other]], n)
    for k in range(curvature.shape[1]):
        node, other, slot, n = curvature[0, k], curvature[1, k], curvature[2, k], length[curvature[0, k]]
        if other < n_vars:  # down its column and along its row, which meet twice on the diagonal
            i = place[other]
            steps.add_multiple(vector_at[other] + i, 1, slot, vector_at[node] + i, n - i)
            steps.add_multiple(vector_at[other] + i - i * n, n, slot, vector_at[node], i + 1)
            _merge(&own[bits_at[other]], &own[bits_at[node]], n)
            continue
        for _ in range(1 + (node != other)):
            steps.add_multiple(vector_at[node] + further[node], 1, slot, vector_at[other], n)
            _merge(&curved[bits_at[node]], &own[bits_at[other]], n)
            has_product[node] = True
            node, other = other, node

    cdef vector[int] rows, cols, slots
    cdef bint is_multiplied
    first = 0
    for block in range(len(width)):
        n, is_multiplied = width[block], False
        for k in range(first + n, first + n + height[block]):
            node = member[k]
            is_multiplied |= has_product[node]
            for i in range(n * has_product[node]):
                if _has(&own[bits_at[node]], i):
                    _merge(&own[bits_at[member[first + i]]], &curved[bits_at[node]], n)
        if is_multiplied:
            slot = vector_at[member[first + n]]
            steps.add_product(vector_at[member[first]], slot, slot + n * height[block], n, height[block])
        for j in range(n):
            other = member[first + j]
            for i in range(j, n):
                if _has(&own[bits_at[other]], i) or _has(&own[bits_at[member[first + i]]], j):
                    rows.push_back(member[first + i])
                    cols.push_back(other)
                    slots.push_back(vector_at[other] + i)
        first += n + height[block]
    return take_ints(rows), take_ints(cols), take_ints(slots), take_ints(steps.records), n_slots


cdef inline size_t _words(int count) noexcept:
    return (count + 63) // 64


cdef inline bint _has(const uint64_t* bits, int k) noexcept:
    return bits[k // 64] >> k % 64 & 1


cdef inline void _merge(uint64_t* bits, const uint64_t* more, int count) noexcept:
    cdef size_t k
    for k in range(_words(count)):
        bits[k] |= more[k]
