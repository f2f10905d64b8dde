"""Where several labelled points nearly coincide, a close-up in an empty part of the plot tells them apart."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from hingeopt.optimize.search.pareto import Floats
from hingeopt.report.plots.slide import plain_ticks
from hingeopt.report.style import MUTED

_CROWD = 4  # labelled points within _NEAR of one of them
_FEW = 10  # hiding fewer pale points than this is no reason for a smaller inset
_NEAR = 0.08  # of the axes
# Left, bottom, right and top, as shares of the axes: along both edges, the larger sizes first.
_PLACES = np.array(
    [
        (left, bottom, left + width, bottom + height)
        for width, height in ((0.47, 0.5), (0.42, 0.42), (0.35, 0.35))
        for bottom in (0.96 - height, 0.08)
        for left in np.linspace(0.99 - width, 0.08, 12)
    ]
)
_TICK_ROOM = np.array([0.07, 0.06])


def close_up(axes: Axes, labelled: Floats, points: Floats, pale: Floats) -> Axes | None:
    """An empty inset whose view holds the crowd; None if there is no crowd, or no place free of points.

    It hides as few as it can of the `pale` points, which matter less.
    """
    to_axes = (axes.transData + axes.transAxes.inverted()).transform
    labelled = labelled[np.isfinite(labelled).all(axis=1)]
    if len(labelled) < _CROWD:
        return None
    places = to_axes(labelled)
    near = np.linalg.norm(places[:, None] - places, axis=2) < _NEAR
    crowd = labelled[near[near.sum(axis=1).argmax()]]
    low, high = crowd.min(axis=0), crowd.max(axis=0)
    if len(crowd) < _CROWD or (high - low <= 1e-4 * np.abs(high)).any():
        return None
    free = _covered(to_axes(points)) == 0
    if not free.any():
        return None
    low, high = low - 0.35 * (high - low), high + 0.35 * (high - low)
    left, bottom, right, top = _PLACES[free][(_covered(to_axes(pale))[free] // _FEW).argmin()]
    inset = axes.inset_axes(
        (left, bottom, right - left, top - bottom), xlim=(low[0], high[0]), ylim=(low[1], high[1])
    )
    inset.spines[:].set_visible(True)
    inset.tick_params(labelsize=10.5)
    for axis in (inset.xaxis, inset.yaxis):
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        plain_ticks(axis)
    axes.add_patch(Rectangle((low[0], low[1]), *(high - low), fill=False, ec=MUTED, lw=1.2, zorder=6))
    inset.set_title("Close-up of the box", size=11, color=MUTED, loc="right", pad=4)
    return inset


def _covered(spots: Floats) -> NDArray[np.intp]:
    """How many of the spots each of the places would hide."""
    (x, y), (left, bottom, right, top) = spots.T, _PLACES.T[:, :, None]
    across = (x > left - _TICK_ROOM[0]) & (x < right + 0.02)
    return np.asarray((across & (y > bottom - _TICK_ROOM[1]) & (y < top + 0.02)).sum(axis=1))


def in_view(axes: Axes, points: Floats) -> NDArray[np.bool_]:
    low, high = axes.viewLim.get_points()
    inside: NDArray[np.bool_] = ((points >= low) & (points <= high)).all(axis=1)
    return inside
