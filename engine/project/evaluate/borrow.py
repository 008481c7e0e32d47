"""From a source and a zone to their soil states, borrow and trips."""

import contextlib
import math
from dataclasses import dataclass, replace

from ...compaction.oversize import THRESHOLD
from ...earthwork import Borrow, Trips, count_trips, estimate_borrow, estimate_volumes, states
from ...errors import InputError
from ...soil.phases import DENSITY_RANGE, void_ratio
from ...units import about, say
from ...working import Working
from ..model import Project
from ..model.borrow import NO_EXTRA, Source, State, Zone
from ..model.compaction import Material
from .compaction import limits_of, peak_of, point_rows, specification_of
from .compaction_oversize import apparent_gravity, whole_gravity
from .inputs import BlankError, Inputs, ProjectError, tracing

FACTORS = ("shrinkage", "fill_factor")
_BOTH_FACTORS = "The pit and the fill are both given by a factor. Give one of them a density."
_WAYS = "Choose Shrinkage under “Pit given as”, or enter the densities of the pit and the fill."


@dataclass(frozen=True)
class Pairing:
    """One source's material in one zone. `specific_gravity` is the one for air voids and saturation."""

    source: Inputs[Source]
    zone: Inputs[Zone]
    material: Inputs[Material]
    pit_dry_density: float
    pit_water_content: float
    fill_dry_density: float
    fill_water_content: float
    specific_gravity: float | None
    warnings: tuple[str, ...]

    def void_ratios(self) -> tuple[float, float] | None:
        """In the pit and in the fill."""
        if (gravity := whole_gravity(self.material)) is None:
            return None
        return void_ratio(self.pit_dry_density, gravity), void_ratio(self.fill_dry_density, gravity)


def chosen_pair(root: Inputs[Project]) -> tuple[Inputs[Source], Inputs[Zone]]:
    return root.chosen("sources", root.model.chosen.source), root.chosen("zones", root.model.chosen.zone)


def volume_of(zone: Inputs[Zone]) -> float:
    """With any fill that makes good its settlement."""
    if zone.model.extra == NO_EXTRA:
        message = "Its extra fill for settlement has no result. Complete that on the Settlement page, or untick it."
        raise zone.error("extra", message, BlankError)
    zone.touch("extra")
    return zone.number("volume") + (zone.model.extra or 0)


def target_water_content(root: Inputs[Project], zone: Inputs[Zone], material: Inputs[Material]) -> float:
    """The fill's water content as typed, or else the material's optimum, moved into the specification's window."""
    if zone.model.water_content is not None:
        return zone.number("water_content")
    try:
        return max(
            0, peak_of(material).optimum + specification_of(zone.follow("specification", root), for_limit=False).aim
        )
    except BlankError:
        if zone.model.given_as == "specification" and zone.follow("specification", root).model.kind in (
            "relative_compaction",
            "method",
        ):
            raise
        return zone.number("water_content")


def dry_density_of(
    place: str,
    state: Inputs[State],
    material: Inputs[Material],
    root: Inputs[Project],
    water: float,
    working: Working,
) -> float:
    """The dry density of a "pit" or "fill" that is not given by a factor."""

    def gravity() -> float:
        return whole_gravity(material) or material.number("specific_gravity")

    measure, maximum = state.model.given_as, None
    if measure == "specification" and isinstance(state.model, Zone):
        specification = specification_of(Inputs(state.model, state.path, state.owner).follow("specification", root))
        measure, value = specification.kind.replace("method", "relative_compaction"), specification.limit
    else:
        value, maximum = (
            state.number(measure),
            state.optional("max_dry_density") if measure == "relative_compaction" else None,
        )
    match measure:
        case "bulk_density":
            return states.from_bulk_density(place, value, water, working)
        case "void_ratio":
            return states.from_void_ratio(place, value, gravity(), working)
        case "porosity":
            return states.from_porosity(place, value, gravity(), working)
        case "relative_compaction":
            return states.from_relative_compaction(place, value, maximum or peak_of(material).max_dry_density, working)
        case "relative_density":
            return states.from_relative_density(place, value, limits_of(material), working)
        case "air_voids":
            return states.from_air_voids(place, value, water, apparent_gravity(material) or gravity(), working)
    return value


def check_density(state: Inputs[State], density: float) -> float:
    if not DENSITY_RANGE[0] <= density <= DENSITY_RANGE[1]:
        message = say("This gives a dry density of {}, which no soil has. Check it.", about(density, "density"))
        raise state.error(state.model.field("value")[0], message)
    return density


def peak_warnings(
    source: Inputs[State], zone: Inputs[Zone], material: Inputs[Material], volumes_only: bool = False
) -> tuple[str, ...]:
    """The doubts about a material's peak and its oversize, if these quantities rest on them, and about the volumes."""
    sides, share, doubts = (source.model, zone.model), material.number("oversize", 0), list[str]()
    typed = [s.given_as == "relative_compaction" and s.max_dry_density is not None for s in sides]
    by_peak = [
        s.given_as in ("specification", "relative_compaction") and not t for s, t in zip(sides, typed, strict=True)
    ]
    if (any(by_peak) or zone.model.water_content is None) and not volumes_only:
        with contextlib.suppress(InputError):
            doubts += peak_of(material).warnings
    if any(typed) and share > THRESHOLD:
        doubts.append(
            f"The maximum dry density typed here is used as it stands, with no correction for its {share:.0%} oversize."
        )
    measured = dict.fromkeys(f"{row.owner}: {doubt}" for row in (source, zone) for doubt in row.model.doubts)
    return (*(say("{}: {}", material.owner, doubt) for doubt in doubts), *measured)


def pair_up(root: Inputs[Project], source: Inputs[Source], zone: Inputs[Zone], working: Working) -> Pairing:
    material = source.follow("material", root)
    if source.model.given_as in FACTORS and zone.model.given_as in FACTORS:
        raise source.error("given_as", _BOTH_FACTORS)
    require_peak(root, zone, material)
    fill_water, pit_water = target_water_content(root, zone, material), source.number("water_content")
    sides = [("fill", zone, fill_water), ("pit", source, pit_water)]
    density: dict[str, float] = {}
    for place, state, water in sorted(sides, key=lambda side: side[1].model.given_as in FACTORS):
        if (measure := state.model.given_as) in FACTORS:
            found = states.from_factor(place, measure, state.number(measure), next(iter(density.values())), working)
        else:
            found = dry_density_of(place, state, material, root, water, working)
        density[place] = check_density(state, found)
    return Pairing(
        source=source,
        zone=zone,
        material=material,
        pit_dry_density=density["pit"],
        pit_water_content=pit_water,
        fill_dry_density=density["fill"],
        fill_water_content=fill_water,
        specific_gravity=apparent_gravity(material),
        warnings=peak_warnings(source, zone, material),
    )


def needs_peak(root: Inputs[Project], zone: Inputs[Zone], material: Inputs[Material]) -> bool:
    """Whether the zone's specification is a share of a maximum that the material does not have yet."""
    by_peak = zone.follow("specification", root).model.kind in ("relative_compaction", "method")
    return by_peak and material.model.peak == "fit" and not point_rows(material)


def require_peak(root: Inputs[Project], zone: Inputs[Zone], material: Inputs[Material]) -> None:
    if zone.model.given_as == "specification" and needs_peak(root, zone, material):
        message = say(
            "Enter the fill's dry density, or the points of “{}” on the Compaction page.", material.model.name
        )
        raise zone.error("dry_density", message, BlankError)


def _known_density(
    place: str, state: Inputs[State], material: Inputs[Material], root: Inputs[Project], w: Working
) -> float:
    """A dry density without the water content, unless its measure needs that."""
    by_air = state.model.given_as == "specification" and any(s.kind == "air_voids" for s in root.model.specifications)
    water = state.number("water_content") if state.model.given_as == "bulk_density" or by_air else math.nan
    return check_density(state, dry_density_of(place, state, material, root, water, w))


def fill_factor_between(root: Inputs[Project], source: Inputs[Source], zone: Inputs[Zone], w: Working) -> float:
    """Bank over compacted volume, from the least that gives it: a factor on either side, or two dry densities."""
    sides: list[Inputs[State]] = [source, zone]
    factors = [side for side in sides if side.model.given_as in FACTORS]
    if len(given := [side for side in factors if side.optional("value") is not None]) > 1:
        raise source.error("given_as", _BOTH_FACTORS)
    if factors and (side := (given or factors)[0]).model.given_as == "fill_factor":
        return side.number("fill_factor")
    if factors:
        shrinkage = w.given("Shrinkage, 1 − compacted/bank", "Sh", side.number("shrinkage"), "ratio")
        return w.step("Fill factor, bank over compacted", "F = 1 / (1 - Sh)", 1 / (1 - shrinkage))
    material = source.follow("material", root)
    if zone.model.given_as == "specification" and needs_peak(root, zone, material) and source.optional("value") is None:
        raise source.error("given_as", _WAYS, BlankError)
    require_peak(root, zone, material)
    fill = w.given("Dry density in the fill", "rho_fill", _known_density("fill", zone, material, root, w), "density")
    pit = w.given("Dry density in the pit", "rho_pit", _known_density("pit", source, material, root, w), "density")
    return w.step("Fill factor, bank over compacted", "F = rho_fill / rho_pit", fill / pit)


def _in_part(
    root: Inputs[Project], source: Inputs[Source], zone: Inputs[Zone], volume: float
) -> tuple[Pairing, Borrow]:
    """The volumes, and the hauled mass too if a density and the pit's water content are there."""
    w, material = Working(), source.follow("material", root)
    factor = fill_factor_between(root, source, zone, w)
    need = estimate_volumes(
        volume, factor, swell=source.number("swell"), unusable_share=source.number("unusable_share", 0), working=w
    )
    pit, water = math.nan, source.number("water_content", math.nan)
    with contextlib.suppress(BlankError), tracing():
        if source.model.given_as in FACTORS and zone.model.given_as not in FACTORS:
            pit = _known_density("fill", zone, material, root, Working()) / factor
        elif source.model.given_as not in FACTORS:
            pit = _known_density("pit", source, material, root, Working())
    if math.isfinite(pit + water) and root.model.water.added_at == "fill":
        w.given("Dry density in the pit", "rho_pit", pit, "density")
        w.given("Water content in the pit", "w_pit", water, "ratio")
        dry = w.step("Dry mass of soil", "M_s = V_bank * rho_pit", need.bank_volume * pit, "mass")
        hauled = w.step("Hauled mass", "M = M_s * (1 + w_pit)", dry * (1 + water), "mass")
        need = replace(need, dry_mass=dry, hauled_mass=hauled, working=w.steps)
    pair = Pairing(
        source=source,
        zone=zone,
        material=material,
        pit_dry_density=pit,
        pit_water_content=water,
        fill_dry_density=pit * factor,
        fill_water_content=zone.number("water_content", math.nan),
        specific_gravity=apparent_gravity(material),
        warnings=peak_warnings(source, zone, material, math.isnan(pit)),
    )
    return pair, need


def borrow_of(root: Inputs[Project], source: Inputs[Source], zone: Inputs[Zone]) -> tuple[Pairing, Borrow]:
    """As much as the inputs allow. In the pairing, a density or water content that is not known is NaN."""
    working, volume = Working(), volume_of(zone)
    if source.model.given_as in FACTORS and zone.model.given_as in FACTORS:
        return _in_part(root, source, zone, volume)
    try:
        with tracing():
            pair = pair_up(root, source, zone, working)
    except BlankError:
        return _in_part(root, source, zone, volume)
    return pair, estimate_borrow(
        volume,
        pair.fill_dry_density,
        pair.fill_water_content,
        pair.pit_dry_density,
        pair.pit_water_content,
        swell=source.number("swell"),
        unusable_share=source.number("unusable_share", 0),
        water_at_pit=root.model.water.added_at == "pit",
        specific_gravity=pair.specific_gravity,
        working=working,
    )


def trips_of(root: Inputs[Project], borrow: Borrow) -> Trips:
    fleet = root.child("fleet")
    payload, body = None if borrow.hauled_mass is None else fleet.optional("payload"), fleet.optional("body_volume")
    if payload is None and body is None:
        either = "" if borrow.hauled_mass is None else " or payload"
        raise fleet.error("body_volume", f"Enter the truck's body volume{either}.", BlankError)
    with fleet.blame():
        return count_trips(borrow.hauled_mass, borrow.loose_volume, payload, body)


def tests_due(root: Inputs[Project], zone: Inputs[Zone], volume: float) -> int | None:
    """Field tests for a compacted volume of a zone. Loose volumes are those of the borrow page's source."""
    spec, loose = specification_of(zone.follow("specification", root), for_limit=False), volume
    if spec.volume_per_test and spec.counts_loose_volume:
        try:
            borrow = borrow_of(root, chosen_pair(root)[0], zone)[1]
        except ProjectError:
            return None
        loose = volume * borrow.loose_volume / borrow.fill_volume
    return spec.tests_due(volume, loose)
