"""Allocations for thousands of draws at once, each following the best of a few plans that were solved exactly.

An exact plan puts its routes in an order in which each can simply take all that its source and destination allow. The
same order, followed in a draw, gives that draw's exact plan for as long as the same routes stay best, and always one
that fills no zone too full, overdraws no source and digs every cut whole.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..constants import Array
from .job import Indices, Job, Routes, Zone

Order = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Limits:
    """The room at each destination, then the soil in each source, then the part of that which can be placed."""

    job: Job
    routes: Routes

    def sizes(self, volumes: Array) -> Array:
        """A row for each limit, given a row for each zone."""
        job, sources = self.job, self.job.sources
        fixed = [place.capacity for place in job.destinations if not isinstance(place, Zone)]
        fixed += [source.capacity for source in sources]
        fixed += [s.capacity * (1 - s.unusable_share) if s.is_cut and s.unusable_share else math.inf for s in sources]
        return np.vstack([volumes, np.repeat(np.array(fixed)[:, None], volumes.shape[1], axis=1)])

    def of(self, route: int) -> tuple[int, list[int]]:
        """The destination's limit, and those of the source."""
        source, first = self.job.sources[origin := int(self.routes.origin[route])], len(self.job.destinations)
        shared = source.is_cut and source.unusable_share and self.routes.inputs.placed[route]
        own = [first + origin] * math.isfinite(source.capacity)
        return int(self.routes.destination[route]), own + [first + len(self.job.sources) + origin] * bool(shared)


def order_of(limits: Limits, flow: Array, dug: Array, volumes: Array) -> Order:
    """The routes of an exact plan, each when it is the last one left on a limit that the plan reaches."""
    sizes, taken, waiting = limits.sizes(volumes[:, None])[:, 0], defaultdict[int, float](float), defaultdict(set)
    used = {route: limits.of(route) for route in np.flatnonzero(flow).tolist()}
    for route, (place, sources) in used.items():
        for limit in (place, *sources):
            taken[limit] += flow[route] * (1 if limit == place else dug[route])
            waiting[limit].add(route)
    reached, order = {limit for limit in taken if taken[limit] >= sizes[limit] * (1 - 1e-7)}, list[int]()
    ready = sorted(limit for limit in reached if len(waiting[limit]) == 1)
    while used:
        if ready and not waiting[ready[-1]]:
            ready.pop()
            continue
        order.append(route := min(waiting[ready.pop()]) if ready else max(used, key=lambda r: flow[r]))
        place, sources = used.pop(route)
        for limit in (place, *sources):
            waiting[limit].discard(route)
            ready += [limit] * (limit in reached and len(waiting[limit]) == 1)
    return tuple(order)


def routes_to_keep(limits: Limits, orders: Iterable[Order], cost: Array, spare: Array) -> Indices:
    """The routes that draws may use, cheapest first and fills before waste.

    They are those of the exact plans, all that lead to waste, and for each zone the two from the sources with most to
    spare.
    """
    routes, placed = limits.routes, limits.routes.inputs.placed
    kept = {route for order in orders for route in order} | set(np.flatnonzero(~placed).tolist())
    ranked = np.lexsort((cost, -spare[routes.origin], routes.destination))
    rank = np.arange(len(ranked)) - np.searchsorted(routes.destination[ranked], routes.destination[ranked])
    pool = np.array(sorted(kept | set(ranked[rank < 2].tolist())))
    last = routes.destination[pool] == len(limits.job.destinations) - 1
    return pool[np.lexsort((cost[pool], last, ~placed[pool]))]


def best_flows(
    limits: Limits, orders: Sequence[Order], pool: Indices, dug: Array, cost: Array, volumes: Array
) -> Array:
    """For each route of the pool and each draw, the volume under the order that does best there.

    As in an exact plan, that is to fill most, then to leave least beside the cuts, then to spend least.
    """
    job, sizes, position = limits.job, limits.sizes(volumes), {route: i for i, route in enumerate(pool.tolist())}
    touches, zones, price = [limits.of(route) for route in pool], len(job.zones), 1e3 * (1 + float(cost.max()))
    stranded = limits.routes.destination[pool] == len(job.destinations) - 1
    cost = cost + price * (stranded * bool(job.waste_sites))[:, None]
    best, least, dust = np.zeros(dug.shape), np.full(dug.shape[1], np.inf), 1e-11 * float(volumes.max())
    for order in orders:
        left, flows, own = sizes.copy(), dict[int, Array](), [position[route] for route in order]
        spent, score = np.zeros(len(left), bool), np.zeros(len(least))
        for i in (*own, *sorted(set(range(len(pool))) - set(own))):
            place, sources = touches[i]
            if spent[place] or any(spent[limit] for limit in sources):
                continue
            flow = left[place].copy()
            for limit in sources:
                np.minimum(flow, left[limit] / dug[i], out=flow)
            flows[i] = np.where(flow > dust, flow, 0)
            score += flows[i] * cost[i]
            for limit in (place, *sources):
                left[limit] -= flows[i] if limit == place else flows[i] * dug[i]
                spent[limit] = left[limit].max() <= dust
        score += 1e3 * price * np.where(left[:zones] > 10 * dust, left[:zones], 0).sum(axis=0)
        if len(better := np.flatnonzero(score < least * (1 - 1e-12))):
            least[better], best[:, better] = score[better], 0
            for i, flow in flows.items():
                best[i, better] = flow[better]
    return best
