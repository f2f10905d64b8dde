"""NSGA-II for one group: pymoo's crossover, mutation, sorting and crowding, on a population in one array.

pymoo's own loop makes an object of each individual, which costs more than all these operators together.
"""

import numpy as np
from pymoo.operators.crossover.sbx import cross_sbx
from pymoo.operators.mutation.pm import mut_pm
from pymoo.operators.survival.rank_and_crowding.metrics import get_crowding_function
from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting
from pymoo.util.randomized_argsort import randomized_argsort

from hingeopt.optimize.search.pareto import FAILED, Floats
from hingeopt.optimize.search.trade_offs import poor_trades

_POOR_TRADE = 1e-12  # counts as the slightest violation
# pymoo's defaults for NSGA-II.
_CROSSOVER_ETA = 15.0
_MUTATION_ETA = 20.0
_MOST_FOR_MNN = 255  # its cost goes as the square of the population, and a large one gains nothing by it
_VIOLATION, _RANK, _CROWDING = -3, -2, -1  # the last columns: a tournament's criteria, in order of priority


class Nsga:
    """`members` has one row per individual: variables in [0, 1], costs, violation, rank and crowding."""

    def __init__(self, dimensions: int, objectives: int, population: int) -> None:
        self.members: Floats = np.empty((0, dimensions + objectives + 3))
        self._dimensions, self._population = dimensions, population
        self._costs = slice(dimensions, _VIOLATION)
        self._crowding = get_crowding_function(
            "mnn" if objectives > 2 and population <= _MOST_FOR_MNN else "cd"
        )

    def ask(self, count: int, rng: np.random.Generator) -> Floats:
        """Offspring by binary tournament, simulated binary crossover and polynomial mutation."""
        members, dimensions, pairs = self.members, self._dimensions, (count + 1) // 2
        best_first = np.lexsort((-members[:, _CROWDING], members[:, _RANK], members[:, _VIOLATION]))
        parents = members[best_first[rng.integers(len(members), size=(2, 2, pairs)).min(axis=0)], :dimensions]
        low, high = np.zeros(dimensions), np.ones(dimensions)
        eta, half = np.full((pairs, 1), _CROSSOVER_ETA), np.full((pairs, 1), 0.5)
        crossed = cross_sbx(parents, low, high, eta, half, half, random_state=rng).reshape(-1, dimensions)
        etas, chance = np.full(count, _MUTATION_ETA), np.full(count, min(0.5, 1 / dimensions))
        mutated: Floats = mut_pm(crossed[:count], low, high, etas, chance, False, random_state=rng)
        return mutated

    def tell(
        self, units: Floats, costs: Floats, violations: Floats, front: Floats, rng: np.random.Generator
    ) -> None:
        """The feasible survive first, then the poor trade-offs beside `front`, then the least violating.

        Left among the feasible, a poor trade-off would be an end of the front, which NSGA-II always keeps.
        """
        costs = np.where(violations[:, None] < FAILED, costs, 0.0)
        newcomers = np.column_stack([units, costs, violations, np.zeros((len(units), 2))])
        members = np.vstack([self.members, newcomers])
        violations = members[:, _VIOLATION]
        violations[(violations == 0) & poor_trades(members[:, self._costs], front)] = _POOR_TRADE
        members, feasible = members[np.argsort(violations, kind="stable")], np.count_nonzero(violations == 0)
        self.members = np.vstack(
            [self._fittest(members[:feasible], rng), members[feasible : self._population]]
        )

    def _fittest(self, members: Floats, rng: np.random.Generator) -> Floats:
        """Whole fronts while they fit, then the least crowded of the next, with their ranks and crowding."""
        costs, room, kept = members[:, self._costs], self._population, [members[:0]]
        for rank, front in enumerate(NonDominatedSorting().do(costs, n_stop_if_ranked=room)):
            crowding = self._crowding.do(costs[front], n_remove=max(0, len(front) - room))
            members[front, _RANK], members[front, _CROWDING] = rank, crowding
            if len(front) > room:
                front = front[randomized_argsort(crowding, order="descending", random_state=rng)[:room]]
            kept.append(members[front])
            room -= len(front)
        return np.vstack(kept)
