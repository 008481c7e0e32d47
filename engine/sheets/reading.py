"""How a file was read, for its preview and for the commands."""

from ..files import Drawing, Reading
from .base import Listing

_ROLES = {"used": "", "check": "A check only. "}


def reading_table(reading: Reading) -> Listing:
    """Which column gave each quantity, in which unit and on what grounds, and which columns went unused."""
    rows = [
        (use.label, reading.source(use), use.unit, _ROLES[use.role] + use.basis[:1].upper() + use.basis[1:])
        for use in reading.used
    ]
    rows += [("Not used", ", ".join(f"“{heading}”" for _, heading in reading.unused), "", "")] * bool(reading.unused)
    title = "Columns used" + f", on sheet “{reading.sheet}”" * bool(reading.sheet)
    return Listing(title, [(name, "text") for name in ("Quantity", "From", "Unit", "Chosen by")], rows.copy)


def regions_table(drawing: Drawing) -> Listing:
    rows = [
        (
            n,
            region.kind.capitalize(),
            "Loaded" if region.loaded else "Not loaded",
            region.area.area,
            *region.area.point_on_surface().coords[0],
        )
        for n, region in enumerate(drawing.regions, 1)
    ]
    columns = (
        ("Region", "count"),
        ("Looks like", "text"),
        ("Taken as", "text"),
        ("Area", "area"),
        ("x", "length"),
        ("y", "length"),
    )
    return Listing("Regions", columns, rows.copy)
