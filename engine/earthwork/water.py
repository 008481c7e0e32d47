"""Water to add to a fill, or to take out of it."""

from dataclasses import dataclass

from ..constants import WATER_DENSITY, round_up
from ..errors import InputError, require
from ..soil.phases import beyond_saturation, saturated_water_content
from ..units import about, say
from ..working import Step, Working
from .borrow import record_state


@dataclass(frozen=True)
class Water:
    """Volumes of water in m³. `needed` is what the soil lacks, negative if it is too wet.

    `to_order` adds evaporation and the loss allowance; `to_remove` is what evaporation leaves of an excess.
    `window` is `needed` at the two ends of the moisture window.
    """

    fill_volume: float
    needed: float
    per_fill_volume: float
    to_order: float
    to_remove: float
    loads: int | None
    window: tuple[float, float] | None
    working: tuple[Step, ...]
    warnings: tuple[str, ...]


def refuse_beyond_saturation(dry_density: float, water_content: float, specific_gravity: float | None) -> None:
    if reason := beyond_saturation(dry_density, water_content, specific_gravity):
        raise InputError(
            say("{} Lower the target water content or density, or check Gs.", reason), "fill_water_content"
        )


@dataclass(frozen=True)
class _Soil:
    """The soil that is placed, as it arrives."""

    fill_volume: float
    dry_mass: float
    water_content: float

    def water_to_reach(self, name: str, symbol: str, target_symbol: str, target: float, w: Working) -> float:
        equation = f"{symbol} = M_s * ({target_symbol} - w_pit) / rho_w"
        return w.step(name, equation, self.dry_mass * (target - self.water_content) / WATER_DENSITY, "water")

    def water_at_ends(self, driest: float, wettest: float, w: Working) -> tuple[float, float]:
        w.given("Driest water content allowed", "w_dry", driest, "ratio")
        w.given("Wettest water content allowed", "w_wet", wettest, "ratio")
        least = self.water_to_reach("Least water", "W_dry", "w_dry", driest, w)
        return least, self.water_to_reach("Most water", "W_wet", "w_wet", wettest, w)


def _in_fill(volume: float, dry_density: float, water_content: float, w: Working) -> _Soil:
    require(water_content, "pit_water_content", "ratio", low=0)
    w.given("Water content in the pit", "w_pit", water_content, "ratio")
    fill_volume = w.given("Fill volume, compacted", "V_fill", volume, "volume")
    dry_mass = w.step("Dry mass of soil", "M_s = V_fill * rho_fill", volume * dry_density, "mass")
    return _Soil(fill_volume, dry_mass, water_content)


def _excavated(
    volume: float, unusable: float, density: float, water_content: float, fill_density: float, w: Working
) -> _Soil:
    record_state("pit", density, water_content, w)
    require(unusable, "unusable_share", "ratio", low=0, high=0.99)
    w.given("Excavated volume, bank", "V_ex", volume, "volume")
    dry_mass = volume * (1 - unusable) * density
    if unusable:
        w.given("Unusable share of the pit", "u", unusable, "ratio")
        w.step("Dry mass that is usable", "M_s = V_ex * (1 - u) * rho_pit", dry_mass, "mass")
    else:
        w.step("Dry mass excavated", "M_s = V_ex * rho_pit", dry_mass, "mass")
    fill_volume = w.step("Fill it makes, compacted", "V_fill = M_s / rho_fill", dry_mass / fill_density, "volume")
    return _Soil(fill_volume, dry_mass, water_content)


def _order(
    needed: float, fill_volume: float, evaporation: float, lift: float, allowance: float, w: Working
) -> tuple[float, float]:
    """The need with evaporation, and the water to order."""
    net, symbol = needed, "W"
    if evaporation:
        require(lift, "lift", "thickness")
        w.given("Evaporation from each lift", "d", evaporation, "thickness")
        w.given("Lift, compacted", "h", lift, "thickness")
        lost = w.step("Evaporation", "E = V_fill * d / h", fill_volume * evaporation / lift, "water")
        net, symbol = w.step("With evaporation", "W_net = W + E", needed + lost, "water"), "W_net"
    w.given("Loss allowance", "a", allowance, "ratio")
    return net, w.step(
        "Water to order", f"W_order = max({symbol}, 0) * (1 + a)", max(net, 0) * (1 + allowance), "water"
    )


def _loads(to_order: float, tank_volume: float, w: Working) -> int:
    require(tank_volume, "tank_volume", "water")
    w.given("Water-truck tank", "T", tank_volume, "water")
    return int(w.step("Water-truck loads", "N_w = ceil(W_order / T)", round_up(to_order / tank_volume), "count"))


def _usable_window(
    window: tuple[float, float] | None, dry_density: float, target: float, specific_gravity: float | None
) -> tuple[tuple[float, float] | None, tuple[str, ...]]:
    """The window between dry soil and saturation, and doubts about it."""
    if not window:
        return None, ()
    driest, wettest, doubts = max(window[0], 0), window[1], []
    if not driest - 1e-9 <= target <= wettest + 1e-9:
        message = "The target of {} lies outside the moisture window, {} to {}."
        doubts.append(say(message, *(about(x, "ratio") for x in (target, driest, wettest))))
    if specific_gravity and wettest > (full := saturated_water_content(dry_density, specific_gravity)):
        driest, wettest = min(driest, full), full
        doubts.append(say("The moisture window is cut off at {}, where this fill is saturated.", about(full, "ratio")))
    return (driest, wettest), tuple(doubts)


def estimate_water(
    *,
    fill_dry_density: float,
    fill_water_content: float,
    pit_water_content: float,
    volume: float,
    pit_dry_density: float | None = None,
    specific_gravity: float | None = None,
    window: tuple[float, float] | None = None,
    loss_allowance: float = 0.0,
    evaporation: float = 0.0,
    lift: float = 0.2,
    tank_volume: float | None = None,
    unusable_share: float = 0.0,
    working: Working | None = None,
) -> Water:
    """W = Ms(wfill − wpit)/ρw. `volume` is compacted fill, or excavated bank where `pit_dry_density` is given.

    `window` holds the driest and wettest water contents allowed. `evaporation` is the depth of water lost from each
    `lift`. `loss_allowance` is ordered on top. The `unusable_share` of an excavated volume is not placed.
    """
    require(volume, "volume", "volume", high=1e10)
    require(loss_allowance, "loss_allowance", "ratio", low=0)
    w = working or Working()
    record_state("fill", fill_dry_density, fill_water_content, w)
    refuse_beyond_saturation(fill_dry_density, fill_water_content, specific_gravity)
    if pit_dry_density is None:
        soil = _in_fill(volume, fill_dry_density, pit_water_content, w)
    else:
        soil = _excavated(volume, unusable_share, pit_dry_density, pit_water_content, fill_dry_density, w)
    w.given("Density of water", "rho_w", WATER_DENSITY, "density")
    needed = soil.water_to_reach("Water to add (negative: to remove)", "W", "w_fill", fill_water_content, w)
    per_volume = w.step("For each unit of fill", "W_unit = W / V_fill", needed / soil.fill_volume, "water_per_volume")
    net, to_order = _order(needed, soil.fill_volume, evaporation, lift, loss_allowance, w)
    loads = None if tank_volume is None else _loads(to_order, tank_volume, w)
    usable, warnings = _usable_window(window, fill_dry_density, fill_water_content, specific_gravity)
    ends = soil.water_at_ends(*usable, w) if usable else None
    return Water(
        fill_volume=soil.fill_volume,
        needed=needed,
        per_fill_volume=per_volume,
        to_order=to_order,
        to_remove=max(-net, 0),
        loads=loads,
        window=ends,
        working=w.steps,
        warnings=warnings,
    )
