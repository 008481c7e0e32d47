"""The pressure under a rigid footing that carries moments, on ground that takes no tension."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..constants import Array, Numeric
from ..errors import InputError
from .footprints import Footprint, check_footprint, edges_of


@dataclass(frozen=True)
class Contact:
    """The part of the footprint that bears, with the pressure at that part's centroid and its gradient."""

    area: Footprint
    pressure: float
    gradient: tuple[float, float]
    least_pressure: float
    greatest_pressure: float
    bearing_share: float

    @property
    def lifts_off(self) -> bool:
        return self.bearing_share < 1


def moments_about_origin(shape: Footprint) -> Array:
    """∫ (1, x, y)ᵀ(1, x, y) dA, summed over the triangles from the origin to each edge."""
    start, end = edges_of(shape)
    area = (start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]) / 2
    corners = np.stack([np.column_stack([np.ones(len(start)), xy]) for xy in (0 * start, start, end)])
    total = corners.sum(axis=0)
    return (np.einsum("e,cei,cej->ij", area, corners, corners) + np.einsum("e,ei,ej->ij", area, total, total)) / 12


def _pressed(shape: Footprint, plane: Numeric) -> Footprint:
    """The part of `shape` where plane · (1, x, y) is positive."""
    uphill = plane[1:] / np.hypot(*plane[1:])
    zero, along = -plane[0] / np.hypot(*plane[1:]) * uphill, uphill[::-1] * (-1, 1)
    reach = 4 * (np.abs(shape.bounds).max() + np.hypot(*zero))
    side = shapely.Polygon([zero + reach * (a * along + b * uphill) for a, b in ((-1, 0), (1, 0), (1, 1), (-1, 1))])
    return shapely.MultiPolygon([part for part in shapely.get_parts(shape & side) if part.area > 0])


def contact_pressure(footprint: Footprint, force: float, moment_x: float = 0.0, moment_y: float = 0.0) -> Contact:
    """The plane of pressure that balances a force (N) at the centroid and two moments (N·m).

    `moment_x` presses the east side harder and `moment_y` the north side. Where the plane would pull, the footing
    lifts, and the plane is found again on what still bears until the two agree.
    """
    check_footprint(footprint)
    if not moment_x and not moment_y:
        return Contact(
            footprint, force / footprint.area, (0.0, 0.0), force / footprint.area, force / footprint.area, 1.0
        )
    field = "moment_x" if abs(moment_x) >= abs(moment_y) else "moment_y"
    if force <= 0:
        raise InputError("A moment needs a downward load to act with. Raise the load or clear the moment.", field)
    # About the resultant the moments vanish, which keeps the equations well conditioned as the contact shrinks.
    resultant = np.array(footprint.centroid.coords[0]) + np.array([moment_x, moment_y]) / force
    shape = bearing = shapely.transform(footprint, lambda xy: xy - resultant)
    if not shape.convex_hull.buffer(-1e-4 * shape.area**0.5).contains(shapely.Point(0, 0)):
        raise InputError(
            "The resultant falls at or outside the edge, so the footing overturns. Reduce the moment.", field
        )
    corners = shapely.get_coordinates(shape)
    plane = np.linalg.solve(moments_about_origin(shape), [force, 0, 0])
    if (plane[0] + corners @ plane[1:]).min() < -1e-9 * plane[0]:
        for _ in range(200):
            bearing = _pressed(shape, plane)
            previous, plane = plane, np.linalg.solve(moments_about_origin(bearing), [force, 0, 0])
            if np.abs(plane - previous).max() < 1e-11 * np.abs(plane).max():
                break
    pressures = np.maximum(plane[0] + corners @ plane[1:], 0)
    area = (
        footprint
        if bearing is shape
        else shapely.make_valid(
            shapely.transform(bearing, lambda xy: xy + resultant), method="structure", keep_collapsed=False
        )
    )
    return Contact(
        area,
        force / bearing.area,
        (float(plane[1]), float(plane[2])),
        float(pressures.min()),
        float(pressures.max()),
        bearing.area / shape.area,
    )
