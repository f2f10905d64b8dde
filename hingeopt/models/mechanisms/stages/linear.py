"""The linear stages: a leaf, a parallelogram of two legs, or two parallelograms that are folded back.

The base is at the bottom, the legs stand along y, and the platform moves along x.
"""

import math
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from hingeopt.models.column import Cells, Column, Row
from hingeopt.models.errors import DesignError
from hingeopt.models.mechanisms.frame.layout import Body, Layout, Load, Member, PointMass, Port, X, Y, at
from hingeopt.models.mechanisms.frame.solids import rectangle, slab
from hingeopt.models.mechanisms.mechanism import (
    ARM,
    BASE_DEPTH,
    CLEARANCE,
    PAYLOAD,
    PLATFORM_DEPTH,
    Dimensions,
    Mechanism,
    require_flat,
)
from hingeopt.models.refusals import require, unsupported

SPACING = Column("leg_spacing_mm", "mm", "Distance between the legs' axes", above=0)
DRIVE_OFFSET = Column("drive_offset_mm", "mm", "Drive's line, from the legs' middle toward the platform")
INTERMEDIATE = Column("intermediate_mass_kg", "kg", "Intermediate platform's mass", at_least=0)
BASE, PLATFORM, MIDDLE = range(3)
_UP, _DOWN = math.pi / 2, (0.0, -1.0, 0.0)


class Legs(NamedTuple):
    parallel: int  # legs side by side
    series: int  # sets of legs that share the stroke
    notched: bool = False  # a leg is two notches and an arm; otherwise the notch itself is the leaf
    guided: bool = False  # the leaf's moving end is kept from turning

    def reach(self, cells: Row) -> float:
        """The stroke over the sine of the legs' lean."""
        if self.notched:
            return float(self.series * cells[ARM.name])
        return float(self.series * (cells["length_mm"] + (0 if self.guided else cells["link_mm"])))


@dataclass(frozen=True, kw_only=True)
class LinearStage(Mechanism):
    legs: Legs


def _complete(legs: Legs, cells: Cells) -> None:
    require_flat(cells, "stage")
    if legs.series > 1 and cells.get("axial_load_n"):
        raise unsupported(cells, "axial_load_n", "stage", "it would pull two legs and push the other two")
    if legs.notched:
        require(cells, ARM.name, "a notch stage needs the distance between a leg's two necks")


def _layout(legs: Legs, sizes: Dimensions) -> Layout:
    shape, height = sizes.leg(sizes.size(ARM)) if legs.notched else sizes.leaf, sizes.height
    length = shape.length_mm
    half = sizes.size(SPACING, max(length, 3 * height)) / 2 if legs.parallel > 1 else 0.0
    if 0 < 2 * half <= height:
        raise DesignError(
            f"{SPACING.name} = {2 * half:g}: must be over height_mm, or the legs overlap.", "invalid_geometry"
        )
    depth, base_depth = (
        sizes.size(each, max(1.5 * height, half / 2)) for each in (PLATFORM_DEPTH, BASE_DEPTH)
    )
    sides, edge = (-1, 1)[: legs.parallel], half + height

    def plate(name: str, reach: float, low: float, mass: Column) -> Body:
        solid = slab(rectangle(-reach, low, reach, low + depth), sizes.width)
        return Body(name, (solid,), depth, guided=legs.parallel == 1, mass_kg=sizes.cells.get(mass.name))

    def standing(top: int, x: float) -> list[Member]:
        return [Member.in_plane(shape, (BASE, top), complex(side * x), _UP, share=1.0) for side in sides]

    head, centre = at(1j * length), at(1j * (length + depth / 2))
    # A drive at half the legs' height loads no leg along its axis.
    drive = at(1j * (length / 2 + sizes.size(DRIVE_OFFSET) * (1 if legs.series == 1 else -1)))
    if legs.series == 1:
        base = [rectangle(-edge - height, -base_depth, edge + height, 0)]
        bodies, members = [plate("platform", edge, length, PAYLOAD)], standing(PLATFORM, half)
    else:  # the platform hangs from the intermediate one, in a pocket of the base
        pocket = edge + sizes.size(CLEARANCE, height / 2 + sizes.cells.get("stroke_mm", length / 2))
        outer, floor, centre = pocket + height, -depth - height / 2, at(-0.5j * depth)
        base = [rectangle(side * pocket, floor, side * (outer + depth + height), 0) for side in sides]
        base.append(rectangle(-outer - depth - height, floor - base_depth, outer + depth + height, floor))
        bodies = [
            plate("platform", edge, -depth, PAYLOAD),
            plate("intermediate platform", outer + height, length, INTERMEDIATE),
        ]
        members = standing(MIDDLE, outer)
        members += [
            Member.in_plane(shape, (MIDDLE, PLATFORM), complex(side * half, length), -_UP) for side in sides
        ]
    is_cantilever = not (legs.guided or legs.notched)
    if is_cantilever:
        bodies, drive, centre = [Body("leaf's end", ())], head, head
    port = Port(PLATFORM, drive, X)
    return Layout(
        bodies=(
            Body("base", tuple(slab(each, sizes.width) for each in base), base_depth, held=_DOWN),
            *bodies,
        ),
        members=tuple(members),
        drives=(port,),
        outputs=(port,),
        centre=centre,
        mobility=legs.series,
        axial=(Load(Port(len(bodies), head, Y), legs.parallel),),
        level=() if is_cantilever or DRIVE_OFFSET.name in sizes.cells else (PLATFORM, MIDDLE)[: legs.series],
        idlers=(Port(MIDDLE, drive, X),) * (legs.series - 1),
        masses=(PointMass(PLATFORM, head, sizes.size(PAYLOAD)),) if is_cantilever else (),
        guides_leaves=legs.guided,
        member_name="legs" if legs.notched else "leaves" if legs.parallel > 1 else "leaf and its links",
    )


def _stage(name: str, summary: str, legs: Legs) -> LinearStage:
    masses = (INTERMEDIATE,) * (legs.series - 1) + (PAYLOAD,)
    return LinearStage(
        name=name,
        summary=summary,
        columns=(
            *(ARM,) * legs.notched,
            *masses[::-1],
            *(SPACING, DRIVE_OFFSET) * (legs.parallel - 1),
            *(PLATFORM_DEPTH,) * (legs.guided or legs.notched),
            BASE_DEPTH,
            *(CLEARANCE,) * (legs.series - 1),
        ),
        layout=partial(_layout, legs),
        largest_travel=lambda cells: legs.reach(cells) * math.sin(math.pi / 4),
        complete=partial(_complete, legs),
        lean=lambda cells: math.degrees(math.asin(cells["stroke_mm"] / legs.reach(cells))),
        link_heights=1.0,
        has_shift=not legs.guided,
        needs_masses=masses,
        idlers=legs.series - 1,
        legs=legs,
    )


MECHANISMS = (
    _stage("cantilever_leaf", "One leaf whose end is free to turn", Legs(1, 1)),
    _stage("guided_leaf", "One leaf whose end is kept from turning", Legs(1, 1, guided=True)),
    _stage("parallelogram_leaf", "Two leaves side by side", Legs(2, 1, guided=True)),
    _stage("compound_leaf", "Two pairs of leaves, folded back", Legs(2, 2, guided=True)),
    _stage("parallelogram_notch", "Two legs, each an arm between two notches", Legs(2, 1, notched=True)),
    _stage("compound_notch", "Two pairs of notched legs, folded back", Legs(2, 2, notched=True)),
)
