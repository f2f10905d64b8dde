"""What the families with a flat neck between two fillets share."""

import math
from collections.abc import Callable

import numpy as np

from hingeopt.models.column import Column, Row
from hingeopt.models.outline import Array, Outline, Piece, Trace, line, tangent_trace
from hingeopt.models.profiles.family import Parameter, depth, within_half_length


def least_size(row: Row) -> float:
    """Where a search for a fillet's size begins: a smaller one is all but a sharp corner."""
    return float(min(row["thickness_mm"] / 50, row["length_mm"] / 50))


RX = Parameter(
    Column("rx_mm", "mm", "Fillet length", above=0),
    lambda row: (least_size(row), row["length_mm"] / 2),
    log=True,
)
RY = Parameter(
    Column("ry_mm", "mm", "Fillet height", above=0),
    lambda row: (least_size(row), max(depth(row), row["length_mm"] / 2)),
    log=True,
)


def ellipse_arc(x0: float, y0: float, rx: float, ry: float, sweep: float = math.pi / 2) -> Piece:
    """An elliptical arc that starts level at (x0, y0) and turns upward."""

    def trace(u: Array) -> Trace:
        turn = sweep * u
        sin, cos = np.sin(turn), np.cos(turn)
        x, y = x0 + rx * sin, y0 + ry - ry * cos
        return (
            Trace(x, y, turn, 0.0 * u + 1 / rx)
            if rx == ry
            else tangent_trace(x, y, rx * cos, ry * sin, rx * ry)
        )

    return Piece(trace)


def filleted(row: Row, rx_name: str, ry_name: str, fillet: Callable[..., Piece]) -> Outline:
    """A flat neck, then `fillet(x0, y0, rx, ry)` up to the notch's end."""
    rx = within_half_length(row, rx_name)
    flat, neck = row["length_mm"] / 2 - rx, row["thickness_mm"] / 2
    pieces = (line(0, neck, flat, neck), fillet(flat, neck, rx, row[ry_name]))
    return Outline.mirrored(pieces, row["length_mm"], row["height_mm"])


def fillet_starts(row: Row) -> list[dict[str, float]]:
    """The full-length notches, round and flat, and a slender fillet."""
    half, neck = row["length_mm"] / 2, row["thickness_mm"]
    sizes = ((half, half), (half, half / 4), (min(half, 1.5 * neck), neck / 2))
    return [{"rx_mm": rx, "ry_mm": ry} for rx, ry in sizes]
