"""The two feet. They differ by 2 parts in a million, which on a state plane grid moves an outline by metres.

Drawings seldom say truly which one they are in, so a file in feet takes the foot of the project's ground.
"""

import math
from dataclasses import replace

import numpy as np
from shapely import affinity

from ..survey import Surface
from ..units import about, factor, say
from .drawings import Drawing, Shape

SURVEY_FOOT = "US survey ft"
_UNNOTICED = 0.003  # m


def foot_of(scale: float) -> str:
    """The foot that is this many metres, or nothing."""
    return next((unit for unit in ("ft", SURVEY_FOOT) if math.isclose(scale, factor(unit), rel_tol=1e-8)), "")


def _change(own: str, ground: str, reach: float) -> tuple[float, tuple[str, ...]]:
    if not (own and ground) or own == ground:
        return 1.0, ()
    ratio = factor(ground) / factor(own)
    message = "The file is in {} and the ground in {}. They are taken to share a grid, which moves it by {}."
    moved = abs(ratio - 1) * reach
    return ratio, (say(message, own, ground, about(moved, "length")),) * (moved > _UNNOTICED)


def drawing_on_grid(drawing: Drawing, foot: str) -> Drawing:
    """`foot` is the ground's, or blank."""
    reach = max(math.hypot(*shape.footprint.bounds[2:]) for shape in drawing.shapes)
    ratio, notes = _change("" if drawing.origin else foot_of(factor(drawing.unit or "m")), foot, reach)
    if ratio == 1:
        return drawing
    shapes = (Shape(s.name, affinity.scale(s.footprint, ratio, ratio, origin=(0, 0))) for s in drawing.shapes)
    return replace(drawing, shapes=tuple(shapes), notes=(*drawing.notes, *notes))


def surface_on_grid(surface: Surface, own: str, foot: str) -> Surface:
    ratio, notes = _change(own, foot, float(np.hypot(*surface.bounds[1, :2])))
    if ratio == 1:
        return surface
    return replace(surface, points=surface.points * (ratio, ratio, 1), notes=(*surface.notes, *notes))


def typing_doubt(surface: Surface, foot: str) -> list[str]:
    """For ground in survey feet, since coordinates are shown and typed in international feet."""
    apart = float(np.hypot(*surface.bounds[1, :2])) * (factor(SURVEY_FOOT) / factor("ft") - 1)
    message = "This ground is in US survey feet. Files and exports follow it, but coordinates on screen are in "
    message += "international feet, {} from the survey's. Type a survey coordinate with its unit, as “3100300 usft”."
    return [say(message, about(apart, "length"))] * (foot == SURVEY_FOOT and apart > _UNNOTICED)
