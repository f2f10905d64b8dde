"""What the curl across the width does to the hinge's response to a moment and to a side force."""

import math
from typing import NamedTuple

import numpy as np

from hingeopt.models.compiled import Matrix, Vector, inner, kernel
from hingeopt.models.outline import Array
from hingeopt.models.solvers.width.cells import Body, bending_cells
from hingeopt.models.solvers.width.fitted import PlateConstants, StressConstants
from hingeopt.models.solvers.width.peak import across_width, stress_factors
from hingeopt.models.solvers.width.plate import (
    DDF_DDF,
    F_F,
    SHAPES,
    STRIDE,
    C,
    W,
    curl,
    shape_means,
    shapes_at,
)

_WIDEST = 60.0  # leaf lengths; a wider hinge differs by under 0.1 %, and would spoil the equations' condition


class Changes(NamedTuple):
    """What the width does to the plane response, in the units of `Response`."""

    compliance: float  # these five are added to the plane values
    coupling: float
    side_compliance: float
    moment_slope: Array
    side_slope: Array
    moment_stress_factor: Array  # (points of the edge,); these two multiply the plane stress
    side_stress_factor: Array
    flattening: float  # these three are described in `WideResponse`
    edge_stretch: float
    clamping: float


@inner
def _on_grid(x: Array, neck: float, ends: Array, running: Array) -> Array:
    """Interpolates each case's `running` change of slope from the cells' ends to the grid's `x`."""
    slopes, j = np.empty((2, len(x))), 0
    for i in range(len(x)):
        while j < len(ends) - 2 and x[i] / neck > ends[j + 1]:
            j += 1
        share = (x[i] / neck - ends[j]) / (ends[j + 1] - ends[j])
        for case in range(2):
            slopes[case, i] = running[case, j] + share * (running[case, j + 1] - running[case, j])
    return slopes


@inner
def _end_work(unknowns: Array, factor: Array, cells: int) -> float:
    """The work that the first case loses if the last cell cannot curl."""
    work = 0.0
    for i in range(STRIDE * (cells - 1), STRIDE * cells):
        load = 0.0
        for p in range(factor.shape[1]):
            load += factor[i, p] * unknowns[i + p, 0]
        work += load * load / factor[i, 0]
    return work


@kernel
def changes(
    x: Vector,
    slope: Vector,
    compliance: float,
    edge_x: Vector,
    edge_y: Vector,
    stress: Matrix,
    body: Body,
    fit: PlateConstants,
    stress_fit: StressConstants,
) -> Changes:
    """Solves the plate for both bending cases.

    Args:
        x, slope: (nodes,), the plane response's grid and its `moment_slope`.
        compliance: the plane response's, in rad/(N mm).
        edge_x, edge_y, stress: its edge, (points,), and its `moment_stress`, (2, points).
    """
    neck, width, nu = body.neck, body.width, body.poisson
    ends, compliances, leaf = bending_cells(x, slope, compliance, body)
    half = fit.width_gain * min(width / neck, _WIDEST * leaf) / 2
    decay = math.hypot(fit.least_decay, half / (fit.decay_per_leaf * leaf + fit.decay_length))
    means = shape_means(half, decay)
    unknowns, factor = curl(ends, compliances, means, nu, fit)

    # The shoulders' own field is held across the width sooner than the plate's.
    ratio = width / neck / fit.shoulder_width
    held = nu * nu * fit.shoulder_gain * ratio / (1 + ratio * ratio) / (1 + leaf)
    running, side, membrane, stretch = np.zeros((2, len(ends))), 0.0, 0.0, 0.0
    at_face, link = shapes_at(1.0, half, decay)[0], (neck / body.height) ** 3
    for j in range(len(compliances)):
        length, middle = ends[j + 1] - ends[j], (ends[j] + ends[j + 1]) / 2
        by_moment = -(nu * nu + held) * compliances[j]
        by_force = -middle * by_moment
        for p in range(SHAPES):
            by_moment -= nu * length * means[DDF_DDF, 0, p] * unknowns[STRIDE * j + C + p, 0]
            by_force -= nu * length * means[DDF_DDF, 0, p] * unknowns[STRIDE * j + C + p, 1]
            stretch += compliances[j] * at_face[p] * unknowns[STRIDE * j + W + p, 0]
            for q in range(SHAPES):
                deflections = unknowns[STRIDE * j + W + p, 0] * unknowns[STRIDE * j + W + q, 0]
                membrane += deflections * means[F_F, p, q] * compliances[j] * compliances[j] / length
        running[0, j + 1], running[1, j + 1] = running[0, j] + by_moment, running[1, j] + by_force
        # What the added links themselves gain is no part of the body, and its lever would make it large.
        inside = max(min(ends[j + 1], body.end / neck) - max(ends[j], body.start / neck), 0.0)
        side -= middle * by_force * (1 - link * (length - inside) / compliances[j])

    stress_half = half * fit.warp_gain**0.25
    fields = across_width(ends, compliances, unknowns, means, nu, stress_half, decay, leaf, stress_fit)
    factors = stress_factors(edge_x, edge_y, stress, ends, fields, leaf, body, stress_fit)
    unit, wide = compliance / leaf, leaf + running[0, -1]
    for j in range(len(ends)):
        running[0, j], running[1, j] = running[0, j] * unit, running[1, j] * unit * neck
    # Bending along the hinge stretches the curled fibres, by curvature x w; that energy goes with angle^4.
    flattening, edge_stretch = 24 * membrane / wide**3, 2 * abs(stretch) / leaf**2
    clamping = 2 * _end_work(unknowns, factor, len(compliances)) / (1 - nu * nu) / wide
    slopes = _on_grid(x, neck, ends, running)
    return Changes(
        compliance=running[0, -1],
        coupling=running[1, -1],
        side_compliance=side * unit * neck * neck,
        moment_slope=slopes[0],
        side_slope=slopes[1],
        moment_stress_factor=factors[0],
        side_stress_factor=factors[1],
        flattening=flattening,
        edge_stretch=edge_stretch,
        clamping=clamping,
    )
