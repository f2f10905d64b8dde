"""Where the mesh's columns break along the edge, decided from the edge's shape alone."""

import math

import numpy as np

from hingeopt.models.compiled import Matrix, Vector, inner, kernel
from hingeopt.models.outline import SHARP_TURN_RAD

PLACE, X, Y, ANGLE, CURVATURE = range(5)  # rows of an edge table
# Further rows of the working table, after PLACE: the running length, the running count of columns that
# turning and taper call for, the wanted size of a column, and the running count of columns of that size.
_ARC, _DEMAND, _SIZE, _COLUMNS = range(1, 5)

_TURN = 0.6  # rad that the edge may turn along one column at the neck
_TAPER = 0.55  # by which log(y) may change there
_RISE = 1.8  # by which the log of the edge's rise above the neck may change, once that passes _FLAT
_FLAT = 0.004
_GROWTH = 1.9  # of a column's size with its distance from a small one
_JUMP = 0.25  # column size beside a jump of curvature, over the root of radius x half thickness
_STEP = 4.0  # a column's size over the length of a short piece beside it
_SMALLEST = 1e-8
_CORNER = 0.012  # column size at a sharp corner, over the half thickness; enough for the compliance


@inner
def interpolate(x: float, table: Matrix, xs: int, ys: int) -> float:
    """Linear between two rows, and constant outside the table; where xs repeats, the later value counts."""
    low, high = 0, table.shape[1] - 1
    if x < table[xs, low] or x >= table[xs, high]:
        return float(table[ys, low if x < table[xs, low] else high])
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if table[xs, middle] <= x else (low, middle)
    rise, run = table[ys, high] - table[ys, low], table[xs, high] - table[xs, low]
    return float(table[ys, low] + rise * (x - table[xs, low]) / run)


@inner
def size_at_jump(jump: float, half: float) -> float:
    """The size of a column beside a `jump` of curvature, where the section is twice `half` thick."""
    return _JUMP * min(math.sqrt(half / jump), 1.5 / jump) * (2 * half) ** 2


@inner
def _length_and_demand(edge: Matrix, plan: Matrix) -> None:
    for i in range(1, edge.shape[1]):
        step = math.sqrt((edge[X, i] - edge[X, i - 1]) ** 2 + (edge[Y, i] - edge[Y, i - 1]) ** 2)
        middle = edge[Y, i] + edge[Y, i - 1]
        turn = edge[ANGLE, i] - edge[ANGLE, i - 1] if edge[PLACE, i] > edge[PLACE, i - 1] else 0.0
        turn = max(turn, -turn / 2)  # a convex edge sheds stress
        taper = 2 * abs(edge[Y, i] - edge[Y, i - 1]) / middle
        rise = math.log((abs(edge[Y, i] - 0.5) + _FLAT) / (abs(edge[Y, i - 1] - 0.5) + _FLAT)) / middle**2
        relaxation = min(math.sqrt(middle), 2.6)  # the stress falls fast as the section thickens
        taper *= max(1.0, relaxation / (1.2 + abs(edge[ANGLE, i]) / 2))  # but a taper still bends a lot
        plan[PLACE, i] = edge[PLACE, i]
        plan[_ARC, i] = plan[_ARC, i - 1] + step
        plan[_DEMAND, i] = (
            plan[_DEMAND, i - 1]
            + math.sqrt((turn / _TURN) ** 2 + (taper / _TAPER) ** 2 + (rise / _RISE) ** 2) / relaxation
        )


@inner
def _sizes(edge: Matrix, forced: Vector, at_neck: float, plan: Matrix) -> None:
    count = edge.shape[1]
    for i in range(count):
        plan[_SIZE, i] = interpolate(plan[_DEMAND, i] + 0.5, plan, _DEMAND, _ARC) - interpolate(
            plan[_DEMAND, i] - 0.5, plan, _DEMAND, _ARC
        )
        if plan[_DEMAND, i] < 0.5:  # the mirror image beyond the neck fills the rest of the window
            plan[_SIZE, i] = max(
                plan[_SIZE, i], min(2 * plan[_SIZE, i], plan[_SIZE, i] / (plan[_DEMAND, i] + 0.5))
            )
    plan[_SIZE, 0] = min(plan[_SIZE, 0], at_neck)
    if edge[ANGLE, 0] > SHARP_TURN_RAD / 2:
        plan[_SIZE, 0] = min(plan[_SIZE, 0], _CORNER * edge[Y, 0] / min(1.0, 2 * edge[ANGLE, 0]))
    for i in range(1, count):
        if edge[PLACE, i] == edge[PLACE, i - 1]:
            half, kink = edge[Y, i], edge[ANGLE, i] - edge[ANGLE, i - 1]
            jump = abs(min(edge[CURVATURE, i], 1e9) - min(edge[CURVATURE, i - 1], 1e9))
            if kink > SHARP_TURN_RAD:
                plan[_SIZE, i] = min(plan[_SIZE, i], _CORNER * half * (2 * half) / min(1.0, kink))
            elif kink > -SHARP_TURN_RAD and edge[ANGLE, i] < 0.7 and jump > 0:
                plan[_SIZE, i] = min(plan[_SIZE, i], size_at_jump(jump, half))
    start = 0
    for end in range(1, count - 1):  # a bend too short to fill a column still disturbs its neighbours
        if edge[PLACE, end + 1] == edge[PLACE, end]:
            if edge[ANGLE, end] - edge[ANGLE, start] > SHARP_TURN_RAD:
                for i in (start, end):
                    plan[_SIZE, i] = min(
                        plan[_SIZE, i], (plan[_ARC, end] - plan[_ARC, start]) * 2 * edge[Y, i]
                    )
            start = end + 1
    span = 1
    for i in range(count):  # a sliver beside a long column would show that column's error as its own stress
        while span < len(forced) - 1 and edge[PLACE, i] >= forced[span]:
            span += 1
        length = interpolate(forced[span], plan, PLACE, _ARC) - interpolate(
            forced[span - 1], plan, PLACE, _ARC
        )
        plan[_SIZE, i] = max(min(plan[_SIZE, i], _STEP * length * (2 * edge[Y, i]) ** 2), _SMALLEST)
    for i in range(1, count):
        plan[_SIZE, i] = min(
            plan[_SIZE, i], plan[_SIZE, i - 1] + _GROWTH * (plan[_ARC, i] - plan[_ARC, i - 1])
        )
    for i in range(count - 2, -1, -1):
        plan[_SIZE, i] = min(
            plan[_SIZE, i], plan[_SIZE, i + 1] + _GROWTH * (plan[_ARC, i + 1] - plan[_ARC, i])
        )


@kernel
def column_breaks(edge: Matrix, forced: Vector, density: float, at_neck: float) -> tuple[Vector, float]:
    """The `breaks` of one side, and the size of its column at the neck.

    Args:
        edge: an `Edge.table`.
        forced: the places that must be breaks, in rising order.
        density: multiplies the number of columns between them.
        at_neck: the largest size of the column at the neck.
    """
    plan = np.zeros((5, edge.shape[1]))
    _length_and_demand(edge, plan)
    _sizes(edge, forced, at_neck, plan)
    for i in range(1, edge.shape[1]):
        near, far = plan[_SIZE, i - 1], plan[_SIZE, i]
        mean = (far - near) / math.log(far / near) if abs(far - near) > 1e-6 * far else far
        plan[_COLUMNS, i] = plan[_COLUMNS, i - 1] + density * (plan[_ARC, i] - plan[_ARC, i - 1]) / mean
    if not plan[_COLUMNS, -1] < 1e5:  # the edge is not finite; the solve will fail on the forced breaks alone
        return forced, at_neck
    breaks, made = np.zeros(int(plan[_COLUMNS, -1]) + 2 * len(forced)), 1
    for k in range(1, len(forced)):
        start = interpolate(forced[k - 1], plan, PLACE, _COLUMNS)
        span = interpolate(forced[k], plan, PLACE, _COLUMNS) - start
        count = max(int(span + 0.85), 1)
        for step in range(1, count + 1):
            breaks[made] = (
                interpolate(start + span * step / count, plan, _COLUMNS, PLACE) if step < count else forced[k]
            )
            made += 1
    return breaks[:made], plan[_SIZE, 0]
