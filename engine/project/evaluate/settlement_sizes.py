"""From the project's footprints to proposed sizes for them."""

import math
from dataclasses import replace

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

_WALL = 4.0  # a rectangle this many times longer than it is wide carries a wall, whose length is not for sizing


def _sides(footprint: Footprint, steps: int, step: float) -> dict[str, float]:
    size = round(steps * step, 6)
    if footprint.shape == "circle":
        return {"diameter": size}
    sides = {name: float(getattr(footprint, name)) for name in ("width", "length")}
    shorter = min(sides.values())
    if max(sides.values()) >= _WALL * shorter:
        return {name: size if side == shorter else side for name, side in sides.items()}
    return {name: round(math.ceil(steps * side / shorter - 1e-6) * step, 6) for name, side in sides.items()}


def resized(footprint: Footprint, footing: Footing, steps: int, step: float) -> Footprint:
    """With its shorter side or diameter at so many steps, under the same net load. `footing` is as it stands now."""
    sides = _sides(footprint, steps, step)
    if footprint.given_as == "load" and footprint.basis == "net":
        return changed(footprint, **sides, assumed=())
    load = footing.net_load
    if footprint.basis == "gross":
        area = math.pi * sides["diameter"] ** 2 / 4 if "diameter" in sides else sides["width"] * sides["length"]
        load += footing.overburden * area
    return changed(footprint, **sides, given_as="load", load=round(load, 3), assumed=())


def _can_be_sized(footprint: Footprint, footing: Footing, setting: Setting) -> bool:
    """A basement or a pit has the size that its use needs, and one that floats is not mended by shrinking it."""
    if footprint.shape not in ("rectangle", "circle") or footprint.keeps_size or footing.load_is_assumed:
        return False
    # Whether or not its dig is drawn, it is judged against the ground as it was.
    undug = replace(footing, overburden=setting.overburden(footing.base.depth, drained=False))
    hollow = undug.has_its_own_dig or undug.is_named_as_a_pit or 0 < footing.force <= footing.lasting_uplift
    return not hollow


def sizes_of(
    root: Inputs[Project], loading: Loading, setting: Setting, start: Building, progress: Progress = None
) -> tuple[dict[str, Footprint], Sizes]:
    """The new footprints by their paths, and the proposal."""
    stress, step, rows = root.child("stress"), root.child("settlement").number("step"), loading.rows
    if setting.ground is None:
        raise stress.error("layers", "Sizing needs every check, and settlement needs the soil's layers.", BlankError)
    dug = tuple(row for row in stress.model.footprints if row.given_as == "excavation")

    def footprint(index: int, steps: int) -> Footprint:
        return resized(rows[index].model, start.footings[index], steps, step)

    def make(index: int, steps: int) -> Footing:
        new = footprint(index, steps)
        loads, _ = footings_of(stress.but(footprints=(new, *dug)), setting.ground)
        return footing_of(Inputs(new), loads[0], setting.ground)

    sizeable = [index for index, row in enumerate(rows) if _can_be_sized(row.model, start.footings[index], setting)]
    with blaming_the_soil(stress):
        sizes = size_footings(start, sizeable, make, setting, step, progress)
    return {rows[index].path: footprint(index, steps) for index, steps in sizes.steps.items()}, sizes
