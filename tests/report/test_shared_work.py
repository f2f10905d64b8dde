"""The parts of a report that other processes make, or that the run has made already."""

import io
import os
from contextlib import closing
from functools import partial

import numpy as np
import pytest
from meeting_runs import STRESS, STUDIES
from PIL import Image

import hingeopt
from hingeopt.models.evaluate import REFINEMENT, evaluate
from hingeopt.optimize.runs.run_study import run_study
from hingeopt.optimize.study.reader import load_study
from hingeopt.optimize.workers.pool import LocalPool
from hingeopt.report.page import drawings
from hingeopt.report.page.build import page_data
from hingeopt.report.plots import files, gallery
from hingeopt.report.plots.gallery import plot_files
from hingeopt.report.plots.outlines import outline_plot
from hingeopt.report.plots.slide import FORMATS, house_style, slide
from hingeopt.report.report_data import report_data_of
from hingeopt.report.sharing import started


@pytest.fixture(scope="module")
def drawn_run(tmp_path_factory):
    study = tmp_path_factory.mktemp("drawn") / "study.toml"
    study.write_text(STUDIES["titanium"], encoding="utf-8")
    return run_study(load_study(study), study.with_name("run"), 1, refiner=drawings.evaluate_and_draw)


def test_the_page_solves_no_design_for_a_drawing_that_the_run_kept(drawn_run, monkeypatch):
    report = report_data_of([drawn_run])
    monkeypatch.setattr(drawings, "_draw", None)
    data = page_data(report)
    assert len(data["shapes"]) == len(drawn_run.front) + 2
    for shape, design_id, peak in zip(
        data["shapes"], data["values"]["id"], data["values"][STRESS], strict=True
    ):
        assert shape[0] == drawings.shape_of(drawn_run.design(design_id))[0]
        edge = drawings.kept_stress(report.drawings[report.names[0], design_id])
        assert edge[:, 2].max() == pytest.approx(peak, abs=1e-3)
        assert edge[-1, 0] == pytest.approx(drawn_run.design(design_id).length_mm / 2, abs=1e-3)


def test_kept_and_new_drawings_each_go_to_their_own_design(drawn_run):
    whole, mixed = report_data_of([drawn_run]), report_data_of([drawn_run])
    for key in list(mixed.drawings)[::2]:
        del mixed.drawings[key]
    assert 0 < len(mixed.drawings) < len(whole.drawings)
    for kept, either in zip(page_data(whole)["shapes"], page_data(mixed)["shapes"], strict=True):
        assert either[0] == kept[0]
        assert max(either[1][2::3], default=0) == pytest.approx(max(kept[1][2::3], default=0), rel=0.01)


def test_drawing_never_changes_a_result(drawn_run, monkeypatch):
    design = drawn_run.design(1)
    for each in (design, design.replace(axial_load_n=-1e5)):
        found = vars(drawings.evaluate_and_draw(each, None, REFINEMENT))
        assert vars(evaluate(each, None, REFINEMENT)).items() <= found.items()
    monkeypatch.setattr(drawings, "closed_contour", None)
    assert drawings.evaluate_and_draw(design, None, REFINEMENT) == evaluate(design, None, REFINEMENT)


def test_work_whose_worker_dies_is_done_here():
    fatal = f"(os := __import__('os')).getpid() == {os.getpid()} or os._exit(1)"
    with closing(LocalPool(1)) as pool:
        assert started(partial(eval, fatal), pool)() is True
        assert started(os.getpid, pool)() != os.getpid()


@pytest.mark.parametrize("dies", [False, True])
def test_a_worker_draws_the_plots_that_this_process_would(runs, tmp_path, monkeypatch, dies):
    report, here = report_data_of([runs("single")]), []
    monkeypatch.setattr(files, "_WORTH_A_WORKER", 1)
    monkeypatch.setattr(files, "cpu_count", lambda: 2)
    monkeypatch.setattr(gallery, "plot_files", lambda *given: here.append(given[1]) or plot_files(*given))
    if dies:  # after it has begun every plot
        monkeypatch.setattr(files, "started", lambda work, pool: (pool.call(work), work)[1])
    with closing(LocalPool(1)) as pool:
        finish = files.start_plots(report, tmp_path, pool)
        pool.call(os.getpid).result()  # the plots were first in the queue
        written = finish()
    stems = {"stress_vs_shift", "outlines", "convergence"}
    assert {path.stem for path in written} == stems
    assert set(here) & stems == (stems if dies else set())
    for name, data in plot_files(report, "outlines", outline_plot).items():
        assert (tmp_path / name).read_bytes() == data


def test_a_png_holds_the_pixels_and_the_size_of_the_slide():
    with house_style():
        sheet = slide("Title", hingeopt.__name__)
        picture = Image.open(io.BytesIO(FORMATS[".png"](sheet)))
    assert np.array_equal(picture, sheet.canvas.buffer_rgba())
    assert (picture.size, picture.info["dpi"]) == ((1920, 1080), pytest.approx((150, 150), abs=0.05))
