"""The upper edge of a notch as exact smooth pieces: all that a solver knows of a shape."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hingeopt.models.cached import cached_property
from hingeopt.models.errors import DesignError

Array = NDArray[np.float64]

# A kink d makes the stress grow as r^(-2d/pi): below this one, by under 0.7 % a decade of r.
SHARP_TURN_RAD = math.radians(0.25)
_SAMPLE_TURN_RAD = math.radians(6)
_END_GRADING = np.geomspace(1e-4, 1 / 32, 9)[:-1]
_SAMPLES = np.concatenate([[0], _END_GRADING, np.arange(1, 32) / 32, 1 - _END_GRADING[::-1], [1]])
_SAMPLE_SET = frozenset(_SAMPLES.tolist())
_ZOOM = np.linspace(0, 1, 33)


class Trace(NamedTuple):
    """Points of an edge. The angle is the tangent's, from the axis; curvature is positive where concave."""

    x: Array
    y: Array
    angle: Array
    curvature: Array


class End(NamedTuple):
    x: float
    y: float
    angle: float


class Corner(NamedTuple):
    """An inside corner of the upper edge, in mm from the neck's centre."""

    x: float
    y: float
    turn_rad: float  # by which the edge changes its direction

    def described(self) -> str:
        return (
            f"at x = {self.x:.4g} mm, y = {self.y:.4g} mm from the neck's centre "
            f"(the edge turns by {math.degrees(self.turn_rad):.3g} degrees)"
        )


def graph_trace(x: Array, y: Array, slope: Array, second_derivative: Array) -> Trace:
    """The trace of y(x), from its first two derivatives."""
    square = 1.0 + slope * slope
    return Trace(x, y, np.arctan(slope), second_derivative / (square * np.sqrt(square)))


def tangent_trace(x: Array, y: Array, dx: Array, dy: Array, turning: Array | float) -> Trace:
    """The trace of x(s) and y(s), from their first derivatives and from `turning` = x' y'' - y' x''."""
    square = dx * dx + dy * dy
    return Trace(x, y, np.arctan2(dy, dx), turning / (square * np.sqrt(square)))


@dataclass(frozen=True)
class Piece:
    """A smooth stretch of edge, traced away from the neck as u runs from 0 to 1; x never falls."""

    trace: Callable[[Array], Trace]
    knots: Array | None = None  # further values of u to sample, where the piece has fine detail
    run_out: float = 1.0  # past this u the tool leaves the part, so the radius there sets no limit
    straight: bool = False
    joints: Array | None = None  # those of the knots at which the formula changes, so a mesh must break

    @cached_property
    def samples(self) -> tuple[Array, Trace]:
        """Values of u, close enough that the edge hardly turns between two, and their points."""
        u = _SAMPLES if self.knots is None else np.array(sorted({*_SAMPLE_SET, *self.knots.tolist()}))
        points = self.trace(u)
        for _ in range(0 if self.straight else 24):
            turns = abs(points.angle[1:] - points.angle[:-1])
            if self.run_out < 1:
                turns *= u[:-1] < self.run_out
            if not turns[turns.argmax()] > _SAMPLE_TURN_RAD:
                break
            # Somewhat more parts than an even turn would need, so that one pass is usually enough.
            parts = (
                np.where(turns > _SAMPLE_TURN_RAD, turns * (1.5 / _SAMPLE_TURN_RAD), 0).astype(np.intp) + 1
            )
            counts = np.concatenate(([0], parts.cumsum()))
            u = np.interp(np.arange(counts[-1] + 1), counts, u)
            points = self.trace(u)
        return u, points

    @cached_property
    def ends(self) -> tuple[End, End]:
        x, y, angle, _ = self.samples[1]
        return End(x.item(0), y.item(0), angle.item(0)), End(x.item(-1), y.item(-1), angle.item(-1))

    @property
    def highest(self) -> float:
        y = self.samples[1].y
        return float(y.item(y.argmax()))

    def cut(self, end: float) -> "Piece":
        """The part from u = 0 to `end`."""
        knots, joints = (None if u is None else u[u < end * 0.999] / end for u in (self.knots, self.joints))
        return Piece(
            lambda u: self.trace(u * end), knots, min(1.0, self.run_out / end), self.straight, joints
        )

    def peak_curvature(self) -> float:
        if self.straight:
            return 0.0
        u, points = self.samples
        for _ in range(4):
            curvature = np.where(u <= self.run_out, points.curvature, -np.inf)
            peak = int(curvature.argmax())
            if peak in (0, len(u) - 1) or curvature[peak - 1] == curvature[peak]:
                break
            u = u[peak - 1] + (min(u[peak + 1], self.run_out) - u[peak - 1]) * _ZOOM
            points = self.trace(u)
        return float(curvature[peak])

    def points(self, tolerance_mm: float) -> Array:
        """Points whose chords stay within the tolerance of the piece."""
        u = np.array([0.0, 1.0]) if self.straight else self.samples[0]
        for _ in range(40):
            points = self.trace(u)
            # A convex stretch lies within chord x turn / 4 of its chord.
            gap = np.hypot(np.diff(points.x), np.diff(points.y)) * np.abs(np.diff(points.angle)) / 4
            coarse = gap > tolerance_mm
            if not coarse.any():
                break
            u = np.sort(np.concatenate([u, (u[:-1][coarse] + u[1:][coarse]) / 2]))
        return np.column_stack([points.x, points.y])


def line(x0: float, y0: float, x1: float, y1: float) -> Piece:
    angle = math.atan2(y1 - y0, x1 - x0)

    def trace(u: Array) -> Trace:
        zero = np.zeros(u.shape)
        return Trace(x0 + (x1 - x0) * u, y0 + (y1 - y0) * u, zero + angle, zero)

    piece = Piece(trace, straight=True)
    vars(piece)["ends"] = End(x0, y0, angle), End(x1, y1, angle)  # known, so a line is seldom sampled
    return piece


@dataclass(frozen=True)
class Side:
    """The edge from the neck's centre (x = 0) outward to the link's face (y = H/2), with x >= 0."""

    pieces: tuple[Piece, ...]
    reach_mm: float  # from the neck's centre to the notch's nominal end, where the link starts

    @classmethod
    def build(cls, pieces: Iterable[Piece], reach_mm: float, height_mm: float) -> "Side":
        """Cuts the edge off where it reaches the link's face, or adds the shoulder that takes it there."""
        face = height_mm / 2
        slack = 1e-9 * face
        kept: list[Piece] = []
        for piece in pieces:
            start, (x, y, _) = piece.ends
            if (y if piece.straight else piece.highest) > face + slack:
                return cls((*kept, piece.cut(_crossing(piece, face))), reach_mm)
            if x - start.x + abs(y - start.y) > 1e-7 * start.y:
                kept.append(piece)
            if y >= face - slack:
                return cls(tuple(kept), reach_mm)
        return cls((*kept, line(x, y, x, face)), reach_mm)

    @property
    def neck_angle(self) -> float:
        return self.pieces[0].ends[0].angle

    @property
    def corners(self) -> list[Corner]:
        """Where two pieces meet in an inside corner."""
        joints = ((before.ends[1], after.ends[0]) for before, after in pairwise(self.pieces))
        return [
            Corner(start.x, start.y, start.angle - end.angle)
            for end, start in joints
            if start.angle - end.angle > SHARP_TURN_RAD
        ]

    def points(self, tolerance_mm: float) -> Array:
        first, *rest = (piece.points(tolerance_mm) for piece in self.pieces)
        points = np.concatenate([first, *(part[1:] for part in rest)])
        if self.reach_mm - points[-1, 0] > 1e-9 * self.reach_mm:
            points = np.vstack([points, [self.reach_mm, points[-1, 1]]])
        return points


def _crossing(piece: Piece, y: float) -> float:
    """The u at which the piece first rises through y."""
    u, points = piece.samples
    for _ in range(4):
        above = max(1, int(np.argmax(points.y > y)))
        low, high, y_low, y_high = u[above - 1], u[above], points.y[above - 1], points.y[above]
        u = low + (high - low) * _ZOOM
        points = piece.trace(u)
    return float(low + (high - low) * (y - y_low) / (y_high - y_low))


@dataclass(frozen=True)
class Outline:
    """A notch: `left` leads to the fixed link and `right` to the moving one."""

    left: Side
    right: Side

    @classmethod
    def mirrored(cls, pieces: Iterable[Piece], length_mm: float, height_mm: float) -> "Outline":
        side = Side.build(pieces, length_mm / 2, height_mm)
        return cls(side, side)

    @property
    def symmetric(self) -> bool:
        return self.left is self.right

    @property
    def sides(self) -> tuple[Side, ...]:
        """The distinct sides, left first."""
        return (self.right,) if self.symmetric else (self.left, self.right)

    @cached_property
    def corners(self) -> tuple[Corner, ...]:
        """The inside corners, where the elastic stress has no finite peak; of a symmetric notch, x >= 0."""
        kink = self.left.neck_angle + self.right.neck_angle
        at_neck = [Corner(0.0, self.right.pieces[0].ends[0].y, kink)] if kink > SHARP_TURN_RAD else []
        left = [] if self.symmetric else [corner._replace(x=-corner.x) for corner in self.left.corners]
        return (*at_neck, *self.right.corners, *left)

    @property
    def sharp(self) -> bool:
        return bool(self.corners)

    @cached_property
    def min_radius_mm(self) -> float:
        """The least concave radius, which is the largest tool that can cut the edge."""
        if self.sharp:
            return 0.0
        curvature = max(piece.peak_curvature() for side in self.sides for piece in side.pieces)
        # Rounded, so that a fillet of exactly the tool's radius meets a limit of that radius.
        return round(1 / curvature, 12) if curvature > 0 else 0.0

    def points(self, tolerance_mm: float = 1e-3) -> Array:
        """The upper edge as rows of x, y from the notch's left end to its right end."""
        right = self.right.points(tolerance_mm)
        left = right if self.symmetric else self.left.points(tolerance_mm)
        return np.concatenate([left[:0:-1] * (-1, 1), right])


def impossible(name: str, value: float, rule: str) -> DesignError:
    """The error for a parameter that gives no notch at this hinge's size."""
    return DesignError(f"{name} = {value:g}: {rule}", "invalid_geometry")
