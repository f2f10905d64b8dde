"""What `export` prints: what the user should know before the part is made."""

from collections.abc import Iterator
from pathlib import Path

from hingeopt.cad.remarks import remarks
from hingeopt.cad.whole.files import whole_remarks
from hingeopt.models.analysis.chain import Analysis
from hingeopt.models.analysis.whole import overall_size
from hingeopt.models.evaluate import REFINEMENT, evaluate
from hingeopt.models.sections import section_of
from hingeopt.optimize.choice.chosen import Chosen
from hingeopt.optimize.choice.limits import checks_of
from hingeopt.optimize.runs.results import open_run
from hingeopt.report.verification import has_stale_record
from hingeopt.report.words import figure


def export_lines(chosen: Chosen, path: Path, whole: bool = False) -> list[str]:
    design = chosen.design
    sizes = {"notch": design.length_mm, "neck": design.thickness_mm, "height": design.height_mm}
    if not section_of(design).revolved and design.width_mm:
        sizes["width"] = design.width_mm
    summary = ", ".join(f"{name} {figure(size, 6)} mm" for name, size in sizes.items())
    lines = [f"Wrote {path}: {chosen.name}, {design.family}; {summary}.", *remarks(design)]
    if whole:
        extent = " by ".join(figure(size) for size in overall_size(Analysis(design)))
        kind = "stage" if design.stage else "pivot"
        what = f"the whole {design.mechanism_entry.name} {kind}, {extent} mm, with {design.family} hinges"
        lines = [f"Wrote {path}: {chosen.name}, {what}; {summary}.", *whole_remarks(design)]
    elif design.is_whole and path.suffix.lower() not in (".pdf", ".toml", ".csv"):
        lines.append("Add --whole for the complete part.")
    if path.suffix.lower() == ".pdf" and design.thickness_tolerance_mm is None:
        lines.append(
            "The drawing has no tolerance for the neck. Set thickness_tolerance_mm with `hingeopt vary`."
        )
    return [*lines, *(f"warning: {warning}" for warning in _warnings(chosen))]


def _warnings(chosen: Chosen) -> Iterator[str]:
    result = evaluate(chosen.design, refinement=REFINEMENT)
    if result.usable:
        checks = checks_of(chosen.design, result.values, chosen.goals.constraints)
        yield from (each.complaint for each in checks if not each.met)
        yield from result.warnings
    else:
        yield f"this design has no results: {result.reason}"
    if chosen.run_folder and chosen.design_id is not None:
        run = open_run(chosen.run_folder)
        if chosen.design_id not in {*run.family_fronts["id"], *run.references["id"]}:
            yield "this design is on no front of the run: another is better, or it violates a constraint."
    if has_stale_record(chosen):
        yield "this design has changed since it was verified; run `hingeopt verify` again."
