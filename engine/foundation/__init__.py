"""Settlement, bearing and sliding of shallow foundations. Settlement is positive downward."""

from .bearing import Bearing, bearing_resistance
from .compression import Settlement, settlement
from .fill import SettledFill, settle_fill
from .rigid import RigidFooting, rigid_footing
from .timing import History, degree_of_consolidation, settlement_with_time

__all__ = [
    "Bearing",
    "History",
    "RigidFooting",
    "SettledFill",
    "Settlement",
    "bearing_resistance",
    "degree_of_consolidation",
    "rigid_footing",
    "settle_fill",
    "settlement",
    "settlement_with_time",
]
