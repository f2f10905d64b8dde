"""The whole frame's spatial stiffness and mass about a state.

The coordinates are six for each body, and then each member's inner shapes: those that leave its ends still.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy  # loads scipy.linalg only when it is used
from numpy.typing import NDArray

from hingeopt.models.mechanisms.frame.fields import Fields, section_vectors
from hingeopt.models.mechanisms.frame.layout import Load, Port, Vector
from hingeopt.models.mechanisms.frame.model import Group, Model, State, Strained
from hingeopt.models.mechanisms.frame.solids import TONNES_PER_KG, TONNES_PER_MM3
from hingeopt.models.outline import Array

__all__ = ["TONNES_PER_KG", "TONNES_PER_MM3", "Joined", "Tangent", "carried", "skew"]
# skew(r) @ v is the cross product of r and v.
_SKEW = np.array([np.cross(axis, np.eye(3)).T for axis in np.eye(3)]).reshape(3, 9)


def skew(vectors: Array) -> Array:
    return (vectors @ _SKEW).reshape(*vectors.shape, 3)


def carried(arms: Array) -> Array:
    """(..., 6, 6): from a body's motion to that of the point at the end of each arm."""
    matrix = np.zeros((*arms.shape[:-1], 6, 6)) + np.eye(6)
    matrix[..., :3, 3:] = -skew(arms)
    return matrix


def _lever_stiffness(force: Array, arm: Array) -> Array:
    """3 x 3, against a body's rotation: that of a force which keeps its direction at the end of an arm."""
    outer = force[:, None] * arm
    stiffness: Array = np.eye(3) * (force @ arm) - (outer + outer.T) / 2
    return stiffness


@dataclass(frozen=True, eq=False)
class Joined:
    """A group of members between its bodies."""

    group: Group
    fields: Fields
    axes: Array  # (members, 3, 3): of the deflected start
    arms: Array  # (members, 2, 3)
    places: NDArray[np.intp]  # (members, coordinates): in the frame, those of both bodies and the inner ones
    to_fields: Array  # (members, the fields' coordinates, coordinates)

    def add(self, matrix: Array, local: Array) -> None:
        """Adds the members' matrices, in the fields' coordinates, to the frame's."""
        flat = self.places[:, :, None] * len(matrix) + self.places[:, None]
        own = self.to_fields.transpose(0, 2, 1) @ local @ self.to_fields
        np.add.at(matrix.reshape(-1), flat.ravel(), own.ravel())

    def coordinates(self, motion: Array) -> Array:
        """(members, the fields' coordinates), for a motion of the frame."""
        return (self.to_fields @ motion[self.places][..., None])[..., 0]


@dataclass(frozen=True, eq=False)
class Tangent:
    state: State

    @property
    def model(self) -> Model:
        return self.state.model

    @cached_property
    def _rotations(self) -> Array:
        """(bodies, 3, 3): from each body's drawn axes to the deflected ones."""
        angles = self.state.motions[:, 5] * self.state.is_large
        rotations = np.zeros((len(angles), 3, 3))
        rotations[:, 0, 0] = rotations[:, 1, 1] = np.cos(angles)
        rotations[:, 1, 0], rotations[:, 0, 1], rotations[:, 2, 2] = np.sin(angles), -np.sin(angles), 1.0
        return rotations

    def arm(self, body: int, point: Vector | Array) -> Array:
        return np.asarray(self._rotations[body] @ (point - self.model.references[body]))

    @cached_property
    def joined(self) -> list[Joined]:
        joined, first = [], 6 * len(self._rotations)
        for group, strained in zip(self.model.groups, self.state.groups, strict=True):
            fields, count, inner = Fields(group.element, strained), len(group.members), group.element.size - 6
            rotations = self._rotations[group.bodies]
            axes, arms = (
                group.axes @ rotations[:, 0].transpose(0, 2, 1),
                (rotations @ group.arms[..., None])[..., 0],
            )
            ends = (axes[:, None, None] @ carried(arms).reshape(count, 2, 2, 3, 6)).reshape(count, 2, 6, 6)
            # The amplitudes of least energy that close the gap between the bodies, and those that leave it.
            basis, triangle = np.linalg.qr(fields.end[:, :, 6:].transpose(0, 2, 1), mode="complete")
            closing = basis[:, :, :6] @ np.linalg.inv(triangle[:, :6]).transpose(0, 2, 1)
            to_fields = np.zeros((count, 12 + inner, 12 + inner))
            to_fields[:, :6, :6] = ends[:, 0]
            to_fields[:, 6:, :6] = -closing @ fields.end[:, :, :6] @ ends[:, 0]
            to_fields[:, 6:, 6:12], to_fields[:, 6:, 12:] = closing @ ends[:, 1], basis[:, :, 6:]
            of_bodies = (6 * group.bodies[:, :, None] + np.arange(6)).reshape(count, 12)
            places = np.hstack([of_bodies, first + np.arange(count * inner).reshape(count, inner)])
            joined.append(Joined(group, fields, axes, arms, places, to_fields))
            first += count * inner
        return joined

    @cached_property
    def size(self) -> int:
        return int(self.joined[-1].places[-1, -1]) + 1

    def point_rows(self, body: int, point: Vector) -> Array:
        """(6, size): the motion of a point that is carried with a body."""
        rows = np.zeros((6, self.size))
        rows[:, 6 * body : 6 * body + 6] = carried(self.arm(body, point))
        return rows

    def rows(self, ports: Sequence[Port]) -> Array:
        """(ports, size): their travels, and equally the frame's loads per unit load on each."""
        rows = np.zeros((len(ports), self.size))
        for row, port in zip(rows, ports, strict=True):
            both = self.point_rows(port.body, port.point)
            both = both - self.point_rows(*port.against) if port.against else both
            row[:] = port.direction @ (both[3:] if port.turns else both[:3])
        return rows

    @cached_property
    def elastic(self) -> Array:
        matrix = np.zeros((self.size, self.size))
        for each in self.joined:
            each.add(matrix, np.diag(np.arange(6 + each.group.element.size) >= 6).astype(float))
        if (spring := self.model.layout.drive_stiffness) and not self.model.holds_drives:
            drives = self.rows(self.model.layout.drives)
            matrix += spring * drives.T @ drives
        return matrix

    def geometric(self, groups: Sequence[Strained], loads: Sequence[Load]) -> Array:
        """The stiffness that these section loads add, with the outer loads that they balance."""
        matrix = np.zeros((self.size, self.size))

        def on_body(body: int, force: Array, arm: Array) -> None:
            matrix[6 * body + 3 : 6 * body + 6, 6 * body + 3 : 6 * body + 6] += _lever_stiffness(force, arm)

        for each, strained in zip(self.joined, groups, strict=True):
            each.add(matrix, each.fields.geometric(strained))
            forces = (section_vectors(strained)[:, :1, :, -1] @ each.axes)[:, 0]
            for (start, end), force, arms in zip(each.group.bodies.tolist(), forces, each.arms, strict=True):
                on_body(start, force, arms[0])
                on_body(end, -force, arms[1])
        for port, size in loads:
            if port.turns or not size:
                continue
            direction = np.array(port.direction)
            on_body(port.body, size * direction, self.arm(port.body, port.point))
            if port.against:  # a strut turns with its ends, so its thrust pushes them further aside
                on_body(port.against[0], -size * direction, self.arm(*port.against))
                apart = (self.point_rows(port.body, port.point) - self.point_rows(*port.against))[:3]
                length = float(direction @ np.subtract(port.point, port.against[1]))
                matrix -= size / length * apart.T @ (np.eye(3) - np.outer(direction, direction)) @ apart
        return matrix

    @cached_property
    def stiffness(self) -> Array:
        model, layout = self.model, self.model.layout
        if not any(strained.loads.any() for strained in self.state.groups):
            return self.elastic
        loads = [Load(port, size * model.axial_n) for port, size in layout.axial]
        loads += [*map(Load, layout.drives, self.state.forces), Load(layout.drives[0], layout.preload_n)]
        return self.elastic + self.geometric(self.state.groups, loads)

    def body_mass(self, density_kg_per_m3: float) -> Array:
        """(bodies, 6, 6)"""
        layout = self.model.layout
        blocks = np.zeros((len(layout.bodies), 6, 6))
        for block, body, own, turn in zip(
            blocks, layout.bodies, self.model.moments, self._rotations, strict=True
        ):
            if own and not body.held:
                mass = own.volume * density_kg_per_m3 * TONNES_PER_MM3
                mass = mass if body.mass_kg is None else body.mass_kg * TONNES_PER_KG
                block[:3, :3] = mass * np.eye(3)
                block[3:, 3:] = mass * (own.spread.trace() * np.eye(3) - turn @ own.spread @ turn.T)
        for index, point, kg, gyration in layout.masses:
            moved = carried(self.arm(index, point))
            blocks[index] += moved.T * (kg * TONNES_PER_KG * np.repeat([1.0, gyration**2], 3)) @ moved
        return blocks

    def mass(self, density_kg_per_m3: float) -> Array:
        matrix = np.zeros((self.size, self.size))
        for index, block in enumerate(self.body_mass(density_kg_per_m3)):
            matrix[6 * index : 6 * index + 6, 6 * index : 6 * index + 6] = block
        for each in self.joined:
            each.add(matrix, each.fields.mass(density_kg_per_m3 * TONNES_PER_MM3))
        return matrix

    def freedoms(self, held: Sequence[Port] = ()) -> Array:
        """(size, freedoms): the motions that the supports allow while these ports stand still."""
        bodies = self.model.layout.bodies
        count, columns = 6 * len(bodies), []
        for index, body in enumerate(bodies):
            own = np.eye(6, count, 6 * index)
            columns += (
                [body.slides @ own[:3]] if body.slides else [] if body.held else [*own[: 6 - body.guided]]
            )
        allowed = np.array(columns).T
        if held:
            allowed = allowed @ scipy.linalg.null_space(
                self.rows(held)[:, :count] @ allowed, check_finite=False
            )
        matrix = np.eye(self.size)[:, count - allowed.shape[1] :]
        matrix[:count, : allowed.shape[1]] = allowed
        return matrix

    def motions_under(self, loads: Array, held: Sequence[Port] = ()) -> Array:
        """Rows of motions for rows of loads. Raises LinAlgError if the state is not stable."""
        free = self.freedoms(held)
        factor = scipy.linalg.cho_factor(free.T @ self.stiffness @ free, check_finite=False)
        motions: Array = (free @ scipy.linalg.cho_solve(factor, (loads @ free).T, check_finite=False)).T
        return motions

    def strained_by(self, motion: Array) -> tuple[Strained, ...]:
        """The members' states with the section loads of a small motion alone."""
        groups = []
        for each, strained in zip(self.joined, self.state.groups, strict=True):
            amplitudes = each.coordinates(motion)[:, 6:]
            groups.append(
                strained._replace(loads=each.group.element.section_loads(amplitudes), amplitudes=amplitudes)
            )
        return tuple(groups)
