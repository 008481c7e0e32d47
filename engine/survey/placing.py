"""Lays one element on the ground, at any level, and says what it takes."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..constants import Array
from ..errors import PlaceError
from ..units import about, say
from .daylight import BASE, DISTANCE, Apron, beside, on_the_ground
from .elements import Cover, Lowering, Platform
from .facets import areas, joined, split, volume_above
from .overlay import flat_triangles, within
from .surface import Surface, plan_areas
from .terrain import FIRST, FRESH, LEVEL, OWN, Terrain
from .volumes import no_overlap


@dataclass(frozen=True, eq=False)
class Laid:
    """Facets that an element changes, with their new level in OWN, and the others beneath the `triangles` it laid."""

    changed: Array
    unchanged: Array
    triangles: Array | None
    warnings: tuple[str, ...] = ()
    uncovered: float = 0.0


def _at(facets: Array, level: Array) -> Array:
    return np.concatenate([facets[:OWN], level[None]])


def _where(place: Array) -> str:
    return say("east {}, north {}", about(place[0], "length"), about(place[1], "length"))


def _under_outline(terrain: Terrain, outline: shapely.Geometry, top: Array) -> Array:
    facets = terrain.under(top)
    if (missing := outline.area - areas(facets).sum()) > 1e-6 * outline.area + 1e-6 * outline.length:
        west, south, east, north = outline.bounds
        grid = np.stack(np.meshgrid(np.linspace(west, east, 61), np.linspace(south, north, 61)), -1).reshape(-1, 2)
        tried = np.vstack([shapely.get_coordinates(outline), grid[shapely.contains_xy(outline, *grid.T)]])
        place = tried[np.isnan(terrain.survey.level_at(tried)).argmax()]
        message = "{} of the outline is off the surveyed ground, as at {}. Move it, or survey that part."
        raise PlaceError(say(message, about(missing, "area"), _where(place)), "vertices", (place[0], place[1]))
    return facets


class Placing:
    """What is common to all: a top, whose levels are in OWN, and which `shift` raises."""

    fills = True

    def __init__(self, inside: Array, top: Array | None) -> None:
        self.inside, self.top = inside, top

    def heights(self) -> Array:
        """Of the ground above the top."""
        return self.inside[LEVEL] - self.inside[OWN]

    def topped(self, shift: float) -> Array:
        return _at(self.inside, self.inside[OWN] + shift) if shift else self.inside

    def volumes(self, shift: float) -> tuple[float, float]:
        """Cut and fill."""
        facets = self.topped(shift)
        area, depth = areas(facets), facets[LEVEL] - facets[OWN]
        return volume_above(area, depth), volume_above(area, -depth) * self.fills

    def lay(self, shift: float) -> Laid:
        facets = self.topped(shift)
        dug = (facets, facets[..., :0]) if self.fills else split(facets, facets[LEVEL] - facets[OWN])
        return Laid(*dug, self.top)


class Covering(Placing):
    def __init__(self, terrain: Terrain, cover: Cover) -> None:
        design, boundary = cover.design, cover.boundary
        top: Array | None
        if isinstance(design, Surface):
            top = design.triangles if boundary is None else within(design.triangles, boundary)
        else:
            top = None if boundary is None else flat_triangles(boundary)[0]
        super().__init__(terrain.everywhere() if top is None else terrain.under(top), top)
        if not isinstance(design, Surface):
            self.inside[OWN] = design
        if (area := areas(self.inside).sum()) < 1e-9:
            raise no_overlap(terrain.survey, design, boundary)
        self.wanted = area if top is None else float(np.abs(plan_areas(top)).sum())
        self.uncovered = self.wanted - area if self.wanted - area > 1e-6 * self.wanted else 0.0

    def lay(self, shift: float) -> Laid:
        message = "The survey does not cover {} of the design ({}). No volume is counted there."
        warning = say(message, about(self.uncovered, "area"), about(self.uncovered / self.wanted, "ratio"))
        return Laid(
            self.topped(shift), self.inside[..., :0], self.top, (warning,) * bool(self.uncovered), self.uncovered
        )


class Lowered(Placing):
    def __init__(self, terrain: Terrain, lowering: Lowering) -> None:
        top = flat_triangles(lowering.outline)[0]
        super().__init__(_under_outline(terrain, lowering.outline, top), top)
        facets, self.stripped = self.inside, lowering.topsoil
        # Ground that is still fresh has its topsoil on, and the thickness is measured from the top of that.
        facets[OWN] = facets[LEVEL] + facets[FRESH] * terrain.stripping - lowering.thickness
        if lowering.topsoil:
            self.earlier, self.inside = facets[..., facets[FRESH, 0] == 0], facets[..., facets[FRESH, 0] > 0]
            self.inside[FIRST] = self.inside[LEVEL] = self.inside[OWN]

    def lay(self, shift: float) -> Laid:
        return Laid(self.inside, self.earlier, self.top) if self.stripped else super().lay(shift)


class Inward(Placing):
    """The outline is on the ground, and the slopes run in from it until they reach the level."""

    def __init__(self, terrain: Terrain, platform: Platform) -> None:
        rim = on_the_ground(platform, _under_outline(terrain, platform.outline, platform.top))
        facets, _ = beside(terrain, rim, float(np.ptp(platform.rings[0][:, :2], axis=0).min()))
        super().__init__(facets, platform.top)
        self.platform, self.fills = platform, platform.fills

    def heights(self) -> Array:
        return self.inside[LEVEL] - self.platform.level

    def topped(self, shift: float) -> Array:
        sides, level, rest, parts = self.platform.sides, self.platform.level + shift, self.inside, []
        for slope, sign in ((sides.cut_slope, -1), (sides.fill_slope, 1)):
            if slope:
                face, rest = split(rest, sign * (level - rest[BASE]) - rest[DISTANCE] / slope)
                parts.append(_at(face, face[BASE] + sign * face[DISTANCE] / slope))
        self.floor_area = float(areas(rest).sum())
        return joined(*parts, _at(rest, np.full_like(rest[OWN], level)))

    def lay(self, shift: float) -> Laid:
        laid = super().lay(shift)
        warning = "The side slopes meet before that level is reached. The volume stops where they meet."
        return Laid(laid.changed, laid.unchanged, laid.triangles, (warning,) * (self.floor_area < 1e-6))


class Outward(Placing):
    """The outline is at the finished level, and the slopes run out from it to daylight."""

    def __init__(self, terrain: Terrain, platform: Platform) -> None:
        super().__init__(_under_outline(terrain, platform.outline, platform.top), platform.top)
        self.terrain, self.platform, self.fills = terrain, platform, platform.fills
        self.apron: Apron | None = None
        self.farthest = min(platform.sides.limit, float(np.hypot(*np.ptp(terrain.survey.bounds, axis=0)[:2])))

    def _depths(self, shift: float, checked: bool = False) -> tuple[Apron, Array, Array]:
        """Cut and fill beside the platform, on an apron that is widened until the slopes end within it."""
        sides, height = self.platform.sides, self.heights() - shift
        run = sides.cut_slope + (sides.bench[1] / sides.bench[0] if sides.bench else 0)
        reach = 0.5 + 1.4 * max(height.max() * run, -height.min() * sides.fill_slope * self.fills, 0)
        while True:
            if self.apron is None:
                reach = min(reach, self.farthest)
                self.apron = Apron(self.platform, reach, *beside(self.terrain, self.platform, reach))
            apron, (cut, fill) = self.apron, self.apron.depths(shift)
            if checked and not sides.walled:
                self._refuse_run_off(apron, np.maximum(cut, fill), shift)
            if apron.reach >= self.farthest or not apron.at_reach(np.maximum(cut, fill)).any():
                return apron, cut, fill
            self.apron, reach = None, max(reach, 1.8 * apron.reach)

    def _run_off(self, apron: Apron, depth: Array, shift: float) -> Array | None:
        corners, sides = np.vstack(self.platform.rings), self.platform.sides
        height = self.terrain.survey.level_at(corners[:, :2]) - self.terrain.stripping - corners[:, 2] - shift
        own = np.maximum(height * bool(sides.cut_slope), -height * bool(sides.fill_slope and self.fills))
        return apron.off_the_survey(self.terrain, depth, np.column_stack([corners[:, :2], own])[own > 0.001])

    def _refuse_run_off(self, apron: Apron, depth: Array, shift: float) -> None:
        if (place := self._run_off(apron, depth, shift)) is not None:
            message = "The side slope runs off the survey at {}, still {} from the ground. "
            message += "Steepen it, change the level, or end it in a vertical face at the survey's edge."
            raise PlaceError(say(message, _where(place), about(place[2], "length")), "walled", (place[0], place[1]))

    def volumes(self, shift: float) -> tuple[float, float]:
        (cut, fill), (apron, *depths) = super().volumes(shift), self._depths(shift)
        return cut + volume_above(apron.area, depths[0]), fill + volume_above(apron.area, depths[1])

    def lay(self, shift: float) -> Laid:
        top, (apron, cut, fill) = super().lay(shift), self._depths(shift, checked=True)
        dug, rest = split(np.concatenate([apron.facets[:OWN], [cut, fill]]), cut)
        filled, rest = split(rest, rest[-1])
        changed = joined(top.changed, _at(dug, dug[LEVEL] - dug[-2]), _at(filled, filled[LEVEL] + filled[-1]))
        depth, warnings = np.maximum(cut, fill), []
        if (ends := apron.at_reach(depth)).any():
            warnings.append(
                say("The slope ends at its limit, in a face up to {} high.", about(depth[ends].max(), "length"))
            )
        if self.platform.sides.walled and (place := self._run_off(apron, depth, shift)) is not None:
            message = "The slope ends at the survey's edge, in a face up to {} high at {}."
            warnings.append(say(message, about(place[2], "length"), _where(place)))
        unchanged = joined(top.unchanged[:OWN], rest[:OWN])
        return Laid(changed, unchanged, np.vstack([self.platform.top, apron.laid]), tuple(warnings))


def placing_of(terrain: Terrain, element: Platform | Cover | Lowering) -> Placing:
    if isinstance(element, Cover):
        return Covering(terrain, element)
    if isinstance(element, Lowering):
        return Lowered(terrain, element)
    return (Inward if element.sides.inward else Outward)(terrain, element)
