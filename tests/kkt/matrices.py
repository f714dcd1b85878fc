"""Seeded symmetric matrices. Each maker takes a random generator and gives a series."""

import numpy as np
from scipy import sparse

from .driver import Series


def series_of(*matrices):
    """Their pattern is the union of theirs, with the whole diagonal, as IPOPT has it."""
    matrices = [sparse.csr_array(matrix) for matrix in matrices]
    order = matrices[0].shape[0]
    pattern = sparse.tril(sum(map(abs, matrices)) + sparse.eye_array(order)).tocoo()
    return Series(order, pattern.row, pattern.col, [matrix[pattern.row, pattern.col] for matrix in matrices])


def scattered(rng, rows, cols, per_row):
    count = int(per_row * rows)
    places = rng.integers(rows, size=count), rng.integers(cols, size=count)
    return sparse.csr_array((rng.normal(size=count), places), shape=(rows, cols))


def saddle(hessian, jacobian, regularisation=0.0):
    corner = -regularisation * sparse.eye_array(jacobian.shape[0])
    return sparse.block_array([[hessian, jacobian.T], [jacobian, corner]], format="csr")


def full_rank(rng, rows, cols):
    own = sparse.csr_array(
        (rng.uniform(1, 3, rows), (np.arange(rows), rng.permutation(cols)[:rows])), (rows, cols)
    )
    return own + scattered(rng, rows, cols, 2)


def sizes(rng):
    n = int(rng.integers(2, 90))
    return n, int(rng.integers(1, n + 1))


def indefinite(rng):
    n = int(rng.integers(1, 130))
    half = scattered(rng, n, n, rng.uniform(0.3, 5))
    return series_of(half + half.T + sparse.diags_array(rng.normal(size=n)))


def zero_diagonal(rng):
    """Only 2x2 pivots can begin it, and the pattern has no diagonal at all."""
    n = 2 * int(rng.integers(1, 60))
    half = sparse.tril(scattered(rng, n, n, 3), -1) + sparse.eye_array(n, k=-n // 2)
    places = half.tocoo()
    return Series(n, places.row, places.col, [places.data])


def kkt(rng):
    """Half of the variables are linear. It comes again with IPOPT's two kinds of regularisation."""
    n, m = sizes(rng)
    is_curved = sparse.diags_array((rng.random(n) < 0.5) * 1.0)
    half = is_curved @ (scattered(rng, n, n, 2) + sparse.diags_array(rng.normal(size=n))) @ is_curved
    hessian, jacobian, shift = half + half.T, full_rank(rng, m, n), sparse.eye_array(n)
    return series_of(
        saddle(hessian, jacobian),
        saddle(hessian + shift, jacobian),
        saddle(hessian + 9 * shift, jacobian, 1e-8),
    )


def badly_scaled(rng):
    series = (indefinite if rng.random() < 0.5 else kkt)(rng)
    unit = 10 ** rng.uniform(-10, 10, series.order)
    return series._replace(values=[values * unit[series.row] * unit[series.col] for values in series.values])


def repeated_entries(rng):
    """Each entry comes in three parts, in any order and in either triangle."""
    series = kkt(rng)
    count = len(series.row)
    order, flips = rng.permutation(3 * count), rng.random(3 * count) < 0.5
    row, col = np.tile(series.row, 3)[order], np.tile(series.col, 3)[order]
    values = [np.concatenate([2 * whole, -1.5 * whole, 0.5 * whole])[order] for whole in series.values]
    return Series(series.order, np.where(flips, col, row), np.where(flips, row, col), values)


def barrier_terms(rng):
    """Variables and slacks reach and leave their bounds, so a diagonal changes by 1e16 at once."""
    n, m = sizes(rng)
    jacobian = sparse.hstack([full_rank(rng, m, n), -sparse.eye_array(m, m // 2)])
    is_active = rng.random(n + m // 2) < 0.5
    sides = (is_active, ~is_active, is_active, rng.random(len(is_active)) < 0.2)
    return series_of(*(saddle(sparse.diags_array(np.where(side, 1e16, 1.0)), jacobian) for side in sides))


def drifting_terms(rng):
    """The same change, in steps that are too small to notice."""
    series = barrier_terms(rng)
    first, last = series.values[:2]
    ratio = np.divide(last, first, where=first != 0, out=np.ones(len(first)))
    return series._replace(values=[first * ratio**way for way in np.linspace(0, 1, 6)])


def strict_pivots(rng):
    return kkt(rng)._replace(is_strict=True)


def dense_lines(rng):
    """Two variables are in every row, and one row has every variable."""
    n, m = 260, 180
    jacobian = full_rank(rng, m, n).tolil()
    jacobian[:, :2], jacobian[0, :] = rng.normal(size=(m, 2)), rng.normal(size=n)
    return series_of(saddle(sparse.diags_array(rng.uniform(0.1, 2, n)), jacobian.tocsr()))


def wide_fronts(rng):
    """Several windows wide, with rows that must wait for a later window."""
    n, m = int(rng.integers(100, 200)), 60
    half = rng.normal(size=(n, n))
    return series_of(saddle(sparse.csr_array(1e-3 * (half + half.T)), full_rank(rng, m, n)))


def singular(rng):
    """With its rank. Some rows are copies or doubles of others, and one is empty."""
    n, m = sizes(rng)
    jacobian = full_rank(rng, m, n)
    copies = 2.0 ** rng.integers(-1, 2) * jacobian[rng.integers(m, size=int(rng.integers(1, 4)))]
    rows = sparse.vstack([jacobian, copies, sparse.csr_array((1, n))]).tocsr()
    return series_of(saddle(sparse.diags_array(rng.uniform(0.1, 2, n)), rows)), n + m


def control(rng, steps, states):
    """A convex problem of optimal control, with its count of rows, which is that of its negative eigenvalues.

    The states have no curvature at first, so the rows must be delayed or matched.
    """
    step = sparse.diags_array([0.3, 0.35, 0.3], offsets=[-1, 0, 1], shape=(states, states))
    dynamics = sparse.eye_array(steps * states) - sparse.kron(sparse.eye_array(steps, k=-1), step)
    jacobian = sparse.hstack([dynamics, sparse.kron(sparse.eye_array(steps), sparse.eye_array(states, 1))])
    m, n = jacobian.shape
    curvatures = (np.arange(n) >= m) * 1.0, np.ones(n), 10 ** rng.uniform(-8, 8, n), rng.uniform(0.1, 1, n)
    return series_of(*(saddle(sparse.diags_array(curvature), jacobian) for curvature in curvatures)), m


def large():
    """Controls that are large enough for many tasks. In the second, delays have all rows matched."""
    return [control(np.random.default_rng(0), *shape) for shape in ((2500, 4), (100, 100))]


def sometimes_not_finite(rng):
    """Its first and third matrix have a NaN and an infinity."""
    good = indefinite(rng)
    spoilt = [np.where(np.arange(len(good.row)) == 3, bad, good.values[0]) for bad in (np.nan, np.inf)]
    return good._replace(values=[spoilt[0], *good.values, spoilt[1], *good.values])


def empty():
    return Series(2, np.zeros(0, int), np.zeros(0, int), [np.zeros(0)])


def large_front(rng):
    """Several blocks wide, with rows all through it that only a distant partner can serve."""
    n, m = int(rng.integers(220, 260)), int(rng.integers(90, 130))
    half, order = rng.normal(size=(n, n)), rng.permutation(n + m)
    matrix = saddle(sparse.csr_array(rng.choice([1, 1e-7]) * (half + half.T)), full_rank(rng, m, n))
    return series_of(matrix[order][:, order])


def layers(rng):
    """A network with dense weights and no curvature inside, so whole layers are delayed."""
    width, depth = int(rng.integers(70, 100)), 3
    weights = sparse.block_diag(
        [sparse.csr_array(rng.normal(size=(width, width)) / width**0.5) for _ in range(depth)]
    )
    none = sparse.csr_array((depth * width, width))
    jacobian = sparse.hstack([weights, none]) - sparse.eye_array(depth * width, (depth + 1) * width, k=width)
    return series_of(saddle(sparse.diags_array(1.0 * (np.arange(jacobian.shape[1]) < width)), jacobian))


def table(rng):
    """Many rows of data with the same variables, each with a slack that may be far from its bound."""
    m, n = int(rng.integers(250, 300)), int(rng.integers(60, 80))
    jacobian = sparse.hstack([sparse.csr_array(rng.normal(size=(m, n))), -sparse.eye_array(m)])
    return series_of(saddle(sparse.diags_array(10 ** rng.uniform(-5, 5, n + m)), jacobian))


def cube(side):
    """A grid whose Laplacian is shifted, with the count of its negative eigenvalues."""
    line = sparse.diags_array([-1.0, 2, -1], offsets=[-1, 0, 1], shape=(side, side))
    matrix = sparse.kronsum(sparse.kronsum(line, line), line) - 0.7 * sparse.eye_array(side**3)
    waves = 2 - 2 * np.cos(np.pi * np.arange(1, side + 1) / (side + 1))
    return series_of(matrix), int((np.add.outer(np.add.outer(waves, waves), waves) < 0.7).sum())


def overflowing(rng):
    """Finite, but not its factors."""
    half = 1.7e308 / 400 * rng.uniform(-1, 1, size=(200, 200))
    return series_of(np.tril(half, -1) + np.tril(half, -1).T + 1e303 * np.eye(200))


def with_early_delays(rng):
    """What the factorisation learns from the first matrix changes the bits of the later solutions."""
    return control(rng, 40, 40)[0]
