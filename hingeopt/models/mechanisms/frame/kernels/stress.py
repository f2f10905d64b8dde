"""The stress along the edges of a notch, from the section loads of its member."""

import math

import numpy as np

from hingeopt.models.compiled import (
    Array3,
    Array4,
    Matrix,
    Vector,
    kernel,
)
from hingeopt.models.mechanisms.frame.kernels.terms import (
    AXIAL,
    BEND_Y,
    BEND_Z,
    HELIX,
    SHEAR_Y,
    SHEAR_Z,
    TWIST,
    WARPING,
)

MOMENT, SIDE, PULL = range(3)  # the solver's stress fields, per unit of each of these loads


@kernel
def interpolate(places: Vector, nodes: Vector, values: Array3, found: Array3) -> None:
    """Linear, along the last of three axes. It goes on beyond the outermost nodes."""
    before, work = 0, np.zeros((2, len(places)))  # the node before each place, and the next one's share
    for point in range(len(places)):
        while before > 0 and nodes[before] >= places[point]:
            before -= 1
        while before < len(nodes) - 2 and nodes[before + 1] < places[point]:
            before += 1
        work[0, point] = before
        work[1, point] = (places[point] - nodes[before]) / (nodes[before + 1] - nodes[before])
    for i in range(values.shape[0]):
        for k in range(values.shape[1]):
            for point in range(len(places)):
                node = np.uint32(work[0, point])
                low = values[i, k, node]
                found[i, k, point] = low + (values[i, k, node + np.uint32(1)] - low) * work[1, point]


@kernel
def edge_stress(
    loads: Array3,
    twisted: Array3,
    x: Vector,
    fields: Array4,
    across: Vector,
    kept: Matrix,
    sense: float,
    is_turned: bool,
    is_cross: bool,
    is_round: bool,
    width: float,
    first: int,
    normal: Array4,
) -> None:
    """Fills `NotchStress.normal` from the edge `first` on: all members' upper edges, and then their lower.

    `loads` and `twisted` are (members, rows, points); the latter is empty where the loads lie in the plane.
    Otherwise a flat section has each edge twice, for its two outer corners, so that an index stays with one
    corner in all states. `fields`, `across` and `kept` are a `Face`. `sense` is -1 for a mirrored notch.
    """
    members, is_spatial = len(loads), len(twisted) > 0
    for member in range(members):
        upper, lower = np.uint64(first + member), np.uint64(first + members + member)
        far_upper, far_lower = (
            np.uint64(first + 2 * members + member),
            np.uint64(first + 3 * members + member),
        )
        for z in range(fields.shape[2]):
            for i in range(len(x)):
                pull = loads[member, AXIAL, i]
                moment, side = loads[member, BEND_Z, i], sense * loads[member, SHEAR_Y, i]
                tilt, tilt_side = -loads[member, BEND_Y, i], sense * loads[member, SHEAR_Z, i]
                if is_turned:
                    moment, side, tilt, tilt_side = tilt, tilt_side, moment, side
                if is_cross:  # each blade takes half the pull, and the moment that it is stiff against
                    pull, tilt, moment, side = pull / 2, max(abs(moment), abs(tilt)), 0.0, 0.0
                sign = 1.0
                for k in range(fields.shape[1]):
                    per_moment, per_side = fields[MOMENT, k, z, i], fields[SIDE, k, z, i]
                    pulled, added = pull * fields[PULL, k, z, i], 0.0
                    bending = ((moment + side * x[i]) * per_moment + side * per_side) * kept[z, i]
                    if is_spatial and is_round:  # the upper edge is the one that the bending stretches
                        other = (tilt + tilt_side * x[i]) * per_moment + tilt_side * per_side
                        sign = sign if k else math.copysign(1.0, bending)
                        bending = sign * math.copysign(math.sqrt(bending * bending + other * other), bending)
                    elif is_spatial:  # tilt and warping stretch the one corner, and compress the other
                        added = math.copysign(6 / width * tilt, fields[PULL, 0, z, i]) * fields[PULL, k, z, i]
                        added += (
                            math.copysign(twisted[member, WARPING, i], fields[MOMENT, 0, z, i]) * per_moment
                        )
                        added += 0.0 if k else twisted[member, HELIX, i]
                        # Warping is no uniform bending, and peaks where the field of that one falls off.
                        added *= 1.0 if is_cross else across[z]
                        normal[k, far_upper, z, i] = pulled + bending - added
                        normal[k, far_lower, z, i] = pulled - bending - added
                    normal[k, upper, z, i] = pulled + bending + added
                    normal[k, lower, z, i] = pulled - bending + added


@kernel
def nominal_peaks(corners: Matrix, units: Array4, per_load: Matrix, is_round: bool, peaks: Vector) -> None:
    """Raises `peaks` to the square of the highest von Mises stress at each corner, by beam theory.

    `units` is (members, nodes, 6 section loads, outputs), and `per_load` is (6, nodes).
    """
    for member in range(units.shape[0]):
        for node in range(units.shape[1]):
            for corner in range(len(corners)):
                pull = twist = about_y = about_z = 0.0
                for k in range(corners.shape[1]):
                    pull += corners[corner, k] * units[member, node, AXIAL, k]
                    twist += corners[corner, k] * units[member, node, TWIST, k]
                    about_y += corners[corner, k] * units[member, node, BEND_Y, k]
                    about_z += corners[corner, k] * units[member, node, BEND_Z, k]
                about_y, about_z = (
                    abs(about_y) * per_load[BEND_Y, node],
                    abs(about_z) * per_load[BEND_Z, node],
                )
                normal = (
                    math.sqrt(4 / 3 * (about_y * about_y + about_z * about_z))
                    if is_round
                    else about_y + about_z
                )
                normal, shear = normal + abs(pull) * per_load[AXIAL, node], twist * per_load[TWIST, node]
                peaks[corner] = max(peaks[corner], normal * normal + 3 * shear * shear)
