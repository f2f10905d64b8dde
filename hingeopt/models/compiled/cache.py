"""The compiled kernels on disk."""

import pickle
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.runtime.nrt import rtsys

_TRIED_VERSION = (0, 68)  # `read_quickly` rests on numba's internals, so other versions read the usual way


@cache
def sources_digest(folder: Path) -> str:
    """numba watches only a kernel's own file, and would keep stale code when one that it calls changes.

    A kernel may therefore use functions and constants only from its own folder and from the files named here.
    """
    here = Path(__file__).parent
    shared = [
        here.with_name("quadrature.py"),
        here.with_name("outline.py"),
        here / "__init__.py",
        here / "lanes.py",
    ]
    used = [file.read_bytes() for file in (*sorted(folder.glob("*.py")), *shared)]
    return f"{zlib.crc32(b''.join(used)):08x}"


@cache
def drop_damaged(folder: str) -> None:
    """A power cut leaves a cache file empty or cut short, and numba fails on it. Without it, it compiles."""
    for file in Path(folder).glob("*.nb[ic]"):
        with suppress(OSError):  # another process may have replaced it just now
            with file.open("rb") as stream:
                start = stream.read(1)
                stream.seek(max(0, file.stat().st_size - 1))
                whole = start == pickle.PROTO and stream.read() == pickle.STOP
            if not whole:
                file.unlink()


class _LeanEntry(CompileResultCacheImpl):
    def reduce(self, result: Any) -> Any:
        """Without the empty environments of numba's own functions: reading one imports its whole module."""
        *parts, environments = super().reduce(result)
        needed = (
            each for each in environments if each.consts or not each.globals["__name__"].startswith("numba.")
        )
        return (*parts, tuple(needed))


class _QuickCache(FunctionCache):
    _impl_class = _LeanEntry

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


def read_quickly(compiled: Any) -> None:
    """numba imports its whole compiler, and scipy.linalg, before it reads a kernel. Its runtime is enough.

    That saves a second in each process, which is half the time of `hingeopt evaluate`.
    """
    if numba.version_info.short == _TRIED_VERSION:
        compiled._cache = _QuickCache(compiled.py_func)
