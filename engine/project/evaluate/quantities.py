"""From the project's shapes and sections to quantities."""

import contextlib
from dataclasses import replace

import numpy as np

from ... import survey
from ...survey import MassHaul, ShapeVolume
from ...working import Working
from ..model import Project
from ..model.quantities import LevelGrid, Pad, Prism, Sections
from .borrow import chosen_pair, fill_factor_between, pair_up
from .footing_loads import outline_of
from .inputs import BlankError, Inputs, ProjectError


def fill_factor_of(root: Inputs[Project]) -> float:
    """Bank over compacted volume, for balancing cut against fill."""
    given = root.child("quantities").child("shrinkage")
    if given.model.given_as == "shrinkage":
        return 1 / (1 - given.number("shrinkage"))
    if given.model.given_as == "fill_factor":
        return given.number("fill_factor")
    try:
        with contextlib.suppress(BlankError):
            pair = pair_up(root, *chosen_pair(root), Working())
            return pair.fill_dry_density / pair.pit_dry_density
        return fill_factor_between(root, *chosen_pair(root), Working())
    except ProjectError as error:
        message = "The borrow page has no result to take the shrinkage from. Complete it, or give a factor here."
        raise given.error("given_as", message, type(error)) from None


def prism_of(prism: Inputs[Prism]) -> ShapeVolume:
    sizes = prism.numbers("width", "height", "side_slope", "length")
    return survey.prism_volume(**sizes, end_height=prism.optional("end_height"), trench=prism.model.kind == "trench")


def pad_of(pad: Inputs[Pad]) -> tuple[ShapeVolume, float]:
    """The volume, and the finished level: as entered, or as found for the required volume."""
    outline, ground, slope = outline_of(pad), pad.number("ground_level"), pad.number("side_slope")
    at_ground = pad.model.outline_at == "ground"
    with pad.blame():
        if pad.model.find == "depth":
            level = ground - survey.depth_for_volume(
                outline, pad.number("required_volume"), slope, outline_at_ground=at_ground
            )
        else:
            level = pad.number("level")
        shape = survey.pad_volume(outline, ground, level, slope, outline_at_ground=at_ground)
    return replace(shape, warnings=(*shape.warnings, *pad.model.doubts)), level


def grid_depths(grid: Inputs[LevelGrid]) -> np.ndarray:
    """x, y and the depth of cut of each point, as three rows."""
    if not (rows := grid.rows("points")):
        raise grid.error("points", "There are no levels yet. Type, paste or upload them.", BlankError)
    final = [grid.number("level") if row.model.final is None else row.number("final") for row in rows]
    return np.array(
        [(r.number("x"), r.number("y"), r.number("ground") - level) for r, level in zip(rows, final, strict=True)]
    ).T


def grid_of(grid: Inputs[LevelGrid]) -> ShapeVolume:
    with grid.blame(grid="points"):
        shape = survey.grid_volume(*grid_depths(grid))
    return replace(shape, warnings=(*shape.warnings, *grid.model.doubts))


def mass_haul_of(sections: Inputs[Sections], fill_factor: float) -> MassHaul:
    if not (rows := sections.rows("stations")):
        raise sections.error("stations", "There are no sections yet. Type, paste or upload them.", BlankError)
    by_volume = any(row.model.cut_volume is not None or row.model.fill_volume is not None for row in rows)
    for row in rows if by_volume else ():
        if row.model.cut_area is not None or row.model.fill_area is not None:
            raise row.error("cut_area", "The table has both areas and volumes. Clear one or the other.")
    what = "volume" if by_volume else "area"
    columns = np.array([(r.number("station"), r.number(f"cut_{what}", 0), r.number(f"fill_{what}", 0)) for r in rows]).T
    with sections.blame():
        haul = survey.mass_haul(
            *columns,
            fill_factor=fill_factor,
            free_haul=sections.number("free_haul", 0),
            prismoidal=sections.model.prismoidal,
            volumes=by_volume,
        )
    return replace(haul, warnings=(*haul.warnings, *sections.model.doubts))
