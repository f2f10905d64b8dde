"""`evaluate`, `init`, the look-up commands and the Python API, as a user meets them."""

import csv
import io
import math
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import hingeopt
from hingeopt.models.design import COLUMNS
from hingeopt.models.design.materials import MATERIALS
from hingeopt.models.metrics import METRICS
from hingeopt.models.profiles import FAMILIES
from hingeopt.optimize.study.examples import examples

LEAF = {"family": "leaf", "length_mm": 10, "thickness_mm": 0.5, "height_mm": 8, "width_mm": 6, "link_mm": 0}
LEAF |= {"youngs_modulus_mpa": 200_000, "poisson_ratio": 0.3, "angle_deg": 1, "model": "beam"}
LEAF_COMPLIANCE = 12 * 10 / (200_000 * 6 * 0.5**3)
LEAF_TOML = "".join(f"{key} = {value!r}\n" for key, value in LEAF.items())
COMPLIANCE = "compliance_rad_per_nmm"


@pytest.fixture(autouse=True)
def _empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def rows_of(path):
    return list(csv.DictReader(io.StringIO(Path(path).read_text(encoding="utf-8"))))


@pytest.mark.parametrize("heading", ["", "name = 'A'\n[hinge]\n"])
def test_one_design_flat_or_under_hinge(cli, heading):
    Path("leaf.toml").write_text(heading + LEAF_TOML)
    done = cli("evaluate", "leaf.toml", "--out", "out.csv")
    assert re.search(rf"{COMPLIANCE} +0\.0008 ", done.out)
    assert float(rows_of("out.csv")[0][COMPLIANCE]) == pytest.approx(LEAF_COMPLIANCE)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            LEAF_TOML.replace("link_mm", "lnk_mm"),
            "lnk_mm = 0: this key is not known. Did you mean 'link_mm'?",
        ),
        (LEAF_TOML.replace("= 10", "= [5, 10]"), "must be one value here"),
        (
            LEAF_TOML.replace("'leaf'", "'corner_filleted'\nradius_mm = 6"),
            "radius_mm = 6: must be at most half",
        ),
        (LEAF_TOML + "[objectives]", "use `hingeopt run`"),
        (LEAF_TOML.replace("'leaf'", '"\\u001b[2J"'), "\\x1b[2J"),
    ],
    ids=["misspelt", "range", "impossible", "study", "escape-code"],
)
def test_one_bad_design_is_an_error(cli, text, message):
    Path("leaf.toml").write_text(text)
    done = cli("evaluate", "leaf.toml", "--out", "out.csv")
    assert done.err.startswith("error: leaf.toml: ") and message in done.err
    assert done.code == 2 and not Path("out.csv").exists()


def test_a_table_keeps_its_rows_and_text_and_replaces_stale_results(cli):
    stale = {COMPLIANCE: 1.0, "drive_force_n": 5, "status": "ok", "part": "007"}
    pd.DataFrame([LEAF | stale | {"thickness_mm": -1}, LEAF | stale]).to_csv("in.csv", index=False)
    done = cli("evaluate", "in.csv", "--out", "out.csv")
    bad, good = rows_of("out.csv")
    assert (done.code, bad["status"], bad[COMPLIANCE], bad["part"]) == (0, "invalid_input", "", "007")
    assert "row 2: invalid_input: thickness_mm = -1" in done.err
    assert float(good[COMPLIANCE]) == pytest.approx(LEAF_COMPLIANCE)
    assert "drive_force_n" not in good
    assert cli("evaluate", "out.csv").out == Path("out.csv").read_text()


@pytest.mark.parametrize("out", ["in.csv", "sub/../in.csv", "link.csv", "edge.csv", "out.txt", "sub"])
def test_no_input_is_overwritten(cli, out):
    Path("sub").mkdir()
    Path("link.csv").symlink_to("in.csv")
    Path("edge.csv").write_text("x,y\n0,0.25\n5,0.25\n5,4\n")
    pd.DataFrame([LEAF | {"family": "outline", "outline_file": "edge.csv"}]).to_csv("in.csv", index=False)
    before = {path: path.read_bytes() for path in Path().glob("*.*")}
    assert cli("evaluate", "in.csv", "--out", out).code == 2
    assert {path: path.read_bytes() for path in Path().glob("*.*")} == before


def test_a_result_with_an_outline_can_be_scored_away_from_its_file(cli):
    Path("parts").mkdir()
    Path("parts/edge.csv").write_text("x,y\n-5,4\n-5,0.25\n5,0.25\n5,4\n")
    pd.DataFrame([LEAF | {"family": "outline", "outline_file": "edge.csv"}]).to_csv(
        "parts/in.csv", index=False
    )
    cli("evaluate", "parts/in.csv", "--out", "out.xlsx")
    assert hingeopt.evaluate("out.xlsx")[COMPLIANCE][0] == pytest.approx(LEAF_COMPLIANCE)


def test_compare_shows_a_formula_only_in_its_range(cli):
    circle = LEAF_TOML.replace("'leaf'", "'circular'").replace("'beam'", "'continuum'")
    Path("circle.toml").write_text(circle.replace("height_mm = 8", "height_mm = 11"))
    assert "Paros-Weisbord" in cli("evaluate", "circle.toml", "--compare", "--out", "out.csv").out
    paros = 9 * math.pi * math.sqrt(5) / (2 * 200_000 * 6 * 0.5**2.5)
    assert float(rows_of("out.csv")[0][f"textbook_paros_weisbord_{COMPLIANCE}"]) == pytest.approx(paros)
    Path("baud.toml").write_text(LEAF_TOML.replace("'leaf'", "'baud'"))
    assert "No textbook formula is valid" in cli("evaluate", "baud.toml", "--compare").out


def test_the_starter_runs_and_its_front_scores_the_same_again(cli, monkeypatch):
    monkeypatch.setattr("hingeopt.report.publish.publish", lambda *_: None)
    assert cli("init").code == 0
    study = Path("study.toml")
    study.write_text(re.sub(r"(?m)^(population|generations) = \d+", r"\1 = 4", study.read_text()))
    run = hingeopt.run(study, workers=1)
    assert run.folder == Path("results/study") and len(run.front) > 3
    assert (
        cli("evaluate", run.folder / "front.csv", "--workers", 1).out
        == (run.folder / "front.csv").read_text()
    )
    pd.testing.assert_frame_equal(hingeopt.evaluate(run.front), run.front, rtol=1e-8)
    chosen = hingeopt.select(hingeopt.open_run(run.folder))
    hingeopt.export(chosen.iloc[0], "edge.csv")
    assert 2 * pd.read_csv("edge.csv")["y_mm"].min() == pytest.approx(0.5)


def test_init_copies_an_example_and_never_overwrites(cli):
    assert cli("init", "--example", "zelenika").code == 0
    done = cli("init", "zelenika.toml")
    assert done.code == 2 and "exists" in done.err
    assert Path("zelenika.toml").read_bytes() == examples()["zelenika"].read_bytes()
    assert "Did you mean 'zelenika'?" in cli("init", "--example", "zelenka").err
    assert "--example zelenika" in cli("init", "zelenika").err


@pytest.mark.parametrize(
    ("command", "names"),
    [("families", FAMILIES), ("columns", COLUMNS), ("metrics", METRICS), ("materials", MATERIALS)],
)
def test_a_listing_has_every_declared_name(cli, command, names):
    assert {line.split()[0] for line in cli(command).out.splitlines() if line} >= set(names)


def test_a_material_shows_its_sources(cli):
    assert MATERIALS["Ti-6Al-4V"].sources["poisson_ratio"].split()[0] in cli("materials", "ti64").out
    assert cli("materials", "unobtainium").code == 2


@pytest.mark.parametrize("option", ["--help", "--version"])
def test_help_and_version_load_no_heavy_library(option):
    command = [sys.executable, "-X", "importtime", "-m", "hingeopt", option]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "hingeopt" in done.stdout
    assert not re.findall(r"\b(numpy|pandas|scipy|numba|matplotlib|pymoo)$", done.stderr, re.MULTILINE)


@pytest.mark.parametrize("options", [{}, {"compare": True}, {"metrics": [COMPLIANCE]}])
def test_one_design_gets_the_row_that_a_table_would(options):
    design = LEAF | {"id": 7, "checked": True, "note": "mine", "material": None}
    alone, row = hingeopt.evaluate(design, **options), hingeopt.evaluate([design], **options).iloc[0]
    pd.testing.assert_series_equal(alone, row.rename(None), check_exact=True)
    assert list(map(type, alone.dropna())) == list(map(type, row.dropna()))


def test_the_api_takes_designs_in_any_form():
    design = hingeopt.Design.from_row(LEAF)
    for one in (LEAF, design, pd.Series(LEAF), hingeopt.evaluate(LEAF)):
        assert hingeopt.evaluate(one)[COMPLIANCE] == pytest.approx(LEAF_COMPLIANCE)
    assert list(hingeopt.evaluate([design, LEAF | {"length_mm": 0}])["status"]) == ["ok", "invalid_input"]
    frame = pd.DataFrame([LEAF, LEAF | {"length_mm": 20}], index=["a", "b"]).assign(batch=[3, 4])
    scored = hingeopt.evaluate(frame, metrics=[COMPLIANCE])
    assert scored.loc["b", COMPLIANCE] == pytest.approx(2 * LEAF_COMPLIANCE)
    assert list(scored["batch"]) == [3, 4] and "max_stress_mpa" not in scored


def test_the_api_raises_and_warns():
    with pytest.raises(hingeopt.InputError, match="thickness_mm = 9"):
        hingeopt.evaluate(LEAF | {"thickness_mm": 9})
    with pytest.raises(hingeopt.InputError, match="Did you mean 'beta'"):
        hingeopt.evaluate([LEAF], metrics=["betta"])
    with pytest.raises(hingeopt.InputError, match="as a dict"):
        hingeopt.evaluate(5)
    with pytest.warns(UserWarning, match="Did you mean 'load'"):
        hingeopt.evaluate(LEAF | {"laod": "force"})


def test_the_matrices_are_labelled():
    matrix = hingeopt.compliance_matrix(LEAF)
    assert matrix.loc["az", "Mz"] == pytest.approx(LEAF_COMPLIANCE)
    assert hingeopt.precision_matrix(LEAF).shape == (3, 6)


def test_the_manual_names_the_whole_public_api():
    manual = (Path(__file__).parents[2] / "docs/python.md").read_text(encoding="utf-8")
    assert set(re.findall(r"(?m)^\| `hingeopt\.(\w+)", manual)) == set(hingeopt.__all__)
    assert all(callable(getattr(hingeopt, name)) for name in hingeopt.__all__)
