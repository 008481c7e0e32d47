"""What one unit of compacted fill takes on a route: trips, machine time, water and money.

Every formula broadcasts, so one call serves all routes of a job, all fleet sizes, or all draws of a simulation.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..constants import WATER_DENSITY, Numeric, round_up

MAX_TRUCKS = 300
BOTTLENECKS = ("Loader", "Trucks", "Rollers", "Water trucks")


@dataclass(frozen=True)
class Fleet:
    """Machines and rates. Costs are per second, fuel in m³/s, `loader_output` in loose m³/s while loading.

    `trucks` of None matches the loader. An infinite count of rollers or water trucks means as many as keep up.
    """

    payload: Numeric
    body_volume: Numeric
    haul_speed: Numeric
    return_speed: Numeric
    dump_time: Numeric
    loader_output: Numeric
    roller_width: Numeric
    roller_speed: Numeric
    tank_volume: Numeric
    water_cycle: Numeric
    efficiency: Numeric = 50 / 60
    truck_cost: Numeric = 0.0
    loader_cost: Numeric = 0.0
    roller_cost: Numeric = 0.0
    water_truck_cost: Numeric = 0.0
    truck_fuel: Numeric = 0.0
    loader_fuel: Numeric = 0.0
    roller_fuel: Numeric = 0.0
    water_truck_fuel: Numeric = 0.0
    trucks: Numeric | None = None
    rollers: Numeric = math.inf
    water_trucks: Numeric = math.inf
    queueing: bool = True
    water_at_pit: bool = False
    loss_allowance: Numeric = 0.0
    evaporation: Numeric = 0.0
    water_price: Numeric = 0.0
    drying_price: Numeric = 0.0
    stripping_price: Numeric = 0.0


@dataclass(frozen=True)
class Route:
    """A source and a destination. Soil that is only tipped is not `placed`, and is counted in bank measure."""

    pit_dry_density: Numeric
    pit_water_content: Numeric
    fill_dry_density: Numeric
    fill_water_content: Numeric
    distance: Numeric
    swell: Numeric = 0.0
    unusable_share: Numeric = 0.0
    stripping: Numeric = 0.0
    price: Numeric = 0.0
    lift: Numeric = 0.2
    passes: Numeric = 6
    tipping_price: Numeric = 0.0
    placed: Numeric = True


@dataclass(frozen=True)
class Rates:
    """Amounts for each m³ of compacted fill, and the fleet that moves it. `bottleneck` indexes `BOTTLENECKS`."""

    bank: Numeric
    dug: Numeric
    loose: Numeric
    hauled_mass: Numeric
    trips: Numeric
    by_payload: Numeric
    water: Numeric
    water_ordered: Numeric
    water_removed: Numeric
    load_time: Numeric
    away_time: Numeric
    trucks: Numeric
    utilisation: Numeric
    output: Numeric
    roller_output: Numeric
    roller_time: Numeric
    water_truck_time: Numeric
    bottleneck: Numeric
    fuel: Numeric
    costs: dict[str, Numeric]

    @property
    def cost(self) -> Numeric:
        return sum(self.costs.values())

    @property
    def matched_trucks(self) -> Numeric:
        return round_up(1 + self.away_time / self.load_time)

    @property
    def rollers(self) -> Numeric:
        return round_up(self.output * self.roller_time)

    @property
    def water_trucks(self) -> Numeric:
        return round_up(self.output * self.water_truck_time)


def roller_output(width: Numeric, speed: Numeric, lift: Numeric, passes: Numeric, efficiency: Numeric) -> Numeric:
    """Compacted m³/s of one roller."""
    return width * speed * lift * efficiency / passes


def loader_utilisation(trucks: Numeric, load_time: Numeric, away_time: Numeric, queueing: bool = True) -> Numeric:
    """The share of its time that the loader has a truck.

    With queueing this is the finite-source queue M/M/1//N: the idle share is B(N), where B(0) = 1,
    B(n) = a·B(n−1)/(n + a·B(n−1)) and a = away time / load time. Without it, trucks arrive like clockwork.

    >>> float(loader_utilisation(2, 60.0, 120.0))
    0.6
    """
    ratio = away_time / load_time
    if not queueing:
        return np.minimum(1, trucks / (1 + ratio))
    idle = np.ones(np.broadcast(ratio, trucks).shape)
    for n in range(1, int(np.max(trucks, initial=0)) + 1):
        offered = ratio * idle
        idle = np.where(n <= trucks, offered / (n + offered), idle)
    return 1 - idle


class _Amounts(NamedTuple):
    bank: Numeric
    dug: Numeric
    loose: Numeric
    hauled_mass: Numeric
    trips: Numeric
    by_payload: Numeric
    water: Numeric
    water_ordered: Numeric
    water_removed: Numeric


def _amounts(route: Route, fleet: Fleet) -> _Amounts:
    bank = route.fill_dry_density / route.pit_dry_density
    dug, loose = bank / (1 - route.unusable_share), bank * (1 + route.swell)
    water = route.placed * route.fill_dry_density * (route.fill_water_content - route.pit_water_content) / WATER_DENSITY
    net = water + route.placed * fleet.evaporation / route.lift
    ordered, removed = np.maximum(net, 0) * (1 + fleet.loss_allowance), np.maximum(-net, 0)
    mass = route.fill_dry_density * (1 + route.pit_water_content)
    if fleet.water_at_pit:
        mass = mass + np.maximum(water, 0) * WATER_DENSITY
    by_mass = mass / fleet.payload
    trips = np.maximum(by_mass, loose / fleet.body_volume)
    return _Amounts(
        bank=bank,
        dug=dug,
        loose=loose,
        hauled_mass=mass,
        trips=trips,
        by_payload=trips == by_mass,
        water=water,
        water_ordered=ordered,
        water_removed=removed,
    )


def _costs(route: Route, fleet: Fleet, rates: Rates, time: Numeric) -> dict[str, Numeric]:
    return {
        "purchase": rates.dug * route.price,
        "stripping": rates.dug * (route.stripping + route.unusable_share) * fleet.stripping_price,
        "digging": time * fleet.loader_cost,
        "hauling": time * rates.trucks * fleet.truck_cost,
        "watering": rates.water_ordered * fleet.water_price + rates.water_truck_time * fleet.water_truck_cost,
        "drying": rates.water_removed * fleet.drying_price,
        "compacting": rates.roller_time * fleet.roller_cost,
        "tipping": rates.bank * route.tipping_price,
    }


def route_rates(route: Route, fleet: Fleet) -> Rates:
    """The loader and trucks are paid for as long as the route runs; rollers and water trucks for the time they work."""
    each = _amounts(route, fleet)
    load_time = each.loose / each.trips / fleet.loader_output
    away_time = route.distance / fleet.haul_speed + fleet.dump_time + route.distance / fleet.return_speed
    match = 1 + away_time / load_time
    trucks = np.minimum(round_up(match), MAX_TRUCKS) if fleet.trucks is None else fleet.trucks * np.ones_like(match)
    utilisation = loader_utilisation(trucks, load_time, away_time, fleet.queueing)
    haul_time = each.loose / (fleet.loader_output * utilisation * fleet.efficiency)
    rolling = roller_output(fleet.roller_width, fleet.roller_speed, route.lift, route.passes, fleet.efficiency)
    roller_time = route.placed / rolling
    water_time = each.water_ordered * fleet.water_cycle / (fleet.tank_volume * fleet.efficiency)
    rollers_need, water_trucks_need = roller_time / fleet.rollers, water_time / fleet.water_trucks
    time = np.maximum(haul_time, np.maximum(rollers_need, water_trucks_need))
    bottleneck = np.where(time == haul_time, trucks < match * (1 - 1e-11), np.where(time == rollers_need, 2, 3))
    fuel = (
        time * (fleet.loader_fuel + trucks * fleet.truck_fuel)
        + roller_time * fleet.roller_fuel
        + water_time * fleet.water_truck_fuel
    )
    rates = Rates(
        **each._asdict(),
        load_time=load_time,
        away_time=away_time,
        trucks=trucks,
        utilisation=utilisation,
        output=1 / time,
        roller_output=rolling,
        roller_time=roller_time,
        water_truck_time=water_time,
        bottleneck=bottleneck,
        fuel=fuel,
        costs={},
    )
    return replace(rates, costs=_costs(route, fleet, rates, time))
