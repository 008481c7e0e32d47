"""Rigid footings. The outline is cut into cells, whose pressures are those that keep the base plane.

By reciprocity, the plane is a weighted mean of the settlement that the same loads would cause if they were flexible.
So neighbours, and soil with Cc, enter through `settlement`, and only the weights need the cells' equations.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely import affinity

from ..constants import Array, Mask
from ..errors import require
from ..stress import AreaLoad, Ground, Load, contact_pressure
from ..stress.contact import moments_about_origin
from ..stress.footprints import Footprint, check_footprint
from .compression import Progress, settlement
from .potentials import cell_potentials, size_of
from .soil import check_stiffness, compressibility, linear_factors

_COARSE, _FINE = 8, 16  # cells across; the error falls as the square of this, and is extrapolated away


@dataclass(frozen=True)
class RigidFooting:
    """The settlement of its centroid, and its tilts in radians, down towards east and north."""

    settlement: float
    tilt_x: float
    tilt_y: float
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class _Mesh:
    """About the footing's centroid. `flexibility` is each centre's settlement under unit pressure on each cell."""

    centres: Array
    areas: Array
    flexibility: Array

    def plane(self, bearing: Mask | slice = slice(None)) -> tuple[Array, Array, Array]:
        """1, x and y at the centres that bear, their flexibility's inverse, and the forces and moments of pressures."""
        basis = np.column_stack([np.ones(len(self.areas)), self.centres])[bearing]
        inverse = np.asarray(np.linalg.inv(self.flexibility[bearing][:, bearing]), float)
        return basis, inverse, basis.T * self.areas[bearing]

    @cached_property
    def weights(self) -> Array:
        basis, inverse, resultant = self.plane()
        return np.asarray(np.linalg.solve(resultant @ inverse @ basis, resultant @ inverse), float)


def _graded(stops: Array, count: int) -> Array:
    share = (1 - np.cos(np.linspace(0, math.pi, count + 1))) / 2
    return np.unique((stops[:-1, None] + np.diff(stops)[:, None] * share).round(12))


def _cells(shape: Footprint, count: int) -> Array:
    """Finest at the edges: rings for a round shape, and otherwise a grid along its sides."""
    corners = shapely.get_coordinates(shape.simplify(1e-9))
    if len(corners) > 12 and shape.area > 0.999 * shape.convex_hull.area:
        rings = [
            affinity.scale(shape, k, k, origin=(0, 0)) for k in np.sin(np.linspace(0, math.pi / 2, count // 2 + 1))[1:]
        ]
        rays = 4 * np.abs(corners).max() * np.exp(2j * math.pi * np.arange(2 * count + 1) / (2 * count))
        wedges = [shapely.Polygon([(0, 0), (a.real, a.imag), (b.real, b.imag)]) for a, b in pairwise(rays)]
        return shapely.intersection(
            np.array([rings[0], *shapely.difference(rings[1:], rings[:-1])])[:, None], wedges
        ).ravel()
    side = np.diff(shapely.get_coordinates(shapely.oriented_envelope(shape))[:2], axis=0)[0]
    turn = math.atan2(side[1], side[0])
    upright = affinity.rotate(shape, -turn, (0, 0), True)
    stops = [np.unique(axis.round(6)) for axis in shapely.get_coordinates(upright.simplify(1e-9)).T]
    stops = [own if len(own) <= 5 else own[[0, -1]] for own in stops]
    x, y = (_graded(own, count // (1 if len(own) == 2 else 2)) for own in stops)
    cells = shapely.intersection(shapely.box(x[:-1, None], y[:-1], x[1:, None], y[1:]).ravel(), upright)
    spin = np.array([[math.cos(turn), math.sin(turn)], [-math.sin(turn), math.cos(turn)]])
    return shapely.transform(cells, lambda xy: xy @ spin)


@lru_cache(maxsize=128)
def _mesh(outline: bytes, count: int, profile: tuple[tuple[float, ...], ...]) -> _Mesh:
    shape = shapely.from_wkb(outline)
    cells = shapely.get_parts(_cells(shape, count))
    cells = shapely.orient_polygons(cells[shapely.area(cells) > 1e-5 * shape.area / count**2])
    rings, cell = shapely.get_rings(cells, return_index=True)
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    at = corners[:, 0] + 1j * corners[:, 1]
    sides = np.flatnonzero((ring[1:] == ring[:-1]) & (np.abs(np.diff(at)) > 1e-12))
    centres = shapely.get_coordinates(shapely.centroid(cells))
    depths, *factors = np.array(profile)
    found = cell_potentials(at[sides], at[sides + 1], cell[ring[sides]], centres[:, 0] + 1j * centres[:, 1], depths)
    return _Mesh(centres, shapely.area(cells), np.einsum("pk,pkij->ij", factors, found))


def _profile(ground: Ground, depth: float, pressure: float) -> tuple[tuple[float, ...], ...]:
    """Depths below the base, and what multiplies Φ and Ψ at each. Soil with Cc takes one secant mv near its top."""
    factors, tops = linear_factors(ground).sum(axis=0), np.maximum(ground.levels, depth)
    for index, layer in enumerate(ground.layers):
        if layer.compression_index is not None and tops[index + 1] > tops[index]:
            near_top = np.array([tops[index] + min(1.0, (tops[index + 1] - tops[index]) / 2)])
            mv = compressibility(ground, index, near_top, np.array([max(pressure, 0) / 4]))[0]
            factors[:, index] += np.array([2, 1]) * 2 ** round(math.log2(mv)) / (2 * math.pi)  # rounded, to be cached
    steps, finite = np.diff(factors, prepend=0, append=0), np.isfinite(tops)
    depths, level = np.unique(tops[finite] - depth, return_inverse=True)
    return tuple(tuple(row.tolist()) for row in (depths, *(np.bincount(level, step[finite]) for step in steps)))


def _without_tension(mesh: _Mesh, plane: Array, resultant: Array, least: float) -> Array:
    """The plane once the cells that would press less than `least` have let go."""
    basis, inverse, sums = mesh.plane()
    stiffness = sums @ inverse @ basis
    # What the footing's own cells do not cause, such as its neighbours' share, is kept as it is.
    rest, bearing = plane - np.linalg.solve(stiffness, resultant), np.ones(len(basis), bool)
    above = resultant - least * sums.sum(axis=1)
    for _ in range(40):
        basis, inverse, sums = mesh.plane(bearing)
        slack = mesh.flexibility[bearing].sum(axis=1) * least
        own = np.linalg.solve(sums @ inverse @ basis, above + sums @ inverse @ slack)
        if not (pulls := inverse @ (basis @ own - slack) < 0).any() or (~pulls).sum() < 6:
            break
        bearing[np.flatnonzero(bearing)[pulls]] = False
    return own + rest


@dataclass(frozen=True, eq=False)
class Base:
    """A footing's outline and its own `loads`. The contact can lose `preload` (Pa) from those before it lets go."""

    footprint: Footprint
    depth: float
    loads: Sequence[Load]
    preload: float = 0.0

    @property
    def centre(self) -> Array:
        return shapely.get_coordinates(self.footprint.centroid)[0]

    def resultant(self) -> Array:
        """The force, and its moments towards east and north."""
        total = np.zeros(3)
        for load in (load for load in self.loads if isinstance(load, AreaLoad)):
            level = load.pressure + np.dot(load.gradient, self.centre - load.outline.centre)
            moments = moments_about_origin(shapely.transform(load.footprint, lambda xy: xy - self.centre))
            total += moments @ (level, *load.gradient)
        return total


def _alone(base: Base, ground: Ground, pore_factor: float) -> tuple[Array, _Mesh | None, Array]:
    """A footing's plane under its own loads, its coarse mesh, and their flexible settlement on that."""
    resultant, planes, (x, y) = base.resultant(), [], base.centre
    profile = _profile(ground, base.depth, resultant[0] / base.footprint.area)
    if not np.abs(profile[1:]).max() > 1e-20:
        return np.zeros(3), None, np.zeros(0)
    outline = shapely.to_wkb(shapely.transform(base.footprint, lambda xy: (xy - (x, y)).round(7) + 0.0))
    for count in (_FINE, _COARSE):
        mesh = _mesh(outline, count, profile)
        east, north = np.add(mesh.centres, (x, y)).T
        flexible = settlement(
            base.loads, ground, east, north, depth=base.depth, pore_factor=pore_factor, exact=True
        ).total
        planes.append(mesh.weights @ flexible)
        held = resultant[0] + base.preload * base.footprint.area
        if held > 0 and np.hypot(*resultant[1:]) > 0.2 * min(map(size_of, base.loads)) * held:
            planes[-1] = _without_tension(mesh, planes[-1], resultant, -base.preload)
    return planes[0] + (planes[0] - planes[1]) / 3, mesh, flexible


def rigid_planes(
    bases: Sequence[Base], loads: Sequence[Load], ground: Ground, pore_factor: float = 1.0, progress: Progress = None
) -> Array:
    """Each footing's settlement and two tilts. `loads` are all that act, its own too. Others count as flexible."""
    check_stiffness(ground)
    alone = []
    for done, base in enumerate(bases):
        alone.append(_alone(base, ground, pore_factor))
        if progress:
            progress(done / len(bases))
    planes = np.array([plane for plane, _, _ in alone]).reshape(-1, 3)
    for depth in {base.depth for base in bases}:
        meshes = {
            i: mesh
            for i, (_, mesh, _) in enumerate(alone)
            if mesh and bases[i].depth == depth and len(loads) > len(bases[i].loads)
        }
        if meshes:
            x, y = np.vstack([mesh.centres + bases[i].centre for i, mesh in meshes.items()]).T
            together = settlement(loads, ground, x, y, depth=depth, pore_factor=pore_factor).total
            ends = np.cumsum([len(mesh.areas) for mesh in meshes.values()])
            for (i, mesh), own in zip(meshes.items(), np.split(together, ends), strict=False):
                planes[i] += mesh.weights @ (own - alone[i][2])
    return planes


def plane_under_others(base: Base, loads: Sequence[Load], ground: Ground, pore_factor: float) -> Array:
    """The settlement and two tilts that other `loads` alone would give a rigid footing."""
    mesh = _alone(base, ground, pore_factor)[1]
    if mesh is None:
        return np.zeros(3)
    x, y = (mesh.centres + base.centre).T
    return mesh.weights @ settlement(loads, ground, x, y, depth=base.depth, pore_factor=pore_factor).total


def rigid_footing(
    footprint: Footprint,
    ground: Ground,
    load: float,
    moment_x: float = 0.0,
    moment_y: float = 0.0,
    *,
    depth: float = 0.0,
    others: Iterable[Load] = (),
) -> RigidFooting:
    """`load` (N) is net, at the centroid. `moment_x` presses the east side, and `moment_y` the north."""
    check_footprint(footprint)
    require(load, "load", "force")
    contact = contact_pressure(footprint, load, moment_x, moment_y)
    own = AreaLoad(contact.area, contact.pressure, depth, contact.gradient)
    base, loads = Base(footprint, depth, [own]), [own, *others]
    settled, tilt_x, tilt_y = map(float, rigid_planes([base], loads, ground)[0])
    return RigidFooting(settled, tilt_x, tilt_y, settlement(loads, ground, *base.centre, depth=depth).warnings)
