"""The search alone, on formulas whose fronts are known."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from search_helpers import HINGE, LENGTHS, beam_study

from hingeopt.optimize.search.batch_queue import SearchQueue
from hingeopt.optimize.study.definition import Constraint, Group, Objective


def bowl(batch, objectives=2):
    """Group 0 has the front a b = 1, where all but its first variable are 0.3; the others lie behind it."""
    units = batch.units
    distance = 1 + ((units[:, 1:] - 0.3) ** 2).sum(axis=1) + batch.group
    along = 1 + 4 * units[:, 0]
    return np.column_stack([along * distance, distance / along, along, distance][:objectives])


def drive(queue, generations, values=bowl):
    told = []
    while queue.batches[0].generation <= generations:
        told.append(queue.batches[0])
        queue.tell(values(told[-1]))
    return told


def started(study):
    queue = SearchQueue(study)
    queue.start()
    return queue


def test_it_finds_a_known_front_in_nine_variables():
    queue = started(beam_study(population=40, families=("freeform",)))
    drive(queue, 60)
    stress, shift = queue.front.costs.T
    assert np.median(stress * shift) < 1.02
    assert np.sqrt(stress / shift).min() < 1.01
    assert np.sqrt(stress / shift).max() > 4.99


def test_each_generation_has_its_budget_and_most_goes_to_the_winner():
    told = drive(started(beam_study(population=20, families=("elliptical", "grodzinski", "power_trig"))), 30)
    by_generation, by_group = Counter(), Counter()
    for batch in told:
        by_generation[batch.generation] += len(batch.units)
        by_group[batch.group] += len(batch.units)
    assert by_generation == dict.fromkeys(range(1, 31), 60)
    assert by_group[0] > 0.5 * 1800
    assert min(by_group.values()) > 0.05 * 1800
    points = np.vstack([batch.units for batch in told if batch.group == 0])
    assert len(np.unique(points, axis=0)) > 0.995 * len(points)


@pytest.mark.parametrize("objectives", [2, 4])
def test_a_checkpoint_at_any_batch_continues_exactly(objectives):
    goals = tuple(Objective(name, "min") for name in "abcd"[:objectives])
    study = beam_study(population=12, objectives=goals, constraints=(Constraint("a", max=4.0),))

    def values(batch):
        numbers = bowl(batch, objectives)
        numbers[batch.units[:, 0] > 0.9] = np.nan
        return numbers

    queue = started(study)
    for batch in drive(started(study), 12, values):
        checkpoint, queue = queue.checkpoint(), SearchQueue(study)
        queue.restore(checkpoint)
        assert np.array_equal(queue.batches[0].units, batch.units)
        queue.tell(values(batch))
    assert np.isfinite(queue.front.costs).all()
    assert queue.front.costs[:, 0].max() <= 4


def test_it_reaches_a_small_feasible_region():
    queue = started(
        beam_study(population=20, families=("elliptical",), constraints=(Constraint("c", max=1e-4),))
    )
    drive(queue, 60, lambda batch: np.column_stack([bowl(batch), ((batch.units - 0.7) ** 2).sum(axis=1)]))
    assert len(queue.front) > 5


def test_a_family_without_variables_is_scored_once_and_the_seed_matters():
    fixed = Group("one", "circular", HINGE | {"length_mm": 5.0}, {})
    study = beam_study(groups=(Group("free", "elliptical", HINGE, LENGTHS), fixed))

    def points(seed):
        seeded = replace(study, search=replace(study.search, seed=seed))
        told = drive(started(seeded), 3, lambda batch: bowl(batch) if batch.group == 0 else np.ones((1, 2)))
        assert [len(batch.units) for batch in told if batch.group == 1] == [1]
        return np.vstack([batch.units for batch in told if batch.group == 0])

    assert np.array_equal(points(1), points(1))
    assert not np.array_equal(points(1), points(2))


@pytest.mark.parametrize(("population", "batches"), [(200, 2), (256, 4)])
def test_only_a_large_population_keeps_more_than_two_batches_under_way(population, batches):
    queue = started(beam_study(population=population, families=("elliptical",)))
    drive(queue, 2400 // population)
    assert len(queue.batches) == batches
