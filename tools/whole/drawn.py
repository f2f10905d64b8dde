"""Exports each unloaded parallelogram as DXF, reads it back, and solves the drawing as it stands."""

import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2] / "tests" / "support"))

from whole_parts import CASES, stiffness_as_drawn

import hingeopt
from hingeopt.models.design import Design
from hingeopt.models.evaluate import REFINEMENT, evaluate

for name in (
    name for name in CASES if name.startswith("parallelogram") and "axial_load_n" not in CASES[name]
):
    design = Design.from_row(CASES[name])
    with tempfile.TemporaryDirectory() as folder:
        hingeopt.export(design, Path(folder, "stage.dxf"), whole=True)
        drawn = stiffness_as_drawn(Path(folder, "stage.dxf"), design)
    predicted = evaluate(design, refinement=REFINEMENT).values["stage_stiffness_n_per_mm"]
    print(
        f"{name}: predicted {predicted:.4g}, drawn {drawn:.4g} N/mm, {100 * (predicted / drawn - 1):+.1f} %"
    )
