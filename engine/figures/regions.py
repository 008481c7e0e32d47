"""The regions of an imported drawing, coloured by whether they carry load."""

from collections.abc import Sequence

import numpy as np
import shapely

from ..files.outlines import Region
from ..stress.footprints import loops_of
from ..units import Units
from .base import EARTH, GREY, WATER, Figure, Plot, joined

MARKS = "Click to switch"
_MOST_LABELS = 60


def _one_path(area: shapely.Polygon) -> np.ndarray:
    """The outline with a slit to each opening, since a filled trace cannot have holes."""
    outer, *openings = loops_of(shapely.orient_polygons(area))
    return np.vstack([outer, *(part for loop in openings for part in (loop, outer[:1]))])


def regions(found: Sequence[Region], units: Units) -> Figure:
    """The trace named `MARKS` has a mark on each region, in order, for the user to click."""
    plot = Plot(units, ("x, east", "length"), ("y, north", "length"), equal=True, height=320)
    if loaded := [_one_path(region.area) for region in found if region.loaded]:
        plot.area(*joined(loaded), "Loaded", EARTH, 0.45)
    plot.line(*joined(loop for region in found for loop in loops_of(region.area)), colour=GREY, width=1.2)
    x, y = shapely.get_coordinates(shapely.point_on_surface([region.area for region in found])).T
    hover = [f"Region {n}: {'loaded' if region.loaded else 'not loaded'}" for n, region in enumerate(found, 1)]
    numbered = len(found) <= _MOST_LABELS
    plot.points(x, y, MARKS, WATER, "circle", 18 if numbered else 8, hover=hover)
    if numbered:
        plot.labels(x, y, range(1, len(found) + 1), "middle center", 11, "white")
    return plot.figure
