"""Makes front.png and page.png from the starter study, and data-sheet.png from the tutorial's part.

Needs Playwright, and Chromium, CalculiX and pdftoppm on PATH. CalculiX takes a few minutes.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import hingeopt

HERE = Path(__file__).resolve().parent


def front_and_page(scratch):
    run = hingeopt.run(HERE.parents[1] / "studies" / "starter.toml", scratch / "starter")
    shutil.copyfile(run.folder / "plots" / "stress_vs_shift.png", HERE / "front.png")
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto((run.folder / "report.html").as_uri())
        page.wait_for_selector(".card")
        page.screenshot(path=HERE / "page.png")


def data_sheet(scratch):
    """The tutorial's steps, on the study that it prints."""
    tutorial = (HERE.parent / "tutorial.md").read_text(encoding="utf-8")
    study = re.search(r"```toml\n(# pivot\.toml.*?)```", tutorial, re.DOTALL)[1]
    (scratch / "pivot.toml").write_text(study, encoding="utf-8")
    run = hingeopt.run(scratch / "pivot.toml", scratch / "pivot")
    recommended = hingeopt.select(run)["id"].iloc[0]
    for command in (
        f"vary pivot {recommended} --round 0.01 --within-tolerances --out part.toml",
        "verify part.toml",
        "export part.toml --out part.pdf",
    ):
        subprocess.run([sys.executable, "-m", "hingeopt", *command.split()], cwd=scratch, check=True)
    picture = ["pdftoppm", "-png", "-r", "80", "-singlefile", "part.pdf", HERE / "data-sheet"]
    subprocess.run(picture, cwd=scratch, check=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        front_and_page(Path(folder))
        data_sheet(Path(folder))
