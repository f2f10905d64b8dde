"""A run's folder: the check that it is free, and the lock that admits one live run."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from hingeopt.models.errors import InputError
from hingeopt.optimize.runs.file_names import REPORT_FILES, STUDY_COPY, TABLES
from hingeopt.optimize.runs.store import STORE_NAME, open_store

_LOCK_NAME = ".hingeopt.lock"
_LOCK_WAIT_S = 1.0  # `is_live` holds the lock for an instant


@contextmanager
def claimed(folder: Path) -> Iterator[None]:
    """Make the folder and lock it. The system drops the lock when its process ends, however it ends."""
    _refuse_to_overwrite(folder)
    folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder / _LOCK_NAME)
    try:
        lock.acquire(timeout=_LOCK_WAIT_S)
    except Timeout:
        raise InputError(
            f"{folder}: another run is using this folder now. Watch it with `hingeopt status`, "
            "or choose another --out."
        ) from None
    try:
        yield
    finally:
        lock.release()


def is_live(folder: Path) -> bool:
    if not (folder / _LOCK_NAME).exists():
        return False
    try:
        with FileLock(folder / _LOCK_NAME, timeout=0.1):
            return False
    except Timeout:
        return True
    except OSError:  # another user's folder, where the run's own word must do
        return True


def _refuse_to_overwrite(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: this is a file; --out names a folder.")
    if (folder / STORE_NAME).exists():
        with open_store(folder, create=True) as store:  # refuses a file that is not ours
            if not store.is_new:
                return
    ours = (STUDY_COPY, *(f"{table}.csv" for table in TABLES), *REPORT_FILES)
    if clashes := [name for name in ours if (folder / name).exists()]:
        raise InputError(
            f"{folder}: this folder holds no run, and a run would replace its {', '.join(clashes)}. "
            "Move these files elsewhere, or choose another --out."
        )
