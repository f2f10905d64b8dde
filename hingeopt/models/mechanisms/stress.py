"""The stress along the edge: the linear fields, weighted by the section forces of the bent rod."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from hingeopt.models.mechanisms.rod import Pose
from hingeopt.models.outline import Array
from hingeopt.models.solvers.response import Response, Stretch


class EdgeStress(NamedTuple):
    """Von Mises stress from left to right, on whichever of the upper and lower edges bears more."""

    x_mm: Array
    y_mm: Array
    stress_mpa: Array

    def peak(self, tie: float = 1e-9) -> int:
        """The index of the largest stress; of equal ones, the nearest to the neck's centre on its right.

        The right side counts as equal to the left if its stress is lower by less than the share `tie`.
        """
        right = np.where(self.x_mm >= 0, self.stress_mpa, 0)
        stress = right if right.max() >= self.stress_mpa.max() * (1 - tie) else self.stress_mpa
        equal = np.flatnonzero(stress >= stress.max() * (1 - 1e-9))[::-1]
        return int(equal[np.abs(self.x_mm[equal]).argmin()])


def von_mises(stress: Array) -> Array:
    """On a free surface, from the rows along the edge, across the width and, if there is one, of shear."""
    along, across = stress[0], stress[1]
    square = along * (along - across) + across * across
    result: Array = np.sqrt(square + 3 * stress[2] ** 2 if len(stress) > 2 else square)
    return result


class Cycle(NamedTuple):
    """Von Mises stresses at each point. The mean is negative where it compresses the edge."""

    amplitude: Array
    mean: Array


def _signed(stress: Array) -> Array:
    return np.asarray(np.copysign(von_mises(stress), stress[0]))


def linear_cycle(alternating: Array, steady: Array, mean_share: float) -> Cycle:
    """From the stress that the travel adds at the far end, on the edge which the mean travel stretches."""
    bending = von_mises(alternating)
    return Cycle(bending * (1 - mean_share), bending * mean_share + _signed(steady))


def cycle_through(states: Sequence[Array]) -> Cycle:
    """Each point swings between the states that stretch it least and most along the edge."""
    low, high, *others = states  # of two, the order does not matter
    if others:
        low, high = np.where(low[0] <= high[0], (low, high), (high, low))
    for each in others:
        low, high = np.where(each[0] < low[0], each, low), np.where(each[0] > high[0], each, high)
    return Cycle(von_mises(high - low) / 2, _signed(high + low) / 2)


def edge_components(response: Response, pose: Pose, stretch: Callable[[], Stretch]) -> tuple[Array, Array]:
    """On the upper edge: the stress that changes sign with the side of the hinge, and that which does not."""
    if not (pose.force_n or pose.axial_n):
        return pose.moment_nmm * response.moment_stress, np.zeros((2, 1))
    x, nodes = response.edge_x, response.grid.x
    start = -response.grid.weights @ (nodes < 0)  # the held end, which does not turn
    slope = np.interp(x, np.append(start, nodes), np.append(0.0, pose.slope))
    side = pose.force_n * np.cos(slope) - pose.axial_n * np.sin(slope)
    pull = pose.force_n * np.sin(slope) + pose.axial_n * np.cos(slope)
    # The edge can reach past the outermost nodes, where the moment goes on at the side force's rate.
    moment = np.interp(x, nodes, pose.bending_moment) - side * (x - np.clip(x, nodes[0], nodes[-1]))
    bending = (moment + side * x) * response.moment_stress + side * response.side_stress
    return bending, pull * stretch().stress


def face_stress(response: Response, pose: Pose, stretch: Callable[[], Stretch]) -> Array:
    """Von Mises stress, of shape (places across the width, points); most solvers give one place."""
    bending, steady = edge_components(response, pose, stretch)
    stress = von_mises(bending)
    if pose.force_n or pose.axial_n:
        stress = np.maximum(von_mises(steady + bending), von_mises(steady - bending))
    return stress if stress.ndim == 2 else stress[None]
