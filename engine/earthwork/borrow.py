"""One pit and one fill: volumes, masses and truck trips."""

from dataclasses import dataclass, replace

from ..constants import round_up
from ..errors import InputError, require
from ..soil.phases import DENSITY_RANGE, MAX_WATER_CONTENT, beyond_saturation
from ..units import about, say
from ..working import Step, Working

USUAL_FILL_FACTORS = (0.65, 1.6)


@dataclass(frozen=True)
class Borrow:
    """Volumes in m³ and masses in kg. `water_to_add` is negative for soil that must be dried.

    `bank_volume` is what goes to the fill; `dug_volume` adds the unusable share left at the pit. A mass is
    None only in a result that lacks the densities or water contents for it.
    """

    fill_volume: float
    bank_volume: float
    loose_volume: float
    dug_volume: float
    dry_mass: float | None
    hauled_mass: float | None
    water_to_add: float | None
    fill_factor: float
    shrinkage: float
    swell: float
    load_factor: float
    working: tuple[Step, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Trips:
    """`governed_by` is "payload" or "body volume". A limit that was not given has no count."""

    trips: int
    governed_by: str
    by_payload: int | None
    by_volume: int | None
    working: tuple[Step, ...]


def record_state(place: str, dry_density: float, water_content: float, working: Working) -> None:
    """Check the state of the "pit" or the "fill", and enter it in the working."""
    require(dry_density, f"{place}_dry_density", "density", low=DENSITY_RANGE[0], high=DENSITY_RANGE[1])
    require(water_content, f"{place}_water_content", "ratio", low=0, high=MAX_WATER_CONTENT)
    working.given(f"Dry density in the {place}", f"rho_{place}", dry_density, "density")
    working.given(f"Water content in the {place}", f"w_{place}", water_content, "ratio")


def _record_volumes(need: Borrow, unusable_share: float, w: Working) -> None:
    w.step("Loose volume", "V_loose = V_bank * (1 + s)", need.loose_volume, "volume")
    if unusable_share:
        w.given("Unusable share of the pit", "u", unusable_share, "ratio")
        w.step("Bank volume to dig", "V_dug = V_bank / (1 - u)", need.dug_volume, "volume")


def _record(
    need: Borrow, dry_mass: float, hauled: float, unusable_share: float, water_at_pit: bool, w: Working
) -> None:
    w.given("Fill volume, compacted", "V_fill", need.fill_volume, "volume")
    w.given("Swell, bank to loose", "s", need.swell, "ratio")
    w.step("Dry mass of soil", "M_s = V_fill * rho_fill", dry_mass, "mass")
    w.step("Bank volume", "V_bank = M_s / rho_pit", need.bank_volume, "volume")
    _record_volumes(need, unusable_share, w)
    if water_at_pit:
        w.step("Hauled mass, watered at the pit", "M = M_s * (1 + max(w_pit, w_fill))", hauled, "mass")
    else:
        w.step("Hauled mass", "M = M_s * (1 + w_pit)", hauled, "mass")
    w.step("Fill factor, bank over compacted", "F = V_bank / V_fill", need.fill_factor)
    w.step("Shrinkage, bank to compacted", "Sh = 1 - V_fill / V_bank", need.shrinkage, "ratio")
    w.step("Load factor, bank over loose", "L = 1 / (1 + s)", need.load_factor)


def _doubts(
    states: dict[str, tuple[float, float]], specific_gravity: float | None, fill_factor: float
) -> tuple[str, ...]:
    reasons = {place: beyond_saturation(*state, specific_gravity) for place, state in states.items()}
    doubts = [say("Check the {}. {}", place, reason) for place, reason in reasons.items() if reason]
    if not USUAL_FILL_FACTORS[0] <= fill_factor <= USUAL_FILL_FACTORS[1]:
        doubts.append(say("A fill factor of {} is unusual. Check both densities.", about(fill_factor, "number")))
    return tuple(doubts)


def estimate_borrow(
    fill_volume: float,
    fill_dry_density: float,
    fill_water_content: float,
    pit_dry_density: float,
    pit_water_content: float,
    *,
    swell: float = 0.0,
    unusable_share: float = 0.0,
    water_at_pit: bool = False,
    specific_gravity: float | None = None,
    working: Working | None = None,
) -> Borrow:
    """What a compacted fill takes from a pit: Ms = V·ρfill, bank = Ms/ρpit, hauled = Ms(1 + wpit).

    With `water_at_pit`, the trucks also carry the water added. With `specific_gravity`, a state beyond saturation
    gives a warning.

    >>> need = estimate_borrow(35_500, 1700, 0.18, 1683.2, 0.15)
    >>> round(need.bank_volume), round(need.hauled_mass), round(need.water_to_add)
    (35854, 69402500, 1810500)
    """
    require(fill_volume, "fill_volume", "volume", high=1e10)
    require(swell, "swell", "ratio", low=0, high=2)
    require(unusable_share, "unusable_share", "ratio", low=0, high=0.99)
    w = working or Working()
    record_state("fill", fill_dry_density, fill_water_content, w)
    record_state("pit", pit_dry_density, pit_water_content, w)
    dry_mass, hauled_water = fill_volume * fill_dry_density, max(pit_water_content, fill_water_content * water_at_pit)
    bank = dry_mass / pit_dry_density
    states = {"fill": (fill_dry_density, fill_water_content), "pit": (pit_dry_density, pit_water_content)}
    need = Borrow(
        fill_volume=float(fill_volume),
        bank_volume=bank,
        loose_volume=bank * (1 + swell),
        dug_volume=bank / (1 - unusable_share),
        dry_mass=float(dry_mass),
        hauled_mass=float(dry_mass * (1 + hauled_water)),
        water_to_add=dry_mass * (fill_water_content - pit_water_content),
        fill_factor=bank / fill_volume,
        shrinkage=1 - fill_volume / bank,
        swell=swell,
        load_factor=1 / (1 + swell),
        working=(),
        warnings=_doubts(states, specific_gravity, bank / fill_volume),
    )
    _record(need, dry_mass, dry_mass * (1 + hauled_water), unusable_share, water_at_pit, w)
    return replace(need, working=w.steps)


def estimate_volumes(
    fill_volume: float,
    fill_factor: float,
    *,
    swell: float = 0.0,
    unusable_share: float = 0.0,
    working: Working | None = None,
) -> Borrow:
    """The volumes alone, from a fill factor: bank over compacted, or 1/(1 − shrinkage).

    >>> round(estimate_volumes(12_000, 1 / (1 - 0.15), swell=0.25).loose_volume)
    17647
    """
    require(fill_volume, "fill_volume", "volume", high=1e10)
    require(fill_factor, "fill_factor")
    require(swell, "swell", "ratio", low=0, high=2)
    require(unusable_share, "unusable_share", "ratio", low=0, high=0.99)
    w, bank = working or Working(), fill_volume * fill_factor
    need = Borrow(
        fill_volume=fill_volume,
        bank_volume=bank,
        loose_volume=bank * (1 + swell),
        dug_volume=bank / (1 - unusable_share),
        dry_mass=None,
        hauled_mass=None,
        water_to_add=None,
        fill_factor=fill_factor,
        shrinkage=1 - 1 / fill_factor,
        swell=swell,
        load_factor=1 / (1 + swell),
        working=(),
        warnings=_doubts({}, None, fill_factor),
    )
    w.given("Fill factor, bank over compacted", "F", fill_factor)
    w.given("Fill volume, compacted", "V_fill", fill_volume, "volume")
    w.given("Swell, bank to loose", "s", swell, "ratio")
    w.step("Bank volume", "V_bank = V_fill * F", bank, "volume")
    _record_volumes(need, unusable_share, w)
    return replace(need, working=w.steps)


def count_trips(
    hauled_mass: float | None,
    loose_volume: float,
    payload: float | None = None,
    body_volume: float | None = None,
    working: Working | None = None,
) -> Trips:
    """Whole truck trips, limited by payload (kg) or by heaped body volume (loose m³), whichever needs more.

    >>> count_trips(69_402_500, 44_818, payload=6000).trips
    11568
    """
    if hauled_mass is None and body_volume is None:
        raise InputError("Give the truck's body volume. A payload can be used only with densities.", "body_volume")
    if payload is None and body_volume is None:
        raise InputError("Give the truck's payload, its body volume, or both.", "payload")
    w = working or Working()
    by_payload = by_volume = None
    if payload is not None and hauled_mass is not None:
        require(payload, "payload", "payload")
        w.given("Hauled mass", "M", hauled_mass, "mass")
        w.given("Payload", "P", payload, "mass")
        by_payload = int(w.step("Trips by payload", "N_m = ceil(M / P)", round_up(hauled_mass / payload), "count"))
    if body_volume is not None:
        require(body_volume, "body_volume", "volume")
        w.given("Loose volume", "V_loose", loose_volume, "volume")
        w.given("Body volume", "B", body_volume, "volume")
        count = round_up(loose_volume / body_volume)
        by_volume = int(w.step("Trips by body volume", "N_v = ceil(V_loose / B)", count, "count"))
    trips = max(by_payload or 0, by_volume or 0)
    if by_payload is not None and by_volume is not None:
        w.step("Truck trips", "N = max(N_m, N_v)", trips, "count")
    return Trips(trips, "payload" if trips == by_payload else "body volume", by_payload, by_volume, w.steps)
