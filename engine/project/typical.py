"""Values that stand in until the user gives their own, and how to tell them from typed ones."""

import math
from collections.abc import Collection
from typing import Any

from ..units import factor
from .edits import changed, set_value
from .model import Project
from .model.borrow import Source
from .model.compaction import Material, Specification
from .model.declarations import Model
from .model.footing import Footprint
from .model.plan import Fleet, Terms
from .model.quantities_site import Element, HaulBands
from .model.settlement import BALANCE_FACTORS, GLOBAL_FACTORS, PARTIAL_FACTORS, FootingChecks
from .presets import TYPICAL_FLEET, TYPICAL_US_FLEET

_IN_US_UNITS = {"lift": round(8 * factor("in"), 9), "dozer_reach": 91.44, "scraper_reach": 1524.0}  # 300 and 5,000 ft
_IN_US_UNITS |= {"limit": 0.0254, "step": 0.0762}  # 1 and 3 in
_FLEETS = {"SI": TYPICAL_FLEET, "US": TYPICAL_US_FLEET}
_BY_DEFAULT: dict[type[Model], tuple[str, ...]] = {
    Source: ("swell",),
    Specification: ("relative_compaction", "relative_density", "air_voids", "lift", "passes"),
    Material: ("oversize_gravity", "oversize_water"),
    Element: ("cut_slope", "fill_slope"),
    HaulBands: ("dozer_reach", "scraper_reach"),
    FootingChecks: (*GLOBAL_FACTORS, *PARTIAL_FACTORS, *BALANCE_FACTORS, "limit", "tilt", "distortion", "step", "life"),
    Fleet: ("efficiency",),
    Terms: ("day_length", "days_per_week", "emission"),
}
_FOOTINGS = {
    "SI": {"width": 2.0, "length": 2.0, "pressure": 100e3},
    "US": {"width": 6 * factor("ft"), "length": 6 * factor("ft"), "pressure": 2000 * factor("psf")},
}
# Among a footprint's `assumed`, these mark a number that came from another footing, or from its other kind of load.
COPIED = {"load": "copied load", "pressure": "copied pressure"}
# These may be left blank on purpose.
OPTIONAL = ("payload", "body_volume", "tank_volume")


def typical_footprint(system: str) -> Footprint:
    return changed(Footprint(), **_FOOTINGS[system], assumed=tuple(_FOOTINGS[system]))


def drawn_like(last: Footprint | None, system: str) -> dict[str, Any]:
    """The load and depth for a footprint that is drawn: those of the `last`, marked as not its own."""
    if last is None or not getattr(last, last.field("value")[0]):
        last = typical_footprint(system)
    is_copy = last.given_as != "excavation" and not is_typical(last, last.field("value")[0])
    assumed = list(COPIED.values()) if is_copy else [name for name in last.assumed if name == "pressure"]
    return last.model_dump(include={"given_as", "basis", "depth", "pressure", "load"}) | {"assumed": assumed}


def is_copied(row: Model, name: str) -> bool:
    return isinstance(row, Footprint) and COPIED.get(name) in row.assumed


def has_its_own_load(row: Footprint) -> bool:
    name = row.field("value")[0]
    return not is_typical(row, name) and not is_copied(row, name)


def typical_value(row: Model, name: str, system: str) -> float | None:
    if isinstance(row, Fleet) and name in TYPICAL_FLEET:
        return _FLEETS[system][name]
    if isinstance(row, Footprint) and name in row.assumed:
        return _FOOTINGS[system].get(name)
    if name not in _BY_DEFAULT.get(type(row), ()):
        return None
    default = type(row).model_fields[name].default
    return _IN_US_UNITS.get(name, default) if system == "US" else default


def is_typical(row: Model, name: str) -> bool:
    value, usual = getattr(row, name), (typical_value(row, name, system) for system in _FLEETS)
    if not isinstance(value, float) or name in getattr(row, "own", ()):
        return False
    return any(other is not None and math.isclose(value, other, rel_tol=1e-8) for other in usual)


def with_system(project: Project, system: str) -> Project:
    """The project shown in other units. Typical values become round ones in them, until a result rests on them."""
    project = set_value(project, "system", system)
    if project.water.excavated_volume or any(zone.volume is not None or zone.measured_by for zone in project.zones):
        return project

    def rounded(row: Any, but: Collection[str] = ()) -> Any:
        names = (name for name in type(row).model_fields if is_typical(row, name) and name not in but)
        return changed(row, **{name: typical_value(row, name, system) for name in names})

    project = set_value(project, "fleet", rounded(project.fleet))
    site = project.quantities.surfaces
    if not site.elements and not site.design.data and site.level is None:
        project = set_value(project, "quantities.surfaces.bands", rounded(site.bands))
    in_use = ["limit"] if project.stress.footprints and project.stress.layers else []
    project = set_value(project, "settlement", rounded(project.settlement, but=in_use))
    return set_value(project, "specifications", map(rounded, project.specifications))
