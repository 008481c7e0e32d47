"""Which source fills which zone: the least-cost answer, and the nearest-first rule to compare it with."""

import math
from typing import Any

import numpy as np

from ..constants import Array
from ..errors import InputError
from .fleet import Rates
from .job import Indices, Job, Routes, Zone


def _constraints(job: Job, routes: Routes, rates: Rates, scale: float) -> tuple[Any, Array, Any, Array]:
    """The rows that are limits and their values, then the rows that are equalities and theirs."""
    from scipy.sparse import csr_array, eye_array, vstack

    count, zones = len(routes.origin), len(job.zones)

    def rows(index: Indices, weights: Array, height: int) -> csr_array:
        return csr_array((weights, (index, np.arange(count))), shape=(height, count + zones))

    capacity = np.array([source.capacity for source in job.sources]) / scale
    usable = capacity * [1 - source.unusable_share if source.is_cut else 1 for source in job.sources]
    cut = np.array([source.is_cut for source in job.sources])
    room = np.array([site.capacity for site in job.waste_sites]) / scale
    dug = rows(routes.origin, rates.dug, len(cut))
    to_fill = rows(routes.origin, rates.dug * routes.inputs.placed, len(cut))
    arriving = rows(routes.destination, np.ones(count), len(job.destinations))
    # The last `zones` variables are each zone's shortage.
    equal = vstack([arriving[:zones] + eye_array(zones, count + zones, k=count), dug[cut]])
    equal_to = np.append([zone.volume / scale for zone in job.zones], capacity[cut])
    at_most = vstack([to_fill[np.isfinite(usable)], arriving[zones:-1][np.isfinite(room)]])
    limits = np.append(usable[np.isfinite(usable)], room[np.isfinite(room)])

    return at_most, limits, equal, equal_to


def least_cost(job: Job, routes: Routes, rates: Rates) -> Array:
    """The volume on each route, by linear programming.

    Where not all can be had, the aims rank: fill as much as possible, leave as little as possible of the cuts without
    a waste site, then spend least.
    """
    from scipy.optimize import linprog
    from scipy.sparse import csr_array, vstack

    count, zones = len(routes.origin), len(job.zones)
    scale = max(zone.volume for zone in job.zones)

    at_most, limits, equal, equal_to = _constraints(job, routes, rates, scale)
    cost = np.append(rates.cost, np.zeros(zones))
    shortage = np.append(np.zeros(count), np.ones(zones))
    surplus = np.append(routes.destination == len(job.destinations) - 1, np.zeros(zones)) * float(bool(job.waste_sites))
    options = {"primal_feasibility_tolerance": 1e-10, "presolve": False}
    bounds = np.column_stack([np.zeros(len(cost)), np.where(shortage + surplus > 0, 0, math.inf)])
    solved = linprog(cost, at_most, limits, equal, equal_to, bounds, options=options)
    if solved.status != 0:
        for aim in (shortage, surplus, cost):
            if aim is cost or aim.any():
                solved = linprog(aim, at_most, limits, equal, equal_to, options=options)
                if solved.status != 0:
                    raise InputError(
                        "No allocation could be found. Look for volumes or prices that are far out of scale."
                    )
                at_most, limits = (
                    vstack([at_most, csr_array([aim])]),
                    np.append(limits, solved.fun * (1 + 1e-12) + 1e-12),
                )
    flow = np.where(solved.x[:count] > 1e-10, solved.x[:count] * scale, 0)
    # A zone that is full gets exactly its volume, free of the solver's rounding.
    for index, zone in enumerate(job.zones):
        into = routes.destination == index
        if math.isclose(total := flow[into].sum(), zone.volume, rel_tol=1e-8):
            flow[into] = flow[into] / total * zone.volume
    return flow


def nearest_first(job: Job, routes: Routes, rates: Rates) -> Array:
    """The volume on each route when the shortest open haul is always used first, fills before waste."""
    left = [source.capacity for source in job.sources]
    usable = [source.capacity * (1 - source.unusable_share if source.is_cut else 1) for source in job.sources]
    room = [place.volume if isinstance(place, Zone) else place.capacity for place in job.destinations]
    flow = np.zeros(len(routes.origin))
    order = np.lexsort((routes.inputs.distance, routes.destination == len(room) - 1, ~routes.inputs.placed))
    columns = (routes.origin, routes.destination, rates.dug, routes.inputs.placed)
    for route, origin, destination, dug, placed in zip(order, *(c[order].tolist() for c in columns), strict=True):
        volume = min(room[destination], (usable if placed else left)[origin] / dug)
        if volume > 0:
            flow[route] = volume
            room[destination] -= volume
            left[origin] -= volume * dug
            usable[origin] -= volume * dug
    return flow
