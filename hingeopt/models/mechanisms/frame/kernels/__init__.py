"""The frame's equations along the nodes of its members, as compiled loops.

Call a kernel as `kernels.name`. numba is slow to import, so that happens only then.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hingeopt.models.mechanisms.frame.kernels.every import *  # noqa: F403
else:

    def __getattr__(name):
        if name.startswith("_"):
            raise AttributeError(name)
        globals()[name] = found = getattr(import_module(f"{__name__}.every"), name)
        return found
