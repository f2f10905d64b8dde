"""Compiling before the first call. A kernel's annotations give its signature."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any, get_args, get_origin, get_type_hints

import filelock
import numba
import numba.extending
import numpy as np


def _numba_type(annotation: Any) -> Any:
    if get_origin(annotation) is Annotated:
        _, number, axes = get_args(annotation)
        return numba.types.Array(numba.from_dtype(np.dtype(number)), axes, "C")
    if issubclass(annotation, tuple):
        fields = get_type_hints(annotation, include_extras=True).values()
        return numba.types.BaseTuple.from_types([_numba_type(each) for each in fields], annotation)
    return numba.typeof(annotation())


def signature_of(compiled: Any) -> tuple[Any, ...]:
    hints = get_type_hints(compiled.py_func, include_extras=True)
    return tuple(_numba_type(annotation) for name, annotation in hints.items() if name != "return")


def _compile_unless_busy(compiled: Any, wait_s: float) -> bool:
    """False if another process is still compiling this kernel after `wait_s` seconds."""
    lock = None
    if folder := compiled.stats.cache_path:
        lock = filelock.FileLock(Path(folder, f"{compiled.py_func.__qualname__}.lock"))
        try:
            lock.acquire(timeout=wait_s)
        except filelock.Timeout:
            return False
        except (OSError, NotImplementedError):  # a file system without locks: each process compiles
            lock = None
    try:
        compiled.compile(signature_of(compiled))
    finally:
        if lock:
            lock.release()
    return True


def compile_ahead(kernels: Iterable[Any]) -> None:
    """Compiles the kernels, or loads them from the cache.

    Processes that call this together share the work, from the two ends of the list. Each compiles for itself
    the `inner` functions that it needs, so give kernels that call the same ones next to each other.
    """
    missing = [each for each in kernels if numba.extending.is_jitted(each) and not each.signatures]
    busy = []
    while missing:
        if not _compile_unless_busy(each := missing.pop(0), 0):
            busy.append(each)
            missing.reverse()
    for each in busy:
        if not _compile_unless_busy(each, 60):
            each.compile(signature_of(each))
