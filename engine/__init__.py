"""Earthwork Planner's calculations, project model, readers and reports.

Everything here is in SI base units (m, kg, Pa, s), with ratios as fractions. Each sub-package lists its public names
in `__all__`; other names may change.
"""

from .errors import InputError
from .units import Units
from .working import Step

__all__ = ["InputError", "Step", "Units", "__version__"]

__version__ = "1.0.0"
