"""Gauss panels along the hinge's axis, with whole and running integrals."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

from hingeopt.models.outline import Array

Number = TypeVar("Number", np.float64, np.complex128)
POINTS = 6
_nodes, _weights = legendre.leggauss(POINTS)
NODES: Array = (_nodes + 1) / 2  # on [0, 1]
WEIGHTS: Array = _weights / 2


def lagrange(nodes: Array, at: Array, order: int = 0) -> Array:
    """Rows `at`, columns the Lagrange polynomials of `nodes` on [0, 1]; order -1 integrates them from 0."""
    series = np.linalg.inv(legendre.legvander(2 * nodes - 1, len(nodes) - 1))
    series = legendre.legint(series, lbnd=-1) if order < 0 else legendre.legder(series, order)
    return np.ascontiguousarray(legendre.legval(2 * at - 1, series).T * 2.0**order)


DERIVATIVE = lagrange(NODES, NODES, 1)
_ONES = np.ones(POINTS)
_RUNNING = lagrange(NODES, NODES, -1) / WEIGHTS


@dataclass(frozen=True)
class Grid:
    """Whole panels of POINTS nodes each, in rising x; a panel never straddles the neck's centre."""

    x: Array
    weights: Array

    def running(self, values: NDArray[Number]) -> NDArray[Number]:
        """The integral from the grid's start to each node; the last axis runs along the grid."""
        parts = (values * self.weights).reshape(-1, POINTS)
        totals = (parts @ _ONES).reshape(-1, len(self.x) // POINTS)
        integral: NDArray[Number] = parts @ _RUNNING.T + (totals.cumsum(axis=1) - totals).reshape(-1, 1)
        return integral.reshape(values.shape)

    def running_matrix(self) -> Array:
        """(nodes, nodes): its product with values at the nodes is their `running` integral."""
        count = len(self.x) // POINTS
        shares = np.tri(len(self.x))
        shares.reshape(count, POINTS, count, POINTS)[range(count), :, range(count)] = _RUNNING
        return shares * self.weights


def panels(breaks: Array) -> Grid:
    sizes = (breaks[1:] - breaks[:-1])[:, None]
    return Grid((breaks[:-1, None] + sizes * NODES).ravel(), (sizes * WEIGHTS).ravel())


@dataclass(frozen=True)
class Split:
    """A finer grid, each of whose panels lies within one panel of a coarser grid."""

    grid: Grid
    parents: NDArray[np.intp]  # (panels,): the coarse panel of each
    shapes: Array  # (panels, POINTS, POINTS): from the values at the parent's nodes to those at its own

    def carry(self, values: Array) -> Array:
        """From values at the coarse nodes to those at the fine ones."""
        return (self.shapes @ values.reshape(-1, POINTS, 1)[self.parents]).ravel()


def split(grid: Grid, cuts: Array) -> Split:
    """Each cut is the index of a panel, plus the share of that panel which lies before the cut."""
    breaks = np.union1d(np.arange(len(grid.x) // POINTS + 1), cuts)
    parents, sizes = breaks[:-1].astype(np.intp), np.diff(breaks)[:, None]
    shares = (breaks[:-1] - parents)[:, None] + sizes * NODES
    onto = Split(grid, parents, lagrange(NODES, shares.ravel()).reshape(-1, POINTS, POINTS))
    speed = onto.carry(grid.weights.reshape(-1, POINTS) / WEIGHTS)
    return Split(Grid(onto.carry(grid.x), speed * (sizes * WEIGHTS).ravel()), parents, onto.shapes)
