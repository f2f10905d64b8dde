"""An evaluator that sleeps, so that two cores can stand in for a cluster. The workers import it by name."""

import math
import time

from hingeopt.models.evaluate import Result

SLEEP_S = 0.02


def evaluate(design, metrics, refinement):
    """Made-up smooth figures for Zelenika's four objectives, with a wide front as the real ones have."""
    time.sleep(SLEEP_S)
    sizes = dict(design.parameters)
    along = sizes.get("rx_mm") or sizes.get("radius_mm") or design.length_mm / 2
    across = sizes.get("ry_mm") or along
    neck = design.length_mm - 2 * along + 1.2 * along * math.sqrt(0.5 / (across + 0.2))
    notch = 1 + 0.05 * math.sqrt(across) / along
    values = {
        "max_stress_mpa": 4600 * notch / neck,
        "parasitic_shift_um": 0.7 * neck * (1 + 0.1 * along / design.length_mm),
        "compliance_rad_per_nmm": 4.6e-5 * neck,
        "beta": 2 * neck / notch / (1 + 0.02 * across),
    }
    return Result("ok", values=values)
