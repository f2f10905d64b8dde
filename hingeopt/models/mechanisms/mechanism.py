"""What a mechanism declares: its columns, its rules, and where its bodies and members are."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from hingeopt.models import sections
from hingeopt.models.column import Cells, Column, Row
from hingeopt.models.errors import DesignError
from hingeopt.models.hinge import Hinge
from hingeopt.models.mechanisms.frame.layout import (
    TURNS_AT_REST,
    Body,
    Layout,
    PointMass,
    Segment,
    Shape,
    Vector,
)
from hingeopt.models.mechanisms.frame.solids import moments, volume_of
from hingeopt.models.outline import Outline
from hingeopt.models.refusals import unsupported

# Columns that several mechanisms take.
ARM = Column("arm_length_mm", "mm", "Arm length, neck to neck", above=0)
PAYLOAD = Column("payload_kg", "kg", "Payload with its platform", at_least=0)
GYRATION = Column("payload_gyration_mm", "mm", "Payload's radius of gyration", at_least=0)
BASE_DEPTH = Column("base_depth_mm", "mm", "Depth of the base", above=0)
PLATFORM_DEPTH = Column("platform_depth_mm", "mm", "Depth of the platform or moving body", above=0)
PLATFORM_RADIUS = Column("platform_radius_mm", "mm", "Platform's radius at the legs", above=0)
CLEARANCE = Column("clearance_mm", "mm", "Gap in which the platform moves", above=0)
ROTATION = Column("rotation_deg", "deg", "Platform's rotation, from rest", at_least=0, at_most=20)


@dataclass(frozen=True)
class Dimensions:
    """A design as a mechanism's file sees it, with the shapes of member that its notch can make."""

    hinge: Hinge
    outline: Outline
    cells: Row
    mean_share: float = 0.0  # the middle of the fatigue cycle, over its far end

    @property
    def near_end(self) -> float:
        return 2 * self.mean_share - 1

    @property
    def cycle_ends(self) -> tuple[tuple[float], ...]:
        """The corners of a stage that is not the same to both sides: its far end, and any beyond rest."""
        return ((1.0,), (self.near_end,)) if self.near_end < -TURNS_AT_REST else ((1.0,),)

    @property
    def height(self) -> float:
        return self.hinge.height_mm

    @property
    def width(self) -> float:
        return sections.width(self.hinge)

    def size(self, column: Column, default: float = 0.0) -> float:
        return float(self.cells.get(column.name, default))

    @property
    def notch(self) -> Segment:
        return Segment(self.outline.left.reach_mm + self.outline.right.reach_mm, is_notch=True)

    def shape(self, *parts: Segment | float) -> Shape:
        """A number is a plain bar of that length, which is left out if it has none."""
        segments = (part if isinstance(part, Segment) else Segment(part) for part in parts)
        return Shape(tuple(each for each in segments if each.length_mm > 1e-9 * self.notch.length_mm))

    @property
    def joint(self) -> tuple[Segment | float, ...]:
        """The notch, or both notches of a two-axis hinge."""
        if sections.section_of(self.hinge).crossed:
            return self.notch, 2 * self.hinge.link_mm, self.notch._replace(turned=True)
        return (self.notch,)

    @property
    def leaf(self) -> Shape:
        return self.shape(self.hinge.link_mm, *self.joint, self.hinge.link_mm)

    def leg(
        self, necks_apart: float, stubs: tuple[float, float] | None = None, name: str = ARM.name
    ) -> Shape:
        """A joint, an arm, and the joint's mirror image. The distance is that of the outer necks."""
        least = 2 * (self.shape(*self.joint).length_mm - self.outline.left.reach_mm)
        if necks_apart <= least + self.hinge.thickness_mm:
            rule = f"must be over {least + self.hinge.thickness_mm:.6g}, or the notches leave no arm."
            raise DesignError(f"{name} = {necks_apart:g}: {rule}", "invalid_geometry")
        back = (
            each._replace(mirrored=True) if isinstance(each, Segment) else each for each in self.joint[::-1]
        )
        first, last = stubs or (self.hinge.link_mm,) * 2
        return self.shape(first, *self.joint, necks_apart - least, *back, last)

    def carrying(
        self, body: Body, index: int, point: Vector, at_point: bool = False
    ) -> tuple[Body, tuple[PointMass, ...]]:
        """The body with its payload, which is at the point if its radius of gyration is given.

        Otherwise it is spread like the body, or with `at_point` has the body's mean radius of gyration.
        """
        own = volume_of(body.solids) * 1e-9 * self.cells.get("density_kg_per_m3", 0.0)
        if self.size(PAYLOAD) <= own:
            return body, ()
        if not (at_point or GYRATION.name in self.cells):
            return replace(body, mass_kg=self.size(PAYLOAD)), ()
        gyration = self.cells.get(GYRATION.name)
        if gyration is None:
            gyration = math.sqrt(2 / 3 * moments(body.solids).spread.trace())
        return body, (PointMass(index, point, self.size(PAYLOAD) - own, float(gyration)),)


@dataclass(frozen=True, kw_only=True)
class Mechanism:
    """One value of the column `pivot` or of the column `stage`."""

    name: str
    summary: str
    columns: tuple[Column, ...]  # those that it takes besides the columns of every design
    layout: Callable[[Dimensions], Layout]  # raises DesignError where the sizes do not fit
    largest_travel: Callable[[Row], float]  # the angle in degrees, or the stroke in mm, that can be solved
    # Fills the defaults in place, and raises DesignError for cells that it cannot take.
    complete: Callable[[Cells], None] = lambda cells: None
    warnings: Callable[[Dimensions], Iterable[str]] = lambda dimensions: ()
    # For the shop: the sizes that matter besides those of one member.
    remarks: Callable[[Dimensions], Iterable[str]] = lambda dimensions: ()
    member_remark: str = ""  # where the drawing of one member differs from the part
    lean: Callable[[Row], float] | None = None  # a stage's angle_deg, where it follows from the stroke
    link_heights: float = 0.0  # the default of link_mm, as a multiple of height_mm
    mean_share: float = 0.0  # the default middle of the fatigue cycle, over its far end
    is_one_hinge: bool = False  # the rod solves it, and the frame only its support stiffness and modes
    axes: int = 1  # how many drives it has
    amplifies: bool = False  # its output is not where its drive pushes
    has_shift: bool = False  # a stage whose first notch turns a link, so that it has a parasitic shift
    needs_masses: tuple[Column, ...] = ()  # without which it has no frequencies
    idlers: int = 0  # its modes along the stroke besides the first

    @property
    def is_drawn_by_user(self) -> bool:
        """Its bodies come from a text, so they can have any shape."""
        return any(column.kind == "text" for column in self.columns)

    def takes(self, column: Column) -> bool:
        return column in self.columns


def require_flat(cells: Row, kind: str) -> None:
    if not sections.SECTIONS[cells["section"]].planar:
        raise unsupported(cells, "section", kind, "its members would not hold the moving body in its plane")
