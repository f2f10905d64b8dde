"""Sharing the plots among processes, and writing their files. It loads matplotlib only where it draws."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from joblib import cpu_count

from hingeopt.files.atomic import atomic_path
from hingeopt.optimize.workers.pool import LocalPool
from hingeopt.report.report_data import ReportData
from hingeopt.report.sharing import started

Files = dict[str, bytes | None]  # by name; None where there is nothing to draw

_WORTH_A_WORKER = 4  # plots, which take as long as loading matplotlib
_OTHER_PLOTS = 3  # beside those of one objective against another


def start_plots(report: ReportData, folder: Path, pool: LocalPool | None) -> Callable[[], list[Path]]:
    """Gives a function that draws the plots which no worker has begun by then, and writes them all."""
    count = math.comb(len(report.objectives), 2) + _OTHER_PLOTS
    helpers = min(pool.workers, cpu_count() - 1, count // _WORTH_A_WORKER) if pool else 0
    begun = TemporaryDirectory(prefix="hingeopt-")
    # A copy of a run leaves behind what it has cached, such as the families' functions.
    portable = replace(report, runs=tuple(replace(run) for run in report.runs))
    take = partial(_is_first, Path(begun.name))
    theirs = [started(partial(_drawn, portable, take), pool) for _ in range(helpers)]

    def finish() -> list[Path]:
        with begun:
            plots = _drawn(report, take)
            for share in theirs:
                plots |= share()
        plots |= _drawn(report, lambda stem: stem not in plots)  # those of a worker that died
        return [path for stem in sorted(plots) for path in _write(plots[stem], folder, report)]

    return finish


def _is_first(begun: Path, stem: str) -> bool:
    """True in only one of the processes that ask."""
    try:
        (begun / stem).mkdir()
    except FileExistsError:
        return False
    return True


def _drawn(report: ReportData, take: Callable[[str], bool]) -> dict[str, Files]:
    from hingeopt.report.plots.gallery import plot_files, plots_of

    return {stem: plot_files(report, stem, plot) for stem, plot in plots_of(report).items() if take(stem)}


def _write(files: Files, folder: Path, report: ReportData) -> list[Path]:
    for name, data in files.items():
        if data is not None:
            with atomic_path(folder / name) as temporary:
                temporary.write_bytes(data)
        elif not report.overlay:
            (folder / name).unlink(missing_ok=True)  # an earlier one would now show designs that are gone
    return [folder / name for name, data in files.items() if data is not None]
