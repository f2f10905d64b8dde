"""Whole runs: memory, pace and resuming at a million evaluations; two workers against one; overhead.

Each part runs `hingeopt run` as a user would, in a process of its own.
"""

import argparse
import re
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import psutil

from hingeopt.optimize.runs.results import open_run
from hingeopt.optimize.runs.store import open_store
from hingeopt.optimize.study.reader import load_study
from hingeopt.optimize.study.space import Space
from hingeopt.optimize.workers.warming import warm_for

STUDIES = Path(__file__).parents[1] / "studies"


@dataclass
class Measured:
    wall_s: float
    processor_s: float
    peak_mb: float  # the resident memory of all its processes together
    pace: list[tuple[float, int]]  # seconds of search and evaluations, at each save that was seen
    first_save_s: float | None  # from the start until new evaluations were saved


def saved_progress(folder):
    with suppress(ValueError), open_store(folder) as store:  # the store may not exist yet
        progress = store.progress()
        return progress.elapsed_s, progress.evaluations
    return 0.0, 0


def measure(study_text, folder, workers):
    study = folder.with_suffix(".toml")
    study.write_text(study_text)
    pace, peak, first_save = [saved_progress(folder)], 0, None
    start, before = time.perf_counter(), psutil.Process().cpu_times()
    command = [sys.executable, "-m", "hingeopt", "run", study, "--out", folder, "--workers", str(workers)]
    with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        while True:
            with suppress(subprocess.TimeoutExpired):
                errors = process.communicate(timeout=0.3)[1]
                break
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in [process, *process.children(True)]))
            if (progress := saved_progress(folder))[1] > pace[-1][1]:
                pace.append(progress)
                first_save = first_save or time.perf_counter() - start
    if process.returncode:
        sys.exit(errors)
    after = psutil.Process().cpu_times()
    processor_s = after.children_user + after.children_system - before.children_user - before.children_system
    return Measured(time.perf_counter() - start, processor_s, peak / 1e6, pace, first_save)


def with_generations(name, generations):
    return re.sub(r"(?m)^generations = \d+", f"generations = {generations}", (STUDIES / name).read_text())


def zelenika(scratch, quick):
    text = with_generations("zelenika.toml", 4) if quick else (STUDIES / "zelenika.toml").read_text()
    run = measure(text, scratch / "zelenika", 2)
    evaluations = open_run(scratch / "zelenika").progress.evaluations
    print(
        f"zelenika.toml: {evaluations:,} evaluations in {run.wall_s:.0f} s with the report, "
        f"{run.processor_s:.0f} s of processor time, {run.peak_mb:.0f} MB"
    )


def million(scratch, quick):
    """Zelenika's study under beam theory: with its four objectives, most designs are undominated."""

    def text(generations):
        return with_generations("zelenika.toml", generations).replace("[hinge]", '[hinge]\nmodel = "beam"')

    generations = 125 if quick else 4170  # of 240 evaluations
    run = measure(text(generations), scratch / "million", 2)
    seconds, counts = np.array(run.pace[1:]).T
    marks = np.linspace(counts[0], counts[-1], 6)
    fifths = np.diff(np.interp(marks, counts, seconds)) / np.diff(marks)
    finished = open_run(scratch / "million")
    megabytes = (scratch / "million/run.sqlite").stat().st_size / 1e6
    print(f"beam model: {finished.progress.evaluations:,} evaluations in {run.wall_s:.0f} s")
    print(f"  {run.processor_s:.0f} s of processor time")
    print(f"  peak memory {run.peak_mb:.0f} MB; store {megabytes:.0f} MB")
    print(f"  time per generation in each fifth, over the first: {np.round(fifths / fifths[0], 2).tolist()}")
    print(f"  front of {finished.fronts.thinned_from:,} thinned to {len(finished.front):,}")
    resumed = measure(text(generations + 10), scratch / "million", 2)
    print(f"  resumed: new work saved after {resumed.first_save_s:.1f} s; all done in {resumed.wall_s:.0f} s")


def workers(scratch, quick, name="freeform.toml", generations=100):
    text, folders = with_generations(name, 4 if quick else generations), scratch / Path(name).stem
    folders.mkdir()
    runs = {count: measure(text, folders / f"workers{count}", count) for count in (1, 2)}
    progress = {count: open_run(folders / f"workers{count}").progress for count in runs}
    print(f"{name}: {progress[1].evaluations:,} evaluations")
    for count, run in runs.items():
        share = progress[count].evaluation_s / run.processor_s
        print(
            f"  {count} worker(s): {run.wall_s:.0f} s; {run.processor_s:.0f} s of processor time, "
            f"{share:.1%} of it in evaluation"
        )
    whole, search = runs[1].wall_s / runs[2].wall_s, progress[1].elapsed_s / progress[2].elapsed_s
    print(f"  two workers over one: {whole:.2f} for the whole command, {search:.2f} for the search alone")
    same = len({(folders / f"workers{count}/front.csv").read_bytes() for count in runs}) == 1
    print(f"  front.csv is {'the same' if same else 'DIFFERENT'}")


def costly(scratch, quick):
    """The same for a study whose tolerances make each evaluation several solves."""
    workers(scratch, quick, "titanium-pivot.toml", 80)


def compile_kernels():
    """So that no part pays for the first run after an install."""
    for name in ("zelenika", "freeform", "titanium-pivot"):
        warm_for([Space(group).middle() for group in load_study(STUDIES / f"{name}.toml").groups])


def main():
    parts = {part.__name__: part for part in (zelenika, workers, costly, million)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--part", choices=parts, action="append", help="default: all")
    parser.add_argument("--quick", action="store_true", help="much shorter runs")
    parser.add_argument("--keep", type=Path, help="a new folder in which to leave the runs")
    options = parser.parse_args()
    compile_kernels()
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        for name in options.part or parts:
            parts[name](folder, options.quick)


if __name__ == "__main__":
    main()
