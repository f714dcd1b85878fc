"""Array types and small helpers for compressed rows."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Bools = NDArray[np.bool_]
Bytes = NDArray[np.uint8]

OUTWARDS = np.array([[-1.0], [1.0]])  # for two rows of bounds, lower and upper


def count_up(stop: int, first: int = 0) -> Ints:
    return np.arange(first, stop, dtype=np.int32)


def where(mask: Bools) -> Ints:
    return np.flatnonzero(mask).astype(np.int32)


def flag(size: int, indices: Ints) -> Bools:
    mask = np.zeros(size, dtype=bool)
    mask[indices] = True
    return mask


def owners(indptr: Ints) -> Ints:
    """The row of each entry, given where each row begins."""
    return np.repeat(count_up(len(indptr) - 1), np.diff(indptr))


def invert(old_of_new: Ints, size: int) -> Ints:
    """The new position of each old one, or -1 where it has none."""
    new_of_old = np.full(size, -1, dtype=np.int32)
    new_of_old[old_of_new] = count_up(len(old_of_new))
    return new_of_old


def totals(index: Ints, values: Floats, size: int) -> Floats:
    return np.bincount(index, values, size).astype(np.float64, copy=False)


def magnitude(values: Floats) -> Floats:
    """max(1, |value|), to which tolerances are relative; 1 for a value that is not finite."""
    return np.where(np.isfinite(values), np.maximum(1.0, np.abs(values)), 1.0)


def pick(names: tuple[str, ...], indices: Ints) -> tuple[str, ...]:
    return tuple(map(names.__getitem__, indices.tolist()))


def within(indices: Ints, end: int) -> bool:
    return not len(indices) or bool(indices.min() >= 0 and indices.max() < end)


def distinct(indices: Ints, end: int) -> bool:
    """Whether they are within range, and none comes twice."""
    return within(indices, end) and int(np.count_nonzero(flag(end, indices))) == len(indices)


def same_length(*arrays: np.ndarray) -> bool:
    return len({len(array) for array in arrays}) == 1


def irregular(size: int) -> Floats:
    """Numbers of either sign, with absolute values from 1/2 to 1, in which no model has a symmetry."""
    spread = np.arange(1.0, size + 1) ** 2 * (5**0.5 - 1) / 2 % 1 - 0.5
    return spread + np.copysign(0.5, spread)


def entries_of(indptr: Ints, rows: Ints) -> tuple[Ints, Ints]:
    """For all entries of some compressed rows: which of those each is in, and its position."""
    own = offsets(indptr[rows + 1] - indptr[rows])
    which = owners(own)
    return which, (indptr[rows] - own[:-1])[which] + count_up(len(which))


def offsets(counts: NDArray[np.integer]) -> Ints:
    """Where each row begins, given their lengths."""
    return np.append(0, np.cumsum(counts)).astype(np.int32)
