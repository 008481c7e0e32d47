"""Borrow, trucks, water and the haul plan. Dry mass is the same in the pit, the truck and the fill."""

from .borrow import Borrow, Trips, count_trips, estimate_borrow, estimate_volumes
from .fleet import Fleet, Rates, Route, loader_utilisation, route_rates
from .job import Job, Source, WasteSite, Zone
from .plan import Plan, finish_date, plan_haul
from .uncertainty import Range, Spread, simulate
from .water import Water, estimate_water

__all__ = [
    "Borrow",
    "Fleet",
    "Job",
    "Plan",
    "Range",
    "Rates",
    "Route",
    "Source",
    "Spread",
    "Trips",
    "WasteSite",
    "Water",
    "Zone",
    "count_trips",
    "estimate_borrow",
    "estimate_volumes",
    "estimate_water",
    "finish_date",
    "loader_utilisation",
    "plan_haul",
    "route_rates",
    "simulate",
]
