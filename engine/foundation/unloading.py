"""The soil that is dug out before the footings are cast, as loads on the ground."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import shapely

from ..stress import AreaLoad, Ground, Load
from .footings import Footing
from .setting import Excavation, Setting


@dataclass(frozen=True, eq=False)
class Unloading:
    """`digs` act together with the footings' net loads. `before_casting` are those whose heave is over by then.

    The two differ by the holes for gross rafts and basements, whose net loads already allow for their soil.
    """

    digs: list[Load]
    before_casting: list[Load]


def _most_unloading(ground: Ground, floor: float) -> float:
    """The effective stress at the top of the first soil with Cc below a dig's floor, or infinity if there is none."""
    for layer, top, bottom in zip(ground.layers, ground.levels[:-1], ground.levels[1:], strict=True):
        if layer.compression_index and bottom > max(top, floor):
            return float(ground.effective_stress(max(top, floor)))
    return math.inf


def as_unloading(loads: Sequence[Load], ground: Ground, footings: Sequence[Footing] = ()) -> list[Load]:
    """The loads of digs, as settlement takes them.

    Below the water table a dig weighs more than the effective stress under it, and the log law cannot take away more
    than there is. The rest is the water's pressure, which comes off only where it lifts one of the `footings`.
    """
    found: list[Load] = []
    for load in loads:
        assert isinstance(load, AreaLoad)
        share = _most_unloading(ground, load.depth) / float(ground.total_stress(load.depth))
        if share > 1 - 1e-9:
            found.append(load)
            continue
        found.append(replace(load, pressure=share * load.pressure))
        for footing in footings:
            under = shapely.get_parts(footing.base.footprint & load.footprint)
            found += [AreaLoad(part, (1 - share) * load.pressure, load.depth) for part in under if part.area > 1e-9]
    return found


def own_holes(footings: Sequence[Footing]) -> list[AreaLoad]:
    """The soil that is dug out for gross rafts, basements and pits, beyond any drawn dig."""
    return [AreaLoad(own.base.footprint, -own.overburden, own.base.depth) for own in footings if own.has_its_own_dig]


def digs_under_footings(footings: Sequence[Footing], setting: Setting) -> list[Excavation]:
    outlines = shapely.STRtree([footing.base.footprint for footing in footings])
    return [own for own in setting.excavations if len(outlines.query(own.dig.area.buffer(-1e-6), "intersects"))]


def unloadings(footings: Sequence[Footing], setting: Setting, ground: Ground) -> list[Unloading]:
    """Each case that is tried, with every dig first.

    In soil with Cc, a dig lessens the settlement beside it. One that holds no footing may be dug late or filled in
    again, so the footings are checked without it too.
    """
    holes = own_holes(footings)

    def case(excavations: Sequence[Excavation]) -> Unloading:
        digs = [load for excavation in excavations for load in excavation.loads]
        return Unloading(as_unloading(digs, ground, footings), as_unloading([*digs, *holes], ground))

    cases = [case(setting.excavations)]
    if setting.excavations and any(layer.compression_index for layer in ground.layers):
        lasting = digs_under_footings(footings, setting)
        if len(lasting) < len(setting.excavations):
            cases.append(case(lasting))
    return cases
