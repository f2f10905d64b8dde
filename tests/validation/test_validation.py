import math
import re
from functools import cache
from pathlib import Path

import pytest

from hingeopt import validation
from hingeopt.validation import page
from hingeopt.validation.check import Check, Origin, Source, table

_NUMBER = re.compile(r"[-+]?\d+(?:\.\d+)?(?:e[-+]\d+)?")


@cache
def recomputed(name):
    return validation.SOURCES[name]()


@pytest.mark.parametrize("name", validation.SOURCES)
def test_every_figure_is_met(name):
    checks = recomputed(name).checks
    assert any(check.tolerance is not None for check in checks)
    assert [page.cells(check) for check in checks if check.missed] == []


def test_no_row_of_the_references_is_left_out():
    counts = [len(each.checks) for each in recomputed("finite_elements").tables]
    assert counts == [30 * 4 - 3, 30 * 3 + 15, 19, 17 * 2, 5 * 3 + 2, 4 * 3 + 2, 4 * 3 + 1, 5 * 3]
    assert len(recomputed("chen").tables[0].checks) == 6 * 7 - 1 + 6 * 5


def test_computed_references_are_not_shown_as_published(cli):
    published, computed = cli("validate", "zelenika").out.split("COMPUTED REFERENCES")
    assert re.search(r"Grodzinski +normalized stress +0.0245 ", published)
    assert re.search(r"Grodzinski +normalized stress +0.0239 ", computed)
    assert " 0.0239 " not in published and not re.search(r"quantity +published", computed)


def test_the_sign_of_rounding_noise_is_not_printed():
    above, below = (page.cells(Check("case", "stress", 1, 1 + noise, 0.01)) for noise in (1e-12, -1e-12))
    assert above == below


def test_the_page_is_current():
    """Renew it with `hingeopt validate --markdown > docs/validation.md`. Last digits may vary by machine."""
    fresh = page.markdown(map(recomputed, validation.SOURCES))
    kept = (Path(__file__).parents[2] / "docs" / "validation.md").read_text(encoding="utf-8")
    assert _NUMBER.sub("#", kept) == _NUMBER.sub("#", fresh)
    for old, new in zip(_NUMBER.finditer(kept), _NUMBER.finditer(fresh), strict=True):
        slack = 0.021 if fresh.startswith(" %", new.end()) else 0
        assert float(old[0]) == pytest.approx(float(new[0]), rel=2e-4, abs=slack)


def test_the_command_prints_each_figure(cli):
    done = cli("validate", "Linss")
    assert done.code == 0
    assert re.search(r"semi-circular +M/phi, N mm +678.7 +678.\d+ +[-+]?0.0\d %", done.out)
    assert "All 16 figures are within tolerance" in done.out


@pytest.mark.parametrize(
    ("computed", "tolerance"), [(1.02, 0.01), (0.98, 0.01), (math.nan, 0.01), (math.nan, None)]
)
def test_a_miss_fails_the_command(cli, monkeypatch, computed, tolerance):
    missed = Source(
        "Source",
        (table(Origin.PUBLISHED, "Table", "Note", [Check("case", "stress", 1, computed, tolerance)]),),
    )
    monkeypatch.setitem(validation.SOURCES, "roark", lambda: missed)
    done = cli("validate", "roark")
    assert done.code == 1 and "MISS" in done.out


def test_a_misspelt_source_is_refused(cli):
    done = cli("validate", "chan")
    assert done.code == 2 and "Did you mean 'chen'" in done.err
