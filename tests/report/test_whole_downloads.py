"""The page hands out the whole part, or says how to get it."""

import numpy as np
import pytest
from served_runs import serving
from whole_parts import contours_in

import hingeopt
from hingeopt.optimize.runs.run_study import run_study
from hingeopt.optimize.study.reader import load_study
from hingeopt.report.publish import publish_page

STUDY = """
[hinge]
stage = "parallelogram_notch"
arm_length_mm = 30
stroke_mm = 0.3
length_mm = 5
thickness_mm = [0.3, 0.6]
height_mm = 6
width_mm = 8
material = "7075-T6"
model = "beam"
[objectives]
minimize = ["max_stress_mpa"]
maximize = ["stage_force_n"]
[families.circular]
[search]
population = 12
generations = 2
"""


@pytest.fixture(scope="module")
def stage_run(tmp_path_factory):
    study = tmp_path_factory.mktemp("whole") / "stage.toml"
    study.write_text(STUDY)
    return run_study(load_study(study), study.with_suffix(""), workers=1)


def downloaded(page, name, folder):
    with page.expect_download() as started:
        page.click(f"[data-name='{name}']")
    started.value.save_as(folder / "page.dxf")
    return contours_in(folder / "page.dxf")


def assert_is_the_whole(contours, design, folder):
    hingeopt.export(design, folder / "exported.dxf", whole=True)
    assert len(contours) == 2
    assert np.vstack(contours) == pytest.approx(np.vstack(contours_in(folder / "exported.dxf")))


def test_the_page_has_the_dxf_of_the_part_beside_that_of_the_hinge(stage_run, visit, tmp_path):
    path, ids = publish_page(stage_run), stage_run.front.sort_values("thickness_mm")["id"].tolist()
    page = visit(path, f"show={ids[0]}")
    contours = downloaded(page, f"whole-dxf-detail-{ids[0]}", tmp_path)
    assert_is_the_whole(contours, stage_run.design(ids[0]), tmp_path)
    assert page.inner_text(f"[data-name=dxf-detail-{ids[0]}]") == "Hinge DXF"
    assert len(downloaded(page, f"dxf-detail-{ids[0]}", tmp_path)) == 1
    unlisted = next(each for each in ids if not page.query_selector(f".card[data-key='{each}']"))
    page = visit(path, f"show={unlisted}")
    assert page.text_content("#whole-command") == f"hingeopt export DIR {unlisted} --whole --out part.dxf"


def test_the_server_exports_the_whole_part_and_says_how_it_is_held(stage_run, browser, tmp_path):
    first = int(stage_run.front["id"].iloc[0])
    with serving(stage_run.folder) as server, browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{server.url}#show={first}")
        page.click("[data-tab=what-if]")
        assert_is_the_whole(downloaded(page, "export-whole.dxf", tmp_path), stage_run.design(first), tmp_path)
        page.wait_for_selector("#action-result:has-text('The base is clamped')")
