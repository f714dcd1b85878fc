"""Walks over a tape that compute nothing: ordering, pruning and marking."""

from libcpp.vector cimport vector

from ._nodes cimport NodeList, Nodes
from ._opcodes cimport SUM

import numpy as np

cdef enum:
    UNSEEN = -1
    OPEN = -2
    LAST = -3  # a sum that only serves as an output, and is written with those


class CycleError(Exception):
    """args[0] is a variable whose definition depends on itself."""


def gather(tape, const int[::1] definition, const int[::1] new_column, const int[::1] roots):
    """The tape of `roots`, with variable j replaced by node definition[j] where that is not -1.

    The other variables are renumbered by `new_column`. The input's nodes may be in any order.
    """
    cdef Nodes old = Nodes(tape)
    cdef int n_vars = int(np.count_nonzero(np.asarray(definition) < 0))
    cdef NodeList new = NodeList(n_vars, old.size + len(roots), len(old.operand) + len(roots))
    cdef vector[int] image = vector[int](old.size, UNSEEN)
    cdef vector[int] stack, cursor
    cdef int root, node, child, edge
    for node in range(old.n_vars):
        if definition[node] < 0:
            image[node] = new_column[node]
    cdef vector[char] is_used = vector[char](old.size, 0)
    for child in old.operand:
        is_used[child] = True
    for child in definition:
        if child >= 0:
            is_used[child] = True
    for root in roots:
        child = root
        while True:
            if child >= 0 and image[child] == UNSEEN:
                image[child] = OPEN
                stack.push_back(child)
                cursor.push_back(old.indptr[child])
            elif child >= 0 and image[child] == OPEN:
                raise CycleError([node for node in stack if node < old.n_vars].pop())
            if stack.empty():
                break
            node, child = stack.back(), -1
            if node < old.n_vars:
                if image[definition[node]] < 0:
                    child = definition[node]
                    continue
                image[node] = image[definition[node]]
            else:
                edge = cursor.back()
                while edge < old.indptr[node + 1] and image[old.operand[edge]] >= 0:
                    edge += 1
                if edge < old.indptr[node + 1]:
                    cursor[cursor.size() - 1] = edge
                    child = old.operand[edge]
                    continue
                if old.op[node] == SUM and not is_used[node]:
                    image[node] = LAST
                else:
                    for edge in range(old.indptr[node], old.indptr[node + 1]):
                        new.link(image[old.operand[edge]], old.weight[edge])
                    image[node] = new.close(old.op[node], old.value[node])
            stack.pop_back()
            cursor.pop_back()
    for root in roots:
        if image[root] == LAST:
            for edge in range(old.indptr[root], old.indptr[root + 1]):
                new.link(image[old.operand[edge]], old.weight[edge])
        else:
            new.link(image[root], 1)
        new.close(SUM, old.value[root] if image[root] == LAST else 0)
    return new.finish(len(roots), tape.imports)


def select_outputs(tape, const int[::1] outputs):
    """The tape of some outputs, in the order given, without the nodes that they do not need."""
    cdef Nodes old = Nodes(tape)
    needed = np.zeros(old.size, dtype=bool)
    needed[old.first_output + np.asarray(outputs)] = True
    cdef const unsigned char[::1] live = below(tape, needed).view(np.uint8)
    cdef NodeList new = NodeList(old.n_vars, old.size, len(old.operand))
    cdef vector[int] image = vector[int](old.first_output)
    cdef int k, node, edge
    for node in range(old.n_vars):
        image[node] = node
    for k in range(old.n_vars, old.first_output + len(outputs)):
        node = k if k < old.first_output else old.first_output + outputs[k - old.first_output]
        if live[node]:
            for edge in range(old.indptr[node], old.indptr[node + 1]):
                new.link(image[old.operand[edge]], old.weight[edge])
            edge = new.close(old.op[node], old.value[node])
            if k < old.first_output:
                image[node] = edge
    return new.finish(len(outputs), tape.imports)


def select_sums(tape, sums):
    """The tape whose outputs are some `Sums` of this one's nodes, over only the variables that they need.

    Returns it, and which of this tape's variables those are.
    """
    cdef Nodes old = Nodes(tape)
    cdef const int[::1] indptr = sums.indptr, term = sums.node
    cdef const double[::1] weight = sums.weight, constant = sums.constant
    needed = np.zeros(old.size, dtype=bool)
    needed[sums.node] = True
    needed = below(tape, needed)
    cdef const unsigned char[::1] live = needed.view(np.uint8)
    inputs = np.flatnonzero(needed[:old.n_vars]).astype(np.int32)
    cdef NodeList new = NodeList(len(inputs))
    cdef vector[int] image = vector[int](old.size)
    cdef int k = 0, node, edge
    for node in range(old.size):
        if live[node] and node < old.n_vars:
            image[node], k = k, k + 1
        elif live[node]:
            for edge in range(old.indptr[node], old.indptr[node + 1]):
                new.link(image[old.operand[edge]], old.weight[edge])
            image[node] = new.close(old.op[node], old.value[node])
    for k in range(len(constant)):
        for edge in range(indptr[k], indptr[k + 1]):
            new.link(image[term[edge]], weight[edge])
        new.close(SUM, constant[k])
    return new.finish(len(constant), tape.imports), inputs


def below(tape, marked):
    """The marked nodes and all that they depend on."""
    cdef Nodes nodes = Nodes(tape)
    result = marked.copy()
    cdef unsigned char[::1] mark = result.view(np.uint8)
    cdef int node, edge
    for node in range(nodes.size - 1, nodes.n_vars - 1, -1):
        if mark[node]:
            for edge in range(nodes.indptr[node], nodes.indptr[node + 1]):
                mark[nodes.operand[edge]] = 1
    return result


def above(tape, marked):
    """The marked nodes and all that depend on them."""
    cdef Nodes nodes = Nodes(tape)
    result = marked.copy()
    cdef unsigned char[::1] mark = result.view(np.uint8)
    cdef int node, edge
    for node in range(nodes.n_vars, nodes.size):
        for edge in range(nodes.indptr[node], nodes.indptr[node + 1]):
            mark[node] |= mark[nodes.operand[edge]]
    return result


def first_outputs(tape):
    """For each node, the first output that depends on it, or else the number of outputs."""
    cdef Nodes nodes = Nodes(tape)
    result = np.full(nodes.size, nodes.n_outputs, np.int32)
    result[nodes.first_output:] = np.arange(nodes.n_outputs)
    cdef int[::1] output = result
    cdef int node, edge
    for node in range(nodes.size - 1, nodes.n_vars - 1, -1):
        for edge in range(nodes.indptr[node], nodes.indptr[node + 1]):
            output[nodes.operand[edge]] = min(output[nodes.operand[edge]], output[node])
    return result


def leaf_counts(tape):
    """For each node, how often a variable would appear in it if it were written out."""
    cdef Nodes nodes = Nodes(tape)
    result = np.zeros(nodes.size)
    result[:nodes.n_vars] = 1
    cdef double[::1] leaves = result
    cdef int node, edge
    for node in range(nodes.n_vars, nodes.size):
        for edge in range(nodes.indptr[node], nodes.indptr[node + 1]):
            leaves[node] += leaves[nodes.operand[edge]]
    return result


def heights(tape):
    """For each node, the most atoms on any path from it down to a variable."""
    cdef Nodes nodes = Nodes(tape)
    result = np.zeros(nodes.size, dtype=np.int32)
    cdef int[::1] height = result
    cdef int node, edge, highest
    for node in range(nodes.n_vars, nodes.size):
        highest = 0
        for edge in range(nodes.indptr[node], nodes.indptr[node + 1]):
            highest = max(highest, height[nodes.operand[edge]])
        height[node] = highest + (nodes.op[node] != SUM)
    return result
