"""How busy one steering process keeps 32 Dask workers whose evaluations sleep for 20 ms.

Busy is the recorded evaluations times 20 ms, over the workers' number times the span. All else counts as
idle: checking a design, sending it, and a sleep that ends late. The whole search runs from the first
submission to the last save, on workers that have started. It is the search of `hingeopt run`, with its
store and checkpoints, on zelenika.toml with a cluster's budget and population, and on its elliptical
family alone.

The scheduler and the workers are processes on this machine, on loopback, and take about 5 GB. Dask's own
monitors are slowed down: at their usual rates, 32 idle workers alone would occupy most of two cores.
"""

import argparse
import multiprocessing
import tempfile
import time
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np
import psutil
import sleeping

from hingeopt.optimize.runs.search_loop import Observer
from hingeopt.optimize.runs.stopping import Interruption
from hingeopt.optimize.runs.store import open_store
from hingeopt.optimize.search.pareto import wanted_metrics
from hingeopt.optimize.study.reader import load_study
from hingeopt.optimize.workers.dask_pool import DaskPool
from hingeopt.optimize.workers.scoring import Job

STUDY = Path(__file__).parents[1] / "studies/zelenika.toml"
TARGET = 0.8
EARLY = 10_000  # evaluations: the length of zelenika.toml as it stands
DASK_SETTINGS = {
    "distributed.admin.tick.interval": "2s",
    "distributed.admin.tick.limit": "1h",
    "distributed.admin.tick.cycle": "10s",
    "distributed.admin.system-monitor.interval": "10s",
    "distributed.worker.profile.enabled": False,
    "distributed.worker.multiprocessing-method": "forkserver",  # which imports Dask once for all
}


def serve_cluster(workers, pipe):
    import dask
    import distributed

    dask.config.set(DASK_SETTINGS)
    distributed.utils.get_mp_context().set_forkserver_preload(["distributed", DaskPool.__module__])
    with distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        memory_limit=0,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        silence_logs=60,
    ) as cluster:
        pipe.send(cluster.scheduler_address)
        pipe.poll(None)


@contextmanager
def loopback_cluster(workers):
    """In a process of its own, so that the scheduler does not share the search's interpreter."""
    pipe, far_end = multiprocessing.Pipe()
    process = multiprocessing.get_context("spawn").Process(target=serve_cluster, args=(workers, far_end))
    with far_end:
        process.start()
    try:
        with pipe:
            yield pipe.recv(), psutil.Process(process.pid)
    finally:
        process.join()


def study_of(families, evaluations, population):
    study = load_study(STUDY)
    # The evaluator solves nothing, and under beam theory the workers load no kernels.
    groups = [replace(each, fixed={**each.fixed, "model": "beam"}) for each in study.groups]
    if families == "one":
        groups = [each for each in groups if each.name == "elliptical"]
    search = replace(study.search, population=population)
    generations = -(-evaluations // (search.population * (1 if families == "one" else 4)))
    return replace(study, groups=tuple(groups), search=replace(search, generations=generations))


def start_workers(pool, job, scheduler):
    """Each Dask thread starts its process at its first task."""
    row = {"family": "circular", **study_of("all", 1, 4).groups[0].fixed}

    def started():
        return sum(bool(worker.children()) for server in scheduler.children() for worker in server.children())

    for _ in range(20):
        ticket = pool.submit(job, *[[row] * 10] * (2 * pool.workers))
        while ticket(1.0) is None:
            pass
        if started() >= pool.workers:
            return
    raise SystemExit("Some workers never received a task.")


class Pace(Observer):
    def __init__(self):
        self.points = [(0, time.perf_counter())]

    def searched(self, progress):
        if progress.evaluations > self.points[-1][0]:
            self.points.append((progress.evaluations, time.perf_counter()))


def processor_s(scheduler):
    """Of this process, the scheduler, and the workers with their children."""
    parts = [psutil.Process()], [scheduler], scheduler.children(recursive=True)
    return np.array([sum(sum(each.cpu_times()[:2]) for each in part) for part in parts])


def measure(study, address, scheduler):
    from hingeopt.optimize.runs.start_or_resume import open_search_loop  # the workers import this file too

    job = Job(wanted_metrics(study), 0, study.search.candidate_timeout_s, sleeping.evaluate)
    with (
        tempfile.TemporaryDirectory() as folder,
        open_store(Path(folder), create=True) as store,
        closing(DaskPool(address, print)) as pool,
    ):
        start_workers(pool, job, scheduler)
        loop, workers = open_search_loop(store, study, pool, job, Observer()), pool.workers
        before, pace = processor_s(scheduler), Pace()
        loop.search(pool, job, Interruption(), pace)
        end, used = time.perf_counter(), processor_s(scheduler) - before
    counts, times = np.array(pace.points).T
    total = loop.progress.counts["ok"]  # a design that is refused does not sleep
    early, turn = min(EARLY, total), np.interp(EARLY, counts, times)

    def busy(evaluations, seconds):
        return evaluations * sleeping.SLEEP_S / (workers * seconds)

    whole = busy(total, end - times[0])
    print(f"  {total:,} evaluations in {end - times[0]:.1f} s, population {study.search.population}")
    print(
        f"  busy over the whole search: {whole:.1%} ({'met' if whole >= TARGET else 'MISSED'}: {TARGET:.0%})"
    )
    print(f"  over the first {early:,} evaluations: {busy(early, turn - times[0]):.1%}")
    if total > EARLY:
        print(f"  over the rest: {busy(total - EARLY, end - turn):.1%}")
    main, scheduling, working = 1000 * used / total
    print(f"  processor ms for each: steering {main:.2f}, scheduler {scheduling:.2f}, workers {working:.2f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--families", choices=["all", "one"], action="append", help="default: both")
    parser.add_argument("--workers", type=int, default=32)
    parser.add_argument("--evaluations", type=int, default=200_000)
    parser.add_argument("--population", type=int, help="default: eight for each worker, as the manual says")
    options = parser.parse_args()
    with loopback_cluster(options.workers) as (address, scheduler):
        for families in options.families or ["all", "one"]:
            print(f"zelenika.toml, {'one family' if families == 'one' else 'all families'}:", flush=True)
            measure(
                study_of(families, options.evaluations, options.population or 8 * options.workers),
                address,
                scheduler,
            )


if __name__ == "__main__":
    main()
