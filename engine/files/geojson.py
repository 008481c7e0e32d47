"""Polygons from GeoJSON. Longitude and latitude become metres from a local origin."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from ..errors import InputError
from ..stress.footprints import check_size
from ..units import find_unit
from .degrees import Origin, local_metres
from .tables.remarks import Remarks

Named = list[tuple[str, shapely.Polygon]]
Placed = tuple[Named, str, Origin | None]
# Codes that Web Mercator has had, most of which the EPSG register does not hold.
_WEB_MERCATOR = ("900913", "3785", "102100", "102113", "41001")


def _polygons(node: Any, name: str, skipped: Counter[str]) -> Iterator[tuple[str, shapely.Polygon]]:
    kind = node["type"] if node else "feature without geometry"
    if kind in ("FeatureCollection", "GeometryCollection"):
        for child in node["features" if kind == "FeatureCollection" else "geometries"]:
            yield from _polygons(child, name, skipped)
    elif kind == "Feature":
        properties = {key.lower(): value for key, value in (node.get("properties") or {}).items()}
        yield from _polygons(node.get("geometry"), str(properties.get("name") or ""), skipped)
    elif kind in ("Polygon", "MultiPolygon"):
        for rings in [node["coordinates"]] if kind == "Polygon" else node["coordinates"]:
            loops = [[(float(point[0]), float(point[1])) for point in ring] for ring in rings]
            if loops and all(len(loop) > 2 and (np.abs(loop) < 1e12).all() for loop in loops):
                yield name, shapely.Polygon(loops[0], loops[1:])
            else:
                skipped["outline that crosses itself or has no area"] += 1
    else:
        skipped[str(kind)[:40]] += 1


def _local(shapes: Named, origin: Origin | None, remarks: Remarks, system: Any = "OGC:CRS84") -> Placed:
    outlines = np.array([shape for _, shape in shapes], object)
    metres, origin = local_metres(shapely.get_coordinates(outlines), origin, remarks, system)
    return list(zip((name for name, _ in shapes), shapely.set_coordinates(outlines, metres), strict=True)), "m", origin


def read_geojson(text: str, unit: str, skipped: Counter[str], remarks: Remarks, origin: Origin | None) -> Placed:
    """Named polygons, their unit, and their origin if they were projected.

    A `unit` from the user says that the coordinates are plain lengths.
    """
    try:
        document = json.loads(text)
        shapes = list(_polygons(document, "", skipped))
        stated = (document.get("crs") or {}).get("properties") or {}
        crs = str(stated.get("name") or stated.get("code") or "")
    except json.JSONDecodeError as error:
        raise InputError(
            f"The GeoJSON is damaged at line {error.lineno}: {error.msg.lower()}. Export it again."
        ) from None
    except (KeyError, IndexError, TypeError, ValueError, AttributeError, OverflowError, RecursionError):
        raise InputError(
            "The file is JSON, but a type or coordinates are missing or not numbers, so it is not GeoJSON."
        ) from None
    check_size(len(shapes), 0)
    if not shapes or (unit := unit or find_unit(str(document.get("units", "")), "length") or ""):
        return shapes, unit, None
    west, south, east, north = shapely.total_bounds([shape for _, shape in shapes])
    in_degrees = west >= -180 and east <= 180 and south >= -90 and north <= 90
    if not crs:
        if in_degrees and max(east - west, north - south) < 0.2:
            return _local(shapes, origin, remarks)
        remarks.warn(
            "The coordinates are not longitude and latitude and name no system, so they are read as metres. "
            "If they are Web Mercator, export them with a crs."
        )
        return shapes, "m", None
    return _in_system(shapes, crs, in_degrees, remarks, origin)


def _in_system(shapes: Named, name: str, in_degrees: bool, remarks: Remarks, origin: Origin | None) -> Placed:
    import pyproj

    code = name.replace("/", ":").rpartition(":")[2].strip()
    try:
        code = "3857" if code in _WEB_MERCATOR else code
        system = pyproj.CRS.from_authority(
            "ESRI" if "esri" in name.lower() and code != "3857" else "EPSG" if code.isdigit() else "OGC", code
        )
        method = (system.sub_crs_list or [system])[0].coordinate_operation
        if system.is_geographic and not in_degrees:
            raise InputError(
                "The file says longitude and latitude, but its numbers are too large. Choose its unit.", "units"
            )
        # Mercator stretches lengths with latitude, so its metres are not ground metres.
        if system.is_geographic or (method and re.search(r"(?<!Transverse )(?<!Oblique )Mercator", method.method_name)):
            return _local(shapes, origin, remarks, system)
    except pyproj.exceptions.ProjError:
        raise InputError(
            f"The coordinate system “{name[:80]}” is not known. Choose the unit instead.", "units"
        ) from None
    return shapes, find_unit(system.axis_info[0].unit_name, "length") or "", None
