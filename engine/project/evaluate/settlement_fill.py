"""The fill whose settlement is made good: the embankment on Quantities, or fill on the site."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...constants import Array
from ...foundation import SettledFill, settle_fill
from ...survey import Site
from ...survey.facets import areas, cell_centres, rasterise, split, volume_above
from ..edits import changed, set_value
from ..model import Project
from ..model.borrow import NO_EXTRA
from ..model.quantities import Prism
from .inputs import BlankError, Inputs, ProjectError
from .quantities import prism_of
from .settlement import blaming_the_soil, settling_soil_of

_CELLS, _SAMPLES = 5000, 4  # and the samples along each side of a cell


@dataclass(frozen=True, eq=False)
class Fill:
    """`x` and `y` are the centres of the cells of `settled`."""

    name: str
    x: Array
    y: Array
    volume: float
    settled: SettledFill


def _finer(axis: Array) -> Array:
    return (axis[:, None] + (axis[1] - axis[0]) * ((np.arange(_SAMPLES) + 0.5) / _SAMPLES - 0.5)).ravel()


def _embankment(prism: Inputs[Prism]) -> tuple[Array, Array, Array, float]:
    if prism.model.kind == "trench":
        raise prism.error("kind", "The shape on Quantities is a trench, which has no fill to settle.", BlankError)
    volume, (width, height, slope, length) = (
        prism_of(prism).fill,
        prism.numbers("width", "height", "side_slope", "length").values(),
    )
    far = prism.number("end_height", height)
    toe = width / 2 + slope * max(height, far)
    x, y = np.linspace(0, length, 161)[1::2], np.linspace(-toe, toe, 123)[1::2]
    crest, beyond = height + (far - height) * _finer(x) / length, (np.abs(_finer(y)) - width / 2).clip(0)
    return x, y, crest - beyond[:, None] / max(slope, 1e-9), volume


def _on_site(site: Site, element: str, error: ProjectError) -> tuple[Array, Array, Array, float]:
    names = [graded.name for graded in site.elements]
    own = site.owners == (names.index(element) if element in names else -2) if element else slice(None)
    x, y, before, after = site.facets[..., own]
    filled = split(np.stack([x, y, after - before]), after - before - 1e-9)[0]
    if (volume := volume_above(areas(filled), filled[2])) < 1e-3:
        raise error
    x, y = cell_centres((*filled[:2].min(axis=(1, 2)), *filled[:2].max(axis=(1, 2))), _CELLS)
    return x, y, np.nan_to_num(rasterise(filled, _finer(x), _finer(y))), volume


def fill_of(root: Inputs[Project], site: Site | None) -> Fill:
    """Without a `site`, the fill is the embankment."""
    given, stress = root.child("settlement").child("fill"), root.child("stress")
    if given.model.source == "prism" or site is None:
        name, (x, y, heights, volume) = "The embankment", _embankment(root.child("quantities").child("prism"))
    else:
        none = given.error("element", "There is no fill there on the site.", BlankError)
        name, (x, y, heights, volume) = (
            given.model.element or "The site's fill",
            _on_site(site, given.model.element, none),
        )
    cell, blocks = (x[1] - x[0], y[1] - y[0]), heights.clip(0).reshape(len(y), _SAMPLES, len(x), _SAMPLES)
    mean, cover = blocks.mean(axis=(1, 3)), (blocks > 0).mean(axis=(1, 3))
    if not mean.any():
        raise given.error("source", "The fill has no height.", BlankError)
    ground, density = settling_soil_of(stress), given.number("density")
    with blaming_the_soil(stress):
        settled = settle_fill(mean * volume / (mean.sum() * cell[0] * cell[1]), cell, density, ground, cover)
    return Fill(name, x, y, volume, settled)


def with_extra_fill(project: Project, extra: Callable[[], float]) -> Project:
    """The project with the fill that holds the grade in its zone, if that is asked for."""
    given, amount = project.settlement.fill, None
    if given.added:
        try:
            amount = extra()
        except ProjectError:
            amount = NO_EXTRA
    for index, zone in enumerate(project.zones):
        if (own := amount if zone.name == (given.zone or project.zones[0].name) else None) != zone.extra:
            project = set_value(project, f"zones.{index}", changed(zone, extra=own))
    return project
