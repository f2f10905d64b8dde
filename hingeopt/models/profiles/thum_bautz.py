"""Thum and Bautz's fillet for bending, from Zelenika's Table 1.

The logarithm of the edge's rise is a cubic spline in the root of the distance from the shoulder, which makes
the edge meet the shoulder tangentially. Past the table the rise decays as it does over the last two rows.
Like Baud's, the curve is cut at l/2 and lowered so that the neck is exactly t.
"""

import math
from functools import cache
from typing import Any

import numpy as np

from hingeopt.models.column import Row
from hingeopt.models.outline import Array, Outline, Piece, Trace, line, tangent_trace
from hingeopt.models.profiles.family import Family

# Distance from the shoulder and thickness, both over t.
TABLE = (
    *((0, 1.475), (0.002, 1.420), (0.005, 1.377), (0.01, 1.336), (0.02, 1.287), (0.04, 1.230), (0.06, 1.193)),
    *((0.08, 1.166), (0.1, 1.145), (0.15, 1.107), (0.2, 1.082), (0.3, 1.052), (0.4, 1.035), (0.5, 1.026)),
    *((0.6, 1.021), (0.7, 1.018), (0.8, 1.015), (0.9, 1.012), (1, 1.010), (1.3, 1.005), (1.6, 1.003)),
)
# A mesh must follow the rounded table's ripples.
_JOINT_ROOTS = tuple(map(math.sqrt, (1, 0.5, 0.3, 0.2, 0.1, 0.06, 0.02)))
# The edge turns by under 6 degrees between two, so one pass of sampling is enough.
_SAMPLED_ROOTS = (*(step / 50 for step in range(1, 17)), *(step / 25 for step in range(9, 17)))
_FLAT_PAST = 14.0  # the rise here is 1e-12 t


@cache
def _spline() -> tuple[Array, Array]:
    """The log of the rise over the root of the distance: the knots, and each interval's cubic by its rows."""
    distance, thickness = np.array(TABLE).T
    log_rise = np.log((thickness - 1) / 2)
    decay = (log_rise[-1] - log_rise[-2]) / (distance[-1] - distance[-2])
    tail = np.array([2.5, 5, _FLAT_PAST])
    roots = np.sqrt(np.append(distance, tail))
    values = np.append(log_rise, log_rise[-1] + decay * (tail - distance[-1]))
    steps = np.diff(roots)
    chords = np.diff(values) / steps
    # The spline starts along its first chord, and ends straight. The first distances have one digit: left
    # free, the tip would curl ten times tighter than the rest. scipy's spline takes a second to import.
    system = (
        np.diag(2 * (np.append(0, steps[:-1]) + steps)) + np.diag(steps[:-1], 1) + np.diag(steps[:-1], -1)
    )
    bends = np.append(np.linalg.solve(system, 6 * np.diff(chords, prepend=chords[0])), 0)
    slopes = chords - steps * (2 * bends[:-1] + bends[1:]) / 6
    return roots[1:-1], np.array(
        [roots[:-1], np.diff(bends) / steps / 6, bends[:-1] / 2, slopes, values[:-1]]
    )


def _log_rise(root: Any) -> tuple[Any, Any, Any]:
    """With its first two derivatives, for a number or an array."""
    knots, cubics = _spline()
    start, cubic, square, linear, constant = cubics.take(knots.searchsorted(root), axis=1)
    step = root - start
    cubic_part = cubic * step
    first, half_change = cubic_part + square, 3 * cubic_part + square
    return (first * step + linear) * step + constant, (half_change + square) * step + linear, 2 * half_change


def build(row: Row) -> Outline:
    half, t = row["length_mm"] / 2, row["thickness_mm"]
    start = math.sqrt(min(half / t, _FLAT_PAST))
    base = t / 2 - t * math.exp(_log_rise(start)[0])

    def trace(u: Array) -> Trace:
        root = start * (1 - u)
        log_rise, rate, rate_change = _log_rise(root)
        rise = np.exp(log_rise)
        dx, dy = 2 * root, -rise * rate  # over t, as the root falls
        turning = (dx * rise * (rate * rate + rate_change) + 2 * dy) / t
        return tangent_trace(half - t * root * root, base + t * rise, dx, dy, turning)

    joints = np.array([1 - root / start for root in _JOINT_ROOTS if root < 0.95 * start])
    knots = np.array([1 - root / start for root in (*_JOINT_ROOTS, *_SAMPLED_ROOTS) if root < 0.95 * start])
    flat = line(0, t / 2, half - t * start * start, t / 2)
    return Outline.mirrored([flat, Piece(trace, knots, joints=joints)], row["length_mm"], row["height_mm"])


FAMILY = Family("thum_bautz", "Thum and Bautz's streamline fillet for bending", (), build)
