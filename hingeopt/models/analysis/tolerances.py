"""The spread of a quantity over the design's tolerances, by solving the hinge again at their limits."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from hingeopt.models.analysis.chain import Analysis
from hingeopt.models.cached import cached_property
from hingeopt.models.design import Design
from hingeopt.models.design.rules import TOLERANCES
from hingeopt.models.errors import DesignError
from hingeopt.models.outline import Array, Outline, Piece, Side, Trace

Limits = tuple[tuple[str, int], ...]  # tolerances, each with the sign of the limit that is taken


class Spread(NamedTuple):
    highest: float  # in the quantity's own unit
    worst: float  # the largest departure from the nominal value, as a share of it
    root_sum_square: float  # likewise


@dataclass(frozen=True)
class _AsMade(Analysis):
    """The drawn notch, with its edges moved to the design's neck and scaled about it to the design's length.

    Moving the edge, as a cutting error does, works for every family and cannot leave a family's range.
    """

    drawn: tuple[Design, Outline] | None = None

    @cached_property
    def outline(self) -> Outline:
        assert self.drawn
        (drawn, outline), made = self.drawn, self.design
        scale = made.length_mm / drawn.length_mm

        def moved(piece: Piece) -> Piece:
            def trace(u: Array) -> Trace:
                x, y, angle, curvature = piece.trace(u)
                y = made.thickness_mm / 2 + (y - drawn.thickness_mm / 2) * scale
                return Trace(x * scale, y, angle, curvature / scale)

            return replace(piece, trace=trace)

        sides = [Side(tuple(map(moved, s.pieces)), s.reach_mm * scale) for s in outline.sides]
        return Outline(sides[0], sides[-1])


def given_tolerances(design: Design) -> list[str]:
    return [name for name in TOLERANCES if getattr(design, name) is not None]


def _at_limits(analysis: Analysis, limits: Limits) -> Analysis:
    drawn = analysis.design
    sizes = {
        TOLERANCES[name]: getattr(drawn, TOLERANCES[name]) + sign * getattr(drawn, name)
        for name, sign in limits
    }
    made = drawn.as_made(**sizes)
    depth = (drawn.height_mm - drawn.thickness_mm) * made.length_mm / drawn.length_mm
    made = made.as_made(height_mm=made.thickness_mm + depth)
    return _AsMade(made, analysis.refinement, (drawn, analysis.outline))


def spread(analysis: Analysis, quantity: Callable[[Analysis], float]) -> Spread:
    """The worst case takes every tolerance at once; the root sum square takes them one at a time."""
    nominal = quantity(analysis)

    def at(*limits: tuple[str, int]) -> float:
        try:
            return quantity(analysis.once(_at_limits, limits))
        except DesignError as error:
            where = " and ".join(name for name, _ in limits)
            raise DesignError(f"At the limit of {where}: {error}", error.status) from error

    names = [name for name in given_tolerances(analysis.design) if getattr(analysis.design, name)]
    if not names:
        return Spread(nominal, 0.0, 0.0)
    ends = {name: (at((name, -1)), at((name, 1))) for name in names}
    raising = [(name, 1 if high >= low else -1) for name, (low, high) in ends.items()]
    values = [nominal, at(*raising), at(*((name, -sign) for name, sign in raising))]
    values += [value for pair in ends.values() for value in pair]
    half_ranges = [(high - low) / 2 for low, high in ends.values()]
    worst = max(max(values) - nominal, nominal - min(values))
    return Spread(max(values), worst / nominal, math.hypot(*half_ranges) / nominal)
