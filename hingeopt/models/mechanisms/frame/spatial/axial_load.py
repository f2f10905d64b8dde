"""The linear solution under the axial load, and the buckling load that follows from it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from hingeopt.models.cached import cached_property
from hingeopt.models.mechanisms.frame.layout import Load
from hingeopt.models.mechanisms.frame.model import State
from hingeopt.models.mechanisms.frame.spatial.freedoms import unit_motions
from hingeopt.models.mechanisms.frame.spatial.tangent import Tangent


@dataclass(frozen=True, eq=False)
class AxialLoad:
    unloaded: Tangent

    @cached_property
    def per_newton(self) -> State:
        """Its forces are the reactions of the blocked drives."""
        tangent, layout = self.unloaded, self.unloaded.model.layout
        load = np.array([size for _, size in layout.axial]) @ tangent.rows([port for port, _ in layout.axial])
        motion, forces = tangent.motions_under(load[None], layout.blocked)[0], tangent.state.forces
        if layout.blocked:
            free, unbalanced = tangent.freedoms(), tangent.elastic @ motion - load
            forces = np.linalg.lstsq(
                free.rows(tangent.rows(layout.drives)).T, free.rows(unbalanced[None])[0]
            )[0]
        return replace(tangent.state, groups=tangent.strained_by(motion), forces=forces)

    def added_to(self, state: State, strains: slice) -> State:
        """The state with these of the section loads that the design's axial load causes."""
        groups, size = [], state.model.axial_n
        for own, linear in zip(state.groups, self.per_newton.groups, strict=True):
            assert linear.amplitudes is not None
            loads = own.loads.copy()
            loads[:, strains] += size * linear.loads[:, strains]
            groups.append(own._replace(loads=loads, amplitudes=size * linear.amplitudes))
        return replace(state, groups=tuple(groups))

    @cached_property
    def buckling_load(self) -> float:
        """The least thrust, as axial_load_n counts it, at which the mechanism loses its stiffness.

        Under a tension, a lower pull that tips the mechanism over counts instead.
        """
        tangent, layout, pulled = self.unloaded, self.unloaded.model.layout, self.per_newton
        geometric = tangent.geometric(
            pulled.groups, [*layout.axial, *map(Load, layout.drives, pulled.forces)]
        )
        free = tangent.freedoms(layout.blocked)
        basis = unit_motions(free.matrix(tangent.elastic))
        gains = np.linalg.eigvalsh(basis @ free.matrix(geometric) @ basis.T)
        both_ways = layout.buckles_both_ways or tangent.model.axial_n > 0
        gain = float(max(gains[-1], -gains[0] * both_ways))
        return 1 / gain if gain > 0 else math.inf
