"""The meeting page with 5,000 front members: its size, and how fast it is made, opens and answers.

The members are random continuum designs of six families, free-form ones among them, with all metrics.
They stand in for a real front, which a run thins to fewer. Needs Playwright, and Chromium on PATH.
"""

import argparse
import shutil
import statistics
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from playwright.sync_api import sync_playwright

from hingeopt.files.result_columns import result_cells, result_frame
from hingeopt.models.design import Design
from hingeopt.models.profiles import FAMILIES
from hingeopt.optimize.runs.run_study import run_study
from hingeopt.optimize.study.definition import Group, Objective, Search
from hingeopt.optimize.study.reader import load_study
from hingeopt.optimize.workers.pool import score_designs
from hingeopt.report.publish import publish

STARTER = Path(__file__).parents[1] / "studies" / "starter.toml"
NAMES = ("corner_filleted", "elliptical", "grodzinski", "polynomial", "power_trig", "freeform")
MORE_OBJECTIVES = (Objective("compliance_rad_per_nmm", "max"), Objective("beta", "max"))
# Ends when the browser has painted, as a timer set in an animation frame runs after that frame.
PAINTED = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"
ANSWER = f"""async ([selector, value]) => {{
    const input = document.querySelector(selector), start = performance.now();
    input.value = value;
    input.dispatchEvent(new Event("input"));
    await {PAINTED};
    await {PAINTED};
    return performance.now() - start;
}}"""


def random_design(hinge, family, random):
    row = {**hinge, "family": family, "length_mm": random.uniform(3, 12.5)}
    for parameter in FAMILIES[family].searched(row):
        low, high = parameter.span(row)
        row[parameter.name] = low + (high - low) * random.uniform(0.05, 0.6)
    return Design.from_row(row)


def large_run(folder, members):
    study = load_study(STARTER)
    hinge = study.groups[0].fixed
    study = replace(
        study,
        groups=tuple(Group(name, name, hinge, {"length_mm": (3, 12.5)}) for name in NAMES),
        objectives=study.objectives + MORE_OBJECTIVES,
        search=Search(population=8, generations=4),
    )
    run, random, rows = run_study(study, folder), np.random.default_rng(1), []
    by_id, stored_design = {}, run.design
    while len(rows) < members:
        designs = [random_design(hinge, NAMES[i % len(NAMES)], random) for i in range(members - len(rows))]
        for design, result in zip(designs, score_designs(designs, None, refinement=0), strict=True):
            if result.status == "ok":
                labels = {"id": 10_000 + len(rows), "group": design.family}
                by_id[labels["id"]] = design
                rows.append(labels | design.to_row() | result_cells(result))
    vars(run)["front"] = vars(run)["family_fronts"] = result_frame(rows)
    vars(run)["design"] = lambda number: by_id.get(number) or stored_design(number)
    return run


def in_browser(run, program):
    """Seconds to open; then milliseconds for each change of a limit, and of a weight."""
    limits = np.quantile(run.front["max_stress_mpa"], np.linspace(0.99, 0.1, 15))
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=program)
        page = browser.new_page(offline=True, viewport={"width": 1920, "height": 1080})
        start = time.perf_counter()
        page.goto((run.folder / "report.html").as_uri())
        page.wait_for_selector(".card")
        page.evaluate(PAINTED)
        opening = time.perf_counter() - start
        weighing = [page.evaluate(ANSWER, ["[data-weight] input", step / 2]) for step in range(10)]
        field = "[data-limit=max_stress_mpa] [data-end=max]"
        filtering = [page.evaluate(ANSWER, [field, float(limit)]) for limit in limits]
        if int(page.inner_text("#count strong")) != (run.front["max_stress_mpa"] <= limits[-1]).sum():
            sys.exit("The page did not apply the limit.")
    return opening, filtering, weighing


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="600 members")
    members = 600 if parser.parse_args().quick else 5000
    program = (
        shutil.which("chromium") or shutil.which("chromium-browser") or sys.exit("Chromium is not on PATH.")
    )
    with tempfile.TemporaryDirectory() as folder:
        run = large_run(Path(folder, "run"), members)
        start = time.perf_counter()
        page = publish(run)[0]
        making, size = time.perf_counter() - start, page.stat().st_size / 1e6
        opening, filtering, weighing = in_browser(run, program)
    print(f"| {members:,} members, {run.front.shape[1]} columns | Measured | Target |\n|---|---|---|")
    print(f"| Page size | {size:.1f} MB | 15 MB |")
    print(f"| Opens in | {opening:.2f} s | 3 s |")
    for name, times in (("limit", filtering), ("weight", weighing)):
        measured = f"{statistics.median(times):.0f} ms, at worst {max(times):.0f} ms"
        print(f"| Answers a {name} in | {measured} | 200 ms |")
    print(f"| Page, plots and xlsx made in | {making:.1f} s | |")


if __name__ == "__main__":
    main()
