"""A structured mesh of a quarter of the body: columns of curved quadrilaterals, fanned from edge to axis."""

import math
from collections.abc import Sequence

import numpy as np

from hingeopt.models.compiled import Array3, Matrix, Vector, inner, kernel
from hingeopt.models.outline import Array
from hingeopt.models.solvers.plane.edge import Edge
from hingeopt.models.solvers.plane.element import element
from hingeopt.models.solvers.plane.sizing import ANGLE, PLACE, interpolate

_FIRST_LAYER = 1.4  # its depth, over the length of the shorter column beside it
_LAYER_GROWTH = 7.0
_LEAN = 1  # the row after PLACE


def fan_meshes(
    edges: Sequence[Edge], breaks: Sequence[Array], degree: int, density: float = 1.0
) -> list[Array]:
    """A `mesh` for each side; the sides share their nodes on the neck.

    Args:
        edges, breaks: one of each for each side.
        degree: an element spans this many steps of both indices, with its nodes at the Gauss-Lobatto points.
        density: divides the depth of the first layer.
    """
    nodes, first_layer = element(degree).nodes, _FIRST_LAYER / density
    sides = [
        (edge.boundary_nodes(each, nodes), edge.table, each) for edge, each in zip(edges, breaks, strict=True)
    ]
    fans = [fan(*side, nodes, first_layer, 1, math.inf, math.inf) for side in sides]
    if len(fans) == 2:  # each side must also meet the other's needs
        _, layers, on_neck, finest = zip(*fans, strict=True)
        fans = [fan(*side, nodes, first_layer, max(layers), min(on_neck), min(finest)) for side in sides]
    return [each[0] for each in fans]


@inner
def _leans(table: Matrix, breaks: Vector) -> Vector:
    """The tangent of each ray's lean from the vertical.

    It is half the steepest angle so far, so that rays never cross; less where the edge falls again later;
    and it fades along the link, whose last ray is the upright end face.
    """
    lean, steepest = np.empty((2, table.shape[1])), 0.0
    for i in range(table.shape[1]):
        steepest = max(steepest, table[ANGLE, i])
        lean[PLACE, i], lean[_LEAN, i] = table[PLACE, i], steepest / 2
    for i in range(table.shape[1] - 2, -1, -1):
        lean[_LEAN, i] = min(lean[_LEAN, i], lean[_LEAN, i + 1], (table[ANGLE, i] + math.pi / 2) / 2)
        if table[PLACE, i] == table[PLACE, i + 1]:
            lean[_LEAN, i] = lean[_LEAN, i + 1]
    leans = np.zeros(len(breaks))
    for ray in range(1, len(breaks)):
        leans[ray] = math.tan(interpolate(breaks[ray], lean, PLACE, _LEAN)) * min(
            1.0, breaks[-1] - breaks[ray]
        )
    return leans


@inner
def _rays(boundary: Matrix, table: Matrix, breaks: Vector, first_layer: float) -> tuple[Vector, Vector, int]:
    """Where each ray meets the axis, the first layer's share of it, and the number of layers needed."""
    degree = (boundary.shape[1] - 1) // (len(breaks) - 1)
    leans, feet, first = _leans(table, breaks), np.empty(len(breaks)), np.empty(len(breaks))
    deepest = 1.0
    for ray in range(len(feet)):
        at, shortest = ray * degree, math.inf
        feet[ray] = boundary[0, at] + boundary[1, at] * leans[ray]
        for other in (at - degree, at + degree):
            if 0 <= other < boundary.shape[1]:
                shortest = min(
                    shortest,
                    math.hypot(boundary[0, at] - boundary[0, other], boundary[1, at] - boundary[1, other]),
                )
        first[ray] = first_layer * shortest / math.hypot(feet[ray] - boundary[0, at], boundary[1, at])
        deepest = max(deepest, 1 / (first[ray] * min(2 * boundary[1, at], 3.0)))  # thick sections matter less
    # An element with one ray far shorter than the other is nearly a triangle: it causes a false singularity.
    for ray in range(1, len(feet)):
        first[ray] = min(first[ray], _LAYER_GROWTH * first[ray - 1])
    for ray in range(len(feet) - 2, -1, -1):
        first[ray] = min(first[ray], _LAYER_GROWTH * first[ray + 1])
    return feet, first, 1 + math.ceil(min(math.log(deepest) / math.log(_LAYER_GROWTH), 14.0))


@kernel
def fan(
    boundary: Matrix,
    table: Matrix,
    breaks: Vector,
    nodes: Vector,
    first_layer: float,
    layers: int,
    on_neck: float,
    finest: float,
) -> tuple[Array3, int, float, float]:
    """The mesh, and its own values of the last three arguments, which are bounds.

    They are the number of layers, the first layer's share of the neck's ray, and its least share of any ray.
    """
    degree = len(nodes) - 1
    feet, first, needed = _rays(boundary, table, breaks, first_layer)
    layers, on_neck = max(layers, needed), min(on_neck, first[0])
    finest = min(finest, 0.4 ** (layers - 1))
    for share in first:
        finest = min(finest, share)
    # The layers' boundaries, as shares of each ray. All rays share one geometric series, and add to it only
    # as much as their columns are long: a thin column whose rays differed more would shear, and lock.
    fractions = np.zeros((len(feet), layers + 1))
    for layer in range(1, layers + 1):
        common = finest ** ((layers - layer) / max(layers - 1, 1)) - finest
        for ray in range(len(feet)):
            own = (first[ray] if ray else on_neck) * (1 + layer) / 2
            fractions[ray, layer] = min(common + own, 0.4 ** (layers - layer)) if layer < layers else 1.0
    mesh = np.empty((boundary.shape[1], layers * degree + 1, 2))
    for column in range(len(feet) - 1):
        for i in range(degree + 1):
            along, at = nodes[i], column * degree + i
            foot = feet[column] + (feet[column + 1] - feet[column]) * along
            for layer in range(layers):
                top = fractions[column, layer] * (1 - along) + fractions[column + 1, layer] * along
                bottom = fractions[column, layer + 1] * (1 - along) + fractions[column + 1, layer + 1] * along
                for j in range(degree + 1):
                    share = top + (bottom - top) * nodes[j]
                    mesh[at, layer * degree + j, 0] = boundary[0, at] + (foot - boundary[0, at]) * share
                    mesh[at, layer * degree + j, 1] = boundary[1, at] * (1 - share)
    return mesh, layers, on_neck, finest
