"""The stress in every notch of a frame: the solver's linear fields, weighted by the section loads."""

from typing import NamedTuple

import numpy as np

from hingeopt.models import sections
from hingeopt.models.hinge import Hinge
from hingeopt.models.mechanisms.frame import kernels
from hingeopt.models.mechanisms.frame.element import Element
from hingeopt.models.mechanisms.frame.flexibility import Notch
from hingeopt.models.mechanisms.frame.kernels.terms import HELIX, SHEAR, TWIST, WARPING
from hingeopt.models.mechanisms.frame.layout import Layout
from hingeopt.models.mechanisms.frame.model import State
from hingeopt.models.mechanisms.stress import von_mises
from hingeopt.models.outline import Array

_UNTWISTED = np.zeros((0, 0, 0))


class NotchStress(NamedTuple):
    """On both edges of every notch, or on its four corners, at the points of the response's edge."""

    normal: Array  # (components, edges, places across the width, points), as in `Response`
    shear: Array | None  # (edges, 1, points): from twist

    def __sub__(self, other: "NotchStress") -> "NotchStress":
        shear = self.shear if other.shear is None or self.shear is None else self.shear - other.shear
        return NotchStress(self.normal - other.normal, shear)

    @property
    def components(self) -> Array:
        """With the shear as the third."""
        if self.shear is None:
            return self.normal
        shear = np.hypot(self.normal[2], self.shear) if len(self.normal) > 2 else self.shear
        return np.array([*self.normal[:2], np.broadcast_to(shear, self.normal.shape[1:])])

    @property
    def von_mises(self) -> Array:
        return von_mises(self.components)


def _at(places: Array, nodes: Array, values: Array) -> Array:
    """From (members, rows, nodes) to (members, rows, places)."""
    found = np.empty((*values.shape[:2], len(places)))
    kernels.interpolate(places, nodes, values, found)
    return found


def _twisted(element: Element, amplitudes: Array, places: Array, hinge: Hinge) -> Array:
    """(members, 3, places): the shear stress, the warping and the tension of the outer edge.

    The warping is the moment that would bend the whole width as it bends the outer edge.
    """
    own, table, width = amplitudes[:, element.slices[TWIST]], element.table, sections.width(hinge)
    # The section can jump between two nodes, so the shear stress is interpolated, and not the rate of twist.
    thin, thick = np.minimum(table.thickness, width), np.maximum(table.thickness, width)
    is_flat = sections.section_of(hinge).extruded
    lever = thin * (1 - 0.325 * (thin / thick) ** 2) if is_flat else table.thickness / 2  # Saint-Venant
    rows = np.zeros((len(own), 3, len(lever)))
    rows[:, HELIX] = own @ element.twist_rates
    rows[:, SHEAR] = rows[:, HELIX] * (hinge.shear_modulus_mpa * lever)
    found = _at(np.minimum(np.maximum(places, table.x[0]), table.x[-1]), table.x, rows)
    # The outer edge of a twisted blade winds into a helix, which stretches it against the blade's middle.
    found[:, HELIX] *= found[:, HELIX] * (hinge.youngs_modulus_mpa * width**2 / 12 * element.shape.cross)
    if not sections.section_of(hinge).revolved:
        between = np.concatenate([[0.0], (table.x[1:] + table.x[:-1]) / 2, [element.shape.length_mm]])
        bimoment = _at(
            np.minimum(np.maximum(places, 0), between[-1]), between, (own @ element.bimoments)[None]
        )
        found[:, WARPING] = np.abs(bimoment[0]) * (6 / width / (1 + element.shape.cross))
    return found


def joined(parts: list[NotchStress]) -> NotchStress:
    if len(parts) == 1:
        return parts[0]
    shears = [part.shear for part in parts if part.shear is not None]
    return NotchStress(
        np.concatenate([part.normal for part in parts], axis=1), np.concatenate(shears) if shears else None
    )


def stress_in(state: State, notch: Notch) -> NotchStress:
    """Notch by notch in the order of the members, so that states of different models can be subtracted."""
    hinge, x = notch.hinge, np.ascontiguousarray(notch.response.edge_x)
    is_round, width, left = (
        sections.section_of(hinge).revolved,
        float(sections.width(hinge)),
        notch.outline.left.reach_mm,
    )
    count = sum(each.is_notch for member in state.model.layout.members for each in member.shape.segments)
    edges = 2 if is_round or state.groups[0].amplitudes is None else 4
    face = notch.outer_face if edges == 4 else notch.face
    fields = face.fields
    normal, shears, edge = np.empty((fields.shape[1], edges * count, *fields.shape[2:])), list[Array](), 0
    for group, strained in zip(state.model.groups, state.groups, strict=True):
        element, start = group.element, 0.0
        for segment in element.shape.segments:
            if segment.is_notch:
                sense = -1.0 if segment.mirrored else 1.0
                places = start + segment.length_mm - left - x if segment.mirrored else start + left + x
                loads, twisted = _at(places, element.table.x, strained.loads), _UNTWISTED
                if strained.amplitudes is not None:
                    twisted = _twisted(element, strained.amplitudes, places, hinge)
                    shears += [twisted[:, SHEAR, None]] * edges
                kind = segment.turned, element.shape.cross, is_round
                kernels.edge_stress(loads, twisted, x, *face, sense, *kind, width, edge, normal)
                edge += edges * len(loads)
            start += segment.length_mm
    return NotchStress(normal, np.concatenate(shears) if shears else None)


def linear_peaks(layout: Layout, notch: Notch, end_loads: Array) -> Array:
    """The highest stress along an edge under each row of small loads on the ends of planar members."""
    members, to_neck = [], list[float]()  # for each notch: from the end loads to its moment, side force, pull
    for index, member in enumerate(layout.members):
        (c, s, _), beyond = member.along, member.shape.length_mm
        for segment in member.shape.segments:
            if segment.is_notch:
                sense, side = (-1, notch.outline.right) if segment.mirrored else (1, notch.outline.left)
                lever = beyond - side.reach_mm
                members.append(index)
                to_neck += -s * lever, c * lever, 1, -s * sense, c * sense, 0, c, s, 0
            beyond -= segment.length_mm
    loads = (np.reshape(to_neck, (-1, 3, 3)) @ end_loads[:, members, :, None]).reshape(-1, 3)
    fields = notch.face.fields[:, 0].reshape(3, -1)
    stress = np.abs(loads[:, :2] @ fields[:2]) + np.abs(loads[:, 2:] * fields[2])
    return np.asarray(stress.reshape(len(end_loads), -1).max(axis=1))
