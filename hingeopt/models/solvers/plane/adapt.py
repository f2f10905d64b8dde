"""Solves one load family on both sides of a notch, and refines the mesh until the estimates pass."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hingeopt.models.errors import DesignError
from hingeopt.models.outline import Array
from hingeopt.models.solvers.plane import estimate, frontal, recovery
from hingeopt.models.solvers.plane.edge import Edge, first_breaks
from hingeopt.models.solvers.plane.element import element, gauss_rule, node_tables
from hingeopt.models.solvers.plane.link import end_loads, link_section
from hingeopt.models.solvers.plane.mesh import fan_meshes
from hingeopt.models.solvers.plane.recovery import Solution
from hingeopt.models.solvers.plane.stiffness import plane_elements, round_elements

STRESS_TOLERANCE = 0.006
COMPLIANCE_TOLERANCE = 0.001
AXIAL_TOLERANCE = 0.002
DEGREE = 4
_ROUNDING = 1e-13  # about 500 times the machine's epsilon, as found on slender leaves
_PASSES = 12
_BESIDE_FAILING, _BESIDE_HALVED = 2.0, 8.0  # a neighbour this many times longer is halved too
_MOST_NODES = 60_000


class Problem(NamedTuple):
    edges: tuple[Edge, ...]  # left then right, or one for both
    poisson: float
    is_round: bool
    bent: bool  # or stretched
    control_stress: bool  # False at a sharp corner, whose stress cannot converge
    side_share: float  # of the side force's stress in the working load, per unit moment
    refinement: int  # 0 in the search; each step up raises the degree and tightens the tolerances


class Meshing(NamedTuple):
    degree: int
    breaks: list[Array]  # for each side
    meshes: list[Array]


class _Column(NamedTuple):
    start: float  # places
    end: float
    length: float
    ratio: float  # of its error to the allowed one


def _meshing(problem: Problem, degree: int, breaks: list[Array] | None = None) -> Meshing:
    density = 1 + 0.3 * problem.refinement
    breaks = breaks or first_breaks(problem.edges, density)
    meshes = fan_meshes(problem.edges, breaks, degree, density)
    if sum([mesh.size for mesh in meshes]) > 2 * _MOST_NODES:
        raise DesignError("The edge has too much fine detail to be meshed.", "not_converged")
    return Meshing(degree, breaks, meshes)


def _elements(problem: Problem, degree: int, mesh: Array) -> tuple[bool, Array]:
    if problem.is_round:
        return round_elements(mesh, gauss_rule(degree), degree, problem.poisson, problem.bent)
    return plane_elements(mesh, gauss_rule(degree), degree, problem.poisson)


def solve_on(problem: Problem, meshing: Meshing, known: Sequence[Array] = ()) -> list[Solution]:
    """A solution for each side, or none if an element is inverted or rounding has spoilt the matrix.

    `known` holds each side's element matrices, where another load has left the same ones.
    """
    degree, poisson, is_round, bent = meshing.degree, problem.poisson, problem.is_round, problem.bent
    shape, nodes = element(degree), meshing.meshes[0].shape[1]
    maps = frontal.sweep(degree, (nodes - 1) // degree, 3 if is_round and bent else 2)
    sides, fronts = [], []
    for side, mesh in enumerate(meshing.meshes):
        succeeded, elements = (True, known[side]) if known else _elements(problem, degree, mesh)
        if not succeeded:
            return []
        loads = end_loads(mesh, shape.weights, shape.value, poisson, is_round, bent)
        succeeded, factors, front = frontal.condense(elements, maps, loads, bent)
        if not succeeded:
            return []
        sides.append((meshing.breaks[side], mesh, elements, loads, factors))
        fronts.append(front)
    succeeded, *necks = frontal.join(fronts[0], fronts[-1], nodes, maps.freedoms, bent)
    solutions = []
    for (breaks, mesh, elements, loads, factors), neck in zip(sides, necks[-len(sides) :], strict=True):
        field, work = frontal.expand(elements, factors, maps, loads, neck)
        points, stress = recovery.edge_stress(
            mesh, field, shape.edge_value, shape.edge_derivative, poisson, is_round
        )
        solutions.append(Solution(breaks, mesh, elements, field, work, points, stress))
    return solutions if succeeded else []


def _error_ratios(problem: Problem, degree: int, side: int, solutions: list[Solution]) -> tuple[Array, bool]:
    """The results of `estimate.error_ratios`: a column above 1 must be split."""
    solution, tighter, neck_jump = solutions[side], 0.4**problem.refinement, 0.0
    work = solution.work.item(0)
    if problem.bent:
        # The shift asks for more than the compliance does: a stubby neck's is a small remainder, and it
        # weighs each column by its distance from the neck, most of all in an uneven notch.
        leaf_length = 2 * work * link_section(0.5, problem.is_round).inertia
        energy = COMPLIANCE_TOLERANCE * tighter * work * min(1.0, leaf_length / 2) ** 2
        reach = leaf_length if len(solutions) == 1 else leaf_length / 5
    else:
        energy, reach = AXIAL_TOLERANCE * tighter * work, math.inf
    if len(solutions) == 2:  # the neck is a joint between columns too
        left, right = (each.stress[0, 0, 0, recovery.ALONG] for each in solutions)
        neck_jump = float(abs(left - right) / (abs(left) + abs(right)))
    stress = STRESS_TOLERANCE * tighter if problem.control_stress else math.inf
    allowed, table = estimate.Allowed(energy, reach, stress, problem.side_share), problem.edges[side].table
    return estimate.error_ratios(
        solution,
        table,
        node_tables(degree),
        allowed,
        neck_jump,
        problem.poisson,
        problem.is_round,
        problem.bent,
    )


def _check_rounding(solution: Solution, is_round: bool) -> None:
    """The links move far, and rounding gives that rigid motion a stiffness that no estimate shows."""
    end, half_height = solution.mesh.item(-1, 0, 0), solution.mesh.item(-1, 0, 1)
    across = math.pi * half_height if is_round else 1.0
    if _ROUNDING * across * solution.work.item(0) * end * end > COMPLIANCE_TOLERANCE:
        reason = 'The hinge is too slender for the continuum model to solve accurately. Use model = "beam".'
        raise DesignError(reason, "not_converged")


def _halved(columns: list[_Column]) -> list[_Column]:
    """Halves the failing columns, and any longer neighbours, whose coarseness may be the cause."""
    failing = [not column.ratio <= 1 for column in columns]
    halved, places = failing.copy(), range(len(columns))
    for k, beside in (*pairwise(places), *pairwise(reversed(places))):
        most = _BESIDE_FAILING if failing[k] else _BESIDE_HALVED
        halved[beside] |= halved[k] and columns[beside].length > most * columns[k].length
    parts = []
    for (start, end, length, ratio), is_halved in zip(columns, halved, strict=True):
        ends = (start, (start + end) / 2, end) if is_halved else (start, end)
        parts += [
            _Column(*each, length / (len(ends) - 1), ratio / estimate.GAIN_OF_HALVING)
            for each in pairwise(ends)
        ]
    return parts


def _split(breaks: Array, corners: Array, ratios: Array | None) -> Array:
    """The finer breaks. Without `ratios` there was no solution, and every column is halved once."""
    errors = [estimate.GAIN_OF_HALVING] * (len(breaks) - 1) if ratios is None else ratios.tolist()
    spans = zip(pairwise(breaks.tolist()), pairwise(corners.tolist()), errors, strict=True)
    columns = _halved(_halved([_Column(*ends, math.dist(*points), error) for ends, points, error in spans]))
    return np.array([columns[0].start, *(column.end for column in columns)])


def solve_adaptively(
    problem: Problem, start: tuple[Meshing, list[Solution]] | None = None
) -> tuple[Meshing, list[Solution]]:
    """Refines until every error estimate is within its tolerance, and returns the mesh and its solutions.

    `start` is a mesh and its result from `solve_on`; by default the first mesh follows from the edge's shape.
    Raises DesignError, with the status `not_converged`, rather than return an inaccurate answer.
    """
    if start is None:
        meshing = _meshing(problem, DEGREE + problem.refinement)
        start = meshing, solve_on(problem, meshing)
    meshing, solutions = start
    for attempt in range(_PASSES):
        errors = [_error_ratios(problem, meshing.degree, side, solutions) for side in range(len(solutions))]
        if errors and errors[0][1] and errors[-1][1]:
            for solution in solutions:
                _check_rounding(solution, problem.is_round)
            return meshing, solutions
        breaks = [
            _split(old, mesh[:: meshing.degree, 0], errors[side][0] if errors else None)
            for side, (old, mesh) in enumerate(zip(meshing.breaks, meshing.meshes, strict=True))
        ]
        meshing = _meshing(problem, meshing.degree + (attempt in (1, 4)), breaks)
        solutions = solve_on(problem, meshing)
    raise DesignError(
        "The finite-element solution did not converge as the mesh was refined.", "not_converged"
    )
