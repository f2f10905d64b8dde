"""Tries on Windows what differs there.

It needs a Windows Python with hingeopt, which may run under Wine. Each check prints one line.
"""

import argparse
import os
import signal
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing, suppress
from pathlib import Path

STUDY = """
name = "Größe"
[hinge]
length_mm = ["0.1 in", "0.5 in"]
thickness_mm = 0.5
height_mm = 13
width_mm = 10
material = "Ti-6Al-4V"
angle_deg = 1
model = "beam"
[families.elliptical]
[objectives]
minimize = ["max_stress_mpa", "parasitic_shift_um"]
[search]
population = 10
generations = {generations}
[[references]]
name = "Größe 1"
family = "circular"
length_mm = 8
"""


# Wine has no console to send Ctrl-Break through, so the program raises its signal when a file appears.
BREAKING = """
import os, signal, threading, time
def watch():
    while not os.path.exists("break"):
        time.sleep(0.1)
    signal.raise_signal(signal.SIGBREAK)
threading.Thread(target=watch, daemon=True).start()
from hingeopt.cli.app import main
main()
"""
# The worker ends while it loads its task, before it has taken over its end of the pipe.
DYING = """
import os
from hingeopt.cli.app import main
from hingeopt.optimize.workers import process
class Fatal:
    def __reduce__(self):
        return os._exit, (7,)
process.serve = Fatal()
main()
"""


def start(*arguments, program=None):
    command = [sys.executable, *(["-P", "-c", program] if program else ["-m", "hingeopt"]), *arguments]
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.Popen(command, text=True, errors="replace", **pipes)


def finish(process, code=0):
    output = process.communicate()[0]
    assert process.returncode == code, f"exit code {process.returncode}:\n{output}"
    return output


def run(generations, **options):
    Path("study.toml").write_text(STUDY.format(generations=generations), encoding="utf-8")
    return start("run", "study.toml", "--out", "run", "--workers", "1", **options)


def saved():
    with suppress(sqlite3.Error), closing(sqlite3.connect("file:run/run.sqlite?mode=ro", uri=True)) as store:
        return store.execute("SELECT count(*) FROM evaluations").fetchone()[0]
    return 0


def wait_for_progress(process):
    before = saved()
    while saved() == before:
        assert process.poll() is None, process.communicate()[0]
        time.sleep(0.1)


def kill_and_resume():
    """Beside a user's signal.py and random.py."""
    for name in ("signal", "random"):
        Path(f"{name}.py").write_text("raise SystemExit(3)")
    wait_for_progress(process := run(100_000))
    process.kill()
    process.communicate()
    generations = saved() // 10 + 2
    assert "Resuming" in finish(run(generations))
    assert saved() == 10 * generations
    assert "Größe 1" in Path("run/references.csv").read_text("utf-8-sig")


def locked_file():
    for name in ("report.html", "front.xlsx"):
        os.utime(Path("run", name), (0, 0))
    with open("run/front.xlsx", "rb"):
        output = finish(run(saved() // 10 + 2), 1)
    assert "front.xlsx could not be replaced" in output, output
    assert Path("run/report.html").stat().st_mtime > 0


def select_and_export():
    finish(start("select", "run", "--where", "max_stress_mpa<=100 ksi", "--out", "short.csv"))
    chosen = Path("short.csv").read_text("utf-8-sig").splitlines()[1].split(",")[0]
    finish(start("export", "run", chosen, "--out", "hinge.dxf"))
    assert "LWPOLYLINE" in Path("hinge.dxf").read_text()


def ctrl_break():
    os.utime("run/front.csv", (0, 0))
    wait_for_progress(process := run(100_000, program=BREAKING))
    Path("break").touch()
    finish(process, 128 + signal.SIGBREAK)
    assert Path("run/front.csv").stat().st_mtime > 0


def dying_worker():
    assert "exit code 7" in finish(run(100_000, program=DYING), 1)


def main():
    """The first check makes the run that the others use."""
    order = (kill_and_resume, locked_file, select_and_export, ctrl_break, dying_worker)
    checks = {each.__name__: each for each in order}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", choices=checks, action="append", help="default: all")
    parser.add_argument("--folder", help="where the first check has run before")
    options = parser.parse_args()
    os.chdir(options.folder or tempfile.mkdtemp(prefix="hingeopt-"))
    for name in options.check or checks:
        checks[name]()
        print(f"{name}: passed in {Path.cwd()}", flush=True)


if __name__ == "__main__":
    main()
