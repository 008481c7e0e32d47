"""Longitude and latitude, and other map coordinates that are not ground metres."""

from typing import Any

import numpy as np

from ..constants import Array
from ..errors import InputError
from .tables.remarks import Remarks
from .tables.table import Table

# The project's frame: the longitude and latitude of x = y = 0, or a map's coordinate system, taken in metres.
Origin = tuple[float, float] | str
_FAR = 50_000.0


def _onto_map(xy: Array, frame: str, remarks: Remarks, system: Any) -> Array:
    import pyproj

    try:
        source, target = pyproj.CRS(system), pyproj.CRS(frame)
        moved = np.column_stack(pyproj.Transformer.from_crs(source, target, always_xy=True).transform(*xy.T))
    except pyproj.exceptions.ProjError:
        moved = np.array([np.inf])
    if not np.isfinite(moved).all():
        raise InputError(
            "The file's coordinates cannot be brought into the project's system. Check that it is this site's."
        )
    said = f"The file is in {source.name}, and is brought into the project's system, {target.name}."
    said += " Levels are not changed."
    if source.datum == target.datum:
        remarks.note(said)
    else:
        remarks.warn(f"{said} Their datums differ, so positions may be a metre or two out.")
    return moved * target.axis_info[0].unit_conversion_factor


def local_metres(xy: Array, origin: Origin | None, remarks: Remarks, system: Any = "OGC:CRS84") -> tuple[Array, Origin]:
    """Metres in the project's frame. Without one, east and north of the first point."""
    import pyproj

    longitude, latitude = pyproj.Transformer.from_crs(system, "OGC:CRS84", always_xy=True).transform(*xy.T)
    if not ((np.abs(longitude) <= 360).all() and (np.abs(latitude) <= 90).all()):
        raise InputError("A longitude or latitude is out of range. Check the columns and their order.", "columns")
    if isinstance(origin, str):
        return _onto_map(xy, origin, remarks, system), origin
    whence = "the project's origin" if origin else "the first point"
    origin = origin or (float(longitude[0]), float(latitude[0]))
    local = pyproj.Proj(proj="aeqd", lon_0=origin[0], lat_0=origin[1], datum="WGS84")
    metres = np.column_stack(local(longitude, latitude))
    what = "Map coordinates" if pyproj.CRS(system).is_projected else "Degrees"
    remarks.note(
        f"{what} are turned into metres from {whence}, at longitude {origin[0]:.6f}°, latitude {origin[1]:.6f}°."
    )
    if (distance := float(np.hypot(*metres.T).max())) > _FAR:
        remarks.warn(f"The file reaches {distance / 1000:,.0f} km from that origin, so it may be of another site.")
    return metres, origin


def plan_positions(table: Table, origin: Origin | None, remarks: Remarks) -> tuple[Array, Origin | None]:
    """A table's x and y in metres, and the origin if they came from degrees."""
    if not {"x", "y"} <= table.numbers.keys():
        return local_metres(np.column_stack(table.complete("longitude", "latitude")), origin, remarks)
    table.set_role("unused", "longitude", "latitude")
    xy = np.column_stack(table.complete("x", "y"))
    written = xy / table.scale("x")
    if len(xy) > 2 and 0.5 < np.abs(written).max() <= 180 and 0 < np.ptp(written, axis=0).max() < 0.1:
        raise InputError(
            "The coordinates look like degrees of longitude and latitude, not lengths. Choose their columns as "
            "longitude and latitude, or export them as eastings and northings.",
            "columns",
        )
    return xy, None
