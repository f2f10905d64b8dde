"""`hingeopt evaluate`"""

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from hingeopt.cli.output.terminal import harmless
from hingeopt.models.errors import InputError

Item = TypeVar("Item")


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="One design (TOML) or a table (CSV, xlsx).")],
    out: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Write the results here, as CSV or xlsx.")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Worker processes.  [default: one per core]")
    ] = None,
    compare: Annotated[
        bool, typer.Option("--compare", help="Add the textbook formulas that are valid for the design.")
    ] = False,
) -> None:
    """Score one design, or a table of them. In a table, a bad row gets a status and the others are scored."""
    from hingeopt.cli.output import evaluate_summary as summary
    from hingeopt.files.decoding import located
    from hingeopt.files.table_writer import Table, csv_lines
    from hingeopt.optimize.tables.designs import is_single, read_designs
    from hingeopt.optimize.tables.output import check_table_path, write_table
    from hingeopt.optimize.tables.results import (
        INPUT_FAULTS,
        check_usable,
        results_of,
        scored_frame,
        scored_row,
    )

    table = read_designs(file)
    if out is not None:
        check_table_path(out, table.sources)
    for warning in table.warnings:
        print(harmless(f"warning: {file}: {warning}"), file=sys.stderr)
    for note in table.notes:
        print(harmless(note), file=sys.stderr)
    scoring = results_of(table, workers)
    results = list(_with_progress(scoring, len(table.entries)))
    for warning in summary.likely_causes(table, results):
        print(harmless(f"warning: {file}: {warning}"), file=sys.stderr)
    if is_single(file):
        with located(file):
            check_usable(results[0])

    def scored() -> Table:
        if len(results) == 1:
            return scored_row(table, results[0], compare=compare)
        return scored_frame(table, results, compare=compare)

    if out is not None:
        write_table(scored(), out)
    if is_single(file):
        summary.print_design(table.entries[0], results[0], compare)
    else:
        if out is None and sys.stdout.isatty():
            summary.print_overview(table, results, compare)
        elif out is None:
            sys.stdout.buffer.writelines(line.encode() for line in csv_lines(scored()))
        print(harmless("\n".join(summary.outcome_lines(table, results))), file=sys.stderr)
    if out is not None:
        print(harmless(f"Wrote {out}"))
    if all(result.status in INPUT_FAULTS for result in results):
        raise InputError(f"{file}: no row is a valid design.")


def _with_progress(items: Iterable[Item], count: int) -> Iterable[Item]:
    if count == 1 or not sys.stderr.isatty():
        return items
    from rich.console import Console
    from rich.progress import track

    return track(items, "Scoring", count, console=Console(stderr=True), transient=True)
