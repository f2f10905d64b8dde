import numpy as np
import pytest

from hingeopt.optimize.search import trade_offs
from hingeopt.optimize.search.archive import Archive
from hingeopt.optimize.search.trade_offs import distinct, poor_trades


@pytest.mark.parametrize(
    ("design", "rival", "poor"),
    [
        ([100, 10], [100.9, 8], True),
        ([100, 10], [101.2, 1], False),
        ([100, 10], [100.1, 8.5], False),
        ([-100, 10], [-99.1, 8], True),  # a maximised objective is negated
        ([-100, 10], [-98.8, 8], False),
        ([-100, 10], [-121, 10.05], True),
        ([-100, 10], [-119, 10.05], False),
        ([0, 10], [0, 5], True),
        ([0, 10], [1e-9, 5], False),
        ([0, 0], [0, 0], False),
    ],
)
def test_the_rule(design, rival, poor):
    assert poor_trades(np.array([design], float), np.array([rival], float)).tolist() == [poor]


def test_working_in_parts_changes_nothing(monkeypatch):
    costs = np.random.default_rng(1).uniform(1, 1.5, (200, 3))
    ratios = costs[None] / costs[:, None]
    expected = ((ratios <= 1 / 0.99).all(axis=2) & (ratios < 1 / 1.2).any(axis=2)).any(axis=1)
    monkeypatch.setattr(trade_offs, "_MOST_RIVALS", 130)
    monkeypatch.setattr(trade_offs, "_MOST_DESIGNS", 70)
    assert 0 < expected.sum() < 200
    assert np.array_equal(poor_trades(costs, costs), expected)


@pytest.mark.parametrize("order", [1, -1])
def test_a_poor_trade_off_leaves_the_archive_whichever_came_first(order):
    archive = Archive.empty(2, 0)
    for costs in ([100.0, 10.0], [100.5, 5.0])[::order]:
        archive, _ = archive.joined(np.array([costs]), np.empty((1, 0)))
    assert archive.costs.tolist() == [[100.5, 5.0]]


def test_distinct_keeps_the_first_of_each_cluster():
    values = np.array([[100, 0], [101, 0], [110, 0], [100, 1], [111, 0], [200, 0]], float)
    assert distinct(values, 3, 0.05).tolist() == [0, 2, 3]
