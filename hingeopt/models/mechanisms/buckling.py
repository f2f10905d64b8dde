"""The lowest buckling load, by repeating the bending that a unit thrust causes."""

import math
from collections.abc import Callable

from hingeopt.models.outline import Array
from hingeopt.models.quadrature import Grid


def critical_load(bend: Callable[[Array], Array], slope: Array, lengths: Array) -> float:
    """In N. `bend` gives the slopes that a unit thrust causes on slopes; `lengths` sums them to a sway."""
    gain = 0.0
    for _ in range(200):
        # Rayleigh's quotient, whose error is the square of the shape's.
        weighted, bent = lengths * slope, bend(slope)
        gain, previous = float(weighted @ bent) / float(weighted @ slope), gain
        if abs(gain - previous) < 1e-9 * gain:
            break
        slope = bent / gain
    return 1 / gain


def column_load(grid: Grid, flexibility: Array, beyond_mm: float = 0.0, at_most: float = math.inf) -> float:
    """The thrust, in N, that buckles a bar held at the grid's start, on a rigid arm beyond its free end."""
    # Dunkerley's lower bound, with the whole length as the lever of each part.
    if at_most * float(grid.weights @ flexibility) * (float(grid.weights.sum()) + beyond_mm) <= 1:
        return at_most
    lengths = grid.weights.copy()
    lengths[-1] += beyond_mm

    def bend(slope: Array) -> Array:
        return grid.running(flexibility * (lengths @ slope - grid.running(slope)))

    return min(at_most, critical_load(bend, grid.running(flexibility), lengths))
