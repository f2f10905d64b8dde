"""Where every point of a mechanism goes, in a deflected state or in a mode."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hingeopt.models.mechanisms.frame.layout import Layout
from hingeopt.models.mechanisms.frame.model import State
from hingeopt.models.mechanisms.frame.spatial.tangent import Tangent, carried
from hingeopt.models.outline import Array


class Line(NamedTuple):
    """A member's centre line."""

    stations: Array  # distances from its start
    motions: Array  # (6, stations): the travel and the rotation vector, in the layout's axes


@dataclass(frozen=True)
class Deflection:
    layout: Layout
    references: Array  # (bodies, 3)
    motions: Array  # (bodies, 6): the travel of each reference point, and the rotation vector
    lines: tuple[Line, ...]  # one for each member
    is_large: bool  # the rotations about z are finite; otherwise the motion is linear, and may be scaled

    def _travel(self, motions: Array, arms: Array) -> Array:
        if not self.is_large:
            return motions[..., :3] + np.cross(motions[..., 3:], arms)
        swing = np.expm1(1j * motions[..., 5]) * (arms[:, 0] + 1j * arms[:, 1])
        return motions[..., :3] + np.column_stack([swing.real, swing.imag, np.zeros(len(arms))])

    def of_body(self, index: int, points: Array) -> Array:
        """The travel of (points, 3) of a body, which are given at rest."""
        return self._travel(self.motions[index], points - self.references[index])

    def of_member(self, index: int, points: Array) -> Array:
        """Likewise for a member, whose sections stay plane."""
        member, line = self.layout.members[index], self.lines[index]
        along = np.clip((points - member.start) @ member.axes[0], 0, line.stations[-1])
        motions = np.column_stack([np.interp(along, line.stations, row) for row in line.motions])
        return self._travel(motions, points - member.start - along[:, None] * member.axes[0])


def large_deflection(state: State) -> Deflection:
    model, lines = state.model, dict[int, Line]()
    for group, strained in zip(model.groups, state.groups, strict=True):
        ends = state.motions[group.bodies]  # (members, 2, 6)
        turned = np.expm1(1j * ends[..., 5])
        travels = ends[..., 0] + 1j * ends[..., 1] + turned * (group.arms[..., 0] + 1j * group.arms[..., 1])
        heading = group.axes[:, 0, :1] + 1j * group.axes[:, 0, 1:2]
        inner = travels[:, :1] + heading * group.element.table.grid.running(
            (1 + turned[:, :1]) * strained.tangent - 1
        )
        travel = np.hstack([travels[:, :1], inner, travels[:, 1:]])
        motions = np.zeros((len(ends), 6, travel.shape[1]))
        motions[:, 0], motions[:, 1] = travel.real, travel.imag
        motions[:, 5] = np.hstack([ends[:, 0, 5:], ends[:, 0, 5:] + strained.turn, ends[:, 1, 5:]])
        lines |= {
            index: Line(group.element.stations, own)
            for index, own in zip(group.members, motions, strict=True)
        }
    return Deflection(
        model.layout, model.references, state.motions, tuple(lines[i] for i in sorted(lines)), True
    )


def small_deflection(tangent: Tangent, motion: Array) -> Deflection:
    model, lines = tangent.model, {}
    bodies = motion[: model.references.size * 2].reshape(-1, 6)
    for each in tangent.joined:
        ends = (carried(each.arms) @ bodies[each.group.bodies][..., None])[..., 0]
        for row, (index, coordinates) in enumerate(
            zip(each.group.members, each.coordinates(motion), strict=True)
        ):
            inner = (each.axes[row].T @ each.fields.along(row, coordinates).reshape(2, 3, -1)).reshape(6, -1)
            lines[index] = Line(
                each.group.element.stations, np.column_stack([ends[row, 0], inner, ends[row, 1]])
            )
    return Deflection(model.layout, model.references, bodies, tuple(lines[i] for i in sorted(lines)), False)
