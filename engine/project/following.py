"""Zones, cuts and pits that follow a measurement on the Quantities page."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from .edits import changed, get_value, set_rows, set_value, unique_name
from .model import Project
from .model.borrow import Source, Zone, follows, measured_field
from .model.quantities import METHODS
from .model.quantities_site import ElementRecord
from .provenance import doubts_from

_LEAST = 0.001  # m³

Place = tuple[float, float]


class Measured(NamedTuple):
    """On the site, `places` are where the cut and the fill lie."""

    cut: float
    fill: float
    warnings: tuple[str, ...]
    places: tuple[Place, Place] | None = None


def followers(project: Project, method: str) -> list[tuple[str, Zone | Source]]:
    """The rows that follow a way of measuring, with their paths."""
    rows = ((f"{path}.{i}", row) for path in ("zones", "sources") for i, row in enumerate(getattr(project, path)))
    return [(path, row) for path, row in rows if row.measured_by == method and follows(row)]


def measured_on_site(
    project: Project, records: Sequence[ElementRecord], warnings: tuple[str, ...], element: str
) -> Measured:
    """An element's share of the site. With a blank name, that of all those that have no follower of their own."""
    if element and element not in (record.name for record in records):
        raise InputError(f"The site has no element “{element}”.")
    volumes, places = [], []
    for side, kind in enumerate((Source, Zone)):
        taken = {row.element for _, row in followers(project, "surfaces") if isinstance(row, kind)}
        own = [record for record in records if (record.name == element if element else record.name not in taken)]
        volumes.append(sum(record.share[side] for record in own))
        weights = [record.share[side] or 1e-12 for record in own]
        east, north = np.average([record.centres[side] for record in own], 0, weights) if own else (math.nan,) * 2
        places.append((float(east), float(north)))
    return Measured(volumes[0], volumes[1], warnings, (places[0], places[1]))


def _with_distances(project: Project, places: dict[str, Place]) -> Project:
    """Straight lines on the map, wherever no distance has been typed."""
    zones = {get_value(project, path).name: at for path, at in places.items() if path.startswith("zones")}
    for path, at in ((path, at) for path, at in places.items() if path.startswith("sources")):
        typed = {name: value for name, value in get_value(project, path).distances.items() if value is not None}
        proposed = {name: float(round(math.dist(at, there))) for name, there in zones.items()}
        project = set_value(project, f"{path}.distances", proposed | typed)
    return project


def as_measured(project: Project, measure: Callable[[str, str], Measured]) -> Project:
    """The project with today's volume and warnings in each row that follows. Without a result, that volume is blank."""
    places, failed = dict[str, Place](), set[tuple[str, str]]()
    for path, row in (pair for method in METHODS for pair in followers(project, method)):
        found, volume, asked = Measured(0, 0, ()), None, (row.measured_by, row.element)
        try:
            if asked not in failed:
                found = measure(*asked)
                volume = found.fill if isinstance(row, Zone) else found.cut
        except InputError:
            failed.add(asked)
        if (
            volume
            and isinstance(row, Source)
            and row.element
            and row.kind == "pit"
            and isinstance(row.stripping, float)
        ):
            volume /= 1 + max(row.stripping, 0)  # the overburden is part of the hole
        volume = volume and volume * (volume >= _LEAST)
        doubts = doubts_from(found.warnings, units=project.units)
        project = set_value(
            project, path, changed(row, **{measured_field(row): volume or None}, measured=volume, doubts=doubts)
        )
        if found.places and not math.isnan((place := found.places[isinstance(row, Zone)])[0]):
            places[path] = place
    return _with_distances(project, places)


def let_go(project: Project, path: str, volume: float | None) -> Project:
    """A row that follows no longer, and keeps this volume."""
    row = get_value(project, path)
    return set_value(
        project, path, changed(row, **{measured_field(row): volume}, measured_by="", measured=None, element="")
    )


def send_volume(
    project: Project,
    role: str,
    name: str,
    volume: float,
    warnings: Iterable[str] = (),
    method: str = "",
    element: str = "",
) -> Project:
    """Make a measured volume a "zone", a site "cut" or a "pit"'s capacity. A row with that name is updated.

    With the `method` that measured it, the row follows that measurement, and any that did before keeps the volume that
    was last sent to it. A new row copies the soil of the one that the borrow page shows, and becomes the one shown.
    """
    if volume <= 0 and method != "surfaces":
        raise InputError("There is no volume to send.")
    path, chosen = ("zones", "zone") if role == "zone" else ("sources", "source")
    for other, row in followers(project, method):
        project = let_go(project, other, row.measured) if other.startswith(path) and row.element == element else project
    rows: list[Zone | Source] = list(get_value(project, path))
    values: dict[str, Any] = (
        {"volume": volume or None} if role == "zone" else {"capacity": volume or None, "kind": role}
    )
    values |= {"measured_by": method, "measured": (volume or None) if method else None, "element": element}
    values["doubts"] = () if method else doubts_from(warnings, units=project.units)
    names = [row.name for row in rows]
    if name in names:
        rows[names.index(name)] = changed(rows[names.index(name)], **values)
    else:
        like = next((row for row in rows if row.name == getattr(project.chosen, chosen)), rows[0])
        fresh: dict[str, Any] = {"distances": {}, "price": None, "stripping": None, "unusable_share": None}
        name = unique_name(name, names)
        rows.append(changed(like, name=name, **values, **({} if role == "zone" else fresh)))
    return set_value(set_rows(project, path, rows), f"chosen.{chosen}", name)
