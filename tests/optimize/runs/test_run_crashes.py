"""Real processes that are killed, signalled, doubled or short of disk."""

import os
import random
import signal
import sys
import time

import psutil
import pytest
from search_helpers import Once, all_ended, beam_study, paced, query, start_process, wait_for

from hingeopt.models.errors import InputError, RunError
from hingeopt.optimize.runs.results import open_run
from hingeopt.optimize.runs.run_study import run_study
from hingeopt.optimize.runs.search_loop import Observer
from hingeopt.optimize.study.definition import Constraint

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")]
NARROW = (Constraint("max_stress_mpa", 200, 300),)  # a short front is quick to finish


class Flags(Observer):
    """Leaves a file when the session first records a batch, and another when it begins to finish."""

    def __init__(self, folder):
        self.searching, self.finishing, self._first = folder / "searching", folder / "finishing", None

    def searched(self, progress):
        self._first = progress.evaluations if self._first is None else self._first
        if progress.evaluations > self._first:
            self.searching.touch()

    def refined(self, done, total):
        self.finishing.touch()


class Unfinished(Flags):
    """Never reaches the end, so that a kill comes before it however late it is sent."""

    def refined(self, done, total):
        super().refined(done, total)
        if done == total:
            time.sleep(3600)


def assert_same_run(folder, unbroken):
    assert query(folder, "PRAGMA integrity_check") == [("ok",)]
    assert (folder / "front.csv").read_bytes() == (unbroken / "front.csv").read_bytes()
    for table in ("evaluations", "convergence"):
        assert query(folder, f"SELECT * FROM {table}") == query(unbroken, f"SELECT * FROM {table}")


def test_sigkill_at_twenty_random_moments(tmp_path):
    folder, rng, saved = tmp_path / "killed", random.Random(4), {0}
    for kill, phase in enumerate(["starting"] * 2 + ["searching"] * 14 + ["starting"] + ["finishing"] * 3):
        # The budget is set only near the end, so that no machine is fast enough to finish before a kill.
        generations = max(saved) // 40 + 15 if phase == "finishing" else 10**6
        study = beam_study(generations, population=20, constraints=NARROW)
        flags = Unfinished(tmp_path)
        for flag in (flags.searching, flags.finishing):
            flag.unlink(missing_ok=True)
        process = start_process(run_study, study, folder, 1 + kill % 3, observer=flags, evaluator=paced)
        if phase != "starting":
            wait_for(getattr(flags, phase).exists)
        time.sleep(rng.uniform(0, 0.4 if phase == "searching" else 0.15))
        children = psutil.Process(process.pid).children(recursive=True)
        process.kill()
        process.join()
        assert process.exitcode == -signal.SIGKILL
        wait_for(lambda children=children: all_ended(children), 20)
        if phase == "searching":
            run = open_run(folder)
            assert run.state == "interrupted"
            assert query(folder, "SELECT count(*) FROM evaluations") == [(run.progress.evaluations,)]
            saved.add(run.progress.evaluations)
    assert len(saved) >= 4
    assert run_study(study, folder, 2).progress.evaluations == 40 * generations
    assert_same_run(folder, run_study(study, tmp_path / "unbroken", 1).folder)


def test_a_hung_worker_does_not_outlive_its_killed_parent(tmp_path):
    evaluator = Once(tmp_path / "hanging", hangs=True)
    process = start_process(run_study, beam_study(), tmp_path, 1, evaluator=evaluator)
    wait_for(evaluator.marker.exists)
    children = psutil.Process(process.pid).children(recursive=True)
    process.kill()
    assert children
    wait_for(lambda: all_ended(children), 20)


def test_a_signal_does_not_wait_for_a_hung_candidate(tmp_path):
    study, evaluator = (
        beam_study(search={"candidate_timeout_s": 3000}),
        Once(tmp_path / "hanging", hangs=True),
    )
    process = start_process(run_study, study, tmp_path, 1, evaluator=evaluator)
    wait_for(evaluator.marker.exists)
    process.terminate()
    process.join(120)
    assert (process.exitcode, open_run(tmp_path).state) == (-signal.SIGTERM, "stopped")


def test_a_live_run_can_be_read_but_not_doubled_and_sigterm_writes_its_front(tmp_path, cli):
    folder, flags = tmp_path / "live", Flags(tmp_path)
    process = start_process(run_study, beam_study(10**6), folder, 1, observer=flags, evaluator=paced)
    try:
        wait_for(flags.searching.exists)
        wait_for(lambda: open_run(folder).progress.generation)
        live = open_run(folder)
        assert live.state == "running"
        assert live.front["beta"].notna().all()  # a metric that the search does not work out
        assert live.design(live.front["id"].iloc[0]).length_mm == live.front["length_mm"].iloc[0]
        assert "test: running" in cli("status", folder).out
        with pytest.raises(InputError, match="another run is using this folder"):
            run_study(live.study, folder, 1)
    finally:
        for each in psutil.Process(process.pid).children():  # as a batch system would
            each.terminate()
        process.terminate()
        process.join(120)
    stopped = open_run(folder)
    assert (stopped.state, stopped.progress.stopped_by) == ("stopped", "SIGTERM")
    assert len((folder / "front.csv").read_text().splitlines()) == len(stopped.front) + 1 > 1
    study = beam_study(stopped.progress.generation + 2)
    run_study(study, folder, 1)
    assert_same_run(folder, run_study(study, tmp_path / "unbroken", 1).folder)


def run_on_a_small_disk(study, folder, message_file):
    import resource

    resource.setrlimit(resource.RLIMIT_FSIZE, (130_000, 130_000))
    try:
        run_study(study, folder, 2, evaluator=paced)
    except RunError as error:
        message_file.write_text(str(error))
        os._exit(1)


def test_a_full_disk_stops_the_run_with_a_message_and_a_whole_store(tmp_path):
    study, folder = beam_study(30, population=20, constraints=NARROW), tmp_path / "full"
    process = start_process(run_on_a_small_disk, study, folder, tmp_path / "message")
    process.join(120)
    assert "run.sqlite" in (message := (tmp_path / "message").read_text())
    assert "disk full" in message
    assert 0 < open_run(folder).progress.evaluations < 1200
    run_study(study, folder, 1)
    assert_same_run(folder, run_study(study, tmp_path / "unbroken", 1).folder)
