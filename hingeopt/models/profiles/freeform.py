"""A free edge, given by its radius of curvature at fixed tangent angles from level to upright.

It only ever turns outward, so it is smooth, never thinner than the neck and free of undercuts. A flat neck
takes up the length that the fillets leave; fillets too long for the notch shrink toward the tool's radius.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from hingeopt.models.column import Column, Row
from hingeopt.models.outline import Array, Outline, Piece, Side, Trace, impossible, line
from hingeopt.models.profiles.family import Family, Parameter, depth

MOST_VARIABLES = 16
DEFAULT_VARIABLES = 8
_NAMES = tuple(f"radius_{number}_mm" for number in range(1, MOST_VARIABLES + 1))


@cache
def knot_angles(count: int) -> Array:
    """In rad, crowded toward level, where the stress is decided."""
    angles: Array = math.pi / 2 * (np.geomspace(1, 60, count) - 1) / 59
    return angles


def _layout(row: Row) -> tuple[int, int]:
    """The number of distinct sides, and of radii on each; the left side's come first."""
    variables = int(row.get("variables", DEFAULT_VARIABLES))
    if row.get("symmetric", True):
        return 1, variables
    if variables % 2:
        raise impossible(
            "variables", variables, "must be even when symmetric is false: half go to each side."
        )
    return 2, variables // 2


def _radius_span(row: Row, index: int) -> tuple[float, float]:
    angles = knot_angles(_layout(row)[1])
    next_angle = angles.item(min(index % len(angles) + 1, len(angles) - 1))
    low = max(row.get("tool_radius_mm", 0.0), row["thickness_mm"] / 20)
    return low, max(low, 4 * row["length_mm"] / next_angle, 8 * row["height_mm"])


def _side(row: Row, radii: Array, flat: float, reach: float) -> Side:
    from hingeopt.models.profiles import spirals

    angles, radii = spirals.subdivided(knot_angles(len(radii)), radii)
    neck = row["thickness_mm"] / 2
    joints = np.arange(1, len(radii) - 1) / (len(radii) - 1)

    def trace(u: Array) -> Trace:
        # A strided array would have the kernel compiled a second time.
        return Trace(*spirals.trace(angles, radii, flat, neck, np.ascontiguousarray(u)))

    fillet = Piece(trace, joints, joints=joints)
    return Side.build((line(0, neck, flat, neck), fillet), reach, row["height_mm"])


def build(row: Row) -> Outline:
    from hingeopt.models.profiles import spirals  # numba is slow to import

    sides, count = _layout(row)
    tool, room = float(row.get("tool_radius_mm", 0)), row["length_mm"] * sides / 2
    for name in _NAMES[: sides * count]:
        if row[name] < tool * (1 - 1e-12):
            raise impossible(name, row[name], f"must be at least tool_radius_mm, {tool:g}.")
    for name in _NAMES[sides * count :]:
        if name in row:
            raise impossible(
                name, row[name], f"is more radii than are allowed by variables = {sides * count}."
            )
    angles = knot_angles(count)
    if sides * spirals.extents(angles, np.full(count, max(tool, 1e-12)), depth(row))[0] > room:
        raise impossible("tool_radius_mm", tool, f"does not fit a notch {row['length_mm']:g} mm long.")
    asked = np.maximum([row[name] for name in _NAMES[: sides * count]], tool).reshape(sides, count)
    radii = spirals.shrink_to_fit(angles, asked, tool, depth(row), room)
    cuts, ends = zip(*(spirals.extents(angles, chain, depth(row)) for chain in radii), strict=True)
    flat = max(0.0, room - sum(ends)) / sides
    # Fillets that the link's face cuts off share the rest of the length.
    lost = sum(ends) - sum(cuts)
    share = min(1.0, max(0.0, room - sum(cuts)) / lost) if lost > 0 else 0.0
    reaches = [flat + cut + share * (end - cut) for cut, end in zip(cuts, ends, strict=True)]
    built = [_side(row, chain, flat, reach) for chain, reach in zip(radii, reaches, strict=True)]
    return Outline(built[0], built[-1])


def _kernels() -> list[Callable[..., object]]:
    from hingeopt.models.profiles import spirals

    return [spirals.shrink_to_fit, spirals.extents, spirals.trace, spirals.subdivided]


def _starts(row: Row) -> list[dict[str, float]]:
    """Baud's tractrix, radius = a cot(angle), at three sizes; then circular fillets."""
    sides, count = _layout(row)
    angles = knot_angles(count)
    cotangents = 1 / np.tan(np.maximum(angles, angles[1] / 3))
    shapes = [size * row["thickness_mm"] * cotangents for size in (0.25, 1 / math.pi, 0.5)]
    shapes += [np.full(count, share * row["length_mm"]) for share in (0.1, 0.5)]
    low, high = np.array([_radius_span(row, index) for index in range(count)]).T
    return [dict(zip(_NAMES, np.clip(shape, low, high).tolist() * sides, strict=False)) for shape in shapes]


def _implied(row: Row) -> Row:
    """Four or more radii are the whole edge; with fewer, the others are searched or asked for."""
    numbers = [number for number, name in enumerate(_NAMES, start=1) if name in row]
    count = max(numbers) if len(numbers) >= 4 else DEFAULT_VARIABLES
    return {} if "variables" in row or count == DEFAULT_VARIABLES else {"variables": count}


def _complete(cells: dict[str, Any]) -> None:
    cells.setdefault("variables", DEFAULT_VARIABLES)
    cells.setdefault("symmetric", True)


def _radius(index: int) -> Parameter:
    column = Column(_NAMES[index], "mm", f"Edge radius {index + 1}", above=0)
    return Parameter(column, lambda row: _radius_span(row, index), log=True)


_OPTIONS = (
    Column("variables", "", "Number of edge radii", "integer", at_least=4, at_most=MOST_VARIABLES),
    Column("symmetric", "", "Symmetric about the neck", "flag"),
    Column("tool_radius_mm", "mm", "Minimum tool radius", at_least=0),
)

FAMILY = Family(
    "freeform",
    "Any smooth edge, by its radius of curvature at 4 to 16 tangent angles",
    (
        *(Parameter(option, lambda row: (0.0, row["length_mm"] / 2), required=False) for option in _OPTIONS),
        *(_radius(index) for index in range(MOST_VARIABLES)),
    ),
    build,
    starts=_starts,
    kernels=_kernels,
    implied=_implied,
    complete=_complete,
    uses=lambda row, parameter: parameter.name in _NAMES[: int(row.get("variables", DEFAULT_VARIABLES))],
)
