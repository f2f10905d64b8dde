import pytest

from hingeopt.optimize.runs.run_study import run_study
from hingeopt.optimize.study.reader import load_study
from hingeopt.report.run_notes import run_notes

STUDY = """
[hinge]
family = "circular"
length_mm = [2, 8]
thickness_mm = 0.3
height_mm = 9
width_mm = 10
material = "7075-T6"
angle_deg = 0.2
model = "beam"
[families.thin]
[families.thick]
thickness_mm = 0.4
[families.stiff]
thickness_mm = 2
[families.crushed]
axial_load_n = -1e6
[objectives]
minimize = ["max_stress_mpa", "rotational_stiffness_nmm_per_rad"]
[constraints]
rotational_stiffness_nmm_per_rad = { max = 20000 }
[search]
population = 4
generations = 2
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("absent")
    (folder / "study.toml").write_text(STUDY)
    return run_study(load_study(folder / "study.toml"), folder / "run", 1)


def note_on(run, name):
    (note,) = (each for each in run_notes(run) if f"“{name}”" in each)
    return note


def test_a_beaten_family_is_set_against_the_front(run):
    best = run.family_fronts.groupby("group")["max_stress_mpa"].min()
    assert f"{best['thick']:.4g} MPa against {best['thin']:.4g} MPa" in note_on(run, "thick")


def test_a_family_that_misses_a_limit_names_it(run):
    assert "meets the constraints. The nearest, #" in note_on(run, "stiff")
    assert "rotational stiffness" in note_on(run, "stiff")


def test_a_family_that_never_took_part_is_not_shown_as_a_loser(run):
    assert "was not compared" in note_on(run, "crushed") and "buckles" in note_on(run, "crushed")
