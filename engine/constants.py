"""Physical constants and numerical conventions shared by all calculations."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Numeric = Any  # a float or an array: formulas typed this way broadcast

WATER_DENSITY = 1000.0
GRAVITY = 9.80665
FOOT = 0.3048
POUND = 0.45359237
PCF = POUND / FOOT**3


def round_up(count: Numeric) -> Numeric:
    """Whole trips or machines. Floating-point noise above a whole number does not cost one more."""
    return np.ceil(np.asarray(count) * (1 - 1e-11))
