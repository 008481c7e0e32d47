"""Figures of settlement and bearing."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..constants import Array
from ..foundation import History
from ..foundation.building import Building
from ..foundation.checks import ERROR, FAIL, INCOMPLETE, PASS, QUALIFIED
from ..stress import AreaLoad, Ground
from ..stress.footprints import Footprint, loops_of
from ..units import Units
from .base import EARTH, GOLD, GREEN, GREY, PLUM, RED, SERIES, WATER, Figure, Plot, joined
from .footing import PLAN_AXES, filled

_SETTLEMENT = ("Settlement", "thickness")
_COLOURS = {PASS: GREEN, QUALIFIED: WATER, INCOMPLETE: GOLD, FAIL: RED, ERROR: PLUM}


def log(ground: Ground, notes: Sequence[str], depths: Sequence[float], units: Units) -> Figure:
    """The layers, each with its note, and the water table, the rigid base and the founding `depths`."""
    plot = Plot(units, ("", "number"), ("Depth", "length"), down=True, height=330)
    bottom = ground.base or ground.logged_depth
    levels = np.minimum(ground.levels, bottom)
    for index, (top, base) in enumerate(pairwise(levels)):
        if base > top:
            plot.area(
                [0, 1, 1, 0, 0],
                [top, top, base, base, top],
                colour=SERIES[(3 * index) % len(SERIES)],
                opacity=0.25,
                edge=1,
            )
            water = min(max(ground.water_table or 0, top), base)
            clear = (top + water if water - top > base - water else water + base) / 2
            plot.labels([0.5], [clear], [notes[index]], "middle center")
    if ground.water_table is not None and ground.water_table <= bottom:
        plot.line([0, 1], [ground.water_table] * 2, "Water table", WATER, "dash")
    if depths:
        plot.line(*joined([(0.02, z), (0.1, z)] for z in sorted(set(depths))[:20]), "Founding level", EARTH, width=5)
    plot.line(
        [0, 1],
        [bottom] * 2,
        "Rigid base" if ground.base else "No end below",
        GREY,
        "solid" if ground.base else "dot",
        4,
    )
    plot.layout["xaxis"] |= {"showticklabels": False, "showgrid": False, "fixedrange": True}
    return plot.figure


def verdicts(building: Building, units: Units) -> Figure:
    plot, found = (
        Plot(units, *PLAN_AXES, equal=True, height=380),
        list(map(building.verdict, range(len(building.footings)))),
    )
    if dug := [load.footprint for load in building.digs if isinstance(load, AreaLoad) and load.pressure < 0]:
        plot.line(*joined(loop for outline in dug for loop in loops_of(outline)), "Excavation", EARTH, "dash")
    for verdict, colour in _COLOURS.items():
        if shapes := [f.base.footprint for f, own in zip(building.footings, found, strict=True) if own == verdict]:
            plot.area(*filled(shapes), verdict, colour, 0.45, 1.2)
    centres = np.array([footing.centre for footing in building.footings])
    if np.isfinite(building.distortion).any():
        ends = building.distortions.ends[np.nanargmax(building.distortion)]
        plot.line(ends[:, 0], ends[:, 1], "Greatest distortion", PLUM, width=3)
    if len(centres) <= 150:
        plot.labels(centres[:, 0], centres[:, 1], [footing.name for footing in building.footings], "middle center")
    return plot.figure


def contours(x: Array, y: Array, settled: Array, outlines: Sequence[Footprint], units: Units) -> Figure:
    plot = Plot(units, *PLAN_AXES, equal=True, height=420)
    plot.field(x, y, settled, _SETTLEMENT)
    if outlines:
        plot.line(*joined(loop for outline in outlines for loop in loops_of(outline)), colour="#33373d", width=1)
    return plot.figure


def along(distance: Array, curves: dict[str, Array], title: str, units: Units) -> Figure:
    plot = Plot(units, (title, "length"), _SETTLEMENT, down=True, height=300)
    for colour, (name, settled) in zip(SERIES, curves.items(), strict=False):
        plot.line(distance, settled, name, colour)
    return plot.figure


def with_time(history: History, life: float, units: Units) -> Figure:
    plot = Plot(units, ("Time from the start of building", "years"), _SETTLEMENT, down=True)
    times = life * np.linspace(0, 1, 240) ** 3
    at_once, consolidation, creep = history.parts(times)
    plot.line(times, at_once + consolidation + creep, "Settlement", width=2.5)
    if creep.any():
        plot.line(times, at_once + consolidation, "Without creep", GREY, "dash")
    return plot.figure
