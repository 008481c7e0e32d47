"""From the project's footprints to the footings that are checked, and the setting that they stand in."""

import math
from dataclasses import dataclass, replace

from ...constants import GRAVITY, WATER_DENSITY
from ...errors import InputError
from ...foundation.accepting import Accepted, FootingState, loads_mark
from ...foundation.building import Building, check_building
from ...foundation.checks import Gap
from ...foundation.compression import Progress
from ...foundation.footings import Footing
from ...foundation.rigid import Base
from ...foundation.setting import Excavation, Setting
from ...foundation.soil import settles
from ...foundation.soil_limits import understates_its_settlement
from ...foundation.unloading import as_unloading
from ...stress import Ground, Load
from ...stress.digging import Dig
from ...survey import Surface
from ...units import say
from ..model import Project
from ..model.footing import Footprint, Stress
from ..model.settlement import Acceptance
from ..typical import has_its_own_load
from .footing import Site, ground_of, site_of
from .footing_loads import Applied, fault_in
from .inputs import BlankError, Inputs, ProjectError
from .settlement import footing_rows, has_strength, limits_of, rules_of, soil_of
from .settlement_earthworks import Earthworks, NearEarthworks
from .settlement_slopes import Slopes


@dataclass(frozen=True, eq=False)
class Loading:
    """The `site` without the footings that are `unread`. Each of the `footings` comes from its one of the `rows`."""

    site: Site
    rows: list[Inputs[Footprint]]
    footings: list[Footing]
    unread: list[tuple[str, ProjectError]]

    @property
    def doubts(self) -> list[str]:
        """How these loads differ from those entered."""
        left_out = [say("“{}” is left out. {}", name, error.message) for name, error in self.unread]
        overturning = [load.name for load in self.site.applied if load.overturns]
        return left_out + [f"“{name}” overturns, so its load is applied without its moment." for name in overturning]


def settling_loads(loading: Loading, ground: Ground) -> list[Load]:
    """Every load, with the digs as the footings' checks take them, so that the maps and the checks agree."""
    loads: list[Load] = []
    for load in loading.site.applied:
        is_dig = load.footprint and not load.contact
        loads += as_unloading(load.parts, ground, loading.footings) if is_dig else load.parts
    return loads


def footing_of(row: Inputs[Footprint], load: Applied, ground: Ground | None) -> Footing:
    assert load.footprint
    depth, area = load.parts[0].depth, load.footprint.area
    head = 0.0 if ground is None or ground.water_table is None else max(0.0, round(depth - ground.water_table, 9))
    entered = complex(row.number("moment_x", 0), row.number("moment_y", 0))
    # A dig across one side may be filled in again, so along each axis it counts only if it makes the moment greater.
    lopsided = entered + complex(*load.backfill_moment)
    moment = complex(max(entered.real, lopsided.real, key=abs), max(entered.imag, lopsided.imag, key=abs))
    return Footing(
        name=load.name,
        base=Base(load.footprint, depth, load.parts, load.overburden - load.uplift),
        force=(load.net_pressure + load.overburden) * area,
        uplift=load.uplift * area,
        moment=moment,
        from_backfill=moment - entered,
        horizontal=complex(row.number("horizontal_x", 0), row.number("horizontal_y", 0)),
        overburden=load.overburden,
        lasting_uplift=GRAVITY * WATER_DENSITY * head * area,
        pulled=row.model.basis == "net" and load.net_pressure < 0,
        given_gross=row.model.basis == "gross",
        load_is_assumed=not has_its_own_load(row.model),
        depth_is_blank=row.model.depth is None,
    )


def loading_of(stress: Inputs[Stress]) -> Loading:
    """It stops at a footing's mistake only if there is no other footing."""
    ground, every = ground_of(stress), footing_rows(stress)
    faults = {row.path: (row.model.name, fault) for row in every if (fault := fault_in(row, ground))}
    rows = [row for row in every if row.path not in faults]
    if faults and not rows:
        raise next(iter(faults.values()))[1]
    # A blank row is passed over, and keeps the others' paths as they are.
    readable = tuple(
        Footprint() if stress.at(f"footprints.{index}") in faults else row
        for index, row in enumerate(stress.model.footprints)
    )
    site = site_of(stress.but(footprints=readable), despite_overturning=True)
    loads = [load for load in site.applied if load.contact]
    footings = [footing_of(row, load, ground) for row, load in zip(rows, loads, strict=True)]
    return Loading(site, rows, footings, list(faults.values()))


def gap_of(acceptance: Acceptance) -> Gap:
    depth = acceptance.depth if isinstance(acceptance.depth, float) else None
    return Gap(acceptance.cause, "", acceptance.subject, depth, acceptance.place)


def _accepted(row: Acceptance) -> Accepted:
    """One that does not say how large the footing was covers no footing."""
    sizes = {name: getattr(row, name) for name in ("width", "length", "area", "weight")}
    known = {name: size if isinstance(size, float) else math.inf for name, size in sizes.items()}
    return Accepted(row.reason, FootingState(**known, loading=row.loading, basis=row.basis))


def setting_of(root: Inputs[Project], loading: Loading, earthworks: Earthworks, survey: Surface | None) -> Setting:
    """`survey` is the ground on Quantities, if there is any."""
    stress, checks = root.child("stress"), root.child("settlement")
    if not loading.footings:
        raise stress.error("footprints", "There is no footing yet. Add some on the Footing stress page.", BlankError)
    ground = soil_of(stress, with_strength=True)
    layers = ground.layers if ground else ()
    if checks.model.method != "allowable" and not any(settles(layer) or has_strength(layer) for layer in layers):
        raise stress.error("layers", "Enter the soil's layers, with their stiffness and strength.", BlankError)
    others = [load for load in loading.site.applied if not load.contact]
    other_loads = [part for load in others if not load.footprint for part in load.parts]
    unstated = {index for index, row in enumerate(stress.rows("layers")) if row.model.stiffness == "none"}
    unstated |= {index for index, layer in enumerate(layers) if understates_its_settlement(layer)}
    setting = Setting(
        ground=ground,
        rules=rules_of(checks, loading.footings, ground),
        limits=limits_of(checks, ground),
        excavations=[
            Excavation(Dig(load.footprint, load.parts[0].depth, load.name), load.parts)
            for load in others
            if load.footprint
        ],
        other_loads=other_loads,
        loads_mark=loads_mark(loading.footings, other_loads),
        unstated=frozenset(unstated),
        raised_by=checks.optional("raised_by"),
        slopes=Slopes(survey, root.model.quantities.surfaces),
        unread=[name for name, _ in loading.unread],
        doubts=stress.model.doubts,
        acceptances={(row.footing, gap_of(row)): _accepted(row) for row in checks.model.acceptances},
    )
    return replace(setting, earthworks=NearEarthworks(earthworks, loading.footings, setting))


def building_of(loading: Loading, setting: Setting, progress: Progress = None) -> Building:
    """Each error has the path of the field at fault."""
    building = check_building(loading.footings, setting, progress)
    errors: dict[int, InputError] = {
        index: loading.rows[index].error(error.field, error.message) for index, error in sorted(building.errors.items())
    }
    return replace(building, errors=errors, unread=loading.unread)
