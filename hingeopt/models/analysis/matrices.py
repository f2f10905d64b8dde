"""Chen's compliance and precision matrices (his eq. 19 and 41), for any outline, in mm, N and rad.

x runs along the hinge, y across the neck and z across the width. The left link is held, and the loads act
at the end of the right one. No axial load stiffens or softens these terms.
"""

from typing import NamedTuple

import numpy as np

from hingeopt.models.analysis.chain import Analysis
from hingeopt.models.analysis.whole import pivot_compliance
from hingeopt.models.design import Design
from hingeopt.models.errors import DesignError
from hingeopt.models.outline import Array
from hingeopt.models.sections import section_of, shear_flexibility
from hingeopt.models.solvers import solver_of
from hingeopt.models.solvers.response import Stretch
from hingeopt.models.solvers.torsion import twist_compliance

LOADS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
MOTIONS = ("dx", "dy", "dz", "ax", "ay", "az")
X, Y, Z, ABOUT_X, ABOUT_Y, ABOUT_Z = range(6)
_QUARTER_TURN = np.kron(np.eye(2), [[1, 0, 0], [0, 0, -1], [0, 1, 0]])  # about x


class _Bending(NamedTuple):
    """The compliances in one plane of bending: of the loaded end, then of the neck's centre."""

    rotation_per_moment: float
    travel_per_moment: float
    travel_per_force: float
    neck_per_moment: float
    neck_per_force: float


def compliance_matrix(design: Design) -> Array:
    """6 x 6: the loaded end's motions (dx, dy, dz, ax, ay, az) per load (Fx, Fy, Fz, Mx, My, Mz)."""
    return compliances(Analysis(design)).copy()


def precision_matrix(design: Design) -> Array:
    """3 x 6: the travel (dx, dy, dz) of the neck's centre per load (Fx, Fy, Fz, Mx, My, Mz)."""
    if not describes_one_hinge(design):
        raise DesignError(
            f"pivot = {design.pivot!r} has no single neck, and so no precision matrix.", "unsupported"
        )
    return matrices(Analysis(design))[1].copy()


def describes_one_hinge(design: Design) -> bool:
    """Whether its compliances are those of one hinge. A stage's are, and a pivot's are the whole pivot's."""
    return bool(design.stage) or design.mechanism_entry.is_one_hinge


def compliances(analysis: Analysis) -> Array:
    return matrices(analysis)[0] if describes_one_hinge(analysis.design) else pivot_compliance(analysis)


def matrices(analysis: Analysis) -> tuple[Array, Array]:
    """The compliance matrix and the precision matrix; of a two-axis hinge, the first neck's precision."""
    return analysis.once(_matrices)


def _matrices(analysis: Analysis) -> tuple[Array, Array]:
    design = analysis.design
    if not section_of(design).crossed:
        return _one_notch(analysis, analysis.stretch)
    compliance, precision = _one_notch(analysis, analysis.notch_stretch)
    carry = np.eye(6)  # the loads, moved back to the first body's end
    body = design.length_mm + 2 * design.link_mm
    carry[ABOUT_Z, Y], carry[ABOUT_Y, Z] = body, -body
    return carry.T @ compliance @ carry + _QUARTER_TURN @ compliance @ _QUARTER_TURN.T, precision @ carry


def _one_notch(analysis: Analysis, stretch: Stretch) -> tuple[Array, Array]:
    design, bar, response = analysis.design, analysis.bar, analysis.notch
    grid, arm = bar.grid, bar.arm_mm
    shear = grid.weights * shear_flexibility(design, bar.thickness)
    whole_shear, held_shear = shear.sum(), shear @ (grid.x < 0)
    has_shear = solver_of(design).elasticity
    compliance, precision = np.zeros((6, 6)), np.zeros((3, 6))
    compliance[X, X], precision[X, X] = stretch.compliance, stretch.neck_compliance
    compliance[ABOUT_X, ABOUT_X] = (
        response.twist() if response.twist else twist_compliance(bar, design, has_shear)
    )

    held = response.grid.weights * (response.grid.x < 0)
    turn, coupling = response.compliance, response.coupling + arm * response.compliance
    side = response.side_compliance + arm * (response.coupling + coupling) + (0 if has_shear else whole_shear)
    neck_per_moment = held @ response.moment_slope
    neck_per_force = held @ response.side_slope + arm * neck_per_moment + (0 if has_shear else held_shear)
    in_plane = out_of_plane = _Bending(turn, coupling, side, float(neck_per_moment), float(neck_per_force))
    if response.out_of_plane:
        own = response.out_of_plane()
        per_moment = own.coupling + arm * own.compliance
        out_of_plane = _Bending(
            rotation_per_moment=own.compliance,
            travel_per_moment=per_moment,
            travel_per_force=own.side_compliance + arm * (own.coupling + per_moment),
            neck_per_moment=own.neck_per_moment,
            neck_per_force=own.neck_per_force + arm * own.neck_per_moment,
        )
    elif not section_of(design).revolved:
        tilt, lever = grid.weights * analysis.tilt_flexibility, arm - grid.x
        to_neck = tilt * np.maximum(-grid.x, 0)
        out_of_plane = _Bending(
            rotation_per_moment=tilt.sum(),
            travel_per_moment=float(tilt @ lever),
            travel_per_force=tilt @ lever**2 + whole_shear,
            neck_per_moment=to_neck.sum(),
            neck_per_force=float(to_neck @ lever + held_shear),
        )
    for along, about, sign, terms in ((Y, ABOUT_Z, 1, in_plane), (Z, ABOUT_Y, -1, out_of_plane)):
        compliance[about, about], compliance[along, along] = terms.rotation_per_moment, terms.travel_per_force
        compliance[along, about] = compliance[about, along] = sign * terms.travel_per_moment
        precision[along, about], precision[along, along] = sign * terms.neck_per_moment, terms.neck_per_force
    return compliance, precision
