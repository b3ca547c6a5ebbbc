"""The compiled loops: arrays in, arrays out.

Importing a submodule imports numba, which takes about a second with the first call. This file
does not, and decides when that second is worth paying.
"""

import sys

DENSE, PERIODIC, TOEPLITZ = range(3)  # the shapes of a grid
LANES = 16  # residues that the modular kernels hold side by side
_LOAD_SECONDS = 0.7
_forgone = 0.0


def worthwhile(without: float, within: float) -> bool:
    """Whether to run a job on the kernels, given its estimated seconds without and with them.

    Many middling jobs add up, so the kernels load once the time lost equals the time to load.
    Both ways give the same result, bit for bit.
    """
    global _forgone
    if without <= within:
        return False
    _forgone += without - within
    return _forgone > _LOAD_SECONDS or f"{__name__}.jit" in sys.modules
