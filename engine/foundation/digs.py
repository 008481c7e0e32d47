"""The holes that digs make, and whether they can stand. Those are screens that say when to ask, and no analysis."""

import math
from dataclasses import dataclass
from functools import lru_cache

import shapely

from ..stress.digging import Dig
from ..stress.footprints import Footprint
from .setting import Setting

# Clay fails under a face when the weight of the face is (π + 2)·cu. A dig with less than this in hand may slip.
_LEAST_FACTOR = 1.5
_VERY_SOFT = 10e3  # Pa; the cu that stands in for fine soil with none given
_BLOW_OUT_FACTOR = 1.1
_THINNEST_WALL = 0.1  # m; digs with less soil than this between them are one hole


@dataclass(frozen=True, eq=False)
class Hole:
    """Digs that touch, as one outline, so that it does not matter in how many pieces they were drawn.

    `size` is the square root of its area, but for a trench no more than twice its width.
    """

    outline: Footprint
    size: float


@lru_cache(maxsize=32)
def holes_by_floor(digs: tuple[Dig, ...]) -> dict[float, list[Hole]]:
    """For each depth at which a dig ends, from the top down, the holes that go at least that deep."""
    found = {}
    for floor in sorted({dig.depth for dig in digs}):
        wider = [dig.area.buffer(_THINNEST_WALL / 2, join_style="mitre") for dig in digs if dig.depth >= floor]
        outlines = shapely.get_parts(shapely.union_all(wider).buffer(-_THINNEST_WALL / 2, join_style="mitre"))
        widths = 2 * shapely.length(shapely.maximum_inscribed_circle(outlines))
        found[floor] = [
            Hole(outline, min(math.sqrt(outline.area), 2 * float(width)))
            for outline, width in zip(outlines, widths, strict=True)
        ]
    return found


def slip_depth(depth: float, width: float, setting: Setting, with_blanks: bool) -> float:
    """How deep a slip through soft clay could run, or 0 if the clay bears the sides of a dig of this size.

    A slip goes no further below the floor than the dig is wide. `with_blanks` takes fine soil with no cu as very soft.
    """
    if setting.ground is None:
        return 0.0
    limit = min(depth + width, max(setting.ground.base or setting.ground.logged_depth, depth))
    deepest = 0.0
    for stratum in setting.strata:
        strength = stratum.soil.undrained_strength
        if not strength and with_blanks and not stratum.soil.coarse:
            strength = _VERY_SOFT
        face = setting.overburden(min(depth, stratum.bottom), drained=False)
        if strength and stratum.top < limit and (math.pi + 2) * strength < _LEAST_FACTOR * face:
            deepest = min(stratum.bottom, limit)
    return deepest


def may_blow_out(dig: Dig, setting: Setting) -> bool:
    """Whether the water in a coarse stratum could lift the fine soil that is left above it, once the dig is dry."""
    sealed = False
    for stratum in setting.strata:
        if stratum.bottom <= dig.depth:
            continue
        if not stratum.soil.coarse:
            sealed = True
        elif sealed:
            total = setting.overburden(stratum.top, drained=False)
            water = total - setting.overburden(stratum.top, drained=True)
            if total - setting.overburden(dig.depth, drained=False) < _BLOW_OUT_FACTOR * water:
                return True
    return False


def may_boil(dig: Dig, setting: Setting, least_head: float) -> bool:
    """Whether its floor is in coarse soil below the water table, so that pumping could draw soil in from its sides."""
    floor = setting.founding_stratum(dig.depth)
    water = setting.ground.water_table if setting.ground else None
    return floor is not None and floor.soil.coarse and water is not None and dig.depth - water > least_head + 1e-9
