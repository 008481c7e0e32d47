"""The volumes of a borrow, side by side."""

import numpy as np

from ..constants import WATER_DENSITY
from ..earthwork import Borrow
from ..units import Units
from .base import EARTH, Figure, Plot, tint


def volumes(borrow: Borrow, specific_gravity: float | None, units: Units) -> Figure:
    """The same solids in the pit, the truck and the fill."""
    plot = Plot(units, ("", "text"), ("Volume", "volume"), height=290)
    places = ["Bank", "Loose", "Compacted"]
    total = np.array([borrow.bank_volume, borrow.loose_volume, borrow.fill_volume])
    solids = (borrow.dry_mass or 0) / WATER_DENSITY / (specific_gravity or np.inf)
    if 0 < solids < total.min():
        plot.bars(places, [solids] * 3, "Solids, the same throughout")
        plot.bars(places, total - solids, "Voids: water and air", tint(EARTH, 0.3))
    else:
        plot.bars(places, total)
    plot.labels(places, total, [units.format(volume, "volume") for volume in total], size=14)
    plot.limit("y", 0, 1.2 * total.max())
    return plot.figure
