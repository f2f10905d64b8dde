"""Chen's conic notch in Cartesian form, x^2 = 2 R y - (1 - e^2) y^2, which is regular at e = 0 and e = 1."""

import math

import numpy as np

from hingeopt.models.column import Column, Row
from hingeopt.models.outline import Array, Outline, Piece, Trace, impossible, tangent_trace
from hingeopt.models.profiles.family import Family, Parameter, depth


def _eccentricity_limits(row: Row) -> tuple[float, float]:
    """Below the first the ellipse undercuts; at the second the hyperbola is a sharp V."""
    ratio = (row["length_mm"] / 2 / row.get("depth_mm", depth(row))) ** 2
    return math.sqrt(max(0.0, 1 - ratio)), math.sqrt(1 + ratio)


def _eccentricity_span(row: Row) -> tuple[float, float]:
    low, high = _eccentricity_limits(row)
    return low, high - 0.005 * (high - low)


def build(row: Row) -> Outline:
    half, cut, e = row["length_mm"] / 2, row.get("depth_mm", depth(row)), row["eccentricity"]
    low, high = _eccentricity_limits(row)
    if not low * (1 - 1e-9) <= e < high:
        rule = f"must be from {low:.6g} to below {high:.6g} at length {2 * half:g} and depth {cut:g} mm."
        raise impossible("eccentricity", e, rule)
    flatness = 1 - e * e
    radius = (half * half + flatness * cut * cut) / (2 * cut)  # at the vertex; Chen's e p

    def trace(u: Array) -> Trace:
        y = cut * u * u
        x = np.sqrt(y * (2 * radius - flatness * y))
        run = np.maximum(radius - flatness * y, 0)
        return tangent_trace(x, row["thickness_mm"] / 2 + y, run, x, radius * radius)

    return Outline.mirrored([Piece(trace)], row["length_mm"], row["height_mm"])


def from_polar(eccentricity: float, focal_mm: float, max_angle_deg: float) -> dict[str, float | str]:
    """Convert Chen's polar parameters (e, p, theta_m) to design columns, by his eq. 3 and 4.

    Args:
        eccentricity: e, greater than 0. It is below 1 for an ellipse, 1 for a parabola and above 1 for a
            hyperbola. For a circle, use e = 1e-7 and p = radius / e.
        focal_mm: p, the distance from the focus to the directrix, in mm.
        max_angle_deg: theta_m, the polar angle from the neck to the end of the notch, in degrees.

    Returns:
        The columns `family`, `eccentricity`, `length_mm` and `depth_mm`.

    Raises:
        InputError: The parameters do not describe a notch.
    """
    angle = math.radians(max_angle_deg)
    for name, value in (("eccentricity", eccentricity), ("focal_mm", focal_mm)):
        if not 0 < value < math.inf:
            raise impossible(name, value, "must be greater than 0; a circle is e = 1e-7 with p = radius / e.")
    widest = math.degrees(math.acos(-min(eccentricity, 1 / eccentricity)))
    if not 0 < max_angle_deg <= widest or 1 + eccentricity * math.cos(angle) <= 0:
        raise impossible("max_angle_deg", max_angle_deg, f"must lie between 0 and {widest:.6g}.")
    end = eccentricity * focal_mm / (1 + eccentricity * math.cos(angle))
    return {
        "family": "conic",
        "eccentricity": eccentricity,
        "length_mm": 2 * end * math.sin(angle),
        "depth_mm": eccentricity * focal_mm / (1 + eccentricity) - end * math.cos(angle),
    }


FAMILY = Family(
    "conic",
    "Chen's circle, ellipse, parabola or hyperbola, by its eccentricity",
    (
        Parameter(
            Column("depth_mm", "mm", "Notch depth", above=0),
            lambda row: (depth(row) / 100, depth(row)),
            required=False,
        ),
        Parameter(Column("eccentricity", "", "Eccentricity", at_least=0), _eccentricity_span),
    ),
    build,
)
