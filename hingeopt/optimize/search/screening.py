"""Picks, from many proposed points, the few that promise the most, by interpolating earlier results.

The interpolant only decides what is worth solving: none of its numbers is stored or shown.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import RBFInterpolator
from scipy.spatial.distance import cdist

from hingeopt.optimize.search import pareto
from hingeopt.optimize.search.pareto import Floats, Indices
from hingeopt.optimize.search.trade_offs import poor_trades
from hingeopt.optimize.study.definition import Study

_POOR_TRADE = 1e6  # taken from the gain of such an offer, which puts it behind all others
_FAR = 1e30  # in widths of the front: within the range of single precision
_SMOOTHING = 1e-9  # keeps the fit regular where points nearly coincide


def interpolant(units: Floats, values: Floats) -> Callable[[Floats], Floats] | None:
    """Predicts `wanted_columns`, and NaN next to a design that failed. None if too little is known."""
    complete = np.isfinite(values.sum(axis=1))
    if np.count_nonzero(complete) < units.shape[1] + 3:
        return None
    known = values[complete]
    positive = (known > 0).all(axis=0)  # such metrics go nearly as powers of the sizes
    known[:, positive] = np.log(known[:, positive])
    try:
        fit = RBFInterpolator(units[complete], known, kernel="cubic", degree=1, smoothing=_SMOOTHING)
    except np.linalg.LinAlgError:  # the points lie in a plane
        return None

    def predict(points: Floats) -> Floats:
        guess: Floats = fit(points)
        guess[:, positive] = np.exp(np.clip(guess[:, positive], -300, 300))
        if not complete.all():
            guess[~complete[cdist(points, units).argmin(axis=1)]] = np.nan
        return guess

    return predict


def most_promising(study: Study, values: Floats, front: Floats, count: int) -> Indices:
    """Greedily, the designs that would stand furthest ahead of the front and of those picked before.

    A design's gain is the additive epsilon indicator: how far it could fall back, in all objectives
    at once, before a member beats it. That one measure rewards gaps, advances and new ends.
    """
    violations = pareto.violations(study, values)
    feasible = np.flatnonzero(violations == 0)
    picked: list[int] = []
    if len(feasible):
        costs = pareto.costs_of(study, values[feasible])
        box = pareto.in_unit_box(np.vstack([front, costs]), len(front) if len(front) > 2 else None)
        columns = box.T.clip(-_FAR, _FAR).astype(np.float32, order="C")  # ample for a guess, and much faster
        members, offers = columns[:, : len(front)], columns[:, len(front) :]
        gains = _leads(members, offers).min(axis=0, initial=np.inf).astype(float)
        gains[poor_trades(costs, front)] -= _POOR_TRADE
        among_offers = _leads(offers, offers)
        np.fill_diagonal(among_offers, -np.inf)  # none is picked twice
        for _ in range(min(count, len(feasible))):
            picked.append(best := int(gains.argmax()))
            np.minimum(gains, among_offers[best], out=gains)
    nearly = np.argsort(violations, kind="stable")[len(feasible) :]
    return np.concatenate([feasible[picked], nearly])[:count]


def _leads(members: NDArray[np.float32], offers: NDArray[np.float32]) -> NDArray[np.float32]:
    """For each member and offer, the offer's largest lead in any objective; rows are objectives."""
    leads: NDArray[np.float32] = members[0, :, None] - offers[0]
    for member, offer in zip(members[1:], offers[1:], strict=True):
        np.maximum(leads, member[:, None] - offer, out=leads)
    return leads
