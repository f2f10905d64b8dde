"""From a reference solution under a moment, the solutions in plane strain and with a second notch."""

import cmath
import math

from hingeopt.validation.check import AXIAL, COMPLIANCE, SHIFT, STRESS, Case


def in_plane_strain(case: Case) -> Case:
    """From plane stress. The stress per moment is the same in both, and nu times it acts across the width."""
    poisson = float(case.row["poisson_ratio"])
    factors = dict.fromkeys((COMPLIANCE, AXIAL), 1 - poisson**2)
    factors[STRESS] = math.sqrt(1 - poisson + poisson**2) / (1 - poisson**2)
    if float(case.row["length_mm"]) >= 20 * float(case.row["thickness_mm"]):
        factors[SHIFT] = 1  # a slender notch bends to the same curve
    expected = {name: case.expected[name] * factors[name] for name in factors if name in case.expected}
    return Case(f"{case.name}, plane strain", {**case.row, "width_model": "plane_strain"}, expected)


def with_two_axes(case: Case) -> Case:
    """From a symmetric notch in a square bar or in a plane model.

    The second notch bends across its width, and turns about its own centre. That is a stretch which varies
    linearly across the width, so its compliance follows from the axial one.
    """
    length, height, width, link = (
        float(case.row[name]) for name in ("length_mm", "height_mm", "width_mm", "link_mm")
    )
    second = 12 / height**2 * case.expected[AXIAL] * width / height
    first = case.expected[COMPLIANCE] * width / height
    share, angle = first / (first + second), math.radians(float(case.row["angle_deg"]))
    own_shift = cmath.rect(case.expected[SHIFT] * share**2, share * angle / 2)
    swing = 1000 * (length + 2 * link) * (cmath.rect(1, share * angle) - cmath.rect(1, angle))
    expected = {
        COMPLIANCE: first + second,
        STRESS: case.expected[STRESS] * share,
        SHIFT: abs(own_shift + swing),
    }
    return Case(case.name, {**case.row, "section": "two_axis", "width_mm": height}, expected)
