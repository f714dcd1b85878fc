"""Where a sweep goes next. It moves in waves that depend only on how earlier waves ended, never on timing."""

import math
from collections.abc import Collection, Mapping, Sequence
from functools import reduce

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from .._model.arrays import owners
from .points import Factor, Point, combinations

COLD = -1  # as an origin: the model's own start
_MOST_NEIGHBOURS = 8  # that a point looks for, however many parameters there are
_MOST_ORIGINS = 4  # all that a point of a plane grid has; where these fail, more would too
_POINTS_PER_SEED = 256  # a cold solve takes tens of warm ones, and each seed gives more workers a front


class Walk:
    """Points are known by their place in `points`, which has each once."""

    def __init__(self, factors: Sequence[Factor], home: Point) -> None:
        """`home` has the file's own values, which its start was made for."""
        factors = [factor._replace(points=list(dict.fromkeys(factor.points))) for factor in factors]
        self.points = combinations(factors)
        graph = sparse.csr_array(reduce(sparse.kronsum, map(_graph, reversed(factors))))
        nearest_first = graph.indices[np.lexsort((graph.indices, graph.data, owners(graph.indptr)))]
        self.neighbours: list[list[int]] = [
            part.tolist() for part in np.split(nearest_first, graph.indptr[1:-1])
        ]
        values = np.array(self.points)
        with np.errstate(all="ignore"):
            first = int(np.nansum(np.abs(values - home) / (np.ptp(values, axis=0) + 1e-300), axis=1).argmin())
        self._order = list(
            dict.fromkeys([first, *np.random.RandomState(0).permutation(len(values)).tolist()])
        )

    def wave(
        self, wanted: Collection[int], solved: Collection[int], tried: Mapping[int, list[int]]
    ) -> list[tuple[int, int]]:
        """Pairs of a point and its origin. Where no solved point leads on, ever more points start cold."""
        unsolved = [point for point in self._order if point in wanted and point not in solved]
        legs = []
        for point in unsolved:
            used = tried.get(point, [])
            if len(used) - (COLD in used) < _MOST_ORIGINS:
                legs += [
                    (point, each) for each in self.neighbours[point] if each in solved and each not in used
                ][:1]
        n_cold = max(
            math.ceil(len(self.points) / _POINTS_PER_SEED), sum(COLD in used for used in tried.values())
        )
        return legs or [(point, COLD) for point in unsolved if COLD not in tried.get(point, [])][:n_cold]


def _graph(factor: Factor) -> sparse.csr_array:
    """The distances to near points. They are in ranks, so that units and logarithmic steps do not matter."""
    ranks = np.column_stack(
        [np.unique(values, return_inverse=True)[1] for values in np.array(factor.points).T]
    )
    size, n_dimensions = ranks.shape
    count = min(2 * n_dimensions, _MOST_NEIGHBOURS)
    distances, others = KDTree(ranks).query(
        ranks, count + 1, distance_upper_bound=1.5 if n_dimensions == 1 else np.inf
    )
    rows, places = np.nonzero((distances > 0) & (others < size))
    graph = sparse.csr_array((distances[rows, places], (rows, others[rows, places])), shape=(size, size))
    return graph.maximum(graph.T)
