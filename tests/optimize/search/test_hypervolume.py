import moocore
import numpy as np
import pytest

from hingeopt.optimize.runs.stopping import Convergence
from hingeopt.optimize.search import hypervolume
from hingeopt.optimize.search.archive import Archive
from hingeopt.optimize.search.hypervolume import advanced
from hingeopt.optimize.study.limits import MAX_OBJECTIVES


@pytest.mark.parametrize(("rays", "accuracy"), [(hypervolume._RAYS, 1e-5), (4096, 1e-6)])
def test_the_gain_tends_to_the_one_worked_by_hand(monkeypatch, rays, accuracy):
    monkeypatch.setattr(hypervolume, "_RAYS", rays)
    monkeypatch.setattr(hypervolume, "_slowness", hypervolume._slowness.__wrapped__)  # without its cache
    ends = np.array([[0.0, 1.0], [1.0, 0.0]])
    ratio, _ = advanced(ends, np.array([[0.5, 0.5]]))
    assert ratio == pytest.approx((0.21 + 0.25) / 0.21, rel=accuracy)


def test_a_small_step_of_a_front_of_one_point_is_a_small_gain():
    point = np.array([[100.0, -3.0]])
    assert 1 < advanced(point, point - 1e-4)[0] < 1.001


@pytest.mark.parametrize(
    ("objectives", "each", "accuracy"),
    [(2, 150, 0.25), (3, 150, 0.25), (4, 150, 0.25), (MAX_OBJECTIVES, 6, 0.5)],
)
def test_late_gains_are_those_of_all_designs_although_the_front_is_thinned(objectives, each, accuracy):
    rng, convergence = np.random.default_rng(1), Convergence(np.empty((0, objectives)), [])
    batches = [np.eye(objectives), *(rng.dirichlet(np.ones(objectives), each) for _ in range(16))]
    archive, fronts = Archive.empty(objectives, 0), []
    for batch in batches:
        archive, _ = archive.joined(np.exp(batch), np.empty((len(batch), 0)))  # the box is logarithmic
        convergence.add(archive.costs)
        fronts.append(np.log(archive.costs))
    early, late = (moocore.hypervolume(np.unique(np.vstack(fronts[:n]), axis=0), ref=1.1) for n in (5, 17))
    assert convergence.volumes[-1] / convergence.volumes[4] - 1 == pytest.approx(
        late / early - 1, rel=accuracy
    )
    assert len(convergence.best) <= 512 + 2 * objectives
    assert convergence.add(archive.costs) == pytest.approx(convergence.volumes[-2], rel=1e-4)


def test_convergence_counts_a_front_that_leaves_its_first_box_and_never_falls():
    convergence = Convergence(np.empty((0, 2)), [])
    first = np.array([[10.0, 11.0], [11.0, 10.0]])
    wider = np.vstack([first, [1.0, 100.0]])
    volumes = [convergence.add(front) for front in (first[:0], first, wider, first, wider)]
    assert volumes[:2] == [0, 1]
    assert volumes[2] == volumes[3] == volumes[4] > 1.1
    assert convergence.has_stalled(2)
    assert not convergence.has_stalled(3)
