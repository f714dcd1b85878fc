"""Graph algorithms on integers, from igraph. The same input gives the same result."""

from typing import Any

import numpy as np

from .._model.arrays import Ints


def _graph(size: int, tails: Ints, heads: Ints, directed: bool) -> Any:
    """The bare C graph: `igraph.Graph` checks its results in Python, which takes longer than the work."""
    import igraph  # slow to import, and most methods do without it

    # igraph's own conversion gives a warning with NumPy 2.6.
    edges = np.ascontiguousarray(np.column_stack([tails, heads]), f"int{igraph._igraph.INTEGER_SIZE}")
    return igraph.GraphBase(size, memoryview(edges) if len(tails) else [], directed=directed)


def match(rows: Ints, cols: Ints, n_rows: int, n_cols: int) -> Ints:
    """The row of each column in a maximum matching, or -1."""
    graph = _graph(n_rows + n_cols, rows, cols + np.int32(n_rows), directed=False)
    partner = graph._maximum_bipartite_matching([False] * n_rows + [True] * n_cols)
    return np.array(partner[n_rows:], dtype=np.int32)


def strong_components(tails: Ints, heads: Ints, size: int) -> Ints:
    return np.array(_graph(size, tails, heads, directed=True).connected_components("strong"), dtype=np.int32)


def topological_order(tails: Ints, heads: Ints, size: int) -> Ints:
    return np.array(_graph(size, tails, heads, directed=True).topological_sorting(), dtype=np.int32)


def order_with_tears(tails: Ints, heads: Ints, size: int) -> Ints:
    """An order in which few edges point backwards, by the heuristic of Eades, Lin and Smyth."""
    graph = _graph(size, tails[tails != heads], heads[tails != heads], directed=True)
    graph.delete_edges(graph.feedback_arc_set())
    return np.array(graph.topological_sorting(), dtype=np.int32)
