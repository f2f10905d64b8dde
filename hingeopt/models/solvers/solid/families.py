"""The four families of loads into which the symmetry in y and z splits the six, and the solve of one.

Both links' ends are held, and the body is cut at the neck, where one side is moved rigidly against the other.
The loads do work on that motion alone. The large links then stay at rest, which keeps rounding errors small.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hingeopt.models.cached import cached_property
from hingeopt.models.outline import Array
from hingeopt.models.solvers.solid.body import Body, ray_weights
from hingeopt.models.solvers.solid.modes import Modes
from hingeopt.models.solvers.solid.stiffness import U, V, W
from hingeopt.models.solvers.solid.sweep import Condensed, Field, Support, Sweep

# A rigid motion of the neck's section: (direction, share of each mode, value at each node) for each part.
Motion = list[tuple[int, Array, Array]]


class LoadFamily(NamedTuple):
    bent: bool  # u is odd in y
    odd: bool  # u is odd in z
    held: tuple[int, ...]  # the directions in which the links' end faces cannot move
    motions: Callable[[Modes, Array], list[Motion]]  # one for each load, from the y of the neck's nodes


def _first(modes: Modes) -> Array:
    return np.eye(1, modes.size).ravel()


# The ends stay plane. Under the first two families they are free to curl; under the others they are rigid.
IN_PLANE = LoadFamily(True, False, (U,), lambda m, y: [[(U, _first(m), -y)], [(V, _first(m), y**0)]])
AXIAL = LoadFamily(False, False, (U,), lambda m, y: [[(U, _first(m), y**0)]])
OUT_OF_PLANE = LoadFamily(False, True, (U, V, W), lambda m, y: [[(U, -m.z, y**0)], [(W, m.one, y**0)]])
TORSION = LoadFamily(True, True, (U, V, W), lambda m, y: [[(V, -m.z, y**0), (W, m.one, y)]])


@dataclass(frozen=True)
class Solved:
    """The response to each unit load of a family. The left side is mirrored, so that its u points left."""

    body: Body
    modes: Modes
    sides: list[Condensed]
    compliance: Array  # (loads, loads)
    held_work: Array  # the left side's part of that
    necks: tuple[Array, Array]  # each side's unknowns at the neck, against its own end: (unknowns, loads)

    @cached_property
    def fields(self) -> tuple[Field, Field]:
        if len(self.sides) == 2:
            return self.sides[0].expanded(self.necks[0]), self.sides[1].expanded(self.necks[1])
        (modal, face), loads = self.sides[0].expanded(np.hstack(self.necks)), len(self.compliance)
        return Field(modal[..., :loads], face[..., :loads]), Field(modal[..., loads:], face[..., loads:])


def _support(family: LoadFamily, mesh: Array, degree: int) -> Support:
    if V in family.held or not family.bent:
        return Support(family.held)
    # A spring on the mean of v bears the side force. Its give is the same in the solid and in the plane.
    return Support(family.held, np.outer(np.eye(3)[V], ray_weights(mesh[-1, :, 1], degree)))


def neck_vector(side: Condensed, modes: Modes, motion: Motion, with_face: bool = True) -> Array:
    modal, face = np.zeros((modes.size, 3, side.nodes)), np.zeros(side.nodes)
    for direction, shares, values in motion:
        modal[:, direction] = np.outer(shares, values)
        face += values * (direction == W and with_face)
    return side.packed(modal, face)


def _sweeps(family: LoadFamily, body: Body, modes: Modes, poisson: float) -> list[Sweep]:
    return [
        Sweep(mesh, body.degree, modes, poisson, family.bent, _support(family, mesh, body.degree))
        for mesh in body.meshes
    ]


def solve(family: LoadFamily, body: Body, modes: Modes, poisson: float) -> Solved:
    return _joined(family, body, modes, [each.condensed() for each in _sweeps(family, body, modes, poisson)])


def solve_with_plane(family: LoadFamily, body: Body, modes: Modes, poisson: float) -> tuple[Solved, Solved]:
    """A family that is even in z: the solid, and plane stress on the same mesh, which costs little more."""
    sweeps = _sweeps(family, body, modes, poisson)
    solid = _joined(family, body, modes, [each.condensed() for each in sweeps])
    return solid, _joined(family, body, modes.first(), [each.condensed(first_only=True) for each in sweeps])


def _joined(family: LoadFamily, body: Body, modes: Modes, sides: list[Condensed]) -> Solved:
    side, y = sides[0], body.meshes[0][0, :, 1]
    motions = np.column_stack([neck_vector(side, modes, each) for each in family.motions(modes, y)])
    mirror = 1 - 2 * neck_vector(side, modes, [(U, np.ones(modes.size), y**0)])[:, None]
    left, right = mirror * sides[0].stiffness * mirror.T, sides[-1].stiffness
    # The left side's neck has moved by the right side's own deformation, plus the right end's motion.
    moved = np.linalg.solve(left + right, right @ motions)
    scale = 4 * modes.half_width  # both sides of the axis, and the whole width
    compliance = np.asarray(np.linalg.inv(scale * motions.T @ left @ moved))
    on_left, on_right = moved @ compliance, (moved - motions) @ compliance
    return Solved(
        body, modes, sides, compliance, scale * on_left.T @ left @ on_left, (mirror * on_left, on_right)
    )
