"""Sets out one route's rates as working."""

import math

from ..constants import WATER_DENSITY, round_up
from ..working import Step, Working
from .borrow import record_state
from .fleet import Fleet, Rates, Route, route_rates


def route_working(route: Route, fleet: Fleet, volume: float) -> tuple[Step, ...]:
    rates, w = route_rates(route, fleet), Working()
    _quantities(route, fleet, rates, volume, w)
    _times(route, fleet, rates, volume, w)
    _costs(route, fleet, rates, volume, w)
    return w.steps


def _quantities(route: Route, fleet: Fleet, rates: Rates, volume: float, w: Working) -> None:
    record_state("pit", route.pit_dry_density, route.pit_water_content, w)
    record_state("fill", route.fill_dry_density, route.fill_water_content, w)
    w.given("Volume on this route, " + ("compacted" if route.placed else "bank"), "V", volume, "volume")
    w.given("Swell", "s", route.swell, "ratio")
    w.given("Unusable share left at the pit", "u", route.unusable_share, "ratio")
    w.step("Dry mass", "M_s = V * rho_fill", volume * route.fill_dry_density, "mass")
    w.step("Bank volume", "V_bank = M_s / rho_pit", volume * rates.bank, "volume")
    w.step("Bank volume dug", "V_dug = V_bank / (1 - u)", volume * rates.dug, "volume")
    w.step("Loose volume", "V_loose = V_bank * (1 + s)", volume * rates.loose, "volume")
    carried = "max(w_pit, w_fill)" if fleet.water_at_pit else "w_pit"
    w.step("Hauled mass", f"M = M_s * (1 + {carried})", volume * rates.hauled_mass, "mass")
    if rates.by_payload:
        w.given("Payload, which governs", "P", fleet.payload, "mass")
    else:
        w.given("Body volume, which governs", "B", fleet.body_volume, "volume")
    w.step("Truck loads", "n = M / P" if rates.by_payload else "n = V_loose / B", volume * rates.trips)
    w.step("Truck trips", "N = ceil(n)", round_up(volume * rates.trips), "count")


def _times(route: Route, fleet: Fleet, rates: Rates, volume: float, w: Working) -> None:
    w.given("Loader output, loose", "Q_L", fleet.loader_output, "output")
    w.given("Haul distance", "d", route.distance, "distance")
    w.given("Speed loaded", "v_1", fleet.haul_speed, "speed")
    w.given("Speed empty", "v_2", fleet.return_speed, "speed")
    w.given("Dumping and turning", "t_d", fleet.dump_time, "minutes")
    w.given("Job efficiency", "E", fleet.efficiency, "ratio")
    w.step("Loading one truck", "t_L = V_loose / (n * Q_L)", rates.load_time, "minutes")
    w.step("Haul and return", "t_h = d / v_1 + d / v_2", rates.away_time - fleet.dump_time, "minutes")
    w.step("Cycle, without waiting", "t_c = t_L + t_h + t_d", rates.load_time + rates.away_time, "minutes")
    w.step("Trucks to match the loader", "K_m = ceil(t_c / t_L)", rates.matched_trucks, "count")
    w.given("Trucks working", "K", rates.trucks, "count")
    if fleet.queueing:
        ratio = w.step("Time away over time loading", "a = (t_h + t_d) / t_L", rates.away_time / rates.load_time)
        trucks = int(rates.trucks)
        if trucks <= 12:
            terms = " + ".join(f"{math.perm(trucks, k)} / a ** {k}" for k in range(1, trucks + 1))
            w.step("Loader busy, with queueing", f"U = 1 - 1 / (1 + {terms})", rates.utilisation, "ratio")
        else:
            w.given(f"Loader busy: 1 − Erlang B({trucks}, {ratio:.4f})", "U", rates.utilisation, "ratio")
    else:
        w.step("Loader busy", "U = min(1, K * t_L / t_c)", rates.utilisation, "ratio")
    hauling = volume * rates.loose / (fleet.loader_output * rates.utilisation * fleet.efficiency)
    w.step("Time to load and haul", "T_h = V_loose / (Q_L * U * E)", hauling, "hours")
    limits = ["T_h"]
    if route.placed:
        _placing(route, fleet, rates, volume, w)
        for label, symbol, count in (("Rollers", "r", fleet.rollers), ("Water trucks", "w", fleet.water_trucks)):
            if math.isfinite(count):
                w.given(f"{label} on site", f"K_{symbol}", count, "count")
                limits.append(f"T_{symbol} / K_{symbol}")
    formula = "T_h" if len(limits) == 1 else f"max({', '.join(limits)})"
    w.step("Duration", f"T = {formula}", volume / rates.output, "hours")


def _placing(route: Route, fleet: Fleet, rates: Rates, volume: float, w: Working) -> None:
    w.given("Lift, compacted", "h", route.lift, "thickness")
    w.given("Passes", "p", route.passes, "count")
    w.given("Roller width", "b", fleet.roller_width, "length")
    w.given("Roller speed", "v_r", fleet.roller_speed, "speed")
    w.step("Output of one roller", "Q_r = b * v_r * h * E / p", rates.roller_output, "output")
    w.step("Roller time", "T_r = V / Q_r", volume * rates.roller_time, "hours")
    w.given("Density of water", "rho_w", WATER_DENSITY, "density")
    w.step("Water the soil lacks", "W = M_s * (w_fill - w_pit) / rho_w", volume * rates.water, "water")
    w.given("Evaporation from each lift", "d_e", fleet.evaporation, "thickness")
    w.step("Evaporation", "W_e = V * d_e / h", volume * fleet.evaporation / route.lift, "water")
    w.given("Loss allowance", "l", fleet.loss_allowance, "ratio")
    w.step("Water to order", "W_o = max(W + W_e, 0) * (1 + l)", volume * rates.water_ordered, "water")
    w.step("Water to remove", "W_r = max(-W - W_e, 0)", volume * rates.water_removed, "water")
    w.given("Water-truck tank", "V_t", fleet.tank_volume, "water")
    w.given("Water-truck round trip", "t_w", fleet.water_cycle, "minutes")
    w.step("Water-truck time", "T_w = W_o * t_w / (V_t * E)", volume * rates.water_truck_time, "hours")


def _costs(route: Route, fleet: Fleet, rates: Rates, volume: float, w: Working) -> None:
    cost = {item: volume * rate for item, rate in rates.costs.items()}
    symbols: list[str] = []

    def item(name: str, formula: str, value: float, label: str, rate: float, kind: str) -> None:
        if value:
            symbols.append(f"C_{len(symbols) + 1}")
            w.given(label, f"c_{len(symbols)}", rate, kind)
            w.step(name, f"{symbols[-1]} = {formula} * c_{len(symbols)}", value, "money")

    item("Purchase", "V_dug", cost["purchase"], "Price, bank", route.price, "price")
    if cost["stripping"]:
        w.given("Stripping", "o", route.stripping, "ratio")
    item(
        "Stripping and unusable soil",
        "V_dug * (o + u)",
        cost["stripping"],
        "Stripping rate",
        fleet.stripping_price,
        "price",
    )
    item("Digging", "T", cost["digging"], "Loader rate", fleet.loader_cost, "hourly")
    item("Hauling", "T * K", cost["hauling"], "Truck rate", fleet.truck_cost, "hourly")
    water = volume * rates.water_ordered * fleet.water_price
    item("Water", "W_o", water, "Water price", fleet.water_price, "water_price")
    trucking = volume * rates.water_truck_time * fleet.water_truck_cost
    item("Water trucks", "T_w", trucking, "Water-truck rate", fleet.water_truck_cost, "hourly")
    item("Drying", "W_r", cost["drying"], "Drying rate", fleet.drying_price, "water_price")
    item("Compacting", "T_r", cost["compacting"], "Roller rate", fleet.roller_cost, "hourly")
    item("Tipping", "V_bank", cost["tipping"], "Tipping price", route.tipping_price, "price")
    if symbols:
        w.step("Cost of this route", f"C = {' + '.join(symbols)}", volume * rates.cost, "money")
        w.step("For each unit placed", "c = C / V", rates.cost, "price")
