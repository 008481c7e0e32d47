"""Longitude and latitude, and other map coordinates that are not ground metres."""

from typing import Any

import numpy as np

from ..constants import Array
from ..errors import InputError
from .tables.remarks import Remarks
from .tables.table import Table

Origin = tuple[float, float]  # the longitude and latitude of x = y = 0
_FAR = 50_000.0


def local_metres(xy: Array, origin: Origin | None, remarks: Remarks, system: Any = "OGC:CRS84") -> tuple[Array, Origin]:
    """Metres east and north of the origin, which is the first point unless there is one already."""
    import pyproj

    longitude, latitude = pyproj.Transformer.from_crs(system, "OGC:CRS84", always_xy=True).transform(*xy.T)
    if not ((np.abs(longitude) <= 360).all() and (np.abs(latitude) <= 90).all()):
        raise InputError("A longitude or latitude is out of range. Check the columns and their order.", "columns")
    whence = "the project's origin" if origin else "the first point"
    origin = origin or (float(longitude[0]), float(latitude[0]))
    local = pyproj.Proj(proj="aeqd", lon_0=origin[0], lat_0=origin[1], datum="WGS84")
    metres = np.column_stack(local(longitude, latitude))
    remarks.note(
        f"Degrees are turned into metres from {whence}, at longitude {origin[0]:.6f}°, latitude {origin[1]:.6f}°."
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
