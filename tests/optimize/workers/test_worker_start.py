"""Workers start in any folder, and one that cannot start is noticed."""

import multiprocessing
import os
import subprocess
import sys
import threading
from contextlib import closing
from functools import partial

import pytest
from search_helpers import HINGE

from hingeopt.models.errors import RunError
from hingeopt.optimize.workers import process, warming
from hingeopt.optimize.workers.pool import LocalPool
from hingeopt.optimize.workers.scoring import Job

ROW = HINGE | {"family": "circular", "length_mm": 8}


def test_a_users_scripts_in_the_working_folder_are_not_imported(tmp_path):
    for name in ("signal", "random", "select", "numbers"):
        (tmp_path / f"{name}.py").write_text(f"open('ran-{name}', 'w').close(); raise SystemExit(3)")
    (tmp_path / "one.csv").write_text(f"{','.join(ROW)}\n{','.join(map(str, ROW.values()))}\n")
    command = [sys.executable, "-m", "hingeopt", "evaluate", "one.csv", "--workers", "1"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.returncode, list(tmp_path.glob("ran-*"))) == (0, [])
    assert "1 ok" in done.stderr


def test_a_death_is_noticed_although_the_pipe_stays_open(monkeypatch, tmp_path):
    """As on Windows, where the parent holds the child's end until the child has taken it."""
    held, pipe = [], multiprocessing.Pipe

    def leaking(duplex=True):
        ends = pipe(duplex)
        held.append(os.dup(ends[1].fileno()))
        return ends

    (tmp_path / "sitecustomize.py").write_text("import os, sys\nif '--pipe' in sys.orig_argv: os._exit(7)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setattr(multiprocessing, "Pipe", leaking)
    monkeypatch.setattr(process, "_START_TIMEOUT_S", 20.0)
    with pytest.raises(RunError, match="exit code 7"):
        process.Worker().score(Job(None, 0, 60), [ROW], threading.Event())
    for each in held:
        os.close(each)


def test_a_started_pool_calls_functions_and_outlives_their_faults():
    with closing(LocalPool(1)) as pool:
        pool.start(Job(None, 0, 60), [ROW])
        first, dropped = pool.call(os.getpid), pool.call(partial(os._exit, 3))
        assert dropped.cancel()
        with pytest.raises(FileNotFoundError):
            pool.call(partial(os.stat, "no such file")).result()
        assert pool.call(os.getpid).result() == first.result() != os.getpid()
        with pytest.raises(RunError, match="exit code 5"):
            pool.call(partial(os._exit, 5)).result()
        assert pool.call(os.getpid).result() != first.result()


def test_the_workers_can_start_before_the_slow_imports():
    program = "import sys, hingeopt.optimize.runs.run_study; print(*sys.modules)"
    imported = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert not {"pandas", "pymoo", "scipy.spatial"}.intersection(imported.stdout.split())


def test_each_kind_of_design_is_warmed_once_by_its_first_valid_row(monkeypatch):
    warmed = []
    monkeypatch.setattr(warming, "warm_up", warmed.append)
    monkeypatch.setattr(warming.gc, "freeze", lambda: None)
    other, bad = ROW | {"model": "continuum"}, {"length_mm": -1}
    ready = warming.warm_for([ROW | bad, ROW, ROW | {"length_mm": 7}, other, ROW | bad | {"family": "leaf"}])
    assert [(each.model, each.length_mm) for each in warmed] == [("beam", 8), ("continuum", 8)]
    assert ready == {warming.kind_of(ROW), warming.kind_of(other)}
