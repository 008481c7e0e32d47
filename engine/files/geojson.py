"""Polygons from GeoJSON. Longitude and latitude become metres from the first vertex."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from ..errors import InputError
from ..stress.footprints import check_size
from ..units import find_unit

Named = list[tuple[str, shapely.Polygon]]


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


def _local_metres(shapes: Named, notes: list[str], source: Any = "OGC:CRS84") -> Named:
    import pyproj

    corners = shapely.get_coordinates([shape for _, shape in shapes])
    longitude, latitude = pyproj.Transformer.from_crs(source, "OGC:CRS84", always_xy=True).transform(*corners[0])
    local = pyproj.CRS(proj="aeqd", lon_0=longitude, lat_0=latitude, datum="WGS84")
    project = pyproj.Transformer.from_crs(source, local, always_xy=True).transform
    notes.append(
        f"Map coordinates are turned into metres from the first vertex, at {latitude:.6f}° N, {longitude:.6f}° E."
    )
    return [(name, shapely.transform(shape, lambda xy: np.column_stack(project(*xy.T)))) for name, shape in shapes]


def read_geojson(text: str, unit: str, skipped: Counter[str], notes: list[str]) -> tuple[Named, str]:
    """Named polygons and their unit. A `unit` from the user says that the coordinates are plain lengths."""
    try:
        document = json.loads(text)
        shapes = list(_polygons(document, "", skipped))
        crs = str(((document.get("crs") or {}).get("properties") or {}).get("name") or "")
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
        return shapes, unit
    west, south, east, north = shapely.total_bounds([shape for _, shape in shapes])
    in_degrees = west >= -180 and east <= 180 and south >= -90 and north <= 90
    if not crs:
        if in_degrees and max(east - west, north - south) < 0.2:
            return _local_metres(shapes, notes), "m"
        notes.append("The coordinates are not longitude and latitude and name no unit, so they are read as metres.")
        return shapes, "m"
    return _in_system(shapes, crs, in_degrees, notes)


def _in_system(shapes: Named, name: str, in_degrees: bool, notes: list[str]) -> tuple[Named, str]:
    import pyproj

    code = name.replace("/", ":").rpartition(":")[2].strip()
    try:
        system = pyproj.CRS.from_authority("EPSG" if code.isdigit() else "OGC", code)
        if system.is_geographic and not in_degrees:
            raise InputError(
                "The file says longitude and latitude, but its numbers are too large. Choose its unit.", "units"
            )
        # Mercator stretches lengths with latitude, so its metres are not ground metres.
        if system.is_geographic or code in ("3857", "3395"):
            return _local_metres(shapes, notes, system), "m"
    except pyproj.exceptions.ProjError:
        raise InputError(
            f"The coordinate system “{name[:80]}” is not known. Choose the unit instead.", "units"
        ) from None
    return shapes, find_unit(system.axis_info[0].unit_name, "length") or ""
