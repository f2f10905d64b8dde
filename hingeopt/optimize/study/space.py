"""The map between the unit cube, where the search works, and one group's design rows."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from hingeopt.models.column import Row
from hingeopt.models.design import COLUMNS, Design
from hingeopt.models.errors import DesignError
from hingeopt.models.outline import Array
from hingeopt.models.profiles import FAMILIES, outline_of
from hingeopt.models.profiles.family import Parameter
from hingeopt.optimize.study.definition import Group

_TRIALS = 24
_ON_END = 0.01  # of a range, on the scale on which it is searched


class RangeEnd(NamedTuple):
    name: str
    side: str  # "lower" or "upper"
    value: float


def range_ends_at(group: Group, row: Mapping[Any, Any]) -> Iterator[RangeEnd]:
    """The ends of the user's ranges on which a design stands. A family's own spans cannot be widened."""
    for name, (low, high) in group.ranges.items():
        if low < high and (value := row.get(name)) is not None:
            share = math.log(value / low, high / low) if min(low, value) > 0 else (value - low) / (high - low)
            if share <= _ON_END:
                yield RangeEnd(name, "lower", low)
            elif share >= 1 - _ON_END:
                yield RangeEnd(name, "upper", high)


class Space:
    """The hinge's ranged columns come first, as the spans of the family's parameters depend on them."""

    def __init__(self, group: Group) -> None:
        self.family = FAMILIES[group.family]
        self._ranges = {name: ends for name, ends in group.ranges.items() if ends[0] < ends[1]}
        lows = {name: ends[0] for name, ends in group.ranges.items()}
        self.fixed: dict[str, Any] = {"family": group.family, **group.fixed}
        self.fixed |= {name: low for name, low in lows.items() if name not in self._ranges}
        free = {each.name for each in self.family.searched(self.fixed | lows)} - self.fixed.keys()
        parameters = [each for each in self.family.parameters if each.name in free | self._ranges.keys()]
        self._variables: dict[str, Parameter | None] = {
            name: None for name in COLUMNS if name in self._ranges
        }
        self.sizes = len(self._variables)
        self._variables |= {each.name: each for each in parameters}
        self.names = tuple(self._variables)
        # Where the hinge's size varies, a range is cut to what fits each size. A span may also end
        # by mere convention, and there the user's range wins.
        ranged = [each for each in parameters if each.name in self._ranges]
        self._keeps_ends = {each.name: (not self.sizes, not self.sizes) for each in ranged}
        if self.sizes:
            self._keeps_ends = {
                each.name: (self._fits_beyond_span(each, 0), self._fits_beyond_span(each, 1))
                for each in ranged
            }

    def rows(self, units: Array) -> list[dict[str, Any]]:
        return [self.row(unit) for unit in units.tolist()]

    def row(self, unit: Sequence[float]) -> dict[str, Any]:
        """A short `unit` fills only the leading variables."""
        row = dict(self.fixed)
        for name, share in zip(self.names, unit, strict=False):
            low, high, log = self._span(name, row)
            value = low * (high / low) ** share if log else low + (high - low) * share
            row[name] = high if share == 1 else min(value, high)
        return row

    def middle(self) -> dict[str, Any]:
        return self.row([0.5] * len(self.names))

    def units(self, rows: Iterable[Row]) -> Array:
        """The nearest points of the cube; a variable that a row lacks stands in the middle."""
        units = [self._unit(row) for row in rows]
        return np.array(units, dtype=float).reshape(len(units), len(self.names))

    def _unit(self, target: Row) -> list[float]:
        unit: list[float] = []
        for name in self.names:
            low, high, log = self._span(name, self.row(unit))
            if target.get(name) is None or low == high:
                unit.append(0.5)
                continue
            value = min(max(target[name], low), high)
            unit.append(math.log(value / low) / math.log(high / low) if log else (value - low) / (high - low))
        return unit

    def _span(self, name: str, row: Row) -> tuple[float, float, bool]:
        parameter, asked = self._variables[name], self._ranges.get(name)
        if parameter is None:
            low, high = self._ranges[name]
            return low, high, low > 0
        try:
            low, high = parameter.span(row)
        except (ArithmeticError, ValueError):  # no notch fits these sizes, as the evaluator will say
            low = high = 1.0
        if asked is not None:
            keeps_low, keeps_high = self._keeps_ends[name]
            low = asked[0] if keeps_low else max(asked[0], low)
            high = asked[1] if keeps_high else min(asked[1], high)
            if low > high:  # nothing in the range fits these sizes
                low, high = asked
        return low, max(low, high), parameter.log and low > 0

    def _fits_beyond_span(self, parameter: Parameter, end: int) -> bool:
        """Whether this end of the user's range is valid wherever it passes the family's own span."""
        value = self._ranges[parameter.name][end]
        trials = np.random.default_rng(0).random((_TRIALS, len(self.names)))
        trials[: _TRIALS // 2, : self.sizes] = trials[: _TRIALS // 2, : self.sizes].round()
        for row in self.rows(trials):
            try:
                outline_of(Design.from_row(row))
            except DesignError:
                continue
            low, high = parameter.span(row)
            try:
                if not low <= value <= high:
                    outline_of(Design.from_row(row | {parameter.name: value}))
            except DesignError:
                return False
        return True
