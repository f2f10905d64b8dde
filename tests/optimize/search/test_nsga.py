import numpy as np
import pytest
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding

from hingeopt.optimize.search.nsga import Nsga


@pytest.mark.parametrize(("objectives", "crowding"), [(2, "cd"), (4, "mnn")])
@pytest.mark.parametrize("feasible_share", [0.0, 0.2, 0.9])
def test_the_survivors_are_those_of_pymoos_own_nsga2(objectives, crowding, feasible_share):
    rng = np.random.default_rng(1)
    units, costs = rng.random((80, 3)), rng.random((80, objectives))
    violations = np.maximum(rng.random(80) - feasible_share, 0)
    nsga = Nsga(3, objectives, 30)
    nsga.tell(units, costs, violations, costs[:0], np.random.default_rng(2))
    theirs = RankAndCrowding(crowding_func=crowding).do(
        Problem(n_var=3, n_obj=objectives, n_ieq_constr=1),
        Population.new(X=units, F=costs, G=violations[:, None]),
        n_survive=30,
        random_state=np.random.default_rng(2),
    )
    assert np.array_equal(nsga.members[:, :3], theirs.get("X"))
