"""The link at the end of the mesh: its section, and the tractions that load it."""

import math
from typing import NamedTuple

import numpy as np

from hingeopt.models.compiled import Array3, Matrix, Vector, inner, kernel

CASES = 2  # load cases that are solved together


class LinkSection(NamedTuple):
    area: float
    inertia: float  # the second moment of area


@inner
def link_section(half_height: float, is_round: bool) -> LinkSection:
    if is_round:
        return LinkSection(math.pi * half_height**2, math.pi * half_height**4 / 4)
    return LinkSection(2 * half_height, 2 * half_height**3 / 3)


@kernel
def end_loads(
    mesh: Array3, weights: Vector, value: Matrix, poisson: float, is_round: bool, bent: bool
) -> Array3:
    """Saint-Venant's tractions on the link's end, indexed [node, direction, case].

    Bent, the cases are a unit moment and a unit side force through the neck; stretched, a unit axial force.
    `weights` and `value` are the `Element`'s.
    """
    degree, half = len(weights) - 1, mesh[-1, 0, 1]
    area, inertia = link_section(half, is_round)
    loads = np.zeros((mesh.shape[1], 3 if is_round and bent else 2, CASES))
    for first in range(0, mesh.shape[1] - 1, degree):
        depth = mesh[-1, first, 1] - mesh[-1, first + degree, 1]
        for q in range(degree + 1):
            y = 0.0
            for j in range(degree + 1):
                y += value[q, j] * mesh[-1, first + j, 1]
            strip = weights[q] * depth * (math.pi * y * (1 if bent else 2) if is_round else 2.0)
            for j in range(degree + 1):
                node, share = first + j, strip * value[q, j]
                if not bent:
                    loads[node, 0, 0] += share / area
                    continue
                loads[node, 0, 0] -= share * y / inertia
                loads[node, 0, 1] += share * y / inertia * mesh[-1, 0, 0]
                if is_round:  # flexure of a circular bar
                    scale = share / (8 * (1 + poisson) * inertia)
                    hoop = -scale * ((3 + 2 * poisson) * half * half - (1 - 2 * poisson) * y * y)
                    loads[node, 1, 1] += scale * (3 + 2 * poisson) * (half * half - y * y) - hoop
                    loads[node, 2, 1] += hoop
                else:
                    loads[node, 1, 1] += share * (half * half - y * y) / (2 * inertia)
    return loads


@inner
def shear_factor(poisson: float, is_round: bool) -> float:
    """The energy of those shear tractions, over that of a uniform shear stress."""
    return (7 + 14 * poisson + 8 * poisson**2) / (6 * (1 + poisson) ** 2) if is_round else 1.2
