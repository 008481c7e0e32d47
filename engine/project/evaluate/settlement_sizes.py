"""From the project's footprints to proposed sizes for them."""

import math
from typing import Any

from ...foundation.building import Building
from ...foundation.compression import Progress
from ...foundation.footings import Footing
from ...foundation.setting import Setting
from ...foundation.sizing import Sizes, size_footings
from ..edits import changed
from ..model import Project
from ..model.footing import Footprint
from .footing_loads import footings_of
from .inputs import BlankError, Inputs
from .settlement import blaming_the_soil
from .settlement_building import Loading, footing_of


def resized(footprint: Footprint, area: float, steps: int, step: float) -> Footprint:
    """With its shorter side or diameter at so many steps, and its shape and load kept. `area` is its present one."""
    size, values = round(steps * step, 6), dict[str, Any](assumed=())
    if footprint.given_as == "pressure" and isinstance(footprint.pressure, float):
        values |= {"given_as": "load", "load": round(footprint.pressure * area, 3)}
    if footprint.shape == "circle":
        return changed(footprint, diameter=size, **values)
    sides = {name: float(getattr(footprint, name)) for name in ("width", "length")}
    whole = {
        name: round(math.ceil(steps * side / min(sides.values()) - 1e-6) * step, 6) for name, side in sides.items()
    }
    return changed(footprint, **whole, **values)


def _can_be_sized(footprint: Footprint, footing: Footing) -> bool:
    """A basement or a pit has the size that its use needs, and one that floats is not mended by shrinking it."""
    hollow = footing.is_basement or 0 < footing.force <= footing.lasting_uplift
    return footprint.shape in ("rectangle", "circle") and not footprint.keeps_size and not hollow


def sizes_of(
    root: Inputs[Project], loading: Loading, setting: Setting, start: Building, progress: Progress = None
) -> tuple[dict[str, Footprint], Sizes]:
    """The new footprints by their paths, and the proposal."""
    stress, step, rows = root.child("stress"), root.child("settlement").number("step"), loading.rows
    if setting.ground is None:
        raise stress.error("layers", "Sizing needs every check, and settlement needs the soil's layers.", BlankError)
    dug = tuple(row for row in stress.model.footprints if row.given_as == "excavation")

    def footprint(index: int, steps: int) -> Footprint:
        return resized(rows[index].model, start.footings[index].area, steps, step)

    def make(index: int, steps: int) -> Footing:
        new = footprint(index, steps)
        loads, _ = footings_of(stress.but(footprints=(new, *dug)), setting.ground)
        return footing_of(Inputs(new), loads[0], setting.ground)

    sizeable = [index for index, row in enumerate(rows) if _can_be_sized(row.model, start.footings[index])]
    with blaming_the_soil(stress):
        sizes = size_footings(start, sizeable, make, setting, step, progress)
    return {rows[index].path: footprint(index, steps) for index, steps in sizes.steps.items()}, sizes
