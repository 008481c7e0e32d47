"""Surfaces from LandXML, DXF, grids, point clouds and survey point files."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..survey import Surface, triangulate
from ..units import factor
from .clouds import read_cloud
from .degrees import Origin
from .drawings import length_unit
from .dxf import is_dxf
from .dxf_ground import read_dxf_ground
from .feet import foot_of, surface_on_grid
from .formats import refuse_other_formats
from .georeference import Asked, frame_scale
from .landxml import read_landxml
from .points import read_points, survey_points
from .rasters import raster_driver, read_raster
from .tables.options import ReadOptions
from .tables.reading import Reading
from .text import MAX_SURFACE_BYTES, check_bytes


@dataclass(frozen=True)
class Survey:
    """A file's surfaces. A table of points also has a `reading`, and a file that states its frame an `origin`."""

    surfaces: list[Surface]
    reading: Reading | None = None
    origin: Origin | None = None
    foot: str = ""  # which foot it is in, if any


def surface_format(data: bytes) -> str:
    """One of "landxml", "dxf", "grid", "cloud" and "points"."""
    check_bytes(len(data), MAX_SURFACE_BYTES)
    if raster_driver(data[:600]) or data.startswith(b"LASF"):
        return "cloud" if data.startswith(b"LASF") else "grid"
    refuse_other_formats(data)
    if data[:2000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<"):
        return "landxml"
    return "dxf" if is_dxf(data) else "points"


def _head(data: bytes | Path) -> bytes:
    if isinstance(data, bytes):
        return data[:600]
    with data.open("rb") as file:
        return file.read(600)


def read_survey(
    data: bytes | Path,
    name: str = "Survey",
    *,
    unit: str = "",
    order: str = "",
    longest_edge: float | None = None,
    options: ReadOptions | None = None,
    origin: Origin | None = None,
    height_unit: str = "",
    layers: Sequence[str] = (),
    tolerance: float | None = None,
    progress: Callable[[float], None] | None = None,
    foot: str = "",
) -> Survey:
    """Every surface in a file, in metres. Given as a path, a grid or a cloud may be larger than other files.

    `order` is for point files, `layers` for DXF, and `tolerance` (m) for thinning a grid. `name` and `longest_edge` are
    for files without triangles of their own. A file that states its frame is brought into `origin`, if there is one.
    A file in feet is put on the grid of `foot`, which is the ground's.
    """
    unit, height_unit = (length_unit(text) if text else "" for text in (unit, height_unit))
    asked, head = Asked(unit, height_unit, origin, tolerance), _head(data)
    driver, cloud = raster_driver(head), head.startswith(b"LASF")
    if isinstance(data, Path) and not ((driver or cloud) and data.stat().st_size > MAX_SURFACE_BYTES):
        check_bytes(data.stat().st_size, MAX_SURFACE_BYTES)
        data = data.read_bytes()
    reading = None
    if isinstance(data, Path) or (kind := surface_format(data)) in ("grid", "cloud"):
        surface, stated = (
            read_cloud(data, name, asked, longest_edge, progress)
            if cloud
            else read_raster(data, driver, name, asked, progress)
        )
        surfaces, scale = [surface], frame_scale(stated) if isinstance(stated, str) else factor(unit or "m")
    elif kind == "landxml":
        surfaces, stated, scale = read_landxml(data, asked, longest_edge)
    elif kind == "dxf":
        surfaces, unit = read_dxf_ground(data, name, unit, height_unit, layers, longest_edge)
        stated, scale = None, factor(unit)
    else:
        table = read_points(data, unit, order, options)
        points, remarks, stated = survey_points(table, origin)
        if height_unit:
            points[:, 2] *= factor(height_unit) / table.scale("z")
        surfaces = [triangulate(name, points, longest_edge).remarked(remarks.notes, remarks.warnings)]
        reading, scale = table.reading, 1.0 if stated else table.scale("x")
    return Survey([surface_on_grid(s, foot_of(scale), foot) for s in surfaces], reading, stated, foot_of(scale))


def read_surfaces(
    data: bytes,
    name: str = "Survey",
    *,
    unit: str = "",
    order: str = "",
    longest_edge: float | None = None,
    options: ReadOptions | None = None,
) -> list[Surface]:
    """The surfaces that `read_survey` finds."""
    return read_survey(data, name, unit=unit, order=order, longest_edge=longest_edge, options=options).surfaces
