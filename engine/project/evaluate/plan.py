"""From the project to a haul job, its schedule and its uncertainty."""

import datetime
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ... import earthwork
from ...earthwork import Job, Plan, Spread
from ...earthwork.water import refuse_beyond_saturation
from ...errors import InputError
from ...files.tables.dates import read_dates
from ...units import Amount, say
from ...working import Working
from ..model import Project
from ..model.borrow import DISTANCE, Source, Zone, is_idle
from ..model.plan import RANGE_TARGETS, Range, WasteSite
from .borrow import FACTORS, Pairing, pair_up, volume_of
from .compaction import specification_of
from .inputs import BlankError, Inputs


@dataclass(frozen=True)
class Schedule:
    day_length: float
    working_days: int
    finish: datetime.date | None
    fuel: float
    co2: float


def fleet_of(root: Inputs[Project]) -> earthwork.Fleet:
    fleet, terms, water = Inputs(root.model.fleet, "fleet", "Fleet"), root.child("terms"), root.child("water")
    if fleet.model.payload is None:
        fleet.number("body_volume" if fleet.model.body_volume is not None else "payload")
    values: dict[str, Any] = fleet.numbers(
        "haul_speed",
        "return_speed",
        "dump_time",
        "loader_output",
        "roller_width",
        "roller_speed",
        "tank_volume",
        "water_cycle",
        "efficiency",
        *(f"{machine}_{rate}" for machine in ("truck", "loader", "roller", "water_truck") for rate in ("cost", "fuel")),
    )
    values |= {name: fleet.number(name, math.inf) for name in ("payload", "body_volume", "rollers", "water_trucks")}
    values |= {name: terms.number(name, 0) for name in ("water_price", "drying_price", "stripping_price")}
    values |= {name: water.number(name, 0) for name in ("loss_allowance", "evaporation")}
    at_pit = water.model.added_at == "pit"
    return earthwork.Fleet(
        **values, trucks=fleet.optional("trucks"), queueing=fleet.model.queueing, water_at_pit=at_pit
    )


def _distance(source: Inputs[Source], place: str) -> float:
    value = source.model.distances.get(place)
    source.touch("distances")
    if isinstance(value, float) and 0 <= value <= DISTANCE.high:
        return value
    try:
        DISTANCE.check(value)
    except InputError as error:
        raise source.error("distances", say("To “{}”. {}", place, error.message)) from None
    raise source.error("distances", say("The haul distance to “{}” is missing. Enter it.", place), BlankError)


def _check_names(*groups: Sequence[Inputs[Source | Zone | WasteSite]]) -> None:
    seen = set()
    for row in (row for group in groups for row in group):
        if row.model.name in seen:
            raise row.error("name", "Another row has this name. Rename one.")
        seen.add(row.model.name)


def _barred(root: Inputs[Project]) -> set[tuple[str, str]]:
    """The names of each material and a zone in which it may not go."""
    barred = set()
    for bar in root.rows("bars", "Bar"):
        if not bar.model.material or not bar.model.zone:
            raise bar.error("zone", "Choose both a material and a zone, or delete the row.", BlankError)
        barred.add((bar.follow("material", root).model.name, bar.follow("zone", root).model.name))
    return barred


def _demand(root: Inputs[Project], zone: Inputs[Zone]) -> earthwork.Zone:
    spec = specification_of(zone.follow("specification", root), with_plant=True, for_limit=False)
    return earthwork.Zone(
        zone.model.name, volume_of(zone), spec.lift or 0, spec.passes or 0, zone.model.given_as in FACTORS
    )


def _supply(source: Inputs[Source], soil: Pairing) -> earthwork.Source:
    is_cut = source.model.kind == "cut"
    return earthwork.Source(
        name=source.model.name,
        dry_density=soil.pit_dry_density,
        water_content=soil.pit_water_content,
        capacity=source.number("capacity", None if is_cut or source.model.measured_by else math.inf),
        swell=source.number("swell"),
        unusable_share=source.number("unusable_share", 0),
        stripping=source.number("stripping", 0),
        price=source.number("price", 0),
        is_cut=is_cut,
        given_by="factor" if source.model.given_as in FACTORS else source.model.given_as,
    )


def _placeable(root: Inputs[Project], source: Inputs[Source], zone: Inputs[Zone], earlier: Pairing | None) -> Pairing:
    """A source in a zone. It must be short of saturation there, and as dense as it was for an `earlier` one."""
    pair = pair_up(root, source, zone, Working())
    with Inputs(zone.model, zone.path, f"{zone.owner} in “{pair.material.model.name}”").blame(
        fill_water_content="water_content"
    ):
        refuse_beyond_saturation(pair.fill_dry_density, pair.fill_water_content, pair.specific_gravity)
    if earlier and not math.isclose(pair.pit_dry_density, earlier.pit_dry_density):
        raise source.error(
            "given_as",
            "One shrinkage or fill factor cannot hold for zones of different densities. Give this source a density.",
        )
    return pair


def sources_in_use(root: Inputs[Project]) -> list[Inputs[Source]]:
    rows = [root.row("sources", i) for i in range(len(root.model.sources))]
    return [row for row in rows if not is_idle(row.model)] or rows


def zones_in_use(root: Inputs[Project]) -> list[Inputs[Zone]]:
    rows = [root.row("zones", i) for i in range(len(root.model.zones))]
    return [row for row in rows if not is_idle(row.model)] or rows


def job_of(root: Inputs[Project]) -> tuple[Job, list[str]]:
    """The job, and doubts about the soil data behind it."""
    sources, zones = sources_in_use(root), zones_in_use(root)
    sites = [root.row("waste_sites", i) for i in range(len(root.model.waste_sites))]
    _check_names(sources)
    _check_names(zones, sites)
    demands = [_demand(root, zone) for zone in zones]
    barred = _barred(root)
    density, water = np.full((2, len(sources), len(zones)), math.nan)
    distance = np.full((len(sources), len(zones) + len(sites)), math.nan)
    supplies, warnings = [], dict[str, None]()
    fills: dict[tuple[str, str], Pairing] = {}
    # Zones that differ only in name and volume place a material alike, and are worked out once.
    kinds = [repr(zone.model.model_copy(update={"name": "", "volume": None})) for zone in zones]
    for s, source in enumerate(sources):
        material, own = source.follow("material", root).model.name, None
        for z, zone in enumerate(zones):
            if (material, zone.model.name) in barred:
                continue
            linked = source.model.given_as in FACTORS or zone.model.given_as in FACTORS
            if own is None or linked or (pair := fills.get((material, kinds[z]))) is None:
                pair = fills[material, kinds[z]] = _placeable(root, source, zone, own)
                own = own or pair
                warnings |= dict.fromkeys(pair.warnings)
            density[s, z], water[s, z] = pair.fill_dry_density, pair.fill_water_content
            distance[s, z] = _distance(source, zone.model.name)
        own, is_cut = own or pair_up(root, source, zones[0], Working()), source.model.kind == "cut"
        if is_cut:
            distance[s, len(zones) :] = [_distance(source, site.model.name) for site in sites]
        supplies.append(_supply(source, own))
    tips = tuple(
        earthwork.WasteSite(site.model.name, site.number("capacity", math.inf), site.number("price", 0))
        for site in sites
    )
    job = Job(
        sources=tuple(supplies),
        zones=tuple(demands),
        fill_dry_density=density,
        fill_water_content=water,
        distance=distance,
        fleet=fleet_of(root),
        waste_sites=tips,
    )
    return job, list(warnings)


def schedule_of(root: Inputs[Project], plan: Plan) -> Schedule:
    terms = root.child("terms")
    day_length, start, finish = terms.number("day_length"), terms.model.start.strip(), None
    days, week = plan.working_days(day_length), int(terms.number("days_per_week"))
    if start:
        try:
            date = read_dates([start])[0][start]
        except InputError:
            date = None
        if date is None:
            raise terms.error("start", say("The start date “{}” is not clear. Write it as 2027-03-01.", start))
        with terms.blame():
            finish = earthwork.finish_date(datetime.date.fromisoformat(date), days, week)
    fuel = plan.total(plan.rates.fuel)
    return Schedule(day_length, days, finish, fuel, fuel * terms.number("emission"))


def _range(root: Inputs[Project], row: Inputs[Range], job: Job) -> earthwork.Range:
    target, low, high = row.model.target, row.number("low"), row.number("high")
    sources: tuple[int, ...] | None = None
    label, zones = RANGE_TARGETS[target], None
    if not row.model.refers:
        likely = root.child("fleet").number(target)
    else:
        if not row.model.name and len(getattr(root.model, row.model.refers)) > 1:
            raise row.error("name", f"Say which of the {row.model.refers} this range is for.", BlankError)
        item = row.follow("name", root)
        label = f"{item.model.name}:{label.partition(':')[2].partition(',')[0]}"
        places: Any = {"zones": job.zones, "sources": job.sources}.get(row.model.refers, [item.model])
        if (index := next((i for i, place in enumerate(places) if place.name == item.model.name), None)) is None:
            raise row.error("name", f"“{item.model.name}” has no volume at present. Delete this range.")
        if row.model.refers == "zones":
            zones, likely = (index,), job.zones[index].volume
        elif row.model.refers == "sources":
            sources, likely = (index,), getattr(job.sources[index], target.removeprefix("pit_"), 1.0)
        else:
            uses = (source.follow("material", root).path == item.path for source in sources_in_use(root))
            sources, likely = tuple(i for i, used in enumerate(uses) if used), 1.0
    if not low <= likely * (1 + 1e-6) or not likely * (1 - 1e-6) <= high:
        planned = Amount(likely, row.model.field("low")[1].kind)
        raise row.error("low", say("The planned value, {}, must lie between low and high. Widen the range.", planned))
    return earthwork.Range(label, target, min(low, likely), likely, max(high, likely), sources, zones)


def spread_of(root: Inputs[Project], plan: Plan) -> Spread:
    settings = root.child("uncertainty")
    rows = settings.rows("ranges", "Range")
    if not rows:
        raise settings.error("ranges", "No input has a low and a high value yet. Add a row.", BlankError)
    ranges = [_range(root, row, plan.job) for row in rows]
    for i, (row, spread) in enumerate(zip(rows, ranges, strict=True)):
        if any(other.label == spread.label for other in ranges[:i]):
            raise row.error("target", "This input already has a range. Delete one.")
    return earthwork.simulate(plan, ranges, int(settings.number("draws")), int(settings.number("seed")))
