"""Figures for survey quantities."""

import numpy as np
import shapely

from ..constants import Array
from ..stress.footprints import loops_of
from ..survey import MassHaul
from ..units import Units
from .base import EARTH, GREEN, GREY, RED, SIGNED_SCALE, WATER, Figure, Plot, joined, literal
from .footing import PLAN_AXES

_DEPTH = ("Cut (+) and fill (−)", "length")


def cut_fill(x: Array, y: Array, depth: Array, units: Units) -> Figure:
    plot = Plot(units, *PLAN_AXES, equal=True, height=440)
    plot.field(x, y, depth, _DEPTH, bands=0, signed=True)
    return plot.figure


def section(along: Array, ground: Array, design: Array, to_scale: bool, units: Units) -> Figure:
    plot = Plot(units, ("Distance along the section", "length"), ("Level", "length"), equal=to_scale)
    keep = slice(None, None, len(along) // 5000 + 1)
    along, ground, design = along[keep], ground[keep], design[keep]
    both = np.isfinite(ground + design)
    runs = [run[both[run]] for run in np.split(np.arange(len(along)), np.flatnonzero(np.diff(both)) + 1)]
    for name, colour, other in (("Cut", RED, np.fmax(ground, design)), ("Fill", WATER, np.fmin(ground, design))):
        rings = (
            np.column_stack([np.append(along[r], along[r[::-1]]), np.append(design[r], other[r[::-1]])])
            for r in runs
            if len(r)
        )
        plot.area(*joined(rings), name, colour, 0.25)
    plot.line(along, ground, "Ground", EARTH)
    plot.line(along, design, "Design", GREY)
    return plot.figure


def solid(x: Array, y: Array, ground: Array, depth: Array, units: Units) -> Figure:
    """The finished ground in 3D, coloured by cut and fill. Heights are exaggerated."""
    x, y, ground, depth = (units.shown(values, "length") for values in (x, y, ground, np.nan_to_num(depth)))
    top = float(np.abs(depth).max()) or 1
    shared = {"type": "surface", "x": x, "y": y}
    bar = {"title": {"text": literal(units.heading(*_DEPTH)), "side": "right"}, "thickness": 12}
    longest = max(np.ptp(x), np.ptp(y))
    scene = {
        f"{axis}axis": {"title": {"text": units.heading(name, "length")}, "exponentformat": "none"}
        for axis, name in zip("xyz", ("East", "North", "Level"), strict=True)
    }
    ratios = {"x": 1.6 * float(np.ptp(x) / longest), "y": 1.6 * float(np.ptp(y) / longest), "z": 0.35}
    return {
        "data": [
            shared
            | {
                "z": ground,
                "surfacecolor": depth,
                "colorscale": SIGNED_SCALE,
                "cmin": -top,
                "cmax": top,
                "colorbar": bar,
                "name": "Ground",
            },
        ],
        "layout": {"height": 480, "margin": {"l": 0, "r": 0, "t": 0, "b": 0}, "scene": scene | {"aspectratio": ratios}},
    }


def mass_diagram(result: MassHaul, units: Units) -> Figure:
    plot = Plot(units, ("Station", "station"), ("Cut less fill, bank", "volume"), height=360)
    ends = result.stations[[0, -1]]
    plot.area([ends[0], *result.stations, ends[1]], [0, *result.ordinates, 0], colour=EARTH, opacity=0.15)
    plot.line(ends, [0, 0], colour=GREY, width=1)
    plot.line(result.stations, result.ordinates, "Mass curve", width=2.5)
    if result.balance_points:
        plot.points(result.balance_points, [0] * len(result.balance_points), "Balance points", GREEN, "diamond", 11)
    loops = sorted(result.loops, key=lambda loop: -loop.volume)[:12]
    heights = [0.3 * loop.volume * (1 if loop.forward else -1) for loop in loops]
    plot.labels(
        [(loop.start + loop.end) / 2 for loop in loops],
        heights,
        ["haul →" if loop.forward else "← haul" for loop in loops],
        "middle center",
        13,
    )
    if result.ordinates[-1]:
        plot.line(
            [ends[1]] * 2,
            [0, result.ordinates[-1]],
            "Waste" if result.waste else "Borrow",
            RED if result.waste else WATER,
            width=4,
        )
    return plot.figure


def prism(width: float, height: float, side_slope: float, trench: bool, units: Units) -> Figure:
    plot = Plot(units, ("Offset", "length"), ("Level", "length"), equal=True, height=280)
    toe, level = width / 2 + side_slope * height, -height if trench else height
    plot.area(
        [-toe, -width / 2, width / 2, toe, -toe],
        [0, level, level, 0, 0],
        colour=RED if trench else WATER,
        opacity=0.3,
        edge=2,
    )
    plot.line([-1.2 * toe, 1.2 * toe], [0, 0], colour=GREY)
    return plot.figure


def pad(edges: dict[str, shapely.Geometry], units: Units) -> Figure:
    """The edges of a pad or pit in plan, by name."""
    plot = Plot(units, *PLAN_AXES, equal=True, height=320)
    for (name, edge), colour in zip(edges.items(), (EARTH, GREY), strict=True):
        plot.line(*joined([] if edge.is_empty else loops_of(edge)), name, colour)
    return plot.figure


def levels(points: Array, units: Units) -> Figure:
    x, y, depth = points
    plot = Plot(units, *PLAN_AXES, equal=True, height=380)
    for name, colour, chosen in (("Cut", RED, depth >= 0), ("Fill", WATER, depth < 0)):
        if chosen.any():
            plot.points(x[chosen], y[chosen], name, colour, hover=[units.format(d, "length") for d in depth[chosen]])
    if len(x) <= 150:
        plot.labels(x, y, [units.number(d, "length") for d in depth])
    return plot.figure
