"""How far a plan's totals may move when its inputs do. The allocation and the number of trucks stay as planned."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..constants import Array, round_up
from ..errors import InputError, require
from .fleet import route_rates
from .plan import Plan

MAX_DRAWS = 50_000
OUTCOMES = {"bank_volume": "volume", "trips": "count", "water": "water", "cost": "money"}
_SCALED = ("volume", "distance", "fill_dry_density")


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


def _outcomes(plan: Plan, ranges: Sequence[Range], values: Array) -> Array:
    """The outcomes, a row for each row of `values`, which has a column for each range."""
    routes, fleet = plan.routes, replace(plan.job.fleet, trucks=plan.rates.trucks)
    inputs = {"volume": plan.volume, **vars(routes.inputs)}
    for spread, value in zip(ranges, values.T[:, :, None], strict=True):
        if spread.target not in inputs:
            fleet = replace(fleet, **{spread.target: value})
            continue
        applies = (
            routes.inputs.placed.copy() if spread.target == "fill_dry_density" else np.ones(len(plan.volume), bool)
        )
        for chosen, index in ((spread.sources, routes.origin), (spread.zones, routes.destination)):
            if chosen is not None:
                applies &= np.isin(index, chosen)
        if inputs[spread.target].ndim == 1:
            inputs[spread.target] = np.tile(inputs[spread.target], (len(values), 1))
        if spread.target in _SCALED:
            inputs[spread.target][:, applies] *= value / spread.likely
        else:
            inputs[spread.target][:, applies] = value
    volume = inputs.pop("volume")
    inputs["fill_dry_density"] = np.where(routes.inputs.placed, inputs["fill_dry_density"], inputs["pit_dry_density"])
    rates = route_rates(replace(routes.inputs, **inputs), fleet)
    totals = (volume * rates.dug, round_up(volume * rates.trips), volume * rates.water_ordered, volume * rates.cost)
    return np.column_stack([np.broadcast_to(total.sum(axis=-1), len(values)) for total in totals])


def simulate(plan: Plan, ranges: Sequence[Range], draws: int = 10_000, seed: int = 1) -> Spread:
    """Draw the inputs independently. The same seed gives the same figures on every machine."""
    require(draws, "draws", "count", low=1, high=MAX_DRAWS)
    for spread in ranges:
        if not spread.low <= spread.likely <= spread.high:
            raise InputError(f"{spread.label}: the planned value must lie between the low and the high one.", "ranges")
    low, likely, high = np.array([(r.low, r.likely, r.high) for r in ranges]).reshape(-1, 3).T
    # NumPy promises a stable stream for RandomState alone, and links must keep their figures.
    u = np.random.RandomState(seed).random_sample((len(ranges), draws)).T
    width = high - low
    rising = u * width < likely - low
    values = np.where(
        rising, low + np.sqrt(u * width * (likely - low)), high - np.sqrt((1 - u) * width * (high - likely))
    )
    size = max(1, 40_000 // max(1, len(plan.volume)))
    outcomes = np.concatenate([_outcomes(plan, ranges, values[i : i + size]) for i in range(0, draws, size)])

    alone = np.eye(len(ranges), dtype=bool)
    cases = _outcomes(plan, ranges, np.vstack([likely, np.where(alone, low, likely), np.where(alone, high, likely)]))
    at_low, at_high = cases[1 : len(ranges) + 1], cases[len(ranges) + 1 :]
    planned, percentiles, swings = {}, {}, {}
    for column, name in enumerate(OUTCOMES):
        planned[name] = float(cases[0, column])
        percentiles[name] = tuple(np.percentile(outcomes[:, column], (10, 50, 90)).tolist())
        bars = zip((r.label for r in ranges), at_low[:, column].tolist(), at_high[:, column].tolist(), strict=True)
        swings[name] = sorted(bars, key=lambda bar: -abs(bar[2] - bar[1]))
    return Spread(planned, percentiles, swings, draws)
