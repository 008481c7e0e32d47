"""Whether the surveyed ground round a footing is level enough for the bearing formulas."""

import numpy as np

from ...foundation.checks import Gap, place_mark
from ...stress.footprints import Footprint
from ...survey import Surface
from ..model.quantities import Surfaces

# Ground is level if it keeps within 1 in 6 (about 10°) of its level at the footing, give or take a kerb or a ditch.
_STEEPEST, _ROUGHNESS = 1 / 6, 0.3
_RADII = np.geomspace(0.5, 40, 24)  # m from the centre
_AROUND = np.append(0, _RADII[:, None] * np.exp(2j * np.pi * np.arange(24) / 24))
_SLOPES = "The surveyed ground slopes by more than 1 in 6 near it. Bearing assumes level ground."
_NO_SURVEY = "The ground may slope near it, and the survey is not here to show that. Load it again on Quantities."


def place_of(outline: Footprint) -> str:
    return place_mark(*outline.centroid.coords[0])


def is_level(ground: Surface, outline: Footprint) -> bool:
    """Off the survey, the nearest surveyed point stands for the footing's own. With none near, it counts as level."""
    levels = ground.level_at(np.column_stack([_AROUND.real, _AROUND.imag]) + outline.centroid.coords[0])
    known = np.flatnonzero(np.isfinite(levels))
    if not len(known):
        return True
    rise, run = np.abs(levels[known] - levels[known[0]]), np.abs(_AROUND[known] - _AROUND[known[0]])
    return bool((rise <= _STEEPEST * run + _ROUGHNESS).all())


class Slopes:
    """Call it with a footing's outline for a gap if the ground there slopes, or may.

    `ground` is None if there is no survey, or if a link has left it out. The link then says which places were level.
    """

    def __init__(self, ground: Surface | None, surfaces: Surfaces) -> None:
        self._ground = ground
        self._left_out = ground is None and surfaces.ground == "file" and bool(surfaces.existing.file)
        self._level = dict.fromkeys(surfaces.level_places, True) if self._left_out else {}

    def __call__(self, outline: Footprint) -> list[Gap]:
        place = place_of(outline)
        if place not in self._level:
            self._level[place] = is_level(self._ground, outline) if self._ground else not self._left_out
        return [] if self._level[place] else [Gap("slope", _NO_SURVEY if self._left_out else _SLOPES, place=place)]
