"""The files that people look at: the page, the plots and the spreadsheet."""

from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from joblib import cpu_count

from hingeopt.files.atomic import locked_files_last
from hingeopt.files.table_writer import write_xlsx
from hingeopt.models.errors import InputError
from hingeopt.optimize.runs.results import Run
from hingeopt.optimize.runs.store import STORE_NAME
from hingeopt.optimize.workers.pool import LocalPool
from hingeopt.report.page.build import page_text, started_page, store_page, write_page
from hingeopt.report.plots.files import start_plots
from hingeopt.report.report_data import report_data_of

PAGE = "report.html"
_WORTH_WORKERS = 100  # designs; a smaller report gains little from new processes
_MOST_WORKERS = 4  # each loads the solver, which more of them would not repay


@locked_files_last()
def publish(run: Run, pool: LocalPool | None = None) -> list[Path]:
    """Write report.html, front.xlsx and plots/ into the run's folder, each file in one step."""
    return _write_all([run], run.folder, pool)


@locked_files_last()
def report(runs: Sequence[Run], out: Path | None = None) -> list[Path]:
    """Make a run's files again, or overlay several. `out` is a folder, or an .html file for the page."""
    if sum(len(run.front) for run in runs) < _WORTH_WORKERS:
        return _report(runs, out, None)
    with closing(LocalPool(min(cpu_count(), _MOST_WORKERS))) as pool:
        return _report(runs, out, pool)


def _report(runs: Sequence[Run], out: Path | None, pool: LocalPool | None) -> list[Path]:
    if out is not None and out.suffix.lower() in (".html", ".htm") and not out.is_dir():
        return [write_page(report_data_of(runs), out, pool)]
    first = runs[0]
    folder = out or (first.folder if len(runs) == 1 else first.folder / "overlay")
    if len(runs) == 1 and folder.resolve() == first.folder.resolve():
        # A live run's tables are its own to write: these would hold only a preview.
        return [*publish(first, pool), *([] if first.state == "running" else first.write_tables())]
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: this is a file; give a folder, or a name that ends in .html.")
    if (folder / STORE_NAME).exists():
        raise InputError(f"{folder}: this folder holds a run, whose own report would be replaced.")
    return _write_all(runs, folder, pool)


def publish_page(run: Run, pool: LocalPool | None = None) -> Path:
    return write_page(report_data_of([run]), run.folder / PAGE, pool)


def _write_all(runs: Sequence[Run], folder: Path, pool: LocalPool | None) -> list[Path]:
    report, sheet = report_data_of(runs), folder / "front.xlsx"
    # The workers get the page's parts first. The plots come last, as they are shared by whoever is free.
    with started_page(report, pool) as page:
        finish_plots = start_plots(report, folder / "plots", pool)
        write_xlsx(report.front if report.overlay else runs[0].front, sheet)
        written = store_page(page_text(report, page()), folder / PAGE)
    return [written, sheet, *finish_plots()]
