"""The cost of a pivot or a stage with its modes, as a multiple of that of its hinge alone.

python benchmarks/mechanisms.py [--studies]

"Search" asks for the stiffness, the stress and the shift or the frequencies, as a study does. "All" is
`evaluate` with every metric and warning. `--studies` also runs the example studies on two workers.
"""

import math
import resource
import sys
import tempfile
import time
from functools import partial

from threadpoolctl import threadpool_limits

import hingeopt
from hingeopt.models.design import Design
from hingeopt.models.evaluate import REFINEMENT, evaluate, evaluate_for_search
from hingeopt.optimize.study.examples import examples

STRIP = {"family": "corner_filleted", "radius_mm": 0.6, "length_mm": 30, "thickness_mm": 0.4, "height_mm": 6}
STRIP |= {"width_mm": 10, "material": "7075-T6", "link_mm": 0}
NOTCH = STRIP | {"length_mm": 5.6}
STAGE = {"arm_length_mm": 40, "stroke_mm": 0.1, "payload_kg": 0.1}
CASES = {
    "cross_strip": (STRIP, {"pivot": "cross_strip", "angle_deg": 3}),
    "cartwheel": (STRIP, {"pivot": "cartwheel", "angle_deg": 3}),
    "cruciform": (STRIP, {"pivot": "cruciform", "angle_deg": 3}),
    "parallelogram_notch": (NOTCH, STAGE | {"stage": "parallelogram_notch"}),
    "bridge_amplifier": (NOTCH, STAGE | {"stage": "bridge_amplifier", "piezo_stiffness_n_per_mm": 5e4}),
    "planar_3_axis": (NOTCH, STAGE | {"stage": "planar_3_axis", "rotation_deg": 0.1}),
    "hexapod": (
        NOTCH | {"section": "round", "width_mm": None},
        STAGE | {"stage": "hexapod", "rotation_deg": 0.1},
    ),
}
STUDIES = ("mirror-pivots", "piezo-bridge", "three-axis-stage", "hexapod")


def least_times(calls, rounds=7):
    """The least processor time of each call; they take turns, so that all meet the same machine."""
    best = [math.inf] * len(calls)
    for _ in range(rounds):
        for index, call in enumerate(calls):
            start = time.process_time()
            assert call().status == "ok"
            best[index] = min(best[index], time.process_time() - start)
    return best


def evaluations():
    print(f"{'':22}{'hinge, ms':>10}{'whole, ms':>10}{'search':>8}{'all':>8}")
    for name, (member, cells) in CASES.items():
        hinge, whole = Design.from_row(member | {"angle_deg": 1}), Design.from_row(member | cells)
        stiffness = "stage_stiffness_n_per_mm" if whole.stage else "compliance_rad_per_nmm"
        alone, searched, alone_all, whole_all = least_times(
            [
                partial(
                    evaluate_for_search,
                    hinge,
                    ["compliance_rad_per_nmm", "max_stress_mpa", "parasitic_shift_um"],
                ),
                partial(evaluate_for_search, whole, [stiffness, "max_stress_mpa", "parasitic_frequency_hz"]),
                partial(evaluate, hinge, None, REFINEMENT),
                partial(evaluate, whole, None, REFINEMENT),
            ]
        )
        print(
            f"{name:22}{1e3 * alone:10.1f}{1e3 * searched:10.1f}"
            f"{searched / alone:8.1f}{whole_all / alone_all:8.1f}"
        )


def processor_seconds():
    return sum(sum(resource.getrusage(who)[:2]) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))


def studies():
    for name in STUDIES:
        with tempfile.TemporaryDirectory() as folder:
            start, used = time.perf_counter(), processor_seconds()
            front = hingeopt.run(examples()[name], f"{folder}/run", workers=2).front
            wall, used = time.perf_counter() - start, processor_seconds() - used
            print(f"{name}: {len(front)} designs on the front, {wall:.0f} s, {used:.0f} s of processor time")


if __name__ == "__main__":
    with threadpool_limits(1):  # as in a worker; idle BLAS threads spin, which counts as processor time
        evaluations()
    if "--studies" in sys.argv:
        studies()
