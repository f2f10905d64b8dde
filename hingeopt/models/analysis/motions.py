"""How a design deflects: as one rod, or as a frame. A travel is a stroke in mm or an angle in degrees."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from hingeopt.models.analysis.second_notch import check_second_notch
from hingeopt.models.cached import cached_property
from hingeopt.models.design import Design
from hingeopt.models.mechanisms.frame.kernels.terms import BEND_Z, SHEAR_Y
from hingeopt.models.mechanisms.frame.member_stress import joined
from hingeopt.models.mechanisms.frame.model import State
from hingeopt.models.mechanisms.frame.solver import Corner, Frame
from hingeopt.models.mechanisms.frame.workspace import Workspace
from hingeopt.models.mechanisms.rod import Pose, Rod, loaded_compliance, pose_at
from hingeopt.models.mechanisms.stress import Cycle, cycle_through, edge_components, face_stress, linear_cycle
from hingeopt.models.outline import Array, Outline
from hingeopt.models.sections import section_of
from hingeopt.models.solvers.bar import Bar, bar_of
from hingeopt.models.solvers.response import Response, Stretch


@dataclass(frozen=True)
class RodMotion:
    """A single hinge."""

    design: Design
    rod: Rod
    outline: Outline
    _poses: dict[float, Pose] = field(default_factory=dict, repr=False)

    @property
    def response(self) -> Response:
        return self.rod.response

    def stretch(self) -> Stretch:
        return self.rod.stretch

    @cached_property
    def _bar(self) -> Bar:
        return bar_of(self.outline, self.design)

    def pose(self, travel: float) -> Pose:
        if travel not in self._poses:
            design = self.design
            self._poses[travel] = pose_at(self.rod, math.radians(travel), design.load, design.axial_load_n)
        return self._poses[travel]

    @cached_property
    def compliance(self) -> float:
        return loaded_compliance(self.rod, self.design.axial_load_n)

    def drive_load(self, travel: float) -> float:
        return self.pose(travel).force_n if self.design.load == "force" else self.pose(travel).moment_nmm

    def hinge_angle(self, travel: float) -> float:
        return math.radians(travel)

    def shift(self, travel: float) -> complex:
        response, pose = self.response, self.pose(travel)
        neck_turn = response.compliance * float(pose.bending_moment[response.grid.x.searchsorted(0)])
        return pose.shift_mm + cmath.rect(response.extra_shift() * neck_turn**2, pose.angle_rad / 2)

    def face_stress(self, travel: float) -> Array:
        if section_of(self.design).crossed and self.design.axial_load_n:
            check_second_notch(self.response, self.stretch(), self.pose(travel), self._bar, self.design)
        return face_stress(self.response, self.pose(travel), self.stretch)

    def stress_parts(self, travel: float) -> tuple[Array, Array]:
        return edge_components(self.response, self.pose(travel), self.stretch)

    def cycle(self, travel: float, mean_share: float) -> Cycle:
        return linear_cycle(*self.stress_parts(travel), mean_share)


@dataclass(frozen=True)
class FrameMotion:
    """A pivot or a stage. Its stress is the highest of any notch at any corner of its workspace."""

    frame: Frame

    @cached_property
    def workspace(self) -> Workspace:
        return Workspace(self.frame)

    @property
    def response(self) -> Response:
        return self.frame.edge.response

    @property
    def _turns(self) -> bool:
        return self.frame.layout.outputs[0].turns

    def _scaled(self, travel: float) -> float:
        return math.radians(travel) if self._turns else travel

    def corners(self, travel: float) -> list[Corner]:
        return self.workspace.corners(self._scaled(travel))

    def ends(self, travel: float) -> list[Corner]:
        return self.workspace.ends(self._scaled(travel))

    def corner_states(self, travel: float) -> Iterator[State]:
        return self.workspace.corner_states(self._scaled(travel))

    @property
    def compliance(self) -> float:
        """Only for a pivot."""
        return 1 / self.frame.turning_stiffness

    def drive_load(self, travel: float) -> float:
        return self.workspace.drive_force(self._scaled(travel))

    def drive_stroke(self, travel: float) -> float:
        return self.workspace.drive_stroke(self._scaled(travel))

    def hinge_angle(self, travel: float) -> float:
        """In rad: a pivot's own, or the largest between two sections of one member."""
        if self._turns:
            return math.radians(travel)
        turn = max(self.frame.largest_turn(corner) for corner in self.corners(travel))
        return turn + self._inflection_slope(travel) if self.frame.layout.guides_leaves else turn

    def _inflection_slope(self, travel: float) -> float:
        """What the solver adds to the slope at a guided leaf's middle: shear, less the width's restraint."""
        state, notch = self.corners(travel)[0].state, self.frame.notch
        table, loads, response = state.model.groups[0].element.table, state.groups[0].loads[0], notch.response
        x = table.x - notch.hinge.link_mm - notch.outline.left.reach_mm
        own = float((table.weights * table.bend_z) @ np.maximum(-x, 0))
        solved = float(np.interp(0, response.grid.x, response.side_slope))
        return (solved - own) * abs(float(np.interp(0, x, loads[SHEAR_Y])))

    def centre_travel(self, travel: float) -> Array:
        """(corners, 3): of the layout's centre, from rest."""
        return np.array([self.frame.centre_travel(corner) for corner in self.corners(travel)])

    def shift(self, travel: float) -> complex:
        if self._turns:
            along, across, out_of_plane = self.centre_travel(travel)[0]
            return complex(along, math.copysign(math.hypot(across, out_of_plane), across))
        return self._first_notch_shift(travel)

    def _first_notch_shift(self, travel: float) -> complex:
        """Carried with the leaf's end, or with the arm's middle. The arm's shear is no part of it."""
        state, notch = self.corners(travel)[0].state, self.frame.notch
        element, strained = state.model.groups[0].element, state.groups[0]
        weights, length, link = element.table.weights, element.shape.length_mm, notch.hinge.link_mm
        neck, is_leg = (
            link + notch.outline.left.reach_mm,
            any(each.mirrored for each in element.shape.segments),
        )
        end = length / 2 if is_leg else length

        def up_to(place: float) -> Array:
            return np.asarray(np.clip(place - weights.cumsum() + weights, 0, weights))

        turn = strained.turn[0]
        # From the section loads, as the strain shapes do not follow a shear force that an axial load varies.
        shear = strained.loads[0, SHEAR_Y] * element.table.shear_y
        shear *= up_to(2 * link + notch.hinge.length_mm) / weights
        angle = float(up_to(end) @ (strained.loads[0, BEND_Z] * element.table.bend_z))
        slope, rigid = turn + shear, angle * (element.table.x > neck)
        shift = complex(2j * (up_to(end) * np.sin((slope - rigid) / 2)) @ np.exp(0.5j * (slope + rigid)))
        neck_turn = notch.response.compliance * float(
            np.interp(neck, element.table.x, strained.loads[0, BEND_Z])
        )
        return shift + cmath.rect(notch.response.extra_shift() * neck_turn**2, angle / 2)

    def face_stress(self, travel: float) -> Array:
        return reduce(np.maximum, (corner.von_mises for corner in self.corners(travel)))

    def stress_parts(self, travel: float) -> tuple[Array, Array]:
        corners, steady = self.corners(travel), self.frame.rest_stress
        alternating = joined([self.frame.alternating_stress(corner) for corner in corners]).components
        return alternating, np.zeros((2, 1)) if steady is None else joined([steady] * len(corners)).components

    def cycle(self, travel: float, mean_share: float) -> Cycle:
        if (near_end := self.frame.layout.near_end) is None:
            return linear_cycle(*self.stress_parts(travel), mean_share)
        return cycle_through(self.workspace.cycle_stresses(self._scaled(travel), near_end))
