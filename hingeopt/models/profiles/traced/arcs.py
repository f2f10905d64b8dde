"""A chain of circular arcs that meet without a kink. Points are complex numbers, x + iy."""

import math
from dataclasses import dataclass

import numpy as np

from hingeopt.models.cached import cached_property
from hingeopt.models.outline import Array
from hingeopt.models.profiles.traced.polyline import Indices, Points


@dataclass(frozen=True)
class Arcs:
    """The tangent's angle is linear in the arc length between knots."""

    start: complex
    knots: Array  # (arcs + 1,): the arc length from the start, in mm
    angles: Array  # of the tangent at the knots, in rad

    @cached_property
    def curvatures(self) -> Array:
        return np.diff(self.angles) / np.diff(self.knots)

    @cached_property
    def nodes(self) -> Points:
        chords = chord_of(np.diff(self.knots), self.angles[:-1], self.angles[1:])
        return np.concatenate([[self.start], self.start + np.cumsum(chords)])

    def arc_at(self, along: Array) -> Indices:
        return np.clip(np.searchsorted(self.knots, along, "right") - 1, 0, len(self.knots) - 2)

    def at(self, along: Array) -> tuple[Points, Array]:
        """The points at these arc lengths, and the tangent's angles there."""
        arc = self.arc_at(along)
        run = along - self.knots[arc]
        angle = self.angles[arc] + self.curvatures[arc] * run
        return self.nodes[arc] + chord_of(run, self.angles[arc], angle), angle

    def between(self, begin: float, end: float) -> "Arcs":
        """A stretch of the chain, which runs on along its last arc where `end` lies past it."""
        tolerance = 1e-9 * (end - begin)
        knots = np.concatenate(
            [[begin], self.knots[(self.knots > begin + tolerance) & (self.knots < end - tolerance)], [end]]
        )
        points, angles = self.at(knots)
        return Arcs(points[0], knots - begin, angles)

    def mirrored(self) -> "Arcs":
        """Reflected in x = 0, and again traced from left to right."""
        return Arcs(-self.nodes[-1].conjugate(), self.knots[-1] - self.knots[::-1], -self.angles[::-1])


def chord_of(length: Array, first: Array, last: Array) -> Points:
    """The chords of arcs of this `length`, whose tangents turn from the angle `first` to `last`."""
    chord: Points = length * np.sinc((last - first) / (2 * math.pi)) * np.exp(0.5j * (first + last))
    return chord
