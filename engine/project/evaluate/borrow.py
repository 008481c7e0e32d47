"""From a source and a zone to their soil states, borrow and trips."""

import contextlib
from dataclasses import dataclass

from ...compaction.oversize import THRESHOLD
from ...earthwork import Borrow, Trips, count_trips, estimate_borrow, states
from ...errors import InputError
from ...soil.phases import DENSITY_RANGE, void_ratio
from ...units import about, say
from ...working import Working
from ..model import Project
from ..model.borrow import Source, State, Zone
from ..model.compaction import Material
from .compaction import limits_of, peak_of, specification_of
from .compaction_oversize import apparent_gravity, whole_gravity
from .inputs import BlankError, Inputs, ProjectError

FACTORS = ("shrinkage", "fill_factor")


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


def target_water_content(root: Inputs[Project], zone: Inputs[Zone], material: Inputs[Material]) -> float:
    """The fill's water content as typed, or else the material's optimum, moved into the specification's window."""
    if zone.model.water_content is not None:
        return zone.number("water_content")
    try:
        return max(0, peak_of(material).optimum + specification_of(zone.follow("specification", root)).aim)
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


def peak_warnings(source: Inputs[State], zone: Inputs[Zone], material: Inputs[Material]) -> tuple[str, ...]:
    """The doubts about a material's peak and its oversize, if these quantities rest on them, and about the volumes."""
    sides, share, doubts = (source.model, zone.model), material.number("oversize", 0), list[str]()
    typed = [s.given_as == "relative_compaction" and s.max_dry_density is not None for s in sides]
    by_peak = [
        s.given_as in ("specification", "relative_compaction") and not t for s, t in zip(sides, typed, strict=True)
    ]
    if any(by_peak) or zone.model.water_content is None:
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
        raise source.error("given_as", "The pit and the fill are both given by a factor. Give one of them a density.")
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


def borrow_of(root: Inputs[Project], source: Inputs[Source], zone: Inputs[Zone]) -> tuple[Pairing, Borrow]:
    working, volume = Working(), zone.number("volume")
    pair = pair_up(root, source, zone, working)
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
    with fleet.blame():
        return count_trips(
            borrow.hauled_mass, borrow.loose_volume, fleet.optional("payload"), fleet.optional("body_volume")
        )


def tests_due(root: Inputs[Project], zone: Inputs[Zone], volume: float) -> int | None:
    """Field tests for a compacted volume of a zone. Loose volumes are those of the borrow page's source."""
    spec, loose = specification_of(zone.follow("specification", root)), volume
    if spec.volume_per_test and spec.counts_loose_volume:
        try:
            borrow = borrow_of(root, chosen_pair(root)[0], zone)[1]
        except ProjectError:
            return None
        loose = volume * borrow.loose_volume / borrow.fill_volume
    return spec.tests_due(volume, loose)
