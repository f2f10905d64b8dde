"""Where a pivot or stage lies outside the frame solver's range."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from hingeopt.models.analysis import whole
from hingeopt.models.analysis.chain import Analysis
from hingeopt.models.mechanisms.frame.model import Strained
from hingeopt.models.mechanisms.frame.softness import body_work, member_work, own_frequencies
from hingeopt.models.mechanisms.frame.solver import Frame

SOFT_ARM_SHARE = 0.05
SOFT_BODY_SHARE = 0.03  # of the strain energy at the working travel
SOFT_MODE_SHARE = 0.1  # of a mode's strain energy, which lowers its frequency by half as much
BODY_MODE_MARGIN = 3.0  # a body's own mode this much higher lowers a frequency by about 5 %
SMALL_MOTION_DEG = 3.0
TWIST_STIFFENING = 0.1
TILT_SHARE = 0.01  # of the rotation
OMITTED_SHIFT_SHARE = 0.3  # of the shift; at right angles to it, this adds about 5 %
SOFTENED_SHARE = 0.5  # of the stiffness along the travel, that the steady load removes
BODY_SHARE = 0.5  # of the payload; more suggests that the payload was given without the body


def frame_warnings(analysis: Analysis, values: Mapping[str, float]) -> Iterator[str]:
    yield from analysis.design.mechanism_entry.warnings(analysis.dimensions)
    yield from _softened(analysis, values)
    yield from _arms(analysis)
    yield from _soft_bodies(analysis, "parasitic_frequency_hz" in values)
    yield from _small_motions(analysis)
    yield from _tilt(analysis)
    yield from _snap_through(analysis)
    if "first_frequency_hz" in values:
        yield from _masses(analysis)
        if values.get("parasitic_frequency_hz", math.inf) < values["first_frequency_hz"]:
            yield f"The lowest vibration mode is a parasitic one. {whole.parasitic_mode(analysis).words}"


def _softened(analysis: Analysis, values: Mapping[str, float]) -> Iterator[str]:
    design, frame = analysis.design, analysis.frame
    is_near_buckling = (
        -design.axial_load_n > values.get("buckling_load_n", math.inf) / 2
    )  # has its own warning
    if not frame.model.is_loaded or frame.model.holds_drives or is_near_buckling:
        return
    free = Frame(
        replace(frame.layout, preload_n=0.0), replace(frame.notch, hinge=design.as_made(axial_load_n=0.0))
    )
    loaded, unloaded = (
        each.drive_stiffness if design.stage else each.turning_stiffness for each in (frame, free)
    )
    if (share := 1 - loaded / unloaded) > SOFTENED_SHARE:
        load = design.axial_load_n or frame.layout.preload_n
        yield (
            f"The steady load of {load:g} N removes {min(100 * share, 99):.0f} % of the stiffness along the "
            f"travel. The mechanism tips over at about {load / share:.3g} N, "
            "and sooner if its necks are cut too thin."
        )


def _working(analysis: Analysis) -> tuple[Strained, ...]:
    return analysis.frame_motion.corners(analysis.travel)[0].state.groups


def _arms(analysis: Analysis) -> Iterator[str]:
    shapes = {member.shape.segments for member in analysis.layout.members}
    arms = [
        each[k - 1].length_mm
        for each in shapes
        for k in range(1, len(each))
        if each[k].mirrored and not any(s.mirrored for s in each[:k])
    ]
    if not arms:
        return
    if min(arms) < analysis.design.height_mm / 2:
        yield (
            f"Only {min(arms):.2g} mm of arm is left between a leg's two notches, less than half of "
            "height_mm: it is a thin fin that is hard to cut, and the leg is softer than predicted."
        )
    model, groups = analysis.frame_motion.corners(analysis.travel)[0].state.model, _working(analysis)
    if (share := member_work(model, groups, bars_only=True) / member_work(model, groups)) > SOFT_ARM_SHARE:
        yield (
            "The stage's arm is not stiff compared with its hinges: "
            f"its bending gives {100 * share:.0f} % of the travel."
        )


def _softest(works: Mapping[str, float]) -> str:
    """Of mirror images, the first."""
    return next(name for name, work in works.items() if not work < max(works.values()) * (1 - 1e-6))


def _soft_bodies(analysis: Analysis, has_modes: bool) -> Iterator[str]:
    design, model = analysis.design, analysis.frame_motion.corners(analysis.travel)[0].state.model
    if design.mechanism_entry.is_one_hinge and not has_modes:
        return
    is_drawn = design.mechanism_entry.is_drawn_by_user
    works = body_work(model, _working(analysis))
    share = sum(works.values()) / member_work(model, _working(analysis))
    if share > SOFT_BODY_SHARE and not design.mechanism_entry.is_one_hinge:
        yield (
            f"The {_softest(works)} is too soft to be taken as rigid: the real drive "
            f"stiffness is about {100 * share / (1 + share):.0f} % lower. "
            f"Make the bodies deeper{'' if is_drawn else ', or height_mm larger'}."
        )
    if not has_modes:
        return
    mode = whole.parasitic_mode(analysis)
    works = body_work(mode.tangent.model, mode.tangent.strained_by(mode.motion))
    own = own_frequencies(model, mode.density_kg_per_m3)
    soft = [name for name, frequency in own.items() if frequency < BODY_MODE_MARGIN * mode.frequency_hz]
    if sum(works.values()) > SOFT_MODE_SHARE:
        soft.append(_softest(works))
    if soft:
        yield (
            f"The {soft[0]} is too soft to be taken as rigid in the lowest parasitic mode, "
            "whose real frequency may be over 5 % lower."
        )
    if is_drawn:  # no estimate follows a post or an arm of any shape
        yield (
            "The frequencies take your bodies as rigid, so they are upper bounds: "
            "check them with `hingeopt verify`."
        )


def _small_motions(analysis: Analysis) -> Iterator[str]:
    layout, frame = analysis.layout, analysis.frame
    if layout.planar:
        return
    if layout.outputs[0].turns:
        gain = analysis.drive_load() / (frame.turning_stiffness * math.radians(analysis.travel)) - 1
        if gain > TWIST_STIFFENING:
            yield (
                f"The twist stretches the blades' edges, which adds {100 * gain:.0f} % to the drive moment. "
                "That is an estimate for small twists: check the design with `hingeopt verify`."
            )
    elif math.degrees(analysis.hinge_angle) > SMALL_MOTION_DEG:
        yield (
            f"The hinges turn by over {SMALL_MOTION_DEG:g} degrees, "
            "but this stage is solved for small motions only."
        )


def _snap_through(analysis: Analysis) -> Iterator[str]:
    if not analysis.layout.may_go_over_centre:
        return
    states = analysis.frame_motion.corners(analysis.travel)
    path = sorted([(0.0, 0.0), *((each.motion[0], each.state.forces[0]) for each in states)])
    sense = math.copysign(1.0, analysis.frame.per_output.forces.item())
    if falling := [a for (a, before), (_, after) in pairwise(path) if sense * (after - before) < 0]:
        yield (
            f"The drive force falls again at a stroke of about {min(falling, key=abs):.2g} mm, so the "
            "mechanism snaps through unless the drive holds its position. "
            "The force and the stress are the largest on the way."
        )


def _tilt(analysis: Analysis) -> Iterator[str]:
    frame = analysis.frame
    if not (frame.layout.planar and frame.layout.is_layered):
        return
    (motion,) = frame.tilt.of_centre
    if (share := math.hypot(*motion[3:5])) > TILT_SHARE:
        yield (
            f"The strips stand side by side, so the moving body also tilts by {100 * share:.1f} % of its "
            "rotation. Wider strips, a smaller gap or a crossing nearer 0.5 reduce the tilt."
        )
    travel = math.hypot(*motion[:3]) * analysis.hinge_angle
    if not frame.leaves_plane and travel > OMITTED_SHIFT_SHARE * abs(analysis.shift_mm):
        yield (
            f"The beam model keeps the moving body in its plane. Its tilt moves the centre by a further "
            f'{1000 * travel:.2g} µm, which model = "continuum" includes.'
        )


def _masses(analysis: Analysis) -> Iterator[str]:
    design, model = analysis.design, analysis.frame.model
    for index, (body, own) in enumerate(zip(model.layout.bodies, model.moments, strict=True)):
        drawn = own.volume * 1e-9 * (design.density_kg_per_m3 or 0.0) if own else 0.0
        if body.mass_kg is not None and drawn > 1.05 * body.mass_kg:
            yield (
                f"The {body.name} as drawn weighs {drawn:.3g} kg, but the frequencies use the "
                f"{body.mass_kg:g} kg that is given: lighten it, or make it smaller."
            )
        elif (
            index == model.layout.output_body
            and body.mass_kg is None
            and drawn > 1.05 * (design.payload_kg or math.inf)
        ):
            yield f"The {body.name} alone weighs {drawn:.3g} kg, more than payload_kg, so that mass is used."
        elif index == model.layout.output_body and drawn > BODY_SHARE * (design.payload_kg or math.inf):
            yield (
                f"payload_kg = {design.payload_kg:g} includes the {body.name}, which weighs "
                f"{drawn:.3g} kg as drawn. Add that if you gave only the mass that it carries."
            )
