"""Sharing the plots among processes, and writing their files. It loads matplotlib only where it draws."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from joblib import cpu_count

from hingeopt.files.atomic import atomic_path
from hingeopt.optimize.workers.pool import LocalPool
from hingeopt.report.report_data import ReportData
from hingeopt.report.sharing import started

Files = dict[str, bytes | None]  # by name; None where there is nothing to draw

_WORTH_A_WORKER = 3  # plots of one objective against another, which take as long as loading matplotlib


def start_plots(report: ReportData, folder: Path, pool: LocalPool | None) -> Callable[[], list[Path]]:
    """Gives a function that draws this process's share, waits for the workers', and writes them all."""
    pairs = math.comb(len(report.objectives), 2)
    helpers = min(pool.workers, cpu_count() - 1, pairs // _WORTH_A_WORKER) if pool else 0
    # A copy of a run leaves behind what it has cached, such as the families' functions.
    portable = replace(report, runs=tuple(replace(run) for run in report.runs))
    theirs = [started(partial(_share, portable, index + 1, helpers + 1), pool) for index in range(helpers)]
    shares: list[Callable[[], Files]] = [partial(_share, report, 0, helpers + 1), *theirs]
    return lambda: [path for share in shares for path in _write(share(), folder, report)]


def _share(report: ReportData, index: int, count: int) -> Files:
    from hingeopt.report.plots.gallery import plot_files, plots_of

    plots = list(plots_of(report).items())[index::count]
    return {name: data for stem, plot in plots for name, data in plot_files(report, stem, plot).items()}


def _write(files: Files, folder: Path, report: ReportData) -> list[Path]:
    for name, data in files.items():
        if data is not None:
            with atomic_path(folder / name) as temporary:
                temporary.write_bytes(data)
        elif not report.overlay:
            (folder / name).unlink(missing_ok=True)  # an earlier one would now show designs that are gone
    return [folder / name for name, data in files.items() if data is not None]
