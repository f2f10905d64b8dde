"""What a user waits for, with this checkout and with the first release, timed in turn on the same files.

    python benchmarks/release.py [PART ...] [--release DIR] [--rounds N]

The study files are the release's own. Use a quiet machine. All parts take about six minutes on two cores.
"""

import argparse
import compileall
import io
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
import tomllib
import zipfile
from dataclasses import dataclass
from pathlib import Path

import moocore
import numpy as np
import pandas as pd

RELEASE = "bfdf305"
HERE = Path(__file__).resolve().parents[1]
WORKERS = 2
SAMPLE = 40  # designs of each front that are solved again
FINEST = 3  # the refinement of those solutions; a front has 1
HINGE = {"length_mm": 12.5, "thickness_mm": 0.5, "height_mm": 13, "width_mm": 10, "angle_deg": 5}
HINGE |= {"youngs_modulus_mpa": 210000, "poisson_ratio": 0.3}
DESIGNS = [
    HINGE | {"family": "corner_filleted", "radius_mm": 0.65},
    HINGE | {"family": "circular"},
    HINGE | {"family": "elliptical", "rx_mm": 0.7625, "ry_mm": 0.159155},
    HINGE | {"family": "grodzinski", "rx_mm": 0.5, "ry_mm": 0.5},
    HINGE | {"family": "baud"},
    HINGE | {"family": "thum_bautz"},
]
# Each call has another thickness, so that no cache can answer it. The first call of each design is not timed.
TIME_CALLS = """
import json, statistics, sys, time
import hingeopt
medians = []
for design in json.load(sys.stdin):
    times = []
    for step in range(16):
        changed = design | {"thickness_mm": design["thickness_mm"] * (1 - step / 1000)}
        start = time.perf_counter()
        hingeopt.evaluate(changed)
        times.append(time.perf_counter() - start)
    medians.append(statistics.median(times[1:]))
print(statistics.median(medians))
"""
SOLVE_FINELY = """
import json, sys
import hingeopt
from hingeopt.models.evaluate import evaluate
rows, names, refinement = json.load(sys.stdin)
results = (evaluate(hingeopt.Design.from_row(row), names, refinement) for row in rows)
print(json.dumps([[result.values.get(name) for name in names] for result in results]))
"""


@dataclass(frozen=True)
class Version:
    name: str
    checkout: Path
    folder: Path  # where its commands run

    def python(self, *arguments, given=None, **environment):
        """What the process printed. It imports hingeopt from this version's checkout."""
        done = subprocess.run(
            [sys.executable, *map(str, arguments)],
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": str(self.checkout)} | environment,
            input=json.dumps(given),
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
        if done.returncode:
            sys.exit(f"{self.name} failed:\n{done.stderr}")
        return done.stdout

    def seconds(self, *arguments, **environment):
        start = time.perf_counter()
        self.python("-m", "hingeopt", *arguments, **environment)
        return time.perf_counter() - start

    def run_seconds(self, study, **environment):
        """Always into a new folder, as a run would resume in an old one."""
        out = tempfile.mkdtemp(prefix=f"{study.stem}-", dir=self.folder)
        return self.seconds("run", study, "--out", out, "--workers", WORKERS, **environment)


def study(version, studies):
    return version.run_seconds(studies / "zelenika.toml")


def first_run(version, studies):
    return version.run_seconds(studies / "starter.toml", NUMBA_CACHE_DIR=tempfile.mkdtemp(dir=version.folder))


def command(version, studies):
    file = version.folder / "design.toml"
    file.write_text("".join(f"{name} = {json.dumps(value)}\n" for name, value in DESIGNS[0].items()))
    return version.seconds("evaluate", file)


def function(version, studies):
    return float(version.python("-c", TIME_CALLS, given=DESIGNS))


# By name: what is timed, its title, the target for the ratio, and the number of rounds.
PARTS = {
    "study": (study, "`hingeopt run zelenika.toml`, from command to report", 2.5, 1),
    "first-run": (first_run, "`hingeopt run starter.toml`, first run after an install", 2, 1),
    "command": (command, "`hingeopt evaluate` on one design", 2, 5),
    "function": (function, "`hingeopt.evaluate(design)`, median of six families", 2, 3),
}


def unpacked_release(folder):
    done = subprocess.run(["git", "-C", HERE, "archive", "--format=zip", RELEASE], capture_output=True)
    if done.returncode:
        sys.exit(f"git cannot find the release {RELEASE} here. Give a checkout of it with --release.")
    zipfile.ZipFile(io.BytesIO(done.stdout)).extractall(folder)
    return folder


def prepare(version, with_kernels):
    """As after an install, the bytecode exists. For all but the first run, so do the compiled kernels."""
    version.folder.mkdir()
    found = version.python("-c", "import hingeopt; print(ascii(hingeopt.__file__))").strip()
    if found != ascii(str(version.checkout / "hingeopt" / "__init__.py")):
        sys.exit(f"{version.name} imports {found}, which is not in {version.checkout}.")
    compileall.compile_dir(version.checkout / "hingeopt", quiet=1)
    if with_kernels:
        version.python("-c", "from hingeopt.models.evaluate import warm_up; warm_up()")
        function(version, None)


def hypervolumes(costs):
    """Each front's, in the one box that holds all, from 0 to 1 in each cost, with the reference at 1.1."""
    low, high = np.vstack(costs).min(axis=0), np.vstack(costs).max(axis=0)
    return [moocore.hypervolume((each - low) / (high - low), ref=[1.1] * len(low)) for each in costs]


def largest_errors(front, names, release):
    """In per cent, against the release's solver on a much finer mesh: the same yardstick for both fronts."""
    sample = front.iloc[np.unique(np.linspace(0, len(front) - 1, SAMPLE).astype(int))]
    inputs = [*HINGE, "width_model", "family", "radius_mm", "rx_mm", "ry_mm"]
    rows = [row.dropna().to_dict() for _, row in sample.reindex(columns=inputs).iterrows()]
    fine = np.array(json.loads(release.python("-c", SOLVE_FINELY, given=[rows, names, FINEST])), dtype=float)
    return 100 * np.abs(sample[names].to_numpy() / fine - 1).max(axis=0)


def print_accuracy(versions, study_file):
    goals = tomllib.loads(study_file.read_text(encoding="utf-8"))["objectives"]
    signs = dict.fromkeys(goals["minimize"], 1) | dict.fromkeys(goals["maximize"], -1)
    files = [min(each.folder.glob(f"{study_file.stem}-*/front.csv")) for each in versions]
    fronts, names = [pd.read_csv(file) for file in files], list(signs)
    volumes = hypervolumes([front[names].to_numpy() * list(signs.values()) for front in fronts])
    errors = [largest_errors(front, names, versions[0]) for front in fronts]
    print(f"\n| The front of `{study_file.name}` | Release | Now |\n|---|---|---|")
    print(f"| Designs | {len(fronts[0]):,} | {len(fronts[1]):,} |")
    print(f"| Hypervolume | {volumes[0]:.5f} | {volumes[1]:.5f} |")
    for name, before, now in zip(names, *errors, strict=True):
        print(f"| Largest error of `{name}` in {SAMPLE} designs | {before:.3f} % | {now:.3f} % |")


def shown(seconds):
    return f"{seconds:.3g} s" if seconds >= 0.1 else f"{1000 * seconds:.3g} ms"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)}; the default is all")
    parser.add_argument("--release", type=Path, help=f"a checkout of {RELEASE}; the default is a new one")
    parser.add_argument("--rounds", type=int, help="how often each part is timed; the median counts")
    asked = parser.parse_args()
    parts = asked.parts or list(PARTS)
    if unknown := [part for part in parts if part not in PARTS]:
        parser.error(f"{unknown[0]} is not one of {', '.join(PARTS)}.")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name).resolve()
        release = asked.release.resolve() if asked.release else unpacked_release(scratch / "checkout")
        versions = [
            Version("The release", release, scratch / "release"),
            Version("This checkout", HERE, scratch / "now"),
        ]
        for version in versions:
            prepare(version, with_kernels=parts != ["first-run"])
        print("| What | Release | Now | Times as fast | Target |\n|---|---|---|---|---|")
        for measure, title, target, rounds in (PARTS[part] for part in parts):
            times = [
                [measure(version, release / "studies") for version in versions]
                for _ in range(asked.rounds or rounds)
            ]
            before, now = map(statistics.median, zip(*times, strict=True))
            print(f"| {title} | {shown(before)} | {shown(now)} | {before / now:.2f} | {target} |", flush=True)
        if "study" in parts:
            print_accuracy(versions, release / "studies" / "zelenika.toml")


if __name__ == "__main__":
    main()
