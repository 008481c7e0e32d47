"""The columns of cross-sections, vertices, levels and survey points."""

import numpy as np

from ...constants import Array
from ..tables.schema import Column, Identity, Schema


def end_area_volumes(station: Array, area: Array, ahead: bool = False) -> Array:
    """On each row, the volume of the interval that it lies in or ends; with `ahead`, lies in or begins."""
    rows, volumes = np.flatnonzero(np.isfinite(station)), np.full(len(station), np.nan)
    areas = np.nan_to_num(area[rows])
    between = np.diff(station[rows]) * (areas[1:] + areas[:-1]) / 2
    interval = np.searchsorted(rows, np.arange(len(station)), "right" if ahead else "left") - 1
    inside = (interval >= 0) & (interval < len(between))
    volumes[inside] = between[interval[inside]]
    return volumes


def _volume_identities(side: str) -> tuple[Identity, ...]:
    words, keys = f"{side} volumes from the areas", (f"{side}_volume", ("station", f"{side}_area"))
    return Identity(words, *keys, end_area_volumes), Identity(words, *keys, lambda *c: end_area_volumes(*c[:2], True))  # type: ignore[call-arg]


SECTIONS = Schema(
    "cross-sections",
    (
        Column(
            "station",
            "Station",
            "station",
            "station|finish|distance cumulative|?peg|~distance",
            example=(0, 50, 100),
            allows="finish section distance",
        ),
        Column("start", "From station", "station", "start", allows="station"),
        Column(
            "interval",
            "Distance from the last",
            "length",
            "interval|distance & station|distance & peg|distance & cumulative distance",
            allows="distance section station",
        ),
        Column("cut_area", "Cut area", "area", "cut", example=(40, 12, 0), allows="section total left", prefers="area"),
        Column(
            "fill_area", "Fill area", "area", "fill", example=(0, 8, 35), allows="section total left", prefers="area"
        ),
        Column("cut_right", "Cut area, right", "area", "cut right", allows="section", prefers="area"),
        Column("fill_right", "Fill area, right", "area", "fill right", allows="section", prefers="area"),
        Column("cut_volume", "Cut volume", "volume", "cut volume|!cut", allows="interval section total", checks=True),
        Column(
            "fill_volume", "Fill volume", "volume", "fill volume|!fill", allows="interval section total", checks=True
        ),
        Column("cut_total", "Cumulative cut", "volume", "cut cumulative", checks=True),
        Column("fill_total", "Cumulative fill", "volume", "fill cumulative", checks=True),
    ),
    tuple(
        (along, f"cut_{what}", f"fill_{what}")
        for what in ("area", "volume", "total")
        for along in ("station", "interval")
    ),
    subject="survey",
    identities=(*_volume_identities("cut"), *_volume_identities("fill")),
    bearing="cut fill",
)

_LEVEL = "level|ortho height|~height|?ellipsoid height"
OFFSETS = Schema(
    "cross-sections by offset",
    (
        Column("station", "Station", "station", "station", example=(0, 0, 20, 20), allows="section"),
        Column("offset", "Offset", "length", "offset|~distance", example=(-5, 5, -5, 5), allows="distance"),
        Column("ground", "Ground level", "length", "ground", example=(11, 11, 12, 12), allows="level height"),
        Column("final", "Design level", "length", "final", example=(10,) * 4, allows="level height ground"),
    ),
    (("station", "offset", "ground", "final"),),
    subject="survey",
    bearing="ground final offset",
)
_DEGREES = (
    Column("longitude", "Longitude", "number", "longitude", (-180, 180), allows="east"),
    Column("latitude", "Latitude", "number", "latitude", (-90, 90), allows="north"),
)
VERTICES = Schema(
    "vertices",
    (
        Column("name", "Footprint", "text", "footprint|name", example=("F1",) * 4, allows="id name"),
        Column("x", "x", "length", "east", example=(0, 3, 3, 0), allows="point"),
        Column("y", "y", "length", "north", example=(0, 0, 2, 2), allows="point"),
        Column("opening", "Opening", "text", "opening", example=("",) * 4, allows="id"),
        *_DEGREES,
    ),
    (("x", "y"), ("longitude", "latitude")),
    subject="survey",
    bearing="east north",
)

LEVELS = Schema(
    "a grid of levels",
    (
        Column("x", "x", "length", "east", example=(0, 10, 0, 10)),
        Column("y", "y", "length", "north", example=(0, 0, 10, 10)),
        Column(
            "ground",
            "Ground level",
            "length",
            f"ground|{_LEVEL}",
            example=(51.2, 51.6, 50.9, 51.4),
            allows="level height",
            prefers="ground",
        ),
        Column(
            "final", "Final level", "length", "final", example=(50,) * 4, allows="level height ground", constant="own"
        ),
    ),
    (("x", "y", "ground"),),
    subject="survey",
    bearing="level height ground final",
)

SURVEY_POINTS = Schema(
    "survey points",
    (
        Column("x", "Easting", "length", "east", example=(0, 20, 0, 20), allows="point ground"),
        Column("y", "Northing", "length", "north", example=(0, 0, 20, 20), allows="point ground"),
        Column(
            "z",
            "Elevation",
            "length",
            f"{_LEVEL}|ground|final",
            example=(51.2, 51.6, 50.9, 51.4),
            allows="point ground final level height",
            prefers="ortho",
        ),
        *_DEGREES,
    ),
    (("x", "y", "z"), ("longitude", "latitude", "z")),
    max_rows=500_000,
    subject="survey",
    bearing="level height ground final",
)
