"""Ground from LAS and LAZ point clouds."""

import io
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError
from ..survey import Surface, triangulate
from ..survey.thinning import Cloud
from ..units import about, factor, say
from .degrees import Origin
from .georeference import Asked, height_scale, in_metres, refuse_degrees
from .tables.remarks import Remarks

MAX_POINTS, _BATCH, _GROUND = 200_000_000, 1_000_000, 2
_UNIT_CODES = {9001: "m", 9002: "ft", 9003: "US survey ft"}


def _stated_height(header: Any) -> float | None:
    """The unit of level among the GeoTIFF keys that older files have in place of a compound system."""
    import pyproj

    keys = {key.id: key.value_offset for vlr in header.vlrs for key in getattr(vlr, "geo_keys", ())}
    if keys.get(4099) in _UNIT_CODES:
        return factor(_UNIT_CODES[keys[4099]])
    try:
        return pyproj.CRS.from_epsg(keys[4096]).axis_info[-1].unit_conversion_factor
    except (KeyError, pyproj.exceptions.CRSError):
        return None


def _ground(file: Any, remarks: Remarks, progress: Callable[[float], None] | None) -> Cloud:
    header, read = file.header, 0
    ground, unsorted = (Cloud(header.mins[:2], header.maxs[:2], header.point_count) for _ in range(2))
    for batch in file.chunk_iterator(_BATCH):
        kind = np.where(np.asarray(batch.withheld, bool), 7, np.asarray(batch.classification))
        points = np.column_stack([batch.x, batch.y, batch.z])
        ground.add(points[kind == _GROUND])
        if not ground.count:
            unsorted.add(points[kind < _GROUND])
        read += len(points)
        if progress:
            progress(read / header.point_count)
    if read < header.point_count:
        raise InputError(f"The cloud is cut off after {read:,} of its {header.point_count:,} points. Copy it again.")
    if ground.count:
        remarks.note(f"Of {read:,} points, the {ground.count:,} classed as ground are used.")
        return ground
    if not unsorted.count:
        raise InputError("None of the cloud's points is classed as ground. Classify it, or export its ground points.")
    remarks.warn("The cloud has no ground class, so trees, buildings and plant are part of the surface.")
    return unsorted


def read_cloud(
    source: bytes | Path,
    name: str,
    asked: Asked,
    longest: float | None,
    progress: Callable[[float], None] | None = None,
) -> tuple[Surface, Origin | None]:
    import laspy

    remarks = Remarks()
    try:
        with laspy.open(io.BytesIO(source) if isinstance(source, bytes) else source) as file:
            if (count := file.header.point_count) > MAX_POINTS:
                raise InputError(
                    f"The cloud has {count:,} points, and the limit is {MAX_POINTS:,}. Crop it to the site."
                )
            system, stated, cloud = (
                file.header.parse_crs(),
                _stated_height(file.header),
                _ground(file, remarks, progress),
            )
    except InputError:
        raise
    except Exception as error:  # a damaged cloud fails inside laspy and its decompressor in many different ways
        raise InputError("The LAS or LAZ point cloud is damaged or cut off. Export it again.") from error
    points, scale = cloud.points(), height_scale(system, stated, asked, remarks)
    if system is None:
        refuse_degrees(points[:, :2])
    xy, origin = in_metres(points[:, :2], system, asked, remarks)
    surface = triangulate(name, np.column_stack([xy, points[:, 2] * scale]), longest)
    if cloud.sums is not None:
        sample = np.vstack(cloud.sample)
        at = in_metres(sample[:, :2], system, Asked(asked.unit, origin=origin), Remarks())[0]
        above = surface.level_at(at) - sample[:, 2] * scale
        usual, worst = np.nanpercentile(np.abs(above), (95, 100))
        message = (
            "The points are averaged in cells to {} points. In a sample, 95 % lie within {} of the surface and all "
        )
        message += "within {}, and the volume under the whole surface changes by about {}."
        misses = about(usual, "thickness"), about(worst, "thickness"), about(np.nanmean(above) * surface.area, "volume")
        (remarks.warn if usual > 0.1 else remarks.note)(say(message, f"{len(points):,}", *misses))
    if "trees" in " ".join(remarks.warnings):
        east, north, level = (about(value, "length") for value in surface.points[surface.points[:, 2].argmax()])
        remarks.warn(say("Its highest point, at east {}, north {}, has the level {}.", east, north, level))
    return surface.remarked(remarks.notes, remarks.warnings), origin
