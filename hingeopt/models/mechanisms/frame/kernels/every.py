"""All kernels of the frame."""

from hingeopt.models.mechanisms.frame.kernels.elimination import eliminate
from hingeopt.models.mechanisms.frame.kernels.overlap import deepest_overlap, member_quads
from hingeopt.models.mechanisms.frame.kernels.rods import add_members, add_ports, section_loads
from hingeopt.models.mechanisms.frame.kernels.shapes import split, strain_shapes
from hingeopt.models.mechanisms.frame.kernels.stress import edge_stress, interpolate, nominal_peaks
from hingeopt.models.mechanisms.frame.kernels.vibration import (
    join,
    member_mass,
    member_motion,
    second_order_work,
)

__all__ = [
    "ALL",
    "add_members",
    "add_ports",
    "deepest_overlap",
    "edge_stress",
    "eliminate",
    "interpolate",
    "join",
    "member_mass",
    "member_motion",
    "member_quads",
    "nominal_peaks",
    "second_order_work",
    "section_loads",
    "split",
    "strain_shapes",
]

ALL = (
    *(add_members, section_loads, add_ports, eliminate, strain_shapes, split),
    *(edge_stress, nominal_peaks, interpolate, member_quads, deepest_overlap),
    *(member_motion, second_order_work, member_mass, join),
)
