"""A chain of logarithmic spirals: log(radius) is linear in the tangent angle between knots.

With radius r = r0 exp(k (a - a0)), the edge is the integral of r exp(i a) da = r exp(i a) / (k + i).
A chain is given by `angles` (rad, rising) and `radii` (mm) at its knots, both of shape (knots,).
"""

import cmath
import math

import numpy as np

from hingeopt.models.compiled import Matrix, Vector, inner, kernel

_MOST_GROWTH = math.log(8)


@inner
def _advance(angles: Vector, radii: Vector, knot: int, share: float) -> tuple[complex, float, float]:
    """Offset from a knot, angle and radius, at a share of the way to the next knot."""
    sweep, growth = angles[knot + 1] - angles[knot], math.log(radii[knot + 1] / radii[knot])
    angle, radius = angles[knot] + share * sweep, radii[knot] * math.exp(share * growth)
    offset = (cmath.rect(radius, angle) - cmath.rect(radii[knot], angles[knot])) / complex(growth / sweep, 1)
    return offset, angle, radius


@kernel
def trace(angles: Vector, radii: Vector, x0: float, y0: float, u: Vector) -> Matrix:
    """The rows x, y, angle and curvature, of shape (4, len(u)), of the chain that starts at (x0, y0).

    `u` runs from 0 to 1. Each spiral takes an equal share of it, spread evenly along its length.
    """
    spirals = len(angles) - 1
    points = np.empty((4, len(u)))
    start, knot = complex(x0, y0), 0
    for i in range(len(u)):
        if u[i] * spirals < knot:
            start, knot = complex(x0, y0), 0
        while knot < spirals - 1 and u[i] * spirals > knot + 1:
            start += _advance(angles, radii, knot, 1.0)[0]
            knot += 1
        along, relative_growth = u[i] * spirals - knot, radii[knot + 1] / radii[knot] - 1
        share = (
            math.log1p(along * relative_growth) / math.log1p(relative_growth)
            if abs(relative_growth) > 1e-9
            else along
        )
        offset, angle, radius = _advance(angles, radii, knot, share)
        points[0, i], points[1, i] = (start + offset).real, (start + offset).imag
        points[2, i], points[3, i] = angle, 1 / radius
    return points


@kernel
def subdivided(angles: Vector, radii: Vector) -> tuple[Vector, Vector]:
    """The same chain, with further knots wherever the radius changes by more than one element can follow."""
    parts = np.empty(len(angles) - 1, np.intp)
    count = 1
    for knot in range(len(parts)):
        parts[knot] = 1 + int(abs(math.log(radii[knot + 1] / radii[knot])) / _MOST_GROWTH)
        count += parts[knot]
    new_angles, new_radii = np.empty(count), np.empty(count)
    new_angles[-1], new_radii[-1], at = angles[-1], radii[-1], 0
    for knot in range(len(parts)):
        for part in range(parts[knot]):
            _, new_angles[at], new_radii[at] = _advance(angles, radii, knot, part / parts[knot])
            at += 1
    return new_angles, new_radii


@kernel
def extents(angles: Vector, radii: Vector, depth: float) -> tuple[float, float]:
    """How far the chain runs in x until it has risen by `depth` (or ends), and until it ends."""
    position, cut = 0j, -1.0
    for knot in range(len(angles) - 1):
        offset = _advance(angles, radii, knot, 1.0)[0]
        if cut < 0 and (position + offset).imag > depth:
            low, high = 0.0, 1.0
            for _ in range(44):
                point = position + _advance(angles, radii, knot, (low + high) / 2)[0]
                low, high = (low, (low + high) / 2) if point.imag > depth else ((low + high) / 2, high)
            cut = point.real
        position += offset
    return (position.real if cut < 0 else cut), position.real


@kernel
def shrink_to_fit(angles: Vector, radii: Matrix, minimum: float, depth: float, length: float) -> Matrix:
    """Scales `radii`, of shape (chains, knots), toward the `minimum` radius until the chains fit.

    They fit when their runs in x, each up to a rise of `depth`, sum to at most `length`. All are in mm.
    """
    low, high, low_excess, high_excess, moved = 0.0, 1.0, -length, 0.0, 0
    scale, scaled = 1.0, np.empty(radii.shape)
    for step in range(100):  # regula falsi, Illinois variant
        excess = -length
        for chain in range(len(radii)):
            for knot in range(len(angles)):
                scaled[chain, knot] = minimum + scale * (radii[chain, knot] - minimum)
            excess += extents(angles, scaled[chain], depth)[0]
        if abs(excess) < 1e-11 * length or (step == 0 and excess < 0):
            break
        if excess > 0:
            high, high_excess, low_excess, moved = scale, excess, low_excess / (2 if moved > 0 else 1), 1
        else:
            low, low_excess, high_excess, moved = scale, excess, high_excess / (2 if moved < 0 else 1), -1
        scale = (low * high_excess - high * low_excess) / (high_excess - low_excess)
    return scaled
