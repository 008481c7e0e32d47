"""Figures of a haul plan."""

from collections.abc import Sequence

import numpy as np

from ..earthwork import Plan
from ..earthwork.fleet import MAX_TRUCKS
from ..units import Units
from .base import EARTH, GREEN, GREY, SERIES, WATER, Figure, Plot

_MOST_BARS = 15


def source_costs(plan: Plan, routes: Sequence[int], units: Units) -> Figure:
    """What a compacted unit costs from each source, cheapest first."""
    shown = list(routes[:_MOST_BARS])
    plot = Plot(units, ("Cost in place, compacted", "price"), ("", "text"), down=True, height=150 + 38 * len(shown))
    names = [plan.job.sources[i].name for i in plan.options.origin[shown]]
    for colour, (item, cost) in zip(SERIES, plan.option_rates.costs.items(), strict=False):
        if cost[shown].any():
            plot.bars(cost[shown], names, item.capitalize(), colour)
    total = plan.option_rates.cost[shown]
    plot.labels(total, names, [f" {units.number(cost, 'price')}" for cost in total], "middle right")
    plot.limit("x", 0, 1.15 * total.max() or 1)
    return plot.figure


def flows(plan: Plan, units: Units) -> Figure:
    """Bands from sources to destinations, as wide as the bank volume that they carry. The largest 60 are drawn."""
    bank = plan.volume * plan.rates.bank
    drawn = np.sort(np.argsort(-bank)[:60])
    ends = (plan.routes.origin[drawn], plan.routes.destination[drawn])
    rows = max(len(set(end)) for end in ends)
    plot = Plot(
        units,
        ("", "number"),
        ("", "number"),
        down=True,
        height=min(900, max(240, 90 * rows if rows < 8 else 30 * rows)),
    )
    width = bank[drawn] / bank[drawn].sum()
    tops = np.zeros((2, len(drawn)))
    for side, (end, places) in enumerate(zip(ends, (plan.job.sources, plan.job.destinations), strict=True)):
        nodes = np.unique(end)
        gap = 0.5 / (len(nodes) + 1)
        top = gap
        for node in nodes:
            own = np.flatnonzero(end == node)
            tops[side, own] = top + np.cumsum(width[own]) - width[own]
            base, x = top + width[own].sum(), side + np.array([0, 0.025]) * (2 * side - 1)
            plot.area(
                x[[0, 1, 1, 0]], [top, top, base, base], colour=GREY if side else SERIES[node % len(SERIES)], opacity=1
            )
            placed = side and node < len(plan.job.zones)
            amount = units.format((plan.volume if placed else bank)[drawn[own]].sum(), "volume")
            label = f"{places[node].name[:40]}: {amount} {'compacted' if placed else 'bank'}"
            # Sources are named above their bands and destinations below, so that the two never meet on a phone.
            y, position = (
                ((base, "bottom") if side else (top, "top")) if len(nodes) < 8 else ((top + base) / 2, "middle")
            )
            plot.labels(0.99 if side else 0.01, y, [label], f"{position} {'left' if side else 'right'}")
            top = base + gap
    x = np.linspace(0, 1, 25)
    for i, origin in enumerate(ends[0]):
        upper = tops[0, i] + (tops[1, i] - tops[0, i]) * x * x * (3 - 2 * x)
        plot.area(
            np.append(x, x[::-1]),
            np.append(upper, upper[::-1] + width[i]),
            colour=SERIES[origin % len(SERIES)],
            opacity=0.35,
        )
    plot.limit("y", 1 + 0.5, -0.05)
    plot.bare()
    return plot.figure


def fleet_size(plan: Plan, route: int, measure: str, units: Units) -> Figure:
    """ "output" or "cost" against the number of trucks."""
    planned = plan.rates.trucks[route]
    trucks = np.arange(1, min(MAX_TRUCKS, max(2 * plan.rates.matched_trucks[route], planned) + 2) + 1)
    axis = ("Output, compacted", "output") if measure == "output" else ("Cost in place", "price")
    plot = Plot(units, ("Trucks", "count"), axis, height=260)
    plot.line(trucks, getattr(plan.by_fleet_size(route, trucks, False), measure), "No queue", GREY, "dash")
    plot.line(trucks, getattr(plan.by_fleet_size(route, trucks, True), measure), "With queueing")
    plot.points(planned, getattr(plan.rates, measure)[route], "Planned", GREEN, "diamond", 12)
    return plot.figure


def tornado(swings: list[tuple[str, float, float]], planned: float, axis: tuple[str, str], units: Units) -> Figure:
    names, low, high = zip(*swings[:_MOST_BARS], strict=True)
    plot = Plot(units, (f"Change in {axis[0].lower()}", axis[1]), ("", "text"), down=True, height=130 + 36 * len(names))
    plot.bars(np.array(low) - planned, names, "Input at its low", WATER)
    plot.bars(np.array(high) - planned, names, "Input at its high", EARTH)
    plot.layout["barmode"] = "overlay"
    return plot.figure
