"""Renews results/gallery from the example studies.

python tools/gallery.py     Each study is run in results/NAME, unless it already has been.
"""

import shutil
from pathlib import Path

import numpy as np

import hingeopt
from hingeopt.files.table_writer import write_csv
from hingeopt.models.design import all_columns
from hingeopt.models.metrics import METRICS

ROOT = Path(__file__).parents[1]
GALLERY = ROOT / "results/gallery"
STUDIES = ("zelenika", "freeform", "all-families")
MOST_ROWS = 150

for name in STUDIES:
    run = hingeopt.run(ROOT / f"studies/{name}.toml", ROOT / "results" / name)
    front, objectives = run.front, [objective.name for objective in run.study.objectives]
    front = front.sort_values(objectives[0])
    rows = np.unique(np.linspace(0, len(front) - 1, MOST_ROWS).astype(int))
    # Without the other results, a drive load would be read back as an input beside the angle.
    inputs = [column for column in front if column in all_columns() and column not in METRICS]
    columns = ["id", *inputs, *objectives]
    write_csv(front.iloc[rows][columns].dropna(axis=1, how="all"), GALLERY / f"{name}.csv")
    shutil.copyfile(run.folder / "plots/stress_vs_shift.png", GALLERY / f"{name}.png")
shutil.copyfile(ROOT / "results/zelenika/plots/ratios.png", GALLERY / "zelenika-ratios.png")
