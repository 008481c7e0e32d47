"""Sheets for the haul plan."""

from functools import partial
from typing import Any

import numpy as np

from ..earthwork import Plan
from ..earthwork.fleet import BOTTLENECKS
from ..earthwork.uncertainty import OUTCOMES
from ..figures import plan as figures
from ..project import Results
from ..project.evaluate.plan import schedule_of
from ..units import about, say
from .base import Heading, Headline, Listing, Sheet

OUTCOME_LABELS = {"cost": "Cost", "bank_volume": "Bank volume", "trips": "Truck trips", "water": "Water to order"}


def chosen_route(results: Results) -> int:
    return min(results.project.chosen.route, len(results.plan().volume) - 1)


def _by_route(title: str, plan: Plan, *columns: tuple[str, str, Any], placed_only: bool = False) -> Listing:
    headings: list[Heading] = [("From", "text"), ("To", "text"), *((label, kind) for label, kind, _ in columns)]
    shown = [i for i in range(len(plan.volume)) if plan.routes.inputs.placed[i] or not placed_only]
    return Listing(title, headings, lambda: [(*plan.names(i), *(values[i] for _, _, values in columns)) for i in shown])


def _saving(plan: Plan) -> str:
    if plan.saving is None:
        return "Using the nearest source first would leave more of the job undone, so the costs cannot be compared."
    if plan.saving > 1e-7 * plan.cost:
        return say("This saves {} over using the nearest source first.", about(plan.saving, "money"))
    return "Using the nearest source first costs the same."


def _allocation_table(plan: Plan) -> Listing:
    rates = plan.rates
    return _by_route(
        "Allocation",
        plan,
        ("Compacted", "volume", np.where(plan.routes.inputs.placed, plan.volume, np.nan)),
        ("Bank", "volume", plan.volume * rates.bank),
        ("Trips", "count", plan.trips),
        ("Unit cost", "price", rates.cost),
        ("Cost", "money", plan.volume * rates.cost),
        ("Dug, bank", "volume", plan.volume * rates.dug),
        ("Loose", "volume", plan.volume * rates.loose),
        ("Hauled", "mass", plan.volume * rates.hauled_mass),
    )


def plan_sheet(results: Results) -> Sheet:
    plan, units = results.plan(), results.project.units
    schedule, rates, route = schedule_of(results.inputs, plan), plan.rates, chosen_route(results)
    return Sheet(
        "Haul plan",
        headlines=[
            Headline(
                "Total cost",
                plan.cost,
                "money",
                say("{} compacted", about(plan.cost / plan.fill_volume, "price")) if plan.fill_volume else "",
            ),
            Headline("Truck trips", plan.trips.sum(), "count", say("{} bank", about(plan.total(rates.bank), "volume"))),
            Headline(
                "Water to order", plan.total(rates.water_ordered), "water", f"{plan.water_loads.sum():,.0f} loads"
            ),
            Headline(
                "Working days",
                schedule.working_days,
                "count",
                f"Finish {schedule.finish:%a %d %b %Y}" if schedule.finish else "",
            ),
        ],
        statements=[_saving(plan)] if len(plan.job.sources) > 1 else [],
        pictures={"Where the soil goes": lambda: figures.flows(plan, units)},
        tables=[_allocation_table(plan)],
        working=plan.working(route),
        warnings=plan.warnings,
        assumptions=[
            "The working shown is for the route from {} to {}; the others follow the same steps.".format(
                *plan.names(route)
            ),
            "One loader and its trucks work the routes one after another, and are paid for the whole time.",
            "Rollers and water trucks are paid for the hours they work. Drying is priced but takes no time.",
            "Costs rise in proportion to volume: there is no charge for opening a pit.",
        ],
    )


def sources_sheet(results: Results, zone: int = 0) -> Sheet:
    plan = results.plan()
    rates, name = plan.option_rates, plan.job.zones[zone].name
    routes = sorted(np.flatnonzero(plan.options.destination == zone).tolist(), key=rates.cost.__getitem__)
    names = {i: plan.job.sources[plan.options.origin[i]].name for i in routes}
    items = [item for item in rates.costs if item != "tipping"]
    columns = [
        ("Source", "text"),
        ("In place", "price"),
        *((item.capitalize(), "price") for item in items),
        ("Fill factor", "number"),
    ]
    total, cheapest = rates.cost, min(routes, key=plan.options.inputs.price.__getitem__)
    statements = [say("“{}” is the cheapest in place, at {}.", names[routes[0]], about(total[routes[0]], "price"))]
    if plan.options.inputs.price[cheapest] < plan.options.inputs.price[routes[0]]:
        statements.append(
            say("“{}” is the cheapest to buy, but costs {} in place.", names[cheapest], about(total[cheapest], "price"))
        )
    table = Listing(
        "Cost of a compacted unit",
        columns,
        lambda: [(names[i], total[i], *(rates.costs[k][i] for k in items), rates.bank[i]) for i in routes],
    )
    picture = {"Cost in place by source": lambda: figures.source_costs(plan, routes, results.project.units)}
    return Sheet(f"Sources compared for {name}", statements=statements, pictures=picture, tables=[table])


def _fleet_table(plan: Plan, day_length: float) -> Listing:
    rates = plan.rates
    return _by_route(
        "Fleet on each route",
        plan,
        ("Loading", "minutes", rates.load_time),
        ("Cycle", "minutes", rates.load_time + rates.away_time),
        ("Trucks", "count", rates.trucks),
        ("To match", "count", rates.matched_trucks),
        ("Loader busy", "ratio", rates.utilisation),
        ("Output", "output", rates.output),
        ("Rollers", "count", rates.rollers),
        ("Water trucks", "count", rates.water_trucks),
        ("Bottleneck", "text", [BOTTLENECKS[k] for k in rates.bottleneck]),
        ("Days", "figure", plan.durations / day_length),
    )


def fleet_sheet(results: Results) -> Sheet:
    plan, i, units = results.plan(), chosen_route(results), results.project.units
    schedule, rates = schedule_of(results.inputs, plan), plan.rates
    cycle = rates.load_time + rates.away_time
    return Sheet(
        "Fleet: {} to {}".format(*plan.names(i)),
        headlines=[
            Headline("Trucks", rates.trucks[i], "count", f"{rates.matched_trucks[i]:.0f} match the loader"),
            Headline("Output, compacted", rates.output[i], "output", say("Cycle {}", about(cycle[i], "minutes"))),
            Headline(
                "Rollers, water trucks", f"{rates.rollers[i]:.0f}, {rates.water_trucks[i]:.0f}", note="To keep up"
            ),
            Headline(
                "Bottleneck",
                BOTTLENECKS[rates.bottleneck[i]],
                note=say("Loader busy {}", about(rates.utilisation[i], "ratio")),
            ),
        ],
        statements=[
            say(
                "The whole job takes {} working days, burns {} of fuel and gives off {} of CO₂. Its "
                "main bottleneck: {}.",
                schedule.working_days,
                about(schedule.fuel, "fuel"),
                about(schedule.co2, "mass"),
                plan.bottleneck.lower(),
            )
        ],
        pictures={
            f"{measure.capitalize()} against fleet size": partial(figures.fleet_size, plan, i, measure, units)
            for measure in ("output", "cost")
        },
        tables=[_fleet_table(plan, schedule.day_length)],
        working=plan.working(i),
        assumptions=[
            "Queueing takes loading times to be random (exponential), which is cautious. A well-run "
            "site lies between the two lines."
        ],
    )


def crew_water_sheet(results: Results) -> Sheet:
    plan = results.plan()
    rates, lift, day = plan.rates, plan.routes.inputs.lift, schedule_of(results.inputs, plan).day_length
    daily = rates.water_ordered * np.minimum(rates.output * day, plan.volume)
    area = results.inputs.child("water").optional("lift_area")
    per_lift = [("A whole lift", "water", rates.water_ordered * lift * area)] if area else []
    table = _by_route(
        "Water on each route",
        plan,
        ("To order", "water", plan.volume * rates.water_ordered),
        ("Loads", "count", plan.water_loads),
        ("Per unit of fill", "water_per_volume", rates.water_ordered),
        ("Per area of each lift", "water_per_area", rates.water_ordered * lift),
        *per_lift,
        ("Per day", "water", daily),
        ("Loads a day", "count", np.ceil(daily / plan.job.fleet.tank_volume)),
        ("To remove", "water", plan.volume * rates.water_removed),
        placed_only=True,
    )
    where = "At the pit; the trucks carry it" if plan.job.fleet.water_at_pit else "At the fill"
    headlines = [
        Headline("Water to order", plan.total(rates.water_ordered), "water", where),
        Headline("Water-truck loads", plan.water_loads.sum(), "count"),
        Headline("On the busiest day", daily.max(), "water"),
        Headline("Water to remove", plan.total(rates.water_removed), "water", "From wet soil"),
    ]
    return Sheet("Water for the crew", headlines, tables=[table], working=plan.working(chosen_route(results)))


def spread_sheet(results: Results, outcome: str = "cost") -> Sheet:
    spread, units = results.spread(), results.project.units
    label, kind = OUTCOME_LABELS[outcome], OUTCOMES[outcome]
    notes = ("1 in 10 comes out lower", "As likely lower as higher", "1 in 10 comes out higher")
    columns = (("Total", "text"), ("Unit", "text"), *((name, "figure") for name in ("Planned", "P10", "P50", "P90")))
    rows = [
        (
            text,
            units.label(OUTCOMES[key]),
            *(units.shown(v, OUTCOMES[key]) for v in (spread.planned[key], *spread.percentiles[key])),
        )
        for key, text in OUTCOME_LABELS.items()
    ]
    return Sheet(
        "How sure the plan is",
        [
            Headline(f"{label}, P{p}", value, kind, note)
            for p, value, note in zip((10, 50, 90), spread.percentiles[outcome], notes, strict=True)
        ],
        pictures={
            f"What moves the {label.lower()} most": lambda: figures.tornado(
                spread.swings[outcome], spread.planned[outcome], (label, kind), units
            )
        },
        tables=[Listing("Percentiles", columns, lambda: rows)],
        warnings=spread.warnings,
        assumptions=[
            f"{spread.draws:,} seeded draws. Each input is triangular between its low and high, and "
            "independent of the others.",
            "Each bar's ends are exact plans. Each draw follows the best of the exact plans, within every capacity.",
        ],
    )
