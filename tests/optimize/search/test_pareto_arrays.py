import numpy as np
from search_helpers import beam_study

from hingeopt.optimize.search import pareto
from hingeopt.optimize.study.definition import Constraint, Objective


def test_violations_are_finite_and_relative():
    study = beam_study(constraints=(Constraint("beta", 10, 20), Constraint("max_stress_mpa", max=100)))
    values = [[100, 1, 10], [150, 1, 5], [50, 1, 30], [np.nan, 1, 15], [50, np.inf, 15], [50, 1, np.nan]]
    assert pareto.violations(study, np.array(values)).tolist() == [0, 1.0, 0.5, *[pareto.FAILED] * 3]


def test_a_maximised_objective_is_a_negative_cost():
    study = beam_study(objectives=(Objective("beta", "max"), Objective("max_stress_mpa", "min")))
    assert pareto.costs_of(study, np.array([[2.0, 3.0]])).tolist() == [[-2, 3]]


def test_thinning_is_even_and_keeps_the_ends():
    x = 10 ** (np.random.default_rng(1).random(20_000) ** 3)  # crowded at one end
    kept = np.sort(x[pareto.thinned(np.column_stack([x, 1 / x]), 100)])
    assert 90 <= len(kept) <= 100
    assert (kept[0], kept[-1]) == (x.min(), x.max())
    assert np.diff(np.log10(kept)).max() < 4 / 100
