"""Figures for borrow, water and the haul plan."""

from collections.abc import Sequence

import numpy as np

from ..constants import WATER_DENSITY
from ..earthwork import Borrow, Plan, Water
from ..earthwork.fleet import MAX_TRUCKS
from ..project.evaluate_borrow import Pairing
from ..soil.phases import saturated_water_content
from ..units import Units
from .base import EARTH, GREEN, GREY, RED, SERIES, WATER, Figure, Plot, tint

_MOST_BARS = 15


def volumes(borrow: Borrow, specific_gravity: float | None, units: Units) -> Figure:
    """The same solids in the pit, the truck and the fill."""
    plot = Plot(units, ("", "text"), ("Volume", "volume"), height=290)
    places = ["Bank", "Loose", "Compacted"]
    total = np.array([borrow.bank_volume, borrow.loose_volume, borrow.fill_volume])
    solids = borrow.dry_mass / WATER_DENSITY / (specific_gravity or np.inf)
    if 0 < solids < total.min():
        plot.bars(places, [solids] * 3, "Solids, the same throughout")
        plot.bars(places, total - solids, "Voids: water and air", tint(EARTH, 0.3))
    else:
        plot.bars(places, total)
    plot.labels(places, total, [units.format(volume, "volume") for volume in total], size=14)
    plot.limit("y", 0, 1.13 * total.max())
    return plot.figure


def water_line(water: Water, pair: Pairing, units: Units) -> Figure:
    """Water to add against the water content reached."""
    plot = Plot(units, ("Water content", "ratio"), ("Water to add", "water"), height=320)
    slope = water.fill_volume * pair.fill_dry_density / WATER_DENSITY
    marks = [
        pair.pit_water_content,
        pair.fill_water_content,
        *(pair.pit_water_content + v / slope for v in water.window or ()),
    ]
    w = np.array([max(0, min(marks) - 0.015), max(marks) + 0.015])
    need = (w - pair.pit_water_content) * slope
    if water.window:
        plot.area(np.repeat(marks[2:], 2), need[[0, 1, 1, 0]], "Moisture window")
    if pair.specific_gravity and (full := saturated_water_content(pair.fill_dry_density, pair.specific_gravity)) < w[1]:
        plot.line([full, full], need, "Saturated", RED, "dash", 1.5)
    plot.line(w, need, colour=WATER)
    plot.points(marks[0], 0, "In the pit", EARTH, size=12)
    plot.points(marks[1], water.needed, "Target", WATER, "diamond", 13)
    return plot.figure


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
