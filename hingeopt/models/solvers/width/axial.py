"""What the width does to the axial compliance: the links hinder the neck's contraction across it.

With A the section that carries the load, the contraction e obeys A e - (L^2 A e')' = 1, as in shear lag.
"""

import numpy as np

from hingeopt.models.compiled import Vector, inner, kernel
from hingeopt.models.outline import Array
from hingeopt.models.solvers.width.cells import Body, solve_banded, stations
from hingeopt.models.solvers.width.fitted import AxialConstants


@inner
def _sections(ends: Array, x: Array, y: Array, neck: float, spread: float) -> Array:
    """The load-carrying section of each cell. The load spreads into a shoulder at an angle, not at once."""
    areas, i = np.empty(len(ends) - 1), 0
    for j in range(len(areas)):
        middle = (ends[j] + ends[j + 1]) / 2 * neck
        while i < len(x) - 2 and x[i + 1] < middle:
            i += 1
        share = min(max((middle - x[i]) / max(x[i + 1] - x[i], 1e-12 * neck), 0.0), 1.0)
        areas[j] = 2 * (y[i] + share * (y[i + 1] - y[i])) / neck
        if j:
            areas[j] = min(areas[j], areas[j - 1] + spread * (ends[j + 1] - ends[j - 1]) / 2)
    for j in range(len(areas) - 2, -1, -1):
        areas[j] = min(areas[j], areas[j + 1] + spread * (ends[j + 2] - ends[j]) / 2)
    return areas


@kernel
def compliance_ratio(
    x: Vector, edge_x: Vector, edge_y: Vector, compliance: float, body: Body, fit: AxialConstants
) -> float:
    """The solid's axial compliance over the plane-stress `compliance`, which is in mm/N.

    `x`, of shape (nodes,), is the plane response's grid, and `edge_x` and `edge_y` are its edge, all in mm.
    """
    neck, height, stiffness, nu = body.neck, body.height, body.stiffness, body.poisson
    ends = stations(x, body)
    areas = _sections(ends, edge_x, edge_y, neck, fit.spread)
    count, link, notch = len(ends) - 1, neck / height, 0.0
    for j in range(count):
        notch += (ends[j + 1] - ends[j]) * (1 / areas[j] - link)
    # The notch's share is scaled, so that the cells add up to the plane solution's compliance.
    scale = max(compliance * stiffness - (body.end - body.start) / height, 0.0) / max(notch, 1e-12)
    across = min(body.width / neck, 100 * (ends[-1] - ends[0]))
    band, strains, lengths = np.zeros((count + 2, 2)), np.zeros((count + 2, 1)), np.empty(count)
    change = before = 0.0
    for j in range(count):
        lengths[j], area = max(ends[j + 1] - ends[j], 1e-4), 1 / (link + scale * (1 / areas[j] - link))
        resistance = lengths[j] / (area * (fit.shear_lag * across) ** 2)
        band[j, 0], strains[j, 0] = area * lengths[j], lengths[j]
        if j:
            band[j - 1, 1] = -2 / (before + resistance)
            band[j - 1, 0] -= band[j - 1, 1]
            band[j, 0] -= band[j - 1, 1]
        change, before = change - lengths[j] / area, resistance
    solve_banded(band, strains)
    for j in range(count):
        change += strains[j, 0] * lengths[j]
    return 1 + nu * nu * change / (compliance * stiffness)
