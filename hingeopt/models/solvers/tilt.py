"""Bending across the width: beam theory, with the give of the notch's shoulders spread along the notch."""

import numpy as np

from hingeopt.models import sections
from hingeopt.models.hinge import Hinge
from hingeopt.models.outline import Array, Outline
from hingeopt.models.solvers.bar import Bar


def _factors(bar: Bar, outline: Outline, flexibility: Array, compliance: float) -> Array:
    """Those which, on the notch alone, make beam theory's flexibility add up to this compliance."""
    in_notch = (bar.grid.x > -outline.left.reach_mm) & (bar.grid.x < outline.right.reach_mm)
    parts = flexibility * bar.grid.weights
    return np.asarray(1 + in_notch * (compliance - parts.sum()) / (parts @ in_notch))


def flexibility_from_tilt(bar: Bar, outline: Outline, hinge: Hinge, tilt_compliance: float) -> Array:
    """At the bar's nodes, where a solver has given the rotation per moment."""
    beam = sections.tilt_flexibility(hinge, bar.thickness)
    return beam * _factors(bar, outline, beam, tilt_compliance)


def flexibility_from_stretch(bar: Bar, outline: Outline, hinge: Hinge, axial_compliance: float) -> Array:
    """This bending is a stretch that varies linearly across the width, so the shoulders give way alike."""
    axial = 1 / (hinge.youngs_modulus_mpa * sections.area(hinge, bar.thickness))
    return sections.tilt_flexibility(hinge, bar.thickness) * _factors(bar, outline, axial, axial_compliance)
