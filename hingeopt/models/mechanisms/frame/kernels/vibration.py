"""A member's small spatial motion about a deflected state, and its mass and stiffness in that motion.

The coordinates are the travel and rotation of the member's start, and then its amplitudes. `motion` has six
rows for each: the travel in the axes of the start, and the rotation in those of each section. Most of these
rows are zero, and `moves` marks the others. `heading` is exp(i turn) of the sections.
"""

import numpy as np

from hingeopt.models.compiled import (
    Array3,
    IndexVector,
    Matrix,
    Vector,
    kernel,
)
from hingeopt.models.mechanisms.frame.kernels.along import (
    ComplexVector,
    FlagVector,
    dot,
    integrate,
)
from hingeopt.models.mechanisms.frame.kernels.terms import (
    AXIAL,
    BEND_Y,
    BEND_Z,
    SHEAR_Y,
    SHEAR_Z,
    TWIST,
)


@kernel
def member_motion(
    kinds: IndexVector,
    strains: Matrix,
    weights: Vector,
    heading: ComplexVector,
    tangent: ComplexVector,
    motion: Matrix,
    moves: FlagVector,
    end: Matrix,
) -> None:
    """Fills the last three, which are zero at first. `end` is (6, coordinates), in the axes of the start.

    The rotation's slope is the curvature, and the travel's slope is the strain + rotation x tangent.
    """
    count = len(weights)
    for own in range(6 + len(kinds)):
        x, kind = 6 * own, own if own < 6 else kinds[own - 6]
        for i in range(count if own >= 6 else 0):
            if kind % 3 == 2:
                motion[x + kind, i] = strains[own - 6, i]
            else:  # turned from the section's axes into the start's
                turned = heading[i] * strains[own - 6, i] * (1j if kind % 3 else 1 + 0j)
                motion[x + kind - kind % 3, i], motion[x + kind - kind % 3 + 1, i] = turned.real, turned.imag
        for k in range(5, -1, -1):
            for i in range(count if k == 2 and kind >= TWIST else 0):  # the rotation is known by now
                tilt, spin = complex(motion[x + 3, i], motion[x + 4, i]), motion[x + 5, i]
                motion[x, i], motion[x + 1, i] = -spin * tangent[i].imag, spin * tangent[i].real
                motion[x + 2, i] = (tilt.conjugate() * tangent[i]).imag
                tilt *= heading[i].conjugate()
                motion[x + 3, i], motion[x + 4, i] = tilt.real, tilt.imag
                moves[x + 3], moves[x + 4] = moves[x + 3] or tilt.real != 0, moves[x + 4] or tilt.imag != 0
            any_slope = own == k
            for i in range(count):
                any_slope |= motion[x + k, i] != 0
            if any_slope:
                end[k, own] = integrate(motion, x + k, weights, 1.0 * (own == k))
            moves[x + k] = any_slope


@kernel
def member_mass(motion: Matrix, moves: FlagVector, inertia: Matrix, mass: Matrix) -> None:
    """Adds to `mass`. `inertia` has six rows: each node's mass three times, and its moments of inertia."""
    momentum = np.zeros((1, motion.shape[1]))
    for row in range(len(motion)):
        if moves[row]:
            for i in range(motion.shape[1]):
                momentum[0, i] = motion[row, i] * inertia[row % 6, i]
            for other in range(row % 6, row + 1, 6):
                if moves[other]:
                    mass[row // 6, other // 6] += dot(momentum, 0, motion, other)
                    mass[other // 6, row // 6] = mass[row // 6, other // 6]


@kernel
def second_order_work(
    kinds: IndexVector,
    strains: Matrix,
    weights: Vector,
    slope: ComplexVector,
    motion: Matrix,
    moves: FlagVector,
    loads: Matrix,
    work: Matrix,
) -> None:
    """Adds that of the section loads F and M to `work`, for each pair of coordinates a and b.

    It is the integral of (M x rotation_a) . curvature_b / 2 + (F x rotation_a) . (strain_b + swing_b / 2),
    where the swing is rotation x tangent. All is in the sections' axes, where the tangent is `slope`.
    """
    rows = np.zeros((9, len(weights)))  # what multiplies b's six strains, and its rotation
    for a in range(len(work)):
        if not (moves[6 * a + 3] or moves[6 * a + 4] or moves[6 * a + 5]):
            continue
        for i in range(len(weights)):
            weight = weights[i]
            x, y, z = (
                motion[6 * a + 3, i] * weight,
                motion[6 * a + 4, i] * weight,
                motion[6 * a + 5, i] * weight,
            )
            rows[AXIAL, i] = along = loads[SHEAR_Y, i] * z - loads[SHEAR_Z, i] * y
            rows[SHEAR_Y, i] = across = loads[SHEAR_Z, i] * x - loads[AXIAL, i] * z
            rows[SHEAR_Z, i] = out = loads[AXIAL, i] * y - loads[SHEAR_Y, i] * x
            rows[TWIST, i] = (loads[BEND_Y, i] * z - loads[BEND_Z, i] * y) / 2
            rows[BEND_Y, i] = (loads[BEND_Z, i] * x - loads[TWIST, i] * z) / 2
            rows[BEND_Z, i] = (loads[TWIST, i] * y - loads[BEND_Y, i] * x) / 2
            rows[6, i], rows[7, i] = slope[i].imag * out / 2, -slope[i].real * out / 2
            rows[8, i] = (slope[i].real * across - slope[i].imag * along) / 2
        for b in range(len(work)):
            if b >= 6:
                work[a, b] += dot(rows, kinds[b - 6], strains, b - 6)
            for k in range(3):
                if moves[6 * b + 3 + k]:
                    work[a, b] += dot(rows, 6 + k, motion, 6 * b + 3 + k)


@kernel
def join(axes: Array3, arms: Array3, ends: Array3, found: Array3, to_fields: Array3) -> None:
    """Fills `Joined.to_fields`, which is zero at first. `found` is from `shapes.split`.

    `ends` and `found` have an entry for each member, or one for all.
    """
    size = found.shape[2]
    for member in range(len(axes)):
        own = member % len(ends)
        gap = np.zeros((6, 12))  # between the far body and the end of the unstrained member
        for side in range(2):
            for i in range(3):
                for j in range(3):
                    after, before = (j + 1) % 3, (j + 2) % 3
                    gap[i, 6 * side + j] = gap[3 + i, 6 * side + 3 + j] = axes[member, i, j]
                    gap[i, 6 * side + 3 + j] = (  # arm x axis
                        arms[member, side, after] * axes[member, i, before]
                        - arms[member, side, before] * axes[member, i, after]
                    )
        for j in range(6):
            for i in range(6):
                to_fields[member, i, j], gap[i, j] = gap[i, j], 0.0
            for i in range(6):
                for k in range(6):
                    gap[i, j] -= ends[own, i, k] * to_fields[member, k, j]
        for shape in range(size):
            for k in range(6):
                for j in range(12):
                    to_fields[member, 6 + shape, j] += found[own, k, shape] * gap[k, j]
            for k in range(6, size):
                to_fields[member, 6 + shape, 6 + k] = found[own, k, shape]
