"""Compaction: laboratory curves, corrections, specifications and field control."""

from .acceptance import Criteria, Judgement, judge_tests, percent_within_limits
from .curve import FITS, Curve, fit_curve
from .effort import EFFORTS, Effort
from .estimates import Estimate, estimate_from_index, similar_soils, suitable_plant
from .field import FieldDensity, field_density, sand_cone
from .oversize import OVERSIZE_METHODS, Humphres, Oversize, fines_density, humphres
from .rapid import HilfResult, RapidResult, hilf, one_point
from .specification import Specification

__all__ = [
    "EFFORTS",
    "FITS",
    "OVERSIZE_METHODS",
    "Criteria",
    "Curve",
    "Effort",
    "Estimate",
    "FieldDensity",
    "HilfResult",
    "Humphres",
    "Judgement",
    "Oversize",
    "RapidResult",
    "Specification",
    "estimate_from_index",
    "field_density",
    "fines_density",
    "fit_curve",
    "hilf",
    "humphres",
    "judge_tests",
    "one_point",
    "percent_within_limits",
    "sand_cone",
    "similar_soils",
    "suitable_plant",
]
