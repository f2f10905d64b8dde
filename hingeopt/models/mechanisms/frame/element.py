"""A member as a few strain shapes, by Ritz's method.

Each shape is the strain under a section load that is a polynomial along the member, or in a taut member a
decaying exponential. End loads are thus exact at small deflection. The shapes are orthonormal in strain
energy, so a member with the amplitudes q stores q.q / 2.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hingeopt.models.cached import cached_property
from hingeopt.models.mechanisms.frame import kernels
from hingeopt.models.mechanisms.frame.flexibility import Table
from hingeopt.models.mechanisms.frame.kernels.terms import (
    AXIAL,
    BEND_Y,
    BEND_Z,
    SHEAR_Y,
    SHEAR_Z,
    TWIST,
    Indices,
)
from hingeopt.models.mechanisms.frame.layout import Shape
from hingeopt.models.mechanisms.tension import phase_along
from hingeopt.models.outline import Array

_TAUT_PHASE = 3.0  # below it, polynomials alone follow the bending
_DECAY_RATES = ((1.0, 0.5, 2.0), (1.0, 0.25, 0.5, 1.5, 2.5, 5.0))  # at the first level, and at finer ones
_ORDER = (BEND_Z, AXIAL, SHEAR_Y, BEND_Y, TWIST, SHEAR_Z)  # of the amplitudes: those of the plane come first


class Give(NamedTuple):
    """The compliance of a body where a member joins it, in the member's axes, for each of the six strains."""

    axial: float = 0.0
    shear_y: float = 0.0
    shear_z: float = 0.0
    twist: float = 0.0
    bend_y: float = 0.0
    bend_z: float = 0.0


@dataclass(frozen=True, eq=False)
class Element:
    shape: Shape
    table: Table
    gives: tuple[Give, Give]
    slices: dict[int, slice]  # for each of the six strains, its shapes
    kinds: Indices  # for each shape, its strain
    loads: Array  # (shapes, nodes)
    strains: Array  # likewise
    totals: Array  # the integral of each shape's strain
    turns: Array  # the sections' rotation about z: ones for the start's own, then a row for each such shape
    bimoments: Array  # (shapes of twist, nodes + 1): between the nodes, and at both ends

    @property
    def size(self) -> int:
        return len(self.kinds)

    @property
    def planar_size(self) -> int:
        return int(self.slices[SHEAR_Y].stop)

    @cached_property
    def stations(self) -> Array:
        """The nodes, with the start before them and the end after them."""
        return np.concatenate([[0.0], self.table.x, [self.shape.length_mm]])

    @cached_property
    def twist_rates(self) -> Array:
        """For each shape of twist: in the member itself, without its bodies' give."""
        rates, torques = self.strains[self.slices[TWIST]].copy(), self.loads[self.slices[TWIST]]
        for end, give in zip((0, -1), self.gives, strict=True):
            rates[:, end] -= torques[:, end] * (give.twist / self.table.weights[end])
        return rates

    @cached_property
    def _unit_loads(self) -> Array:
        loads = np.zeros((self.size, 6, len(self.table.x)))
        loads[np.arange(self.size), self.kinds] = self.loads
        # Beam theory has no shear strain to take this force from.
        rise = loads[:, BEND_Z, :1] - loads[:, BEND_Z, -1:]
        loads[:, SHEAR_Y] = rise / (self.table.x[-1] - self.table.x[0])
        return loads.reshape(self.size, -1)

    def section_loads(self, amplitudes: Array) -> Array:
        """From (..., size) to (..., 6, nodes), at small deflection."""
        return (amplitudes @ self._unit_loads).reshape(*amplitudes.shape[:-1], 6, -1)


def _layers(table: Table, flexibility: Array, tension_n: float, level: int) -> Array:
    """Rows: the moments that decay from either end of a taut member."""
    phase = phase_along(table.grid, (flexibility * table.weights).cumsum(), tension_n)
    rates = np.array(_DECAY_RATES[level > 0] if phase[-1] > _TAUT_PHASE else ())[:, None]
    return np.concatenate([np.exp(-rates * phase), np.exp(rates * (phase - phase[-1]))])


def element_of(shape: Shape, table: Table, gives: tuple[Give, Give], tension_n: float, level: int) -> Element:
    """Each step of `level` adds shapes."""
    nodes, flexibility = len(table.x), np.array(table[Table._fields.index("axial") :])
    for end, give in zip((0, -1), gives, strict=True):
        flexibility[:6, end] += np.array(give) / table.weights[end]
    polynomials = [2, 2, 2, 3, 5 + any(each.turned for each in shape.segments), 6 + 4 * level]
    bending = (BEND_Y, BEND_Z) if tension_n > 0 else ()
    layers = {kind: _layers(table, flexibility[kind], tension_n, level) for kind in bending}
    slices, kinds = {}, list[int]()
    for kind in _ORDER:
        count = min(polynomials[kind] + len(layers.get(kind, ())), nodes)
        slices[kind] = slice(len(kinds), len(kinds) + count)
        kinds += [kind] * count
    loads, strains = np.zeros((2, len(kinds), nodes))
    for kind, rows in layers.items():
        room = loads[slices[kind]][polynomials[kind] :]
        room[:] = rows[: len(room)]
    turns, bimoments = np.zeros((1 + slices[BEND_Z].stop, nodes)), np.zeros((polynomials[TWIST], nodes + 1))
    own, found = np.array(kinds, np.intp), (loads, strains, np.zeros(len(kinds)), turns, bimoments)
    place = table.x * (2 / shape.length_mm) - 1
    kernels.strain_shapes(own, np.array(polynomials, np.intp), place, table.weights, flexibility, *found)
    return Element(shape, table, gives, slices, own, *found)
