"""Cut and fill of a site: its elements in order, each on the ground that the earlier ones left."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..constants import Array
from ..errors import InputError, require
from ..units import about, say
from .elements import Aim, Cover, Element, Lowering, Platform
from .facets import areas, volume_above
from .overlay import overlay
from .placing import Placing, placing_of
from .shapes import DEEPEST
from .surface import Surface, plan_areas
from .terrain import FIRST, FRESH, LEVEL, OWN, OWNER, Terrain
from .volumes import FAR_APART, balance_shift, surface_doubts


@dataclass(frozen=True, eq=False)
class Graded:
    """One element's bank cut, compacted fill, topsoil and disturbed area, and the `terrain` that it leaves.

    `shift` is how far it was raised to meet its aim, and `level` its level then. `inner` is the cut and fill inside its
    outline. `daylight` holds segments, n × 2 × 2.
    """

    name: str
    cut: float
    fill: float
    topsoil: float
    area: float
    uncovered_area: float
    shift: float
    level: float | None
    inner: tuple[float, float]
    daylight: Array
    terrain: Terrain
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Site:
    """The totals compare the first ground with the last, so they differ from the elements' sum where those overlap."""

    ground: Surface
    stripping: float
    elements: tuple[Graded, ...]

    @property
    def _worked(self) -> Array:
        return (self.elements[-1].terrain if self.elements else Terrain(self.ground)).worked

    @cached_property
    def facets(self) -> Array:
        """x, y, the survey less its topsoil, and the finished level, by corner and triangle, where it is disturbed."""
        return self._worked[[0, 1, FIRST, LEVEL]][..., self._worked[FRESH, 0] == 0]

    @cached_property
    def owners(self) -> Array:
        """For each facet, the index of the element that last shaped it. A pavement leaves it to the one beneath."""
        return self._worked[OWNER, 0, self._worked[FRESH, 0] == 0]

    @cached_property
    def _totals(self) -> tuple[float, float, float]:
        area, depth = areas(self.facets), self.facets[2] - self.facets[3]
        return _tidy(volume_above(area, depth)), _tidy(volume_above(area, -depth)), float(area.sum())

    @property
    def cut(self) -> float:
        return self._totals[0]

    @property
    def fill(self) -> float:
        return self._totals[1]

    @property
    def area(self) -> float:
        return self._totals[2]

    @property
    def topsoil(self) -> float:
        return sum(element.topsoil for element in self.elements)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north of the works, or of the ground if there are none."""
        x, y = self.facets[:2] if self.facets.size else self.ground.bounds.T[:2]
        return float(x.min()), float(y.min()), float(x.max()), float(y.max())

    @cached_property
    def design(self) -> Surface:
        """The finished surface of the disturbed ground."""
        if not self.facets.size:
            raise InputError("Nothing has been cut or filled yet, so there is no design.", "elements")
        points, faces = np.unique(self.facets[[0, 1, 3]].T.reshape(-1, 3).round(6), axis=0, return_inverse=True)
        faces = faces.reshape(-1, 3)
        area = plan_areas(points[faces])
        return Surface("Design", points, np.where(area[:, None] < 0, faces[:, ::-1], faces)[np.abs(area) > 1e-9])

    def balance_shift(self, fill_factor: float) -> float:
        """The rise of all the finished surface, slopes and all, at which cut equals fill × the factor."""
        depth = np.sort(self.facets[2] - self.facets[3], axis=0)
        return balance_shift(areas(self.facets), depth, fill_factor) if self.area else 0.0

    def as_built(self, later: Surface) -> Array:
        """For each element's ground: cut and fill as planned, those down to a later survey, and the share this covers.

        Both are from the first survey, topsoil and all, since a later one cannot show what was stripped.
        """
        facets, found = self.facets.copy(), np.zeros((len(self.elements), 5))
        facets[2] += np.nan_to_num(self.ground.level_at(facets[:2].mean(axis=1).T) - facets[2].mean(axis=0))
        for number, row in enumerate(found):
            own = facets[..., self.owners == number]
            row[:2] = [volume_above(areas(own), sign * (own[2] - own[3])) for sign in (1, -1)]
            for pieces in overlay(own[:3].T, later.triangles, later.index):
                depth = pieces.first - pieces.second
                row[2:] += volume_above(pieces.area, depth), volume_above(pieces.area, -depth), pieces.area.sum()
            row[4] /= max(areas(own).sum(), 1e-9)
        return found

    @property
    def warnings(self) -> tuple[str, ...]:
        own = (say("“{}”: {}", element.name, doubt) for element in self.elements for doubt in element.warnings)
        return (*surface_doubts(self.ground), *own)


def _tidy(volume: float) -> float:
    """Without what rounding leaves where there is none."""
    return volume if volume > 1e-6 else 0.0


def _daylight(facets: Array) -> Array:
    """The sides along which the new level meets the old."""
    meets = np.abs(facets[2] - facets[3]) < 1e-7
    corner, facet = np.nonzero(meets & np.roll(meets, -1, axis=0) & ~meets.all(axis=0))
    return np.stack([facets[:2, corner, facet].T, facets[:2, (corner + 1) % 3, facet].T], axis=1)


def _solve(placing: Placing, aim: Aim, level: float) -> tuple[float, list[str]]:
    """The rise that meets an aim. Cut falls and fill rises with it, though either may jump where two regions join."""
    from scipy.optimize import brentq

    def excess(shift: float) -> float:
        cut, fill = placing.volumes(shift)
        return cut - aim.fill_factor * fill - aim.surplus

    height = placing.heights()
    high, floor = float(height.max()), max(aim.lowest - level, float(height.min()) - DEEPEST)
    if high <= floor or excess(high) >= 0:
        low = high = max(high, floor)
    else:
        step = max(0.01, float(np.ptp(height)) / 2, min(aim.surplus / areas(placing.inside).sum() / 2, 5))
        while excess(low := max(high - step, floor)) < 0 and low > floor:
            high, step = low, 1.5 * step
    # A hair lower, so that a pit never falls short by a rounding error.
    shift = float(brentq(excess, low, high, xtol=1e-9)) - 2e-9 if low < high and excess(low) > 0 else low
    if abs(left := excess(shift)) < 1e-6 * (1 + aim.surplus + placing.volumes(shift)[0]):
        return shift, []
    cause = (
        "It stops at the lowest level permitted"
        if shift == aim.lowest - level
        else "It can go no deeper"
        if shift == floor
        else "The volume jumps at this level, where the slope joins other ground"
    )
    return shift, [
        say("{}, with {} of cut too {}.", cause, about(abs(left), "volume"), "much" if left > 0 else "little")
    ]


def grade(terrain: Terrain, element: Element, last: bool = False) -> Graded:
    """Apply one element. If it is the `last`, its terrain is fit only for the site's totals."""
    placing, shift, warnings = placing_of(terrain, element), 0.0, list[str]()
    design = element.design if isinstance(element, Cover) else element.level if isinstance(element, Platform) else None
    level = None if design is None or isinstance(design, Surface) else float(design)
    if not isinstance(element, Lowering) and element.aim:
        shift, warnings = _solve(placing, element.aim, level or 0.0)
    laid = placing.lay(shift)
    facets, area = laid.changed[[0, 1, LEVEL, OWN]], areas(laid.changed)
    cut, fill = (_tidy(volume_above(area, sign * (facets[2] - facets[3]))) for sign in (1, -1))
    if (apart := abs(cut - fill) / max(area.sum(), 1e-9)) > FAR_APART:
        message = (
            "It lies {} from the ground on average, which is implausible. Check that they share a datum and units."
        )
        warnings.append(say(message, about(apart, "length")))
    thickness = element.thickness if isinstance(element, Lowering) and element.topsoil else terrain.stripping
    topsoil, finished = thickness * float(area @ laid.changed[FRESH, 0]), laid.changed.copy()
    finished[LEVEL], finished[FRESH] = finished[OWN], 0
    if not isinstance(element, Lowering):
        finished[OWNER] = terrain.applied
    elif not element.topsoil:
        finished[OWNER][finished[OWNER] < 0] = terrain.applied
    return Graded(
        name=element.name,
        cut=cut,
        fill=fill,
        topsoil=topsoil,
        area=float(area.sum()),
        uncovered_area=laid.uncovered,
        shift=shift,
        level=None if level is None else level + shift,
        inner=Placing.volumes(placing, shift),
        daylight=_daylight(facets),
        terrain=terrain.after(finished, laid.unchanged, laid.triangles, not last),
        warnings=(*warnings, *laid.warnings, *(surface_doubts(design) if isinstance(design, Surface) else ())),
    )


def grade_site(ground: Surface, elements: Sequence[Element], stripping: float = 0.0) -> Site:
    """Apply elements in order. `stripping` (m) of topsoil first comes off whatever ground they disturb."""
    require(stripping, "stripping", "thickness", low=0)
    graded, terrain = [], Terrain(ground, stripping)
    for number, element in enumerate(elements, 1):
        graded.append(grade(terrain, element, number == len(elements)))
        terrain = graded[-1].terrain
    return Site(ground, stripping, tuple(graded))


def flat_ground(level: float, bounds: Sequence[float]) -> Surface:
    """Level ground over west, south, east and north."""
    west, south, east, north = bounds
    corners = np.array([(west, south, level), (east, south, level), (east, north, level), (west, north, level)], float)
    return Surface("Flat ground", corners, np.array([(0, 1, 2), (0, 2, 3)]))
