"""The twist of the body per torque, in rad/(N mm)."""

import math

import numpy as np

from hingeopt.models import sections
from hingeopt.models.hinge import Hinge
from hingeopt.models.solvers.bar import Bar


def twist_compliance(bar: Bar, hinge: Hinge, restrained_warping: bool) -> float:
    """Without `restrained_warping`, each section warps freely, as in Chen's paper."""
    section = sections.section_of(hinge)
    if restrained_warping and section.extruded:
        return _with_warping(bar, hinge)
    return float(bar.grid.weights @ section.twist_flexibility(hinge, bar.thickness)) / hinge.shear_modulus_mpa


def _with_warping(bar: Bar, hinge: Hinge) -> float:
    """A wide neck twists by bending its two halves opposite ways, which its links resist.

    With the twist phi and the warping u = -y z psi, the energy per length is half of
        E Gamma psi'^2 + G Iy (phi' - psi)^2 + G Iz (phi' + psi)^2,   Gamma = Iy Iz / A.
    A unit torque then gives -(E Gamma psi')' + 4 G Iy Iz / Ip psi = (Iy - Iz) / Ip, with psi = 0 at the ends.
    """
    grid, shear = bar.grid, hinge.shear_modulus_mpa
    area = sections.area(hinge, bar.thickness)
    across, within = area * sections.width(hinge) ** 2 / 12, area * bar.thickness**2 / 12  # Iy and Iz
    polar = across + within
    flexibility = area / (hinge.youngs_modulus_mpa * across * within)
    reached = np.concatenate(([0], grid.running(flexibility), [grid.weights @ flexibility]))
    springs = 1 / np.maximum(reached[1:] - reached[:-1], 1e-12 * reached[-1])  # between neighbouring nodes
    diagonal = springs[:-1] + springs[1:] + grid.weights * 4 * shear * across * within / polar
    drive = grid.weights * (across - within) / polar
    # drive' K^-1 drive for the tridiagonal K, by its L D L' factors, as scipy.linalg is slow to import.
    energy, pivot, load = 0.0, math.inf, 0.0
    for stiffness, spring, force in zip(diagonal.tolist(), springs.tolist(), drive.tolist(), strict=False):
        share = spring / pivot
        pivot, load = stiffness - share * spring, force + share * load
        energy += load * load / pivot
    return float(grid.weights @ (1 / polar) / shear + energy)
