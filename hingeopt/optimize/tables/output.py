"""Writing a result table to the file that the user names."""

import os
from collections.abc import Iterable
from pathlib import Path

from hingeopt.files.table_writer import Table, write_csv, write_xlsx
from hingeopt.models.errors import InputError
from hingeopt.optimize.runs.file_names import check_not_a_runs_table


def check_table_path(path: Path, sources: Iterable[Path] = ()) -> None:
    """Refuse a path that `write_table` could not write, or that is one of the table's own `sources`."""
    if path.exists() and any(os.path.exists(source) and source.samefile(path) for source in sources):
        raise InputError(f"{path}: this file is an input, and would be overwritten; give another name.")
    check_not_a_runs_table(path)
    if path.is_dir():
        raise InputError(f"{path}: this is a folder; give a file name ending in .csv or .xlsx.")
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{path}: a table is written as .csv or .xlsx.")


def write_table(table: Table, path: str | Path) -> None:
    """Write CSV or xlsx, as the suffix says."""
    check_table_path(Path(path))
    write = write_xlsx if Path(path).suffix.lower() == ".xlsx" else write_csv
    write(table, path)
