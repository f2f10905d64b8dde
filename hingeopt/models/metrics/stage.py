"""The metrics of a stage that is built from the hinge."""

import math
from functools import partial

import numpy as np

from hingeopt.models.analysis import whole
from hingeopt.models.analysis.chain import Analysis
from hingeopt.models.analysis.strength import allowable_travel
from hingeopt.models.design import Design
from hingeopt.models.mechanisms import STAGES
from hingeopt.models.metrics.core import load_named, needs_given_load
from hingeopt.models.metrics.metric import Metric
from hingeopt.models.metrics.strength import needs_allowable


def _needs_stage(design: Design) -> str | None:
    return None if design.stage else f"stage, one of {', '.join(STAGES)}"


def _needs_one_axis(design: Design) -> str | None:
    return _needs_stage(design) or (None if design.mechanism_entry.axes == 1 else "a stage with one axis")


def _needs_axes(design: Design) -> str | None:
    return None if design.mechanism_entry.axes > 1 else "a stage with several axes"


def _needs_amplifier(design: Design) -> str | None:
    return None if design.mechanism_entry.amplifies else "a stage whose output is apart from its drive"


def _needs_piezo(design: Design) -> str | None:
    return None if design.options and design.cell("piezo_stiffness_n_per_mm") else "piezo_stiffness_n_per_mm"


def _drop_um(analysis: Analysis) -> float:
    travels = analysis.frame_motion.centre_travel(analysis.travel)
    x, y, _ = analysis.layout.outputs[0].direction
    drop = float(np.abs(travels @ (-y, x, 0.0)).max())
    # Where two drops cancel, less than a thousandth of one remains, which is below the model's accuracy.
    return 1000 * drop if drop > 1e-3 * analysis.travel * analysis.hinge_angle / 2 else 0.0


def _blocked_force(analysis: Analysis) -> float:
    own = load_named("piezo_stroke_mm", analysis) * analysis.layout.drive_stiffness
    return own * analysis.once(whole.output_of).force_ratio


METRICS = (
    Metric(
        "hinge_angle_deg",
        "deg",
        "Hinge angle",
        "min",
        lambda a: math.degrees(a.hinge_angle),
        _needs_stage,
        meaning="The largest rotation within one leg: that of its arm, or a leaf's steepest slope.",
    ),
    Metric(
        "stage_stiffness_n_per_mm",
        "N/mm",
        "Drive stiffness",
        "min",
        lambda a: a.frame.drive_stiffness,
        _needs_stage,
        meaning="Drive force per travel of the drive near rest, while any other drives stand still.",
    ),
    Metric(
        "stage_force_n",
        "N",
        "Drive force at the stroke",
        "min",
        partial(load_named, "stage_force_n"),
        _needs_stage,
        meaning="The largest force of any drive on the way to the stroke.",
    ),
    Metric(
        "working_stroke_mm",
        "mm",
        "Stroke under the load",
        "max",
        lambda a: a.travel,
        lambda design: needs_given_load(design, "stroke_mm"),
        meaning="The stroke that the given force causes.",
    ),
    Metric(
        "parasitic_drop_um",
        "µm",
        "Parasitic drop",
        "min",
        _drop_um,
        _needs_one_axis,
        meaning="The output's travel across its stroke, as a platform sinks; a compound stage cancels it.",
    ),
    Metric(
        "drive_stroke_mm",
        "mm",
        "Drive stroke",
        "min",
        lambda a: a.frame_motion.drive_stroke(a.travel),
        lambda design: _needs_axes(design) and _needs_amplifier(design),
        meaning="The largest travel of a drive, from rest.",
    ),
    Metric(
        "amplification",
        "",
        "Amplification",
        "max",
        lambda a: 1 / abs(float(a.frame.per_output.strokes[0, 0])),
        _needs_amplifier,
        meaning="Travel of the free output per travel of the drive, near rest.",
    ),
    Metric(
        "piezo_stroke_mm",
        "mm",
        "Piezo's free stroke",
        "min",
        partial(load_named, "piezo_stroke_mm"),
        _needs_piezo,
        meaning="The free stroke that the piezo needs, as the mechanism compresses it.",
    ),
    Metric(
        "blocked_force_n",
        "N",
        "Blocked force",
        "max",
        _blocked_force,
        _needs_piezo,
        meaning="The force of the output when it is held at rest against that free stroke.",
    ),
    Metric(
        "output_stiffness_n_per_mm",
        "N/mm",
        "Output stiffness",
        "max",
        lambda a: a.once(whole.output_of).stiffness,
        _needs_piezo,
        meaning="Force per travel of the output near rest, with the piezo in place.",
    ),
    Metric(
        "axis_coupling_percent",
        "%",
        "Coupling between axes",
        "min",
        lambda a: 100 * whole.axis_coupling(a),
        _needs_axes,
        meaning="The largest unwanted motion of another axis when one axis is moved fully, "
        "as a share of that motion, with the drives set by a linear law.",
    ),
    Metric(
        "max_stroke_mm",
        "mm",
        "Stroke at the allowable stress",
        "max",
        allowable_travel,
        lambda design: _needs_stage(design) or needs_allowable(design),
        meaning="The stroke, from rest, at which the peak stress reaches the allowable stress, "
        "or the yield strength if none is given.",
    ),
)
