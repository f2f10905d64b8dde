"""Which differences between designs matter: poor trade-offs, and designs that are all but the same."""

import numpy as np
from numpy.typing import NDArray

from hingeopt.optimize.search.pareto import Floats, Indices

Mask = NDArray[np.bool_]

TRACE = 1 / 0.99  # the largest ratio that counts as within 1 %, whichever value it is taken of
LARGE = 1.2
_MOST_RIVALS = 1024  # compared at a time
_MOST_DESIGNS = 8192


def poor_trades(costs: Floats, rivals: Floats) -> Mask:
    """The designs for which a rival is within 1 % in every objective and over 20 % better in one."""
    poor = np.zeros(len(costs), dtype=bool)
    for start in range(0, len(costs), _MOST_DESIGNS):
        part = slice(start, start + _MOST_DESIGNS)
        for first in range(0, len(rivals), _MOST_RIVALS):
            poor[part] |= _poor_beside(costs[part].T, rivals[first : first + _MOST_RIVALS].T)
    return poor & ~np.isnan(costs).any(axis=1)


def _poor_beside(costs: Floats, rivals: Floats) -> Mask:
    """Rows are objectives. The rivals below a value are a set of bits, so one operation tests 64 of them."""
    objectives, count = rivals.shape
    each, order = np.arange(objectives)[:, None], rivals.argsort(axis=1)
    lowest = np.zeros((objectives, count + 1, (count + 63) // 64), dtype=np.int64)  # [i, n]: the n best in i
    lowest[each, np.arange(1, count + 1), order >> 6] = 1 << (order & 63)
    np.bitwise_or.accumulate(lowest, axis=1, out=lowest)
    slightly_worse = costs * np.where(costs > 0, TRACE, 1 / TRACE)
    much_better = costs * np.where(costs > 0, 1 / LARGE, LARGE)
    ahead = np.zeros((costs.shape[1], lowest.shape[2]), dtype=np.int64)
    near = ~ahead
    for sets, ordered, worse, better in zip(
        lowest, rivals[each, order], slightly_worse, much_better, strict=True
    ):
        near &= sets.take(ordered.searchsorted(worse, "right"), axis=0)
        ahead |= sets.take(ordered.searchsorted(better, "left"), axis=0)
    return np.asarray((near & ahead).any(axis=1))


def alike(values: Floats, design: Floats, share: float) -> Mask:
    """The rows that differ from the design by no more than this share in any column."""
    return np.asarray((np.abs(values - design) <= share * np.maximum(np.abs(values), np.abs(design))).all(1))


def distinct(values: Floats, most: int, share: float) -> Indices:
    """Positions of the first rows that are not `alike` to one that was taken before them."""
    taken: list[int] = []
    left = np.arange(len(values))
    while len(left) and len(taken) < most:
        taken.append(left[0])
        left = left[1:][~alike(values[left[1:]], values[left[0]], share)]
    return np.array(taken, dtype=np.intp)
