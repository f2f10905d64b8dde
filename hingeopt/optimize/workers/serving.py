"""Inside a worker process: it calls each function that it is sent, and answers with the outcome.

It imports nothing of the solver, so that a process is set up before the slow imports begin.
"""

import contextlib
import ctypes
import gc
import os
import signal
import sys
import threading
import traceback
from multiprocessing.connection import Connection

_PR_SET_PDEATHSIG = 1
# New objects between two collections. At Python's 700, the collector slows the imports and the compiling.
_COLLECT_AFTER = 50_000


def serve(pipe: Connection, lifeline: Connection) -> None:
    """Each answer is a pair: the function's value, and the exception that it raised or None."""
    for name in ("SIGINT", "SIGBREAK"):  # the parent decides what Ctrl-C and Ctrl-Break mean
        if hasattr(signal, name):
            signal.signal(signal.Signals[name], signal.SIG_IGN)
    _die_with_parent(lifeline)
    gc.set_threshold(_COLLECT_AFTER)
    while True:
        try:
            function = pipe.recv()
        except (EOFError, ConnectionError):
            return
        answer: tuple[object, Exception | None]
        try:
            answer = function(), None
        except Exception as error:
            error.add_note(f"In a worker process:\n{traceback.format_exc()}")
            answer = None, error
        with contextlib.suppress(ConnectionError):
            pipe.send(answer)


def _die_with_parent(lifeline: Connection) -> None:
    def watch() -> None:
        with contextlib.suppress(OSError):
            lifeline.poll(None)  # nothing is ever sent: this returns when the parent's end closes
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()
    if sys.platform == "linux":  # works even while a compiled kernel holds the interpreter's lock
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
