"""The chain from a design to its fields. Each link is worked out once, and only when a metric asks.

No link may refer back to the analysis: its large arrays would then wait for the garbage collector.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar, cast

import numpy as np

from hingeopt.models.analysis.given_load import travel_under
from hingeopt.models.analysis.motions import FrameMotion, RodMotion
from hingeopt.models.analysis.second_notch import with_second_notch
from hingeopt.models.cached import cached_property
from hingeopt.models.design import Design
from hingeopt.models.design.loads import LOADS
from hingeopt.models.errors import DesignError
from hingeopt.models.mechanisms.frame.collisions import check_clear
from hingeopt.models.mechanisms.frame.flexibility import Notch
from hingeopt.models.mechanisms.frame.layout import Layout
from hingeopt.models.mechanisms.frame.solver import Frame, stable
from hingeopt.models.mechanisms.mechanism import Dimensions
from hingeopt.models.mechanisms.rod import Pose, Rod
from hingeopt.models.mechanisms.stress import Cycle, EdgeStress
from hingeopt.models.mechanisms.tension import resolved
from hingeopt.models.outline import Array, Corner, Outline
from hingeopt.models.profiles import outline_of
from hingeopt.models.sections import section_of, tilt_flexibility
from hingeopt.models.solvers import solver_of
from hingeopt.models.solvers.bar import Bar, bar_of
from hingeopt.models.solvers.corners import corner_reason, stressed_corner
from hingeopt.models.solvers.response import Response, Stretch
from hingeopt.models.solvers.tilt import flexibility_from_stretch

Outcome = TypeVar("Outcome")
# In a notch that is nearly a V, the solid's second-order term can cancel the rod's shift. A remainder below
# this share has too few good digits on the search's mesh.
_REMAINDER = 0.05


@dataclass(frozen=True)
class Analysis:
    """A travel is a stage's stroke in mm, or else the angle in degrees. It defaults to the working one."""

    design: Design
    refinement: int = 0  # each step tightens the continuum solver's mesh and tolerance
    _known: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        """Where a load is given in place of the travel, `design` becomes one that holds both."""
        design = self.design
        if name := design.given_load:
            load = design.cell(name)
            travel = travel_under(name, load, partial(self._trial_load, name), self.largest_travel)
            object.__setattr__(self, "design", design.with_found_travel(travel))
            if self.mean_share > 1:
                rule = f"gives {LOADS[name]} = {travel:.4g}, which is less than mean_{LOADS[name]}."
                raise DesignError(f"{name} = {load:g}: {rule}")

    def _trial_load(self, name: str, travel: float) -> float:
        design = self.design
        if not (design.mean_stroke_mm and design.mechanism_entry.amplifies):
            return self.load(name, travel)
        # The layout holds the cycle's near end, and that moves with the travel.
        cells = {name: None, "stroke_mm": travel, "mean_stroke_mm": min(design.mean_stroke_mm, travel)}
        trial = Analysis(design.replace(**cells), self.refinement)
        vars(trial).update(outline=self.outline, notch=self.notch)  # which may be those of a part as made
        return trial.load(name, travel)

    def once(self, work: Callable[..., Outcome], *arguments: Hashable) -> Outcome:
        """`work(self, *arguments)`, which is worked out only the first time that it is asked for."""
        if (work, arguments) not in self._known:
            self._known[work, arguments] = work(self, *arguments)
        return cast(Outcome, self._known[work, arguments])

    @cached_property
    def outline(self) -> Outline:
        return outline_of(self.design)

    @cached_property
    def bar(self) -> Bar:
        return bar_of(self.outline, self.design)

    @cached_property
    def notch(self) -> Response:
        """One notch and its links, by the design's solver."""
        return solver_of(self.design).solve(self.outline, self.design, self.refinement)

    @cached_property
    def response(self) -> Response:
        """One whole hinge. Where it stands alone, it reaches to where its load acts."""
        design, response = self.design, self.notch
        if section_of(design).crossed:
            response = with_second_notch(response, self.bar, design, self.tilt_flexibility)
        if not design.mechanism_entry.is_one_hinge:
            return response
        if (lever := design.load_lever_mm) is not None:
            if lever < response.arm_mm * (1 - 1e-9):
                end = "link ends; or shorten link_mm" if design.link_mm else "notch ends"
                rule = f"must be at least {response.arm_mm:.6g}, where the {end}."
                raise DesignError(f"load_lever_mm = {lever:g}: {rule}", "invalid_geometry")
            response = replace(response, arm_mm=lever)
        return resolved(response, design, design.axial_load_n)

    @cached_property
    def rod(self) -> Rod:
        return Rod(self.response)

    @cached_property
    def notch_stretch(self) -> Stretch:
        is_alone = not section_of(self.design).crossed and self.response is self.notch
        return self.stretch if is_alone else self.notch.stretch()

    @cached_property
    def tilt_flexibility(self) -> Array:
        """Of one notch across its width, at the bar's nodes. It needs no solve out of the plane."""
        if not solver_of(self.design).elasticity:
            return tilt_flexibility(self.design, self.bar.thickness)
        return flexibility_from_stretch(self.bar, self.outline, self.design, self.notch_stretch.compliance)

    @property
    def stretch(self) -> Stretch:
        return self.rod.stretch

    @cached_property
    def dimensions(self) -> Dimensions:
        cells = self.design.to_row()
        if name := self.design.given_load:  # the part must not change with the travel that is found for it
            cells.pop(LOADS[name], None)
        return Dimensions(self.design, self.outline, cells, self.mean_share)

    @cached_property
    def layout(self) -> Layout:
        """The whole mechanism's geometry, which needs no solve."""
        return self.design.mechanism_entry.layout(self.dimensions)

    @cached_property
    def frame(self) -> Frame:
        layout = self.layout
        return Frame(layout, Notch(self.design, self.outline, self.notch, self.notch_stretch))

    @cached_property
    def frame_motion(self) -> FrameMotion:
        return FrameMotion(self.frame)

    @cached_property
    def motion(self) -> RodMotion | FrameMotion:
        if self.design.mechanism_entry.is_one_hinge:
            return RodMotion(self.design, self.rod, self.outline)
        return self.frame_motion

    def check_clear(self) -> None:
        """Raises DesignError where the parts of a whole mechanism collide."""
        if self.design.is_whole and self.layout.planar:
            check_clear(self.frame.model, self.frame_motion.corner_states(self.travel))

    def check_stable(self) -> None:
        """A tension or a preload can buckle a whole mechanism too, as it compresses some of the parts."""
        if self.design.axial_load_n > 0 or self.layout.preload_n:
            tangent, none = self.frame.at_rest, np.zeros((1, self.frame.at_rest.size))
            stable(
                lambda: tangent.motions_under(none, self.layout.blocked), "under its steady load", "buckled"
            )

    @property
    def travel(self) -> float:
        return self.design.stroke_mm or self.design.angle_deg

    @cached_property
    def largest_travel(self) -> float:
        return self.design.mechanism_entry.largest_travel(self.design.to_row())

    @property
    def mean_share(self) -> float:
        """The middle of the fatigue cycle over its far end: 0 is fully reversed, 0.5 out and back to rest."""
        design = self.design
        mean = design.mean_angle_deg if design.mean_stroke_mm is None else design.mean_stroke_mm
        if mean is None:
            return design.mechanism_entry.mean_share
        return mean / self.travel if mean else 0.0  # under a given load, the travel may not be known yet

    @property
    def pose(self) -> Pose:
        """Only for a single hinge."""
        assert isinstance(self.motion, RodMotion)
        return self.motion.pose(self.travel)

    def drive_load(self, travel: float | None = None) -> float:
        """The force in N or the moment in N mm that holds the travel."""
        return self.motion.drive_load(travel or self.travel)

    def load(self, name: str, travel: float) -> float:
        """The value of a load's column. One in mm is the free stroke of an actuator, which is a spring."""
        if name.endswith("_mm"):
            compression = self.drive_load(travel) / self.layout.drive_stiffness
            return self.frame_motion.drive_stroke(travel) + compression
        return self.drive_load(travel)

    @cached_property
    def hinge_angle(self) -> float:
        """In rad."""
        return self.motion.hinge_angle(self.travel)

    @cached_property
    def member_angle(self) -> float:
        """In rad: how far the most bent member turns. The blades of a torsional hinge do not bend."""
        if self.design.mechanism_entry.is_one_hinge or self.design.stage:
            return self.hinge_angle
        return self.frame.largest_turn(self.frame_motion.corners(self.travel)[0]) * self.layout.planar

    @cached_property
    def shift_mm(self) -> complex:
        """The parasitic shift: along + i across the axis, in whichever direction."""
        shift, is_one_hinge = self.motion.shift(self.travel), self.design.mechanism_entry.is_one_hinge
        if is_one_hinge and not self.refinement and abs(shift) < _REMAINDER * abs(self.pose.shift_mm):
            return Analysis(self.design, 1).shift_mm
        return shift

    @cached_property
    def corner(self) -> Corner | None:
        """The inside corner, if any, at which the model's stress has no finite peak."""
        design = self.design
        if not (solver_of(design).elasticity and self.outline.sharp):
            return None
        # The members of a frame bear side forces, whatever drives it.
        return stressed_corner(
            self.outline, design if design.mechanism_entry.is_one_hinge else design.as_made(load="force")
        )

    @property
    def singular(self) -> bool:
        return self.corner is not None

    def _check_finite_stress(self) -> None:
        if self.corner:
            raise DesignError(corner_reason(self.corner), "sharp_corner")

    @cached_property
    def face_stress(self) -> Array:
        """Von Mises stress at the working travel, of shape (places across the width, points)."""
        self._check_finite_stress()
        return self.motion.face_stress(self.travel)

    @cached_property
    def edge_stress(self) -> EdgeStress:
        stress, response = self.face_stress.max(axis=0), self.motion.response
        return EdgeStress(response.edge_x, response.edge_y, stress)

    @cached_property
    def peak_index(self) -> int:
        """In `edge_stress`. Both ends of a frame's leaf bear nearly the same stress."""
        return self.edge_stress.peak(1e-9 if self.design.mechanism_entry.is_one_hinge else 1e-3)

    def peak_stress(self, travel: float | None = None) -> float:
        """Raises DesignError with the status `sharp_corner` where the stress has no finite peak."""
        if travel is None or travel == self.travel:
            return float(self.face_stress.item(self.face_stress.argmax()))  # much quicker than max()
        self._check_finite_stress()
        return float(self.motion.face_stress(travel).max())

    def stress_cycle(self, travel: float) -> Cycle:
        """Of a fatigue cycle that reaches this far, and whose mean keeps its share."""
        _ = self.face_stress  # raises where there is no stress
        return self.motion.cycle(travel, self.mean_share)
