"""Convex quadrilaterals in the plane: those of a bent member, and the two that overlap most."""

import math

import numpy as np

from hingeopt.models.compiled import (
    IndexMatrix,
    Matrix,
    Vector,
    kernel,
)
from hingeopt.models.mechanisms.frame.kernels.along import (
    ComplexMatrix,
    ComplexVector,
    integrate,
)

# The columns of `owners`, which has a row for each quadrilateral.
PART = 0  # a body's index, or a member's after the bodies'
CARRIER = 1  # the body itself, or that of the member's start
PLACE = 2  # along a member
FIRST, LAST = 3, 4  # the bodies on which a member's end piece stands, or -1
MEETS = 5  # 1 where it stands on a body that is a point, as members overlap there


@kernel
def member_quads(
    x: Vector,
    weights: Vector,
    thickness: Vector,
    cuts: Vector,
    turn: Vector,
    tangent: ComplexVector,
    end_turn: float,
    start: complex,
    heading: complex,
    quads: ComplexMatrix,
) -> None:
    """Fills one between each two cuts, as thick as the member is at least there, with the start unmoved."""
    count = len(x)
    line = np.zeros((4, count + 2))  # x, y, the turn and the place: at the nodes, the end, and last the start
    for i in range(count):
        line[0, i], line[1, i], line[2, i], line[3, i] = tangent[i].real, tangent[i].imag, turn[i], x[i]
    for k in range(2):
        line[k, count] = integrate(line, k, weights, 0.0)
    line[2, count], line[3, count] = end_turn, cuts[-1]
    after, half, centre, normal = 0, 0.0, start, 1j * heading
    for piece in range(len(quads)):
        half = thickness[min(after, count - 1)] / 2
        while after < count and x[after] < cuts[piece + 1]:
            half = min(half, thickness[after] / 2)
            after += 1
        quads[piece, 0], quads[piece, 3] = centre - half * normal, centre + half * normal
        share = (cuts[piece + 1] - line[3, after - 1]) / (line[3, after] - line[3, after - 1])
        centre, normal = start, 0j
        for i, part in ((after - 1, 1 - share), (after, share)):
            centre += part * heading * complex(line[0, i], line[1, i])
            normal += part * heading * complex(-math.sin(line[2, i]), math.cos(line[2, i]))
        quads[piece, 1], quads[piece, 2] = centre - half * normal, centre + half * normal


@kernel
def deepest_overlap(
    quads: ComplexMatrix,
    owners: IndexMatrix,
    layers: Matrix,
    references: Matrix,
    motions: Matrix,
    slack: float,
) -> tuple[int, int]:
    """The two parts that overlap most, and by over `slack`, or else -1 twice. By the separating axis theorem.

    It first moves the quadrilaterals with their carriers. `layers` holds the range of z of each.
    """
    boxes = np.zeros((len(quads), 4))  # the least of x, y, -x and -y
    worst, first, second = slack, -1, -1
    for a in range(len(quads)):
        body = owners[a, CARRIER]
        pivot = complex(references[body, 0], references[body, 1])
        turn = complex(math.cos(motions[body, 5]), math.sin(motions[body, 5]))
        for k in range(4):
            corner = quads[a, k] = (
                pivot + complex(motions[body, 0], motions[body, 1]) + turn * (quads[a, k] - pivot)
            )
            reaches = (corner.real, corner.imag, -corner.real, -corner.imag)
            for side in range(4):
                boxes[a, side] = min(boxes[a, side], reaches[side]) if k else reaches[side]
        for b in range(a):
            is_apart = min(layers[a, 1], layers[b, 1]) <= max(layers[a, 0], layers[b, 0])
            for side in range(4):
                is_apart |= boxes[a, side] + slack > -boxes[b, (side + 2) % 4]
            is_joined = owners[a, PART] == owners[b, PART] and owners[a, PLACE] - owners[b, PLACE] <= 1
            is_joined |= owners[b, PART] == owners[a, FIRST] or owners[b, PART] == owners[a, LAST]
            if is_apart or is_joined or owners[a, MEETS] * owners[b, MEETS]:
                continue
            depth = math.inf
            for side in range(8):
                own = a if side < 4 else b
                edge = quads[own, (side + 1) % 4] - quads[own, side % 4]
                length = math.sqrt(edge.real * edge.real + edge.imag * edge.imag)
                low_a, high_a, low_b, high_b = math.inf, -math.inf, math.inf, -math.inf
                for k in range(4 if length else 0):  # a triangle repeats a corner
                    on_a, on_b = (quads[a, k] * edge.conjugate()).imag, (quads[b, k] * edge.conjugate()).imag
                    low_a, high_a, low_b, high_b = (
                        min(low_a, on_a),
                        max(high_a, on_a),
                        min(low_b, on_b),
                        max(high_b, on_b),
                    )
                if length:
                    depth = min(depth, min(high_a - low_b, high_b - low_a) / length)
            if depth > worst * (1 + 1e-9):  # of mirror images, the first is named
                worst, first, second = depth, owners[b, PART], owners[a, PART]
    return first, second
