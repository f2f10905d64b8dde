"""A real Dask scheduler and workers on loopback."""

import json
import os
import socket
import subprocess
import sys
from contextlib import contextmanager

import psutil
import pytest
from search_helpers import FAULTS, all_ended, beam_study, faulty, paced, query, wait_for

from hingeopt.models.errors import InputError, RunError
from hingeopt.optimize.runs.results import open_run
from hingeopt.optimize.runs.run_study import run_study
from hingeopt.optimize.runs.search_loop import Observer
from hingeopt.optimize.workers import dask_pool as cluster

pytestmark = pytest.mark.slow

distributed = pytest.importorskip("distributed")


@contextmanager
def loopback_cluster(workers):
    settings = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_port": 0, "silence_logs": 60}
    settings["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=workers, threads_per_worker=1, **settings) as started:
        yield started


@pytest.fixture(scope="module")
def pair():
    with loopback_cluster(2) as started:
        yield started


class After(Observer):
    """Does something once, in the middle of the search."""

    def __init__(self, evaluations, action):
        self._evaluations, self._action, self.done = evaluations, action, False

    def searched(self, progress):
        if progress.evaluations >= self._evaluations and not self.done:
            self.done = True
            self._action()


def test_faulty_candidates_get_the_same_records_as_locally(pair, tmp_path):
    study = beam_study(search={"candidate_timeout_s": 1.5})
    run = run_study(study, tmp_path / "dask", 1, pair.scheduler_address, evaluator=faulty)
    local = run_study(study, tmp_path / "local", 2, evaluator=faulty)
    assert run.counts == FAULTS | {"ok": 96}
    assert query(run.folder, "SELECT * FROM evaluations") == query(local.folder, "SELECT * FROM evaluations")


def test_a_worker_lost_mid_run_changes_nothing_and_leaves_no_orphan(pair, tmp_path):
    with distributed.Client(pair.scheduler_address, set_as_default=False) as client:
        workers = [psutil.Process(pid) for pid in client.run(os.getpid).values()]
    children = []

    def kill():
        victim = next(each for each in workers if each.children())
        children.extend(victim.children())
        victim.kill()

    study, loss = beam_study(10), After(60, kill)
    run_study(study, tmp_path / "dask", 1, pair.scheduler_address, observer=loss, evaluator=paced)
    run_study(study, tmp_path / "local", 1)
    assert loss.done
    assert (tmp_path / "dask/front.csv").read_bytes() == (tmp_path / "local/front.csv").read_bytes()
    wait_for(lambda: all_ended(children), 20)


def test_a_worker_with_another_solver_is_refused(pair, tmp_path, monkeypatch):
    versions = cluster.scoring_versions() | {"solver": "newer"}
    monkeypatch.setattr(cluster, "scoring_versions", lambda: versions)
    with pytest.raises(RunError, match=r"solver \S+ -> newer"):
        run_study(beam_study(), tmp_path, 1, pair.scheduler_address)
    assert open_run(tmp_path).progress.evaluations == 0


@contextmanager
def dask_command(*arguments):
    on_loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with subprocess.Popen([sys.executable, "-m", "dask", *arguments, *on_loopback]) as process:
        try:
            yield process
        finally:
            process.kill()


def test_a_killed_scheduler_stops_the_run_and_it_resumes_locally(tmp_path):
    card = tmp_path / "scheduler.json"
    with (
        dask_command("scheduler", "--port", "0", "--scheduler-file", card) as scheduler,
        dask_command("worker", "--scheduler-file", card, "--nthreads", "2", "--no-nanny"),
    ):
        wait_for(lambda: card.exists() and card.read_text().endswith("}"))
        address = json.loads(card.read_text())["address"]
        with pytest.raises(RunError, match="same command again"):
            run_study(beam_study(10**6), tmp_path, 1, address, observer=After(40, scheduler.kill))
    saved = open_run(tmp_path).progress
    assert saved.evaluations >= 40
    assert run_study(beam_study(saved.generation + 1), tmp_path, 1).state == "finished"


def test_a_cluster_without_workers_is_given_up_in_the_end(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "NO_WORKERS_TIMEOUT_S", 0.1)
    with loopback_cluster(0) as empty, pytest.raises(RunError, match="no worker"):
        run_study(beam_study(), tmp_path, 1, empty.scheduler_address)


def test_an_unreachable_scheduler_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_TIMEOUT_S", 1.0)
    with socket.socket() as reserved:  # bound but not listening, so no one else can have the port
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(RunError, match=f"No Dask scheduler answers at {address}"):
            run_study(beam_study(), tmp_path / "run", 1, address)
    assert not (tmp_path / "run").exists()


@pytest.mark.parametrize("address", ["", "127.0.0.1", "tcp://127.0.0.1:port", "http://127.0.0.1:70000"])
def test_a_malformed_address_is_bad_input(tmp_path, address):
    with pytest.raises(InputError, match="tcp://HOST:8786"):
        run_study(beam_study(), tmp_path / "run", 1, address)
