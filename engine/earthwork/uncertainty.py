"""How far a plan's totals may move when its inputs do. The sources are allocated afresh for every case."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..constants import Array, round_up
from ..errors import InputError, require
from .allocation import least_cost
from .fleet import Rates, Route, route_rates
from .job import Job, Routes
from .plan import Plan
from .reallocation import Limits, Order, best_flows, order_of, routes_to_keep

MAX_DRAWS = 50_000
OUTCOMES = {"bank_volume": "volume", "trips": "count", "water": "water", "cost": "money"}
_SCALED = ("distance", "fill_dry_density")
_BATCH = 400_000  # routes × draws held at once
_MOST_EXTRA, _EXTRA_WORK = 16, 40_000  # draws that are planned exactly, and the routes that they may add up to


@dataclass(frozen=True)
class Range:
    """A triangular spread of one input around its planned value, `likely`.

    `target` is "volume" or a field of `Route` or `Fleet`. `sources` or `zones` narrow it to their routes. Volume,
    distance and compacted density differ from route to route, so they are scaled by value / `likely`.
    """

    label: str
    target: str
    low: float
    likely: float
    high: float
    sources: tuple[int, ...] | None = None
    zones: tuple[int, ...] | None = None


@dataclass(frozen=True)
class Spread:
    """For each of `OUTCOMES`: the planned value, P10, P50 and P90, and (label, at low, at high) by falling effect."""

    planned: dict[str, float]
    percentiles: dict[str, tuple[float, ...]]
    swings: dict[str, list[tuple[str, float, float]]]
    draws: int
    warnings: tuple[str, ...] = ()


def _varied(job: Job, routes: Routes, ranges: Sequence[Range], values: Array) -> tuple[Rates, Array]:
    """The routes' rates and the zones' volumes, with a column for each row of `values`."""
    fleet, inputs = job.fleet, {name: column[:, None] for name, column in vars(routes.inputs).items()}
    planned, volumes = dict(inputs), np.array([[zone.volume] for zone in job.zones]) * np.ones(len(values))
    for spread, value in zip(ranges, values.T, strict=True):
        target, applies = spread.target, np.ones(len(routes.origin), bool)
        if target == "volume":
            volumes[slice(None) if spread.zones is None else list(spread.zones)] *= value / spread.likely
        elif target not in inputs:
            fleet = replace(fleet, **{target: value})
        else:
            for chosen, index in ((spread.sources, routes.origin), (spread.zones, routes.destination)):
                applies &= True if chosen is None else np.isin(index, chosen)
            if inputs[target] is planned[target]:
                inputs[target] = planned[target] * np.ones(len(values))
            inputs[target][applies] = inputs[target][applies] * value / spread.likely if target in _SCALED else value
    return route_rates(Route(**_linked(job, routes, ranges, planned, inputs)), fleet), volumes


def _linked(
    job: Job, routes: Routes, ranges: Sequence[Range], planned: dict[str, Array], inputs: dict[str, Array]
) -> dict[str, Array]:
    """The inputs, with each density that was found from another input moved along with it."""
    ranged = {i for r in ranges if r.target == "pit_dry_density" for i in r.sources or range(len(job.sources))}
    basis = np.array(["" if i in ranged else s.given_by for i, s in enumerate(job.sources)])[routes.origin, None]
    pit, fill = inputs["pit_dry_density"], inputs["fill_dry_density"]
    if (basis == "bulk_density").any():
        drier = (1 + planned["pit_water_content"]) / (1 + inputs["pit_water_content"])
        pit = np.where(basis == "bulk_density", pit * drier, pit)
    if (basis == "factor").any():
        pit = np.where(basis == "factor", pit * fill / planned["fill_dry_density"], pit)
    if any(zone.by_factor for zone in job.zones):
        follows = np.isin(routes.destination, [i for i, zone in enumerate(job.zones) if zone.by_factor])[:, None]
        fill = np.where(follows, fill * pit / planned["pit_dry_density"], fill)
    return inputs | {"pit_dry_density": pit, "fill_dry_density": np.where(planned["placed"], fill, pit)}


def _totals(routes: Routes, flow: Array, rates: Rates, volumes: Array) -> Array:
    """A row for each draw: the `OUTCOMES`, and then the share of the fill that is short."""
    amounts = (flow * rates.dug, round_up(flow * rates.trips), flow * rates.water_ordered, flow * rates.cost)
    short = 1 - flow[routes.inputs.placed].sum(axis=0) / volumes.sum(axis=0)
    return np.column_stack([*(amount.sum(axis=0) for amount in amounts), np.where(short > 1e-7, short, 0)])


class _Planner:
    """Plans a job for values of its ranges: exactly for one set, or for many by following the exact plans so far."""

    def __init__(self, plan: Plan, ranges: Sequence[Range]) -> None:
        self.plan, self.ranges, self.limits = plan, ranges, Limits(plan.job, plan.options)
        self.orders: dict[Order, None] = {}
        dug = np.bincount(plan.routes.origin, plan.volume * plan.rates.dug, len(plan.job.sources))
        self.spare: Array = np.array([source.capacity for source in plan.job.sources]) - dug.astype(float)

    def exactly(self, values: Array) -> Array:
        job, routes = self.plan.job, self.plan.options
        rates, volumes = _varied(job, routes, self.ranges, values[None])
        zones = tuple(replace(zone, volume=float(v)) for zone, v in zip(job.zones, volumes[:, 0], strict=True))
        flat = replace(rates, dug=rates.dug[:, 0], costs={"all": rates.cost[:, 0]})
        flow = least_cost(replace(job, zones=zones), routes, flat)
        self.orders[order_of(self.limits, flow, flat.dug, volumes[:, 0])] = None
        return _totals(routes, flow[:, None], rates, volumes)[0]

    def following(self, values: Array) -> Iterator[tuple[Routes, Array, Rates, Array]]:
        """Batch by batch: the routes, the volume on each in each draw, their rates, and the zones' volumes."""
        pool = routes_to_keep(self.limits, self.orders, self.plan.option_rates.cost, self.spare)
        routes, size = self.plan.options.select(pool), max(1, _BATCH // len(pool))
        for start in range(0, len(values), size):
            rates, volumes = _varied(self.plan.job, routes, self.ranges, values[start : start + size])
            dug, cost = (np.broadcast_to(rate, (len(pool), volumes.shape[1])) for rate in (rates.dug, rates.cost))
            yield routes, best_flows(self.limits, list(self.orders), pool, dug, cost, volumes), rates, volumes

    def outcomes(self, values: Array) -> Array:
        return np.concatenate([_totals(*batch) for batch in self.following(values)])


def _draw(ranges: Sequence[Range], draws: int, seed: int) -> Array:
    low, likely, high = np.array([(r.low, r.likely, r.high) for r in ranges]).reshape(-1, 3).T
    # NumPy promises a stable stream for RandomState alone, and links must keep their figures.
    u = np.random.RandomState(seed).random_sample((len(ranges), draws)).T
    width = high - low
    rising = u * width < likely - low
    return np.where(
        rising, low + np.sqrt(u * width * (likely - low)), high - np.sqrt((1 - u) * width * (high - likely))
    )


def _outcomes(planner: _Planner, values: Array) -> Array:
    """Some draws are planned exactly first. So are some that come out short, which may only lack the right plan."""
    extra = int(np.clip(_EXTRA_WORK // len(planner.plan.options.origin), 2, _MOST_EXTRA))
    for row in values[:extra]:
        planner.exactly(row)
    outcomes = planner.outcomes(values)
    if len(short := np.flatnonzero(outcomes[:, -1])):
        known, ranked = len(planner.orders), short[np.argsort(outcomes[short, -1], kind="stable")]
        for row in values[np.unique(ranked[np.linspace(0, len(short) - 1, extra // 2).astype(int)])]:
            planner.exactly(row)
        if len(planner.orders) > known:
            outcomes[short] = planner.outcomes(values[short])
    return outcomes


def simulate(plan: Plan, ranges: Sequence[Range], draws: int = 10_000, seed: int = 1) -> Spread:
    """Draw the inputs independently. The same seed gives the same draws on every machine.

    The swings are exact plans, with one input at an end of its range.
    """
    require(draws, "draws", "count", low=1, high=MAX_DRAWS)
    for spread in ranges:
        if not spread.low <= spread.likely <= spread.high:
            raise InputError(f"{spread.label}: the planned value must lie between the low and the high one.", "ranges")
    planner, likely = _Planner(plan, ranges), np.array([spread.likely for spread in ranges])
    as_planned, alone = planner.exactly(likely), np.eye(len(ranges), dtype=bool)
    ends = [
        (r.label, planner.exactly(np.where(mask, r.low, likely)), planner.exactly(np.where(mask, r.high, likely)))
        for r, mask in zip(ranges, alone, strict=True)
    ]
    outcomes, planned, percentiles, swings = _outcomes(planner, _draw(ranges, draws, seed)), {}, {}, {}
    for column, name in enumerate(OUTCOMES):
        planned[name] = float(as_planned[column])
        percentiles[name] = tuple(np.percentile(outcomes[:, column], (10, 50, 90)).tolist())
        bars = ((label, float(low[column]), float(high[column])) for label, low, high in ends)
        swings[name] = sorted(bars, key=lambda bar: -abs(bar[2] - bar[1]))
    warnings = []
    if short := int(np.count_nonzero(outcomes[:, -1])):
        warnings.append(
            f"The sources run out in {short:,} of the {draws:,} draws. Those count only the fill that can be placed."
        )
    if lacking := [label for label, low, high in ends if low[-1] or high[-1]]:
        warnings.append(
            f"The fill is short at an end of these ranges, so their bars are for less of it: {'; '.join(lacking[:5])}."
        )
    return Spread(planned, percentiles, swings, draws, tuple(warnings))
