"""Point labels that keep clear of each other, of the data and of each other's leader lines."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from hingeopt.optimize.search.pareto import Floats
from hingeopt.report.style import MUTED

_ANGLES = np.radians(45 + 15 * np.arange(24))
_REACHES = np.array([0.8, 1.5, 2.4, 3.5, 5, 6.5, 8, 10, 13, 17])  # in label heights
_ALONG = np.linspace(0.04, 0.96, 24)[:, None, None]
_FORBIDDEN = 1e4
_BATCHES = [16, 64]  # spots are tried in batches that end here, the cheapest first


class _Labels(NamedTuple):
    anchors: Floats
    centres: Floats
    tips: Floats
    sizes: Floats


def draw_labels(
    axes: Axes, points: Floats, words: list[tuple[str, str]], obstacles: Floats, size: float
) -> None:
    """`words` has each point's text and its weight."""
    if not words:
        return
    backing = {"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 1}
    texts = [
        axes.text(x, y, text, size=size, weight=weight, ha="center", va="center", zorder=7, bbox=backing)
        for (x, y), (text, weight) in zip(points, words, strict=True)
    ]
    to_pixels, to_data = axes.transData.transform, axes.transData.inverted().transform
    sizes = np.array([text.get_window_extent().size for text in texts]) + np.array([8, 2])
    centres, tips = _places(to_pixels(points), sizes, to_pixels(obstacles), axes.bbox.get_points())
    for text, point, centre, tip in zip(texts, points, to_data(centres), to_data(tips), strict=True):
        text.set_position(centre)
        axes.plot(*np.array([point, tip]).T, color=MUTED, lw=0.8, zorder=4)


def _places(anchors: Floats, sizes: Floats, obstacles: Floats, frame: Floats) -> tuple[Floats, Floats]:
    """Each label's centre and the end of its leader line. All is in pixels; the frame is two corners.

    Labels take their cheapest spot in turn. Later rounds let each move again, now that it sees them all.
    """
    centres, tips = np.full(anchors.shape, np.nan), np.full(anchors.shape, np.nan)
    spots = [_spots(*label, obstacles, anchors, frame) for label in zip(anchors, sizes, strict=True)]
    for _ in range(3):
        before = centres.copy()
        for index, (centre, tip, cost) in enumerate(spots):
            others = (np.arange(len(anchors)) != index) & ~np.isnan(centres[:, 0])
            rest = _Labels(anchors[others], centres[others], tips[others], sizes[others])
            total = np.full(len(cost), np.inf)
            for part in np.split(np.argsort(cost, kind="stable"), _BATCHES):
                if cost[part[0]] > total.min():  # clashes only add to a cost
                    break
                own = _Labels(anchors[index], centre[part], tip[part], sizes[index])
                total[part] = cost[part] + _clashes(own, rest)
            centres[index], tips[index] = centre[total.argmin()], tip[total.argmin()]
        if np.array_equal(before, centres):
            break
    return centres, tips


def _clashes(own: _Labels, others: _Labels) -> Floats:
    """What the other labels add to the cost of each of one label's spots."""
    half, halves, centre = own.sizes / 2, others.sizes / 2, own.centres[:, None]
    overlaps = _inside(centre, others.centres, half + halves + 0.12 * own.sizes[1])
    own_line, their_lines = (each.anchors + _ALONG * (each.tips - each.anchors) for each in (own, others))
    strikes = _inside(own_line[:, :, None], others.centres, halves).any(axis=0)
    struck = _inside(their_lines[:, None], centre, half).any(axis=0)
    crossed = _cross(own.anchors, own.tips[:, None], others.anchors, others.tips)
    return np.asarray((_FORBIDDEN * overlaps + 60 * strikes + 60 * struck + 12 * crossed).sum(axis=1))


def _spots(
    anchor: Floats, size: Floats, obstacles: Floats, anchors: Floats, frame: Floats
) -> tuple[Floats, Floats, Floats]:
    """Rings of places around the point, with what each costs before other labels are counted."""
    direction = np.tile(np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]), (len(_REACHES), 1))
    reach = np.repeat(_REACHES, len(_ANGLES))
    tip = anchor + direction * (reach * size[1])[:, None]
    centre = tip + np.clip(3 * direction, -1, 1) * size / 2
    half = size / 2 + 0.3 * size[1]
    covered = _inside(obstacles, centre[:, None], half).sum(axis=1)
    hides_a_point = _inside(anchors, centre[:, None], half + 0.15 * size[1]).any(axis=1)
    strangers = anchors[np.hypot(*(anchors - anchor).T) > 0.5 * size[1]]
    misleads = _inside(strangers, centre[:, None], half + 0.7 * size[1]).any(axis=1)  # seems to name another
    outside = ((centre - size / 2 < frame[0]) | (centre + size / 2 > frame[1])).any(axis=1)
    cost = reach + 10 * np.sqrt(covered) + 15 * misleads + 100 * hides_a_point + 2 * _FORBIDDEN * outside
    return centre, tip, cost


def _inside(points: Floats, centres: Floats, halves: Floats) -> NDArray[np.bool_]:
    within = [np.abs(points[..., axis] - centres[..., axis]) < halves[..., axis] for axis in (0, 1)]
    inside: NDArray[np.bool_] = within[0] & within[1]
    return inside


def _cross(a: Floats, b: Floats, c: Floats, d: Floats) -> NDArray[np.bool_]:
    """Whether the segment from a to b crosses that from c to d."""

    def side(start: Floats, end: Floats, point: Floats) -> Floats:
        along, to = end - start, point - start
        return along[..., 0] * to[..., 1] - along[..., 1] * to[..., 0]

    return (side(a, b, c) * side(a, b, d) < 0) & (side(c, d, a) * side(c, d, b) < 0)
