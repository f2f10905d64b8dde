"""A side's edge as the mesher sees it: a table of samples, and exact points at any places."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hingeopt.models.compiled import IndexVector, Matrix, Vector, kernel
from hingeopt.models.outline import Array, End, Piece, Side
from hingeopt.models.solvers.plane.sizing import (
    ANGLE,
    CURVATURE,
    PLACE,
    X,
    Y,
    column_breaks,
    interpolate,
    size_at_jump,
)

_GRADED = np.geomspace(1e-4, 0.25, 9)
_LINE_SAMPLES = np.concatenate([[0], _GRADED, [0.5], 1 - _GRADED[::-1], [1]])
_NO_SAMPLES = np.empty((5, 0))
# What `edge_table` is told of each piece: the count of a curve's samples, its run-out, and a line's two ends.
_COUNT, _RUN_OUT, _X0, _Y0, _ANGLE, _X1, _Y1, _, _SUMMARY = range(9)


def _is_sliver(start: End, end: End) -> bool:
    """A flat or a shoulder so short that it changes no result, and its elements would be lost in rounding."""
    return end.x - start.x + abs(end.y - start.y) < 2e-5 * start.y


class Edge(NamedTuple):
    """The side's pieces, then a link one height long, in which the notch's disturbance dies away."""

    pieces: list[Piece]  # without the link
    unit_mm: float  # the neck's thickness, which is the mesh's unit of length
    table: Array  # (5, samples), with the rows PLACE to CURVATURE; the joint of two pieces stands twice
    forced_breaks: Array  # where a column must end: at the ends of the pieces, and at the joints inside them

    @classmethod
    def of(cls, side: Side) -> "Edge":
        kept = [piece for piece in side.pieces if not (piece.straight and _is_sliver(*piece.ends))]
        unit, (x, y, _) = 2.0 * side.pieces[0].ends[0].y, kept[-1].ends[1]
        curves, forced = [], [0.0]
        summary: list[float] = []
        for k, piece in enumerate(kept):
            if piece.straight:
                summary += (0, 1, *piece.ends[0], *piece.ends[1])
            else:
                u, points = piece.samples
                summary += (len(u), piece.run_out, 0, 0, 0, 0, 0, 0)
                curves.append(np.array((u, *points)))
            forced += [k + 1.0] if piece.joints is None else [*(piece.joints + k).tolist(), k + 1.0]
        summary += (0, 1, x, y, 0, x + 2 * y, y, 0)
        samples = curves[0] if len(curves) == 1 else np.concatenate([_NO_SAMPLES, *curves], axis=1)
        table = edge_table(np.array(summary, float), samples, unit)
        return cls(kept, unit, table, np.array([*forced, len(kept) + 1.0]))

    def boundary_nodes(self, breaks: Array, nodes: Array) -> Array:
        """x and y of the mesh's nodes on the edge, of shape (2, columns x degree + 1).

        `nodes`, of shape (degree + 1,), are the nodes of one column on [0, 1].
        """
        rows, starts = interpolated_nodes(self.table, breaks, nodes)
        for k, piece in enumerate(self.pieces):
            if not piece.straight:
                part = slice(starts.item(k), starts.item(k + 1) + 1)
                points = piece.trace(rows[PLACE, part] - k)
                rows[X, part], rows[Y, part] = points.x / self.unit_mm, points.y / self.unit_mm
        return rows[X:]


def first_breaks(edges: Sequence[Edge], density: float) -> list[Array]:
    """For each side, the places at which its columns break; `density` multiplies their number."""
    plans = [column_breaks(edge.table, edge.forced_breaks, density, math.inf) for edge in edges]
    if len(plans) == 1:
        return [plans[0][0]]
    at_neck = min(size for _, size in plans)  # fine detail on one side disturbs the other too
    if jump := abs(edges[0].table.item(CURVATURE, 0) - edges[-1].table.item(CURVATURE, 0)):
        at_neck = min(at_neck, size_at_jump(jump, 0.5))
    return [
        breaks if size < 2 * at_neck else column_breaks(edge.table, edge.forced_breaks, density, at_neck)[0]
        for edge, (breaks, size) in zip(edges, plans, strict=True)
    ]


@kernel
def edge_table(summary: Vector, samples: Matrix, unit: float) -> Matrix:
    """`samples` holds those of all the curves, with the table's rows.

    Past a curve's run-out only its end is kept: that sliver under the link's face carries no stress.
    """
    rows, made, first = np.empty((5, samples.shape[1] + len(summary) // _SUMMARY * len(_LINE_SAMPLES))), 0, 0
    for at in range(0, len(summary), _SUMMARY):
        given, run_out = int(summary[at + _COUNT]), summary[at + _RUN_OUT]
        count = given if given else len(_LINE_SAMPLES)
        while given and samples[PLACE, first + count - 2] > run_out:
            count -= 1
        for i in range(count):
            if given:
                j = first + (i if i < count - 1 else given - 1)
                u, x, y, curvature = samples[PLACE, j], samples[X, j], samples[Y, j], samples[CURVATURE, j]
                angle = samples[ANGLE, j if run_out >= 1 or i < count - 1 else first + count - 2]
            else:
                u, angle, curvature = _LINE_SAMPLES[i], summary[at + _ANGLE], 0.0
                x = summary[at + _X0] + (summary[at + _X1] - summary[at + _X0]) * u
                y = summary[at + _Y0] + (summary[at + _Y1] - summary[at + _Y0]) * u
            rows[PLACE, made], rows[X, made], rows[Y, made] = at // _SUMMARY + u, x / unit, y / unit
            rows[ANGLE, made], rows[CURVATURE, made] = angle, curvature * unit
            made += 1
        first += given
    table = np.empty((5, made))
    for k in range(5):
        for i in range(made):
            table[k, i] = rows[k, i]
    return table


@kernel
def interpolated_nodes(table: Matrix, breaks: Vector, nodes: Vector) -> tuple[Matrix, IndexVector]:
    """Rows PLACE, X and Y of the nodes, exact on straight pieces; and the node at which each piece starts."""
    degree = len(nodes) - 1
    rows, starts = np.empty((3, (len(breaks) - 1) * degree + 1)), np.empty(int(breaks[-1]) + 1, np.intp)
    for at in range(rows.shape[1] - 1, -1, -1):
        column, i = at // degree, at % degree
        place = breaks[column]
        if i:
            place += (breaks[column + 1] - place) * nodes[i]
        else:
            starts[int(place)] = at
        rows[PLACE, at] = place
        for k in (X, Y):
            rows[k, at] = interpolate(place, table, PLACE, k)
    return rows, starts
