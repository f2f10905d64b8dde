"""The equations of `planar`: ports on rigid bodies, and members as Reissner's rods.

A member's row of `own` tells where these stand among the unknowns: the rotation of its start, its
amplitudes (of bending, then two of stretch and two of shear), and the forces along x and y and the moment on
its end. Its row of `drawn` holds its direction along x and y, and the tension that its drawn length includes.
"""

import math

import numpy as np

from hingeopt.models.compiled import (
    Array3,
    IndexMatrix,
    Matrix,
    Vector,
    inner,
    kernel,
    vectorised_kernel,
)
from hingeopt.models.mechanisms.frame.kernels.along import (
    ComplexMatrix,
    add_multiple,
    dot,
    integrate,
)
from hingeopt.models.mechanisms.frame.kernels.terms import (
    AXIAL,
    BEND_Z,
    SHEAR_Y,
    Indices,
)
from hingeopt.models.outline import Array

_ANGLE, _STRETCH, _SHEAR = range(3)


@kernel
def add_ports(
    places: IndexMatrix, terms: Matrix, unknowns: Vector, residual: Vector, jacobian: Matrix
) -> None:
    """Each row is the share of one body in a port: the work of its load, and its travel.

    `places` holds the body's first unknown, the load's unknown, and the equation that the travel enters.
    """
    for row in range(len(places)):
        body, load, equation = places[row, 0], places[row, 1], places[row, 2]
        x, y, dx, dy, spin = terms[row, 0], terms[row, 1], terms[row, 2], terms[row, 3], terms[row, 4]
        turn, force = unknowns[body + 2], unknowns[load]
        sine, versine = math.sin(turn), -2 * math.sin(turn / 2) * math.sin(turn / 2)
        lever, reach = x * dy - y * dx, x * dx + y * dy
        residual[equation] -= dx * unknowns[body] + dy * unknowns[body + 1]
        residual[equation] -= spin * turn + lever * sine + reach * versine
        jacobian[body + 2, body + 2] += force * (lever * sine + reach * (1 + versine))
        gradients = (dx, dy, spin + lever * (1 + versine) - reach * sine)
        for k in range(3):
            residual[body + k] -= force * gradients[k]
            jacobian[body + k, load] -= gradients[k]
            jacobian[equation, body + k] -= gradients[k]


@inner
def _deformed(
    unknowns: Array, own: Indices, member: int, tension: float, turns: Array, strains: Array, totals: Array
) -> Array:
    """Rows: the sections' rotation from that of the start, the axial strain and the shear strain."""
    bends = len(turns) - 1
    found = np.zeros((3, turns.shape[1]))
    for shape in range(bends + 4):
        row = _ANGLE if shape < bends else _STRETCH if shape < bends + 2 else _SHEAR
        amplitude = unknowns[own[member, 1 + shape]] - (tension * totals[shape] if row == _STRETCH else 0.0)
        if row == _ANGLE:
            add_multiple(found, row, amplitude, turns, 1 + shape, 0)
        else:
            add_multiple(found, row, amplitude, strains, shape, 0)
    return found


@vectorised_kernel
def add_members(
    own: IndexMatrix,
    drawn: Matrix,
    weights: Vector,
    turns: Matrix,
    strains: Matrix,
    totals: Vector,
    unknowns: Vector,
    residual: Vector,
    jacobian: Matrix,
) -> None:
    """The work of the end loads on the travel and rotation of each member's end, and its derivatives.

    Along a member, the centre line advances by exp(i angle) (1 + stretch + i shear).
    """
    turning, count = len(turns), len(weights)
    size = turning + 4
    rows = np.zeros((7, count))
    for member in range(len(own)):
        deformed = _deformed(unknowns, own, member, drawn[member, 2], turns, strains, totals)
        along_x, along_y, moment = own[member, size], own[member, size + 1], own[member, size + 2]
        pull, gap = complex(unknowns[along_x], -unknowns[along_y]), 0j
        for i in range(count):
            half = (unknowns[own[member, 0]] + deformed[_ANGLE, i]) / 2
            sine, cosine = math.sin(half), math.cos(half)
            turned = complex(-2 * sine * sine, 2 * sine * cosine)  # exp(i angle) - 1, without cancellation
            straight = complex(drawn[member, 0], drawn[member, 1]) * weights[i]
            step = straight * (1 + turned)
            stretched = step * complex(deformed[_STRETCH, i], deformed[_SHEAR, i])
            gap += straight * turned + stretched
            # How the step changes per unit of angle, of stretch and of shear: two rows for each.
            rows[0, i], rows[1, i] = -(step + stretched).imag, (step + stretched).real
            rows[2, i], rows[3, i], rows[4, i], rows[5, i] = step.real, step.imag, -step.imag, step.real
        residual[along_x] -= gap.real
        residual[along_y] -= gap.imag
        for a in range(size):
            here = own[member, a]
            shapes, shape = (turns, a) if a < turning else (strains, a - 1)
            x = 0 if a < turning else 2 if a < turning + 2 else 4
            for k in range(3):
                load = own[member, size + k]
                rate = dot(rows, x + k, shapes, shape) if k < 2 else totals[a - 1] * (0 < a < turning)
                residual[here] -= rate * unknowns[load]
                residual[moment] -= rate * unknowns[here] * (k == 2)
                jacobian[here, load] -= rate
                jacobian[load, here] -= rate
            if pull == 0:
                continue
            # A rotation turns each such change by 90 degrees, against the end force.
            for i in range(count):
                rows[6, i] = (pull.real * rows[x + 1, i] + pull.imag * rows[x, i]) * shapes[shape, i]
            for b in range(min(a + 1, turning)):
                second = dot(rows, 6, turns, b)
                jacobian[here, own[member, b]] += second
                jacobian[own[member, b], here] += second * (a != b)


@kernel
def section_loads(
    own: IndexMatrix,
    drawn: Matrix,
    weights: Vector,
    turns: Matrix,
    strains: Matrix,
    totals: Vector,
    unknowns: Vector,
    shape_loads: Matrix,
    flexibility: Vector,
    turn: Matrix,
    tangent: ComplexMatrix,
    loads: Array3,
) -> tuple[float, float]:
    """Fills the three arrays of `model.Strained`, with the bending moment from equilibrium.

    Returns twice the energy of that moment's difference from the shapes' own, and twice that of the shapes.
    """
    bends, count, missed, stored = len(turns) - 1, len(weights), 0.0, 0.0
    for member in range(len(own)):
        rows = _deformed(unknowns, own, member, drawn[member, 2], turns, strains, totals)
        start, moment = unknowns[own[member, 0]], unknowns[own[member, bends + 7]]
        force = complex(unknowns[own[member, bends + 5]], unknowns[own[member, bends + 6]])
        force *= complex(drawn[member, 0], -drawn[member, 1]) * complex(math.cos(start), -math.sin(start))
        for i in range(count):
            angle, stretch = rows[_ANGLE, i], complex(1 + rows[_STRETCH, i], rows[_SHEAR, i])
            heading = complex(math.cos(angle), math.sin(angle))
            turn[member, i], tangent[member, i] = angle, heading * stretch
            on_section = force * heading.conjugate()
            loads[member, AXIAL, i], loads[member, SHEAR_Y, i] = on_section.real, on_section.imag
            rows[0, i] = -(on_section * stretch.conjugate()).imag  # the moment's slope
        moment -= integrate(rows, 0, weights, 0.0)
        for i in range(count):
            miss = loads[member, BEND_Z, i] = moment + rows[0, i]
            rows[1, i] = miss
        for shape in range(bends + 4):
            amplitude = unknowns[own[member, 1 + shape]]
            stored += amplitude * amplitude * (1.0 if shape < bends else 1e-12)
            if shape < bends:
                add_multiple(rows, 1, -amplitude, shape_loads, shape, 0)
        for i in range(count):
            missed += rows[1, i] * rows[1, i] * flexibility[i] * weights[i]
    return missed, stored
