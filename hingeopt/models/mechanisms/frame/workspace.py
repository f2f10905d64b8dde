"""Which states of a mechanism's workspace must be solved, and the worst results among them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from hingeopt.models.cached import cached_property
from hingeopt.models.mechanisms.frame.layout import TURNS_AT_REST
from hingeopt.models.mechanisms.frame.member_stress import linear_peaks
from hingeopt.models.mechanisms.frame.model import State
from hingeopt.models.mechanisms.frame.solver import Corner, Frame
from hingeopt.models.outline import Array

_STEPS = 16  # on the way to a corner; the peak between two steps is then missed by about 1 %
_NEARLY_LINEAR = 0.75  # a parabola has its top on the way only if it ends below half of the linear value


@dataclass(frozen=True, eq=False)
class Workspace:
    """A travel is in mm or in rad, and scales the layout's corners."""

    frame: Frame
    _corners: dict[float, list[Corner]] = field(default_factory=dict, repr=False)

    @cached_property
    def _linear_peaks(self) -> Array:
        """The peak stress at each corner of a planar workspace, per unit of a small travel."""
        units = self.frame.in_plane.end_loads()
        loads = np.array(self.frame.layout.corners) @ units.reshape(len(units), -1)
        return linear_peaks(self.frame.layout, self.frame.edge, loads.reshape(len(loads), -1, 3))

    @cached_property
    def _peaks(self) -> list[list[tuple[float, float]]]:
        """For each corner: the travels at which it is known, with its peak stress per travel."""
        return [[(0.0, peak)] for peak in self._linear_peaks.tolist()]

    def _screened(self, travel: float) -> list[Corner]:
        """The corners of a planar workspace, less those whose stress cannot be the highest.

        Large deflection changes a corner's stress per travel by no more than about the members' rotation
        since rest, or since another travel at which that corner was solved.
        """
        linear, found = self._linear_peaks.tolist(), list[Corner]()
        known = [min(each, key=lambda pair: abs(pair[0] - travel)) for each in self._peaks]
        guesses = [
            peak + (rate - peak) * travel / (at or 1.0)
            for peak, (at, rate) in zip(linear, known, strict=True)
        ]
        doubt, highest = 0.0, 0.0
        for index in sorted(range(len(linear)), key=lambda index: -guesses[index]):
            at = known[index][0]
            if found and linear[index] <= max(linear) * (1 - doubt):
                continue
            if at and guesses[index] * (1 + doubt * abs(1 - at / travel)) < highest:
                continue
            found.append(self.frame.corner(np.array(self.frame.layout.corners[index]) * travel))
            self._peaks[index].append((travel, found[-1].peak / travel))
            doubt = doubt or 3 * max(float(np.abs(each.turn).max()) for each in found[0].state.groups)
            highest = max(highest, found[-1].peak / travel)
        return found

    def _on_the_way(self, end: Corner) -> list[Corner]:
        """A mechanism that goes over centre has its peak stress or force before the end of its travel."""
        frame, travel = self.frame, abs(end.motion[0])
        found = np.array([end.state.forces[0], frame.alternating_stress(end).von_mises.max()])
        linear = np.array([(frame.per_output.forces @ end.motion)[0], self._linear_peaks[0] * travel])
        if (found * linear >= _NEARLY_LINEAR * np.maximum(found**2, linear**2)).all():
            return []
        return [frame.corner(end.motion * step / _STEPS) for step in range(1, _STEPS)]

    def corners(self, travel: float) -> list[Corner]:
        """The corners that can bear the peak stress, and such states on the way, the worst first."""
        if travel not in self._corners:
            every = self.frame.layout.corners
            if self.frame.layout.planar and len(every) > 2:
                found = self._screened(travel)
            else:
                chosen = self.frame.small.likely_worst if len(every) > 2 else range(len(every))
                found = [self.frame.corner(np.array(every[index]) * travel) for index in chosen]
            if self.frame.layout.may_go_over_centre:
                found += [each for end in found for each in self._on_the_way(end)]
            self._corners[travel] = sorted(found, key=lambda each: -each.peak)
        return self._corners[travel]

    def ends(self, travel: float) -> list[Corner]:
        """The `corners` without the states on the way."""
        motions = (np.array(self.frame.layout.corners) * travel).tolist()
        return [each for each in self.corners(travel) if each.motion.tolist() in motions]

    def corner_states(self, travel: float) -> Iterator[State]:
        """Every corner of a planar workspace. Those that were not solved are taken as linear."""
        solved = {tuple(each.motion.tolist()): each.state for each in self.corners(travel)}
        yield from solved.values()
        for motion in np.array(self.frame.layout.corners) * travel:
            if tuple(motion.tolist()) not in solved:
                yield self.frame.in_plane.linear_state(motion)

    def cycle_stresses(self, travel: float, near_end: float) -> list[Array]:
        """The stress components at both ends of the fatigue cycle, and at the known states between them."""
        near, rest = near_end * travel, self.frame.rest_stress
        found = [each.stress.components for each in self.corners(travel) if each.motion[0] >= near]
        if near_end > TURNS_AT_REST:
            return [*found, self.frame.corner(np.array([near])).stress.components]
        return [*found, 0 * found[0] if rest is None else rest.components]

    def _largest(
        self, travel: float, solved: Callable[[State], Array], linear: Array, at_rest: Array | float
    ) -> float:
        """Of any drive at any corner. The corners that were not solved are taken as linear."""
        corners = self.corners(travel)
        largest = max(float(np.abs(solved(each.state)).max()) for each in corners)
        if len(corners) >= len(self.frame.layout.corners):
            return largest
        return max(
            largest, float(np.abs(travel * np.array(self.frame.layout.corners) @ linear.T + at_rest).max())
        )

    def drive_force(self, travel: float) -> float:
        return self._largest(
            travel, lambda state: state.forces, self.frame.per_output.forces, self.frame.rest.forces
        )

    def drive_stroke(self, travel: float) -> float:
        return self._largest(
            travel, lambda state: state.strokes - self.frame.rest.strokes, self.frame.per_output.strokes, 0.0
        )
