"""Ground from GeoTIFF and ESRI ASCII grids, through their cells' centres.

GDAL follows paths and addresses inside some formats. So it gets one driver, no side files, and no overviews.
"""

import contextlib
import re
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..constants import Array
from ..errors import InputError
from ..survey import Surface
from ..survey.thinning import TILE, Window, mesh_grid
from ..units import about, factor, find_unit, say
from .degrees import Origin
from .georeference import Asked, height_scale, in_metres, refuse_degrees
from .tables.remarks import Remarks

MAX_CELLS, _LARGEST_BLOCK, _WIDEST_WINDOW = 400_000_000, 64_000_000, 64 * TILE
_DOUBTFUL_STEP, _NO_DATA_STEP = 2.0, 20.0  # m
_CLOSED: dict[str, Any] = {
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "GDAL_PAM_ENABLED": "NO",
    "GDAL_GEOREF_SOURCES": "INTERNAL",
    "GTIFF_REPORT_COMPD_CS": "YES",
    "AAIGRID_DATATYPE": "Float64",
    "PROJ_NETWORK": "OFF",
    "GDAL_CACHEMAX": 128,
}
_HEADER = re.compile(
    r"(?im)^[ \t]*(ncols|nrows|[xy]ll(?:corner|center)|cellsize|d[xy]|nodata_value)[ \t]+(\S+)[ \t]*\n"
)


def raster_driver(head: bytes) -> str:
    """The driver for a file that begins so, or nothing if it is no grid."""
    if re.match(rb"II[*+]\0|MM\0[*+]", head):
        return "GTiff"
    return "AAIGrid" if len(re.findall(rb"(?i)(?:ncols|nrows)\s+\d", head[:600].replace(b"\0", b""))) == 2 else ""


def _check_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise InputError(f"The grid has {rows * columns:,} cells, and the limit is {MAX_CELLS:,}. Crop it to the site.")


def _plain_ascii(data: bytes) -> bytes:
    """A grid as GDAL expects it. It would read a word as 0, and pass over cells that are missing or extra."""
    text = (
        data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", "replace")
        .replace("\r\n", "\n")
        .replace("\r", "\n")
        .replace(",", ".")
    )
    keys = list(_HEADER.finditer(text[:2000]))
    header, body = {key[1].lower(): key[2] for key in keys}, text[keys[-1].end() if keys else 0 :]
    try:
        rows, columns = int(header["nrows"]), int(header["ncols"])
        _check_size(rows, columns)
        count = sum(len(np.array(line.split(), float)) for line in body.splitlines())
    except InputError:
        raise
    except (KeyError, ValueError) as error:
        raise InputError(f"The grid's header or one of its levels cannot be read ({str(error)[-60:]}).") from None
    if count != rows * columns:
        raise InputError(
            f"The grid has {count:,} levels, where its header says {rows:,} by {columns:,}. Export it again."
        )
    return ("".join(f"{key} {value}\n" for key, value in header.items()) + body.strip() + "\n").encode()


@contextlib.contextmanager
def _opened(source: bytes | Path, driver: str) -> Iterator[Any]:
    import rasterio
    from rasterio.errors import CRSError, NotGeoreferencedWarning, RasterioError

    try:
        with rasterio.Env(**_CLOSED), warnings.catch_warnings(), contextlib.ExitStack() as stack:
            warnings.simplefilter("ignore", NotGeoreferencedWarning)
            if isinstance(source, Path):
                yield stack.enter_context(rasterio.open(source.resolve(), driver=driver))
            else:
                data = _plain_ascii(source) if driver == "AAIGrid" else source
                yield stack.enter_context(stack.enter_context(rasterio.MemoryFile(data)).open(driver=driver))
    except (RasterioError, CRSError, UnicodeDecodeError):
        raise InputError(
            f"The {'TIFF' if driver == 'GTiff' else 'grid'} is damaged or cut off. Export it again."
        ) from None


def _check(grid: Any) -> None:
    _check_size(*grid.shape)
    if grid.count > 2 or grid.dtypes[0] == "uint8" or "complex" in grid.dtypes[0]:
        raise InputError(
            "This TIFF is a picture, not a grid of levels. Load the elevation model, or use it as an underlay."
        )
    if grid.transform.is_identity or grid.transform.is_degenerate:
        raise InputError("The TIFF does not say where its cells lie. Export it as GeoTIFF.")
    if np.prod(grid.block_shapes[0]) > _LARGEST_BLOCK:
        raise InputError("The TIFF is stored in one very large block. Export it in tiles.")


def _cliff_at_zero(levels: Array, faces: NDArray[np.integer]) -> float:
    """The usual step from a level of exactly 0 to the ground beside it. A border with no data makes a high one."""
    corners = np.abs(levels[faces[(levels == 0)[faces].any(axis=1)]]).max(axis=1, initial=0)
    return float(np.median(corners[corners > 0])) if corners.any() else 0.0


def _windows(
    grid: Any, scale: float, remarks: Remarks, progress: Callable[[float], None] | None, zeros: bool = True
) -> Iterator[Window]:
    rows, columns = grid.shape
    for top in range(0, rows - 1, TILE):
        for left in range(0, columns - 1, _WIDEST_WINDOW):
            extent = (top, min(top + TILE + 1, rows)), (left, min(left + _WIDEST_WINDOW + 1, columns))
            levels = grid.read(1, window=extent, masked=True, out_dtype="float64").filled(np.nan)
            with np.errstate(over="ignore"):
                levels = levels * grid.scales[0] + grid.offsets[0]
            if (coded := (np.abs(levels) > 30_000) | np.isin(levels, (-9999, -999, 9999))).any():
                remarks.warn(
                    "Cells with a level such as −9999 are taken to have no data, though the file does not say so."
                )
            yield top, left, np.where(coded if zeros else coded | (levels == 0), np.nan, levels) * scale
        if progress:
            progress(top / rows)


def read_raster(
    source: bytes | Path, driver: str, name: str, asked: Asked, progress: Callable[[float], None] | None = None
) -> tuple[Surface, Origin | None]:
    import pyproj

    remarks = Remarks()
    with _opened(source, driver) as grid:
        _check(grid)
        system, cells = pyproj.CRS(grid.crs.to_wkt()) if grid.crs else None, (grid.height - 1) * (grid.width - 1)
        band = find_unit(grid.units[0] or "", "length")
        scale = height_scale(system, factor(band) if band else None, asked, remarks)
        mesh = mesh_grid(lambda: _windows(grid, scale, remarks, progress), cells, asked.tolerance)
        if (cliff := _cliff_at_zero(mesh.points[:, 2], mesh.faces)) > _DOUBTFUL_STEP:
            if gaps := np.abs(mesh.points[mesh.points[:, 2] != 0, 2]).min() > _NO_DATA_STEP:
                mesh = mesh_grid(lambda: _windows(grid, scale, remarks, progress, False), cells, asked.tolerance)
            taken = "are taken to have no data" if gaps else "are used, but may mean no data"
            remarks.warn(say("Cells of level 0, some {} from those beside them, {}.", about(cliff, "length"), taken))
        matrix = np.reshape(grid.transform[:6], (2, 3))
    written = (mesh.points[:, :2] + 0.5) @ matrix[:, :2].T + matrix[:, 2]
    if system is None:
        if np.abs(matrix[:, :2]).max() < 0.005:
            refuse_degrees(written)
        if driver == "AAIGrid" and not asked.unit:
            raise InputError("An ASCII grid states no unit. Choose its unit.", "units")
    xy, origin = in_metres(written, system, asked, remarks)
    surface = Surface(name, np.column_stack([xy, mesh.points[:, 2]]), mesh.faces, single=True)
    covered = float(np.ptp(mesh.points[mesh.faces, 0], axis=1) @ np.ptp(mesh.points[mesh.faces, 1], axis=1)) / 2
    if covered < cells:
        remarks.note(say("{} of the grid has no data, and is left as gaps.", about(1 - covered / cells, "ratio")))
    if mesh.tolerance:
        message = "The grid's {} cells are thinned to {} triangles, each within {} of it. That changes the volume "
        message += "under the whole surface by {}, or {} on average."
        sizes = f"{cells:,}", f"{len(mesh.faces):,}", about(mesh.tolerance, "thickness")
        change = about(mesh.change * surface.area / covered, "volume"), about(mesh.change / covered, "thickness")
        (remarks.warn if mesh.tolerance > 0.1 else remarks.note)(say(message, *sizes, *change))
    return surface.remarked(remarks.notes, remarks.warnings), origin
