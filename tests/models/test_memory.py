"""A solve's large arrays are freed when it ends. In a reference cycle they would pile up by the gigabyte."""

import gc

import pytest
from hinge_rows import CIRCULAR, STAGE, design

from hingeopt.models.evaluate import evaluate

ROWS = {
    "hinge": CIRCULAR,
    "loaded": CIRCULAR | {"axial_load_n": 5, "load": "force"},
    "tolerances": CIRCULAR | {"thickness_tolerance_mm": 0.01},
    "solid": CIRCULAR | {"width_model": "solid"},
    "stage": CIRCULAR | STAGE,
}


@pytest.mark.parametrize("name", ROWS)
def test_an_evaluation_leaves_no_garbage(name):
    hinge = design(ROWS[name])
    assert evaluate(hinge).status == "ok"  # the first one also imports and compiles
    while gc.collect():  # an earlier test's finalizer may release more
        pass
    gc.disable()
    try:
        evaluate(hinge)
        assert gc.collect() == 0
    finally:
        gc.enable()
