"""The metrics that every design has."""

from functools import partial

from hingeopt.models.analysis.chain import Analysis
from hingeopt.models.analysis.matrices import X, compliances, describes_one_hinge
from hingeopt.models.design import Design
from hingeopt.models.design.loads import LOADS
from hingeopt.models.metrics.metric import Metric
from hingeopt.models.sections import section_of
from hingeopt.models.solvers.beam import beta
from hingeopt.models.solvers.width_models import width_model_of


def compliance(analysis: Analysis) -> float:
    """In a stage the axial load acts on a whole leg, and the lone hinge might not bear it."""
    return analysis.response.compliance if analysis.design.stage else analysis.motion.compliance


def axial_compliance(analysis: Analysis) -> float:
    return (
        analysis.stretch.compliance
        if describes_one_hinge(analysis.design)
        else float(compliances(analysis)[X, X])
    )


def needs_one_hinge(design: Design) -> str | None:
    return None if describes_one_hinge(design) else "a single notch, not a pivot of several members"


def max_stress(analysis: Analysis) -> float:
    return analysis.peak_stress()


def load_named(name: str, analysis: Analysis) -> float:
    design = analysis.design
    return float(design.cell(name)) if design.given_load == name else analysis.load(name, analysis.travel)


def needs_given_load(design: Design, travel: str) -> str | None:
    loads = [name for name in LOADS if LOADS[name] == travel]
    return None if design.given_load in loads else f"{' or '.join(loads)} in place of {travel}"


def _peak_z(analysis: Analysis) -> float:
    places = analysis.notch.edge_z
    assert places is not None
    return float(places[analysis.face_stress[:, analysis.peak_index].argmax()])


def _needs_resolved_width(design: Design) -> str | None:
    is_resolved = width_model_of(design).resolves_width and section_of(design).extruded
    return None if is_resolved else 'width_model = "solid" and a flat section'


def _needs_rotation(design: Design) -> str | None:
    has_shift = not design.stage or design.mechanism_entry.has_shift
    return None if has_shift else "a pivot, or a linear stage whose links turn, which a guided leaf's do not"


def _needs_force(design: Design) -> str | None:
    if design.stage:
        return "a hinge without a stage (a stage has stage_force_n)"
    return None if design.load == "force" else 'load = "force"'


METRICS = (
    Metric(
        "compliance_rad_per_nmm",
        "rad/(N mm)",
        "Compliance",
        "max",
        compliance,
        meaning="Rotation of one link end against the other per moment, near rest, under the axial load.",
    ),
    Metric(
        "max_stress_mpa",
        "MPa",
        "Peak stress",
        "min",
        max_stress,
        meaning="The largest von Mises stress at the working angle.",
    ),
    Metric(
        "normalized_stress",
        "1/rad",
        "Normalized stress",
        "min",
        lambda a: max_stress(a) / (a.design.youngs_modulus_mpa * a.hinge_angle),
        meaning="Peak stress divided by the product of Young's modulus and the angle.",
    ),
    Metric(
        "parasitic_shift_um",
        "µm",
        "Parasitic shift",
        "min",
        lambda a: 1000 * abs(a.shift_mm),
        _needs_rotation,
        meaning="Travel of the neck's or the pivot's centre, carried rigidly with the moving link.",
    ),
    Metric(
        "beta",
        "",
        "Beta",
        "max",
        lambda a: beta(a.bar, a.design),
        needs_one_hinge,
        meaning="Li's compliance-to-precision ratio, meaningful only in mm and N and between equal links.",
    ),
    Metric(
        "axial_compliance_mm_per_n",
        "mm/N",
        "Axial compliance",
        "min",
        axial_compliance,
        meaning="Elongation between the link ends per unit axial force.",
    ),
    Metric(
        "min_radius_mm",
        "mm",
        "Minimum radius",
        "max",
        lambda a: a.outline.min_radius_mm,
        meaning="The smallest concave radius of the edge, which is the largest tool radius that can cut it.",
    ),
    Metric(
        "max_stress_x_mm",
        "mm",
        "Peak stress position x",
        None,
        lambda a: round(float(a.edge_stress.x_mm[a.peak_index]), 12) + 0.0,
        meaning="The position of the peak stress, measured from the neck's centre toward the moving link.",
    ),
    Metric(
        "max_stress_y_mm",
        "mm",
        "Peak stress position y",
        None,
        lambda a: float(a.edge_stress.y_mm[a.peak_index]),
        meaning="The distance of the peak stress from the hinge axis.",
    ),
    Metric(
        "max_stress_z_mm",
        "mm",
        "Peak stress position z",
        None,
        _peak_z,
        _needs_resolved_width,
        meaning="The position of the peak stress across the width, from mid-width toward either side face.",
    ),
    Metric(
        "working_angle_deg",
        "deg",
        "Angle under the load",
        "max",
        lambda a: a.travel,
        lambda design: needs_given_load(design, "angle_deg"),
        meaning="The angle that the given moment or force causes.",
    ),
    Metric(
        "drive_moment_nmm",
        "N mm",
        "Drive moment",
        "min",
        partial(load_named, "drive_moment_nmm"),
        lambda design: None if design.load == "moment" else 'load = "moment"',
        meaning="The end moment that holds the working angle.",
    ),
    Metric(
        "drive_force_n",
        "N",
        "Drive force",
        "min",
        partial(load_named, "drive_force_n"),
        _needs_force,
        meaning="The side force at the link's end that holds the working angle.",
    ),
)
