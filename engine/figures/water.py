"""Water to add against water content."""

import numpy as np

from ..constants import WATER_DENSITY
from ..earthwork import Water
from ..project.evaluate.borrow import Pairing
from ..soil.phases import saturated_water_content
from ..units import Units
from .base import EARTH, RED, WATER, Figure, Plot


def water_line(water: Water, pair: Pairing, units: Units) -> Figure:
    """Water to add against the water content reached."""
    plot = Plot(units, ("Water content", "ratio"), ("Water to add", "water"), height=320)
    slope = water.fill_volume * pair.fill_dry_density / WATER_DENSITY
    marks = [
        pair.pit_water_content,
        pair.fill_water_content,
        *(pair.pit_water_content + v / slope for v in water.window or ()),
    ]
    w = np.array([max(0, min(marks) - 0.015), max(marks) + 0.015])
    need = (w - pair.pit_water_content) * slope
    if water.window:
        plot.area(np.repeat(marks[2:], 2), need[[0, 1, 1, 0]], "Moisture window")
    if pair.specific_gravity and (full := saturated_water_content(pair.fill_dry_density, pair.specific_gravity)) < w[1]:
        plot.line([full, full], need, "Saturated", RED, "dash", 1.5)
    plot.line(w, need, colour=WATER)
    plot.points(marks[0], 0, "In the pit", EARTH, size=12)
    plot.points(marks[1], water.needed, "Target", WATER, "diamond", 13)
    return plot.figure
