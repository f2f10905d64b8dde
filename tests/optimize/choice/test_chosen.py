"""A design under a study's goals."""

from pathlib import Path
from types import SimpleNamespace

from hingeopt.models.design import Design
from hingeopt.optimize.choice.chosen import chosen_in_study
from hingeopt.optimize.study.examples import examples
from hingeopt.optimize.study.reader import load_study


def test_a_pivot_gets_the_ranges_of_its_own_kind():
    study = load_study(examples()["mirror-pivots"])
    run = SimpleNamespace(study=study, folder=Path())
    for group in study.groups:
        sizes = {"length_mm": 10, "thickness_mm": 0.3, "radius_mm": 0.5}
        design = Design.from_row({"family": group.family, **group.fixed, **sizes})
        ranges = chosen_in_study(run, design).goals.ranges
        assert ranges.get("crossing") == ((0.05, 0.5) if design.pivot == "cross_strip" else None)
