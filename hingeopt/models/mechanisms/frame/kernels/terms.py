"""The names that the kernels share with their callers, which can be imported without numba."""

import numpy as np
from numpy.typing import NDArray

Complexes = NDArray[np.complex128]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]
# The six strains of a rod, and the section loads that cause them.
AXIAL, SHEAR_Y, SHEAR_Z, TWIST, BEND_Y, BEND_Z = range(6)
SHEAR, WARPING, HELIX = range(3)  # what twist adds to the stress
