"""Zones, cuts and pits that follow a measurement on the Quantities page."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from ..errors import InputError
from .edits import changed, get_value, set_rows, set_value, unique_name
from .model import Project
from .model.borrow import Source, Zone, follows, measured_field
from .provenance import doubts_from


class Measured(NamedTuple):
    cut: float
    fill: float
    warnings: tuple[str, ...]


def followers(project: Project, method: str) -> list[tuple[str, Zone | Source]]:
    """The rows that follow a way of measuring, with their paths."""
    rows = ((f"{path}.{i}", row) for path in ("zones", "sources") for i, row in enumerate(getattr(project, path)))
    return [(path, row) for path, row in rows if row.measured_by == method and follows(row)]


def as_measured(project: Project, measure: Callable[[str], Measured]) -> Project:
    """The project with today's volume and warnings in each row that follows. Without a result, that volume is blank."""
    for method in {row.measured_by for row in (*project.zones, *project.sources) if follows(row)}:
        try:
            found = measure(method)
        except InputError:
            found = Measured(0, 0, ())
        for path, row in followers(project, method):
            volume = (found.fill if isinstance(row, Zone) else found.cut) or None
            values = {
                measured_field(row): volume,
                "measured": volume,
                "doubts": doubts_from(found.warnings, units=project.units),
            }
            project = set_value(project, path, changed(row, **values))
    return project


def let_go(project: Project, path: str, volume: float | None) -> Project:
    """A row that follows no longer, and keeps this volume."""
    row = get_value(project, path)
    return set_value(project, path, changed(row, **{measured_field(row): volume}, measured_by="", measured=None))


def send_volume(
    project: Project, role: str, name: str, volume: float, warnings: Iterable[str] = (), method: str = ""
) -> Project:
    """Make a measured volume a "zone", a site "cut" or a "pit"'s capacity. A row with that name is updated.

    With the `method` that measured it, the row follows that measurement, and any that did before keeps the volume that
    was last sent to it. A new row copies the soil of the one that the borrow page shows, and becomes the one shown.
    """
    if volume <= 0:
        raise InputError("There is no volume to send.")
    path, chosen = ("zones", "zone") if role == "zone" else ("sources", "source")
    for other, row in followers(project, method):
        project = let_go(project, other, row.measured) if other.startswith(path) else project
    rows: list[Zone | Source] = list(get_value(project, path))
    values: dict[str, Any] = {"volume": volume} if role == "zone" else {"capacity": volume, "kind": role}
    values |= {"measured_by": method, "measured": volume if method else None}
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
