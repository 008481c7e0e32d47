"""Surfaces as the project keeps them, and the record that stands in for them in a link."""

import base64
import zlib

import numpy as np

from ..constants import Array
from ..errors import InputError
from ..survey import Surface
from ..survey.sampling import site_map
from ..units import Units
from .edits import changed
from .evaluate.quantities_site import Grading
from .model.declarations import MAX_TEXT
from .model.quantities import PREVIEW_CELLS, StoredSurface, SurfaceRecord
from .provenance import doubts_from

_STEPS = 12


def store_surface(surface: Surface, file: str, units: Units | None = None, foot: str = "") -> StoredSurface:
    used, faces = np.unique(surface.faces, return_inverse=True)
    raw = surface.points[used].astype("<f8").tobytes() + faces.astype("<i4").tobytes()
    data = base64.b64encode(zlib.compress(raw, 3)).decode()
    stored = StoredSurface(
        file=file[:MAX_TEXT],
        name=surface.name[:MAX_TEXT],
        points=len(used),
        faces=len(surface.faces),
        data=data,
        doubts=doubts_from(surface.warnings, units=units),
    )
    return changed(stored, foot=foot)


def load_surface(stored: StoredSurface) -> Surface:
    split, size = 24 * stored.points, 24 * stored.points + 12 * stored.faces
    try:
        raw = zlib.decompressobj().decompress(base64.b64decode(stored.data), size + 1)
    except (ValueError, zlib.error):
        raw = b""
    if len(raw) != size or not size:
        raise InputError(f"The stored surface “{stored.name}” is damaged. Load its file again.")
    points, faces = np.frombuffer(raw[:split], "<f8").reshape(-1, 3), np.frombuffer(raw[split:], "<i4").reshape(-1, 3)
    return Surface(stored.name, points, faces, stored.doubts, stored.doubts)


def record_of(grading: Grading, fill_factor: float, doubts: tuple[str, ...], units: Units) -> SurfaceRecord:
    result = grading.site
    _, _, ground, design = site_map(result, (4 * PREVIEW_CELLS) ** 2)
    rows, columns = (np.array_split(np.arange(n), min(n, PREVIEW_CELLS)) for n in ground.shape)
    blocks = [[(ground - design)[np.ix_(r, c)] for c in columns] for r in rows]
    depth = np.array([[np.nanmean(b) if np.isfinite(b).any() else np.nan for b in row] for row in blocks])
    deepest = max(float(np.abs(np.nan_to_num(depth)).max()), 0.001)
    letters = (
        "".join("." if np.isnan(d) else chr(ord("a") + _STEPS + round(d / deepest * _STEPS)) for d in row)
        for row in depth
    )
    return SurfaceRecord(
        cut=result.cut,
        fill=result.fill,
        area=result.area,
        uncovered_area=sum(element.uncovered_area for element in result.elements),
        balance_shift=result.balance_shift(fill_factor),
        fill_factor=fill_factor,
        bounds=result.bounds,
        elements=grading.records,
        preview=tuple(letters),
        preview_depth=round(deepest, 3),
        warnings=doubts_from((*grading.warnings, *doubts), units=units),
    )


def preview_map(record: SurfaceRecord) -> tuple[Array, Array, Array]:
    """x, y and the depth of cut on the preview's grid."""
    width = max(map(len, record.preview))
    steps = [
        [np.nan if c == "." else ord(c) - ord("a") - _STEPS for c in row.ljust(width, ".")] for row in record.preview
    ]
    west, south, east, north = record.bounds
    x, y = np.linspace(west, east, 2 * width + 1)[1::2], np.linspace(south, north, 2 * len(steps) + 1)[1::2]
    return x, y, np.array(steps, float) * record.preview_depth / _STEPS
