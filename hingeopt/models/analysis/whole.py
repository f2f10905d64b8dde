"""What only a whole pivot or stage has: support stiffness, modes, coupling, mass and size."""

from typing import NamedTuple

import numpy as np

from hingeopt.models import sections
from hingeopt.models.analysis.chain import Analysis
from hingeopt.models.errors import DesignError
from hingeopt.models.mechanisms.frame.deflection import Deflection
from hingeopt.models.mechanisms.frame.layout import Layout
from hingeopt.models.mechanisms.frame.solids import volume_of
from hingeopt.models.mechanisms.frame.solver import stable
from hingeopt.models.mechanisms.frame.spatial.modes import MOST_MODES, Mode, modes_of
from hingeopt.models.mechanisms.frame.spatial.tangent import Tangent
from hingeopt.models.outline import Array

_AT_STROKE = ("at the full travel", "not_converged")
_AT_REST = ("under its steady load", "buckled")


def _deflected(analysis: Analysis) -> list[Tangent]:
    """With one drive, at both ends of the travel. With several, at the corner with the highest stress."""
    ends = analysis.frame_motion.ends(analysis.travel)
    return [Tangent(each.state) for each in (ends if len(analysis.layout.drives) == 1 else ends[:1])]


def _tangents(analysis: Analysis, at_stroke: bool) -> list[Tangent]:
    return analysis.once(_deflected) if at_stroke and analysis.layout.planar else [analysis.frame.at_rest]


def _lowest_parasitic(found: list[Mode]) -> Mode:
    return next(mode for mode in found if not mode.is_working)


def _modes(analysis: Analysis, at_stroke: bool, count: int) -> list[Mode]:
    """Of the state with the lowest parasitic frequency."""
    tangents, density = _tangents(analysis, at_stroke), analysis.design.density_kg_per_m3
    if density is None:
        raise DesignError("The modes need density_kg_per_m3.")
    found = stable(
        lambda: [modes_of(each, density, count) for each in tangents],
        *(_AT_STROKE if at_stroke else _AT_REST),
    )
    return min(found, key=lambda each: _lowest_parasitic(each).frequency_hz)


def modes(analysis: Analysis, at_stroke: bool = False) -> list[Mode]:
    """The six lowest modes and the working ones, in rising order."""
    found = analysis.once(_modes, at_stroke and analysis.layout.planar, MOST_MODES)
    return [mode for k, mode in enumerate(found) if k < MOST_MODES or mode.is_working]


def parasitic_mode(analysis: Analysis, at_stroke: bool = False) -> Mode:
    return _lowest_parasitic(analysis.once(_modes, at_stroke and analysis.layout.planar, 1))


def working_frequencies(analysis: Analysis) -> list[float]:
    """In Hz. Where stiff actuators hold every axis, no mode is a working one, and the lowest counts."""
    found = analysis.once(_modes, False, 1)
    return [mode.frequency_hz for mode in [mode for mode in found if mode.is_working] or found[:1]]


def deflection(analysis: Analysis) -> Deflection:
    """At the working travel; with several drives, in the corner of the workspace with the highest stress."""
    ends = analysis.frame_motion.ends(analysis.travel)
    shown = max(ends, key=lambda each: each.motion[0]) if len(analysis.layout.drives) == 1 else ends[0]
    return analysis.frame.deflection(shown)


def support_stiffness(analysis: Analysis, at_stroke: bool) -> float:
    """In N/mm: of the layout's centre in its softest direction, while the drives stand still."""
    layout = analysis.layout
    held = layout.outputs if layout.outputs[0].turns else layout.drives

    def softest(tangent: Tangent) -> float:
        rows = tangent.point_rows(layout.output_body, layout.centre)[:3]
        motions = stable(lambda: tangent.motions_under(rows, held), *(_AT_STROKE if at_stroke else _AT_REST))
        return 1 / float(np.linalg.eigvalsh(rows @ motions.T)[-1])

    return min(map(softest, _tangents(analysis, at_stroke)))


def _pivot_compliance(analysis: Analysis) -> Array:
    tangent, layout = analysis.frame.unloaded, analysis.layout
    rows = tangent.point_rows(layout.output_body, layout.centre)
    return rows @ tangent.motions_under(rows).T


def pivot_compliance(analysis: Analysis) -> Array:
    """6 x 6, at the pivot's centre, carried with the moving body, without the axial load."""
    return analysis.once(_pivot_compliance)


class Output(NamedTuple):
    """Near rest, with the actuator's stiffness in place."""

    stiffness: float  # N/mm
    force_ratio: float  # the force of a blocked output, per force that the actuator would give if blocked


def output_of(analysis: Analysis) -> Output:
    tangent, layout = analysis.frame.at_rest, analysis.layout
    rows = tangent.rows([*layout.outputs, *layout.drives])
    own, from_drive = rows @ stable(lambda: tangent.motions_under(rows[:1]), *_AT_REST)[0]
    return Output(1 / own, abs(from_drive) / own)


def axis_coupling(analysis: Analysis) -> float:
    """The largest motion of another axis, as a share of that of the one axis which is moved fully.

    The actuators follow the linear law that holds near rest, so what remains is of the second order. A
    rotation counts as the travel that it gives at the legs.
    """
    frame, layout = analysis.frame, analysis.layout
    heads = np.array([each.end for each in layout.members if each.bodies[1] == layout.output_body])
    radius = float(np.linalg.norm((heads - layout.centre)[:, :2], axis=1).max())
    scales = np.array([radius if port.turns else 1.0 for port in layout.outputs])
    ranges = np.abs(layout.corners).max(axis=0) * analysis.travel
    moved = np.flatnonzero(ranges)
    errors = (
        np.abs(frame.second_order(np.diag(ranges)[moved]) @ frame.at_rest.rows(layout.outputs).T) * scales
    )
    errors[np.arange(len(moved)), moved] = 0.0
    return float((errors.max(axis=1) / (ranges * scales)[moved]).max())


def volume(analysis: Analysis) -> float:
    """In mm^3."""
    model = analysis.frame.model
    members = sum(
        len(each.members) * float(each.element.table.area @ each.element.table.weights)
        for each in model.groups
    )
    return members + sum(volume_of(body.solids) for body in model.layout.bodies)


def extent(layout: Layout, height: float, width: float) -> Array:
    """The size along x, y and z, in mm."""
    points = [
        (c.real, c.imag, z)
        for body in layout.bodies
        for corners, *ends in body.solids
        for c in corners
        for z in ends
    ]
    section = np.array([(0, y * height / 2, z * width / 2) for y in (-1, 1) for z in (-1, 1)])
    ends = [end + section @ each.axes for each in layout.members for end in (each.start, each.end)]
    return np.asarray(np.ptp(np.vstack([points, *ends]), axis=0))


def overall_size(analysis: Analysis) -> Array:
    return extent(analysis.layout, analysis.design.height_mm, sections.width(analysis.design))
