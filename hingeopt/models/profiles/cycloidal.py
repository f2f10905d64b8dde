import math

import numpy as np

from hingeopt.models.column import Row
from hingeopt.models.outline import Array, Outline, Piece, Trace
from hingeopt.models.profiles.family import Family


def build(row: Row) -> Outline:
    """x = r (a + sin a), y = r (1 - cos a) for a up to pi: one arch, l long and l/pi deep."""
    r = row["length_mm"] / (2 * math.pi)

    def trace(u: Array) -> Trace:
        angle = math.pi / 2 * u  # the tangent's, which is a / 2
        sin, cos = np.sin(angle), np.cos(angle)
        x, y = 2 * r * (angle + sin * cos), row["thickness_mm"] / 2 + 2 * r * sin * sin
        return Trace(x, y, angle, 0.25 / r / cos)

    return Outline.mirrored([Piece(trace)], row["length_mm"], row["height_mm"])


FAMILY = Family("cycloidal", "One arch of a cycloid, l long and l/pi deep", (), build)
