"""How far each footing settles and tilts since it was cast, and where it settles most.

The ground is taken to finish heaving before a footing is cast, which errs high.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..constants import Array, Indices
from ..stress import Ground, Load
from ..stress.field import edge_count
from .compression import Progress, settlement
from .footings import Footing
from .rigid import plane_under_others, rigid_planes
from .setting import Setting
from .unloading import unloadings

_EXACT_UP_TO = 15_000  # edges × footings; beyond it, distant footings take their far form in the search
_PAD_UP_TO = 5.0  # m; a convex base no longer than this has one hollow, so that nine points find it
_GRID_POINTS = 200
_GAUSS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(3)
_COMPASS = np.array([(1, 0), (-1, 0), (0, 1), (0, -1)])
_SMALL_GAIN = 0.005  # the share of its settlement that may be added by a parabola, without a further search
_LEAST_STEP = 0.01  # m
_MOST_ROUNDS = 14


@dataclass(frozen=True, eq=False)
class Movement:
    """At the end of consolidation and since casting, in metres down.

    `centre` is the settlement at the footing's centre, and `worst` that at `worst_point`. `tilt` is in radians, down
    towards east and north. `heave` is the rise at its centre before it was cast.
    """

    centre: float
    worst: float
    worst_point: Array
    tilt: Array
    heave: float


def settlement_at_levels(
    loads: Sequence[Load], ground: Ground, points: Array, depths: Array, pore_factor: float, exact: bool | None = None
) -> Array:
    """At each of the `points` (n × 2), at its own one of the `depths`."""
    found = np.zeros(len(points))
    for depth in np.unique(depths).tolist() if loads else ():
        x, y = points[depths == depth].T
        found[depths == depth] = settlement(
            loads, ground, x, y, depth=depth, pore_factor=pore_factor, exact=exact
        ).total
    return found


class FlexibleGround:
    """The settlement since casting at points on the footings' bases, with every load taken as flexible."""

    def __init__(self, footings: Sequence[Footing], setting: Setting, ground: Ground) -> None:
        self.ground, self.pore_factor = ground, setting.limits.pore_factor
        self.depths = np.array([footing.base.depth for footing in footings])
        self.loads = [*(load for footing in footings for load in footing.base.loads), *setting.other_loads]
        self.unloadings = unloadings(footings, setting, ground)

    def under(self, loads: Sequence[Load], owners: Indices, points: Array, exact: bool | None = None) -> Array:
        """`owners` says which footing's base each of the `points` (n × 2) is on."""
        return settlement_at_levels(loads, self.ground, points, self.depths[owners], self.pore_factor, exact)

    def since_casting(self, owners: Indices, points: Array, exact: bool | None = None) -> Array:
        cases = [
            self.under([*self.loads, *case.digs], owners, points, exact)
            - self.under(case.before_casting, owners, points, exact)
            for case in self.unloadings
        ]
        return np.max(cases, axis=0)


def nearest_on(outlines: Sequence[shapely.Geometry] | Array, points: Array) -> Array:
    """The point of each outline that is nearest to its own one of the `points`."""
    return shapely.get_coordinates(shapely.shortest_line(outlines, shapely.points(points)))[::2]


def is_convex(footing: Footing) -> bool:
    return footing.plan.is_rectangle or footing.area > 0.999 * footing.base.footprint.convex_hull.area


def _samples(footing: Footing) -> tuple[Array, Array, float]:
    """Points over a base, the share of its area that each stands for, and the distance between them."""
    plan = footing.plan
    box = plan.envelope
    if is_convex(footing) and max(box.width, box.length) <= _PAD_UP_TO and footing.area > 0.75 * box.area:
        scale = (footing.area / box.area) ** 0.5
        along, across = np.meshgrid(_GAUSS * scale * box.width / 2, _GAUSS * scale * box.length / 2)
        points = plan.centroid + box.direction * (along + 1j * across).ravel()
        weights = np.outer(_GAUSS_WEIGHTS, _GAUSS_WEIGHTS).ravel()
        return np.column_stack([points.real, points.imag]), weights, plan.width / 2
    spacing = max(min((footing.area / _GRID_POINTS) ** 0.5, plan.width / 4), (box.area / 200 / _GRID_POINTS) ** 0.5)
    counts = [min(max(4, round(side / spacing)), _GRID_POINTS) for side in (box.width, box.length)]
    along, across = np.meshgrid(*(np.linspace(-0.5, 0.5, 2 * count + 1)[1::2] for count in counts))
    middle = complex(*shapely.oriented_envelope(footing.base.footprint).centroid.coords[0])
    points = middle + box.direction * (along * box.width + 1j * across * box.length).ravel()
    points = points[shapely.intersects_xy(footing.base.footprint, points.real, points.imag)]
    inside = np.vstack([np.column_stack([points.real, points.imag]), footing.centre])
    return inside, np.append(np.ones(len(points)), 1e-9), max(box.width / counts[0], box.length / counts[1])


def _best_plane_tilt(points: Array, weights: Array, settled: Array) -> Array:
    basis = np.column_stack([np.ones(len(points)), points - points.mean(axis=0)])
    root = np.sqrt(weights)
    return np.linalg.lstsq(basis * root[:, None], settled * root, rcond=1e-9)[0][1:]


def _climb(
    flexible: FlexibleGround, outlines: Array, points: Array, settled: Array, steps: Array, exact: bool
) -> tuple[Array, Array]:
    """From a start on each base, move to where it settles more, in ever smaller steps and never off the base."""
    points, settled, steps = points.copy(), settled.copy(), steps.copy()
    searching = np.arange(len(points))
    for _ in range(_MOST_ROUNDS):
        owners = searching.repeat(len(_COMPASS))
        wanted = (points[searching, None] + steps[searching, None, None] * _COMPASS).reshape(-1, 2)
        tried = nearest_on(outlines[owners], wanted)
        found = flexible.since_casting(owners, tried, exact).reshape(-1, len(_COMPASS))
        here, around = np.abs(settled[searching]), np.abs(found)
        best = around.argmax(axis=1)
        better = around.max(axis=1) > here * (1 + 1e-9)
        moved = searching[better]
        points[moved] = tried.reshape(len(searching), -1, 2)[better, best[better]]
        settled[moved] = found[better, best[better]]

        # Where the point in hand is the best of three in a row each way, parabolas through them find the peak.
        slope = around[:, ::2] - around[:, 1::2]
        bend = np.maximum(2 * here[:, None] - around[:, ::2] - around[:, 1::2], 1e-15)
        gain = (slope**2 / (8 * bend)).sum(axis=1)
        clear_of_edges = np.isclose(tried, wanted, rtol=0, atol=1e-9).reshape(len(searching), -1).all(axis=1)
        peaked = ~better & clear_of_edges & (gain <= _SMALL_GAIN * here + 1e-9)
        done = searching[peaked]
        points[done] += steps[done, None] * slope[peaked] / (2 * bend[peaked])
        settled[done] += np.sign(settled[done]) * gain[peaked]

        steps[searching] *= np.where(better, 0.75, 0.4)
        searching = searching[~peaked & (steps[searching] > _LEAST_STEP)]
        if not len(searching):
            break
    return points, settled


def _flexible(footings: Sequence[Footing], flexible: FlexibleGround, progress: Progress) -> list[Movement]:
    every = np.arange(len(footings))
    centres = np.array([footing.centre for footing in footings])
    at_centres = flexible.since_casting(every, centres)
    with_heave = at_centres
    if flexible.unloadings[0].before_casting:
        with_heave = flexible.under([*flexible.loads, *flexible.unloadings[0].digs], every, centres)

    if progress:
        progress(0.3)

    exact = edge_count(flexible.loads) * len(footings) <= _EXACT_UP_TO
    samples = [_samples(footing) for footing in footings]
    points = [np.vstack([centre, own]) for centre, (own, _, _) in zip(centres, samples, strict=True)]
    counts = [len(own) for own in points]
    found = np.split(flexible.since_casting(every.repeat(counts), np.vstack(points), exact), np.cumsum(counts)[:-1])
    if progress:
        progress(0.6)
    starts = [int(np.abs(own).argmax()) for own in found]
    worst_points, worst = _climb(
        flexible,
        np.array([footing.base.footprint for footing in footings], object),
        np.array([own[start] for own, start in zip(points, starts, strict=True)]),
        np.array([own[start] for own, start in zip(found, starts, strict=True)]),
        np.array([spacing / 2 for _, _, spacing in samples]),
        exact,
    )
    return [
        Movement(
            centre=float(at_centres[i]),
            # Measured from the centre, so that the search's coarser method cancels.
            worst=float(at_centres[i] + worst[i] - found[i][0]),
            worst_point=worst_points[i],
            tilt=_best_plane_tilt(samples[i][0], samples[i][1], found[i][1:]),
            heave=float(at_centres[i] - with_heave[i]),
        )
        for i in every
    ]


def _rigid(footings: Sequence[Footing], flexible: FlexibleGround, progress: Progress) -> list[Movement]:
    bases = [footing.base for footing in footings]
    ground, pore_factor = flexible.ground, flexible.pore_factor
    with_heave, since_casting = [], []
    for unloading in flexible.unloadings:
        planes = rigid_planes(bases, [*flexible.loads, *unloading.digs], ground, pore_factor, progress)
        with_heave.append(planes)
        if dug := unloading.before_casting:
            planes = planes - [plane_under_others(base, dug, ground, pore_factor) for base in bases]
        since_casting.append(planes)
    movements = []
    for i, base in enumerate(bases):
        corners = shapely.get_coordinates(base.footprint)
        own = np.array([planes[i] for planes in since_casting])
        by_case = own[:, :1] + own[:, 1:] @ (corners - base.centre).T
        case = int(by_case.max(axis=1).argmax())
        plane, settled = own[case], by_case[case]
        worst = int(np.abs(settled).argmax())
        heave = float(plane[0] - with_heave[0][i, 0])
        movements.append(Movement(float(plane[0]), float(settled[worst]), corners[worst], plane[1:], heave))
    return movements


class Movements:
    """Each footing's movement, and its settlement at any other point of its base."""

    def __init__(self, footings: Sequence[Footing], setting: Setting, ground: Ground, progress: Progress) -> None:
        self._footings, self._rigid = footings, setting.limits.rigid
        self._flexible = FlexibleGround(footings, setting, ground)
        find = _rigid if self._rigid else _flexible
        self.each = find(footings, self._flexible, progress)

    def at(self, owners: Indices, points: Array) -> Array:
        settled = np.array([movement.centre for movement in self.each])[owners]
        if self._rigid:
            centroids = np.array([footing.base.centre for footing in self._footings])
            tilts = np.array([movement.tilt for movement in self.each])
            return settled + ((points - centroids[owners]) * tilts[owners]).sum(axis=1)
        off_centre = (points != np.array([footing.centre for footing in self._footings])[owners]).any(axis=1)
        settled[off_centre] = self._flexible.since_casting(owners[off_centre], points[off_centre])
        return settled


def movement_cases(
    footings: Sequence[Footing], setting: Setting, ground: Ground, progress: Progress
) -> list[Movements]:
    """Under the loads as entered, and then without any moments: one that evens out a neighbour's pull may not last."""
    cases = [Movements(footings, setting, ground, progress)]
    if any(footing.moment for footing in footings) and len(footings) + len(setting.other_loads) > 1:
        cases.append(Movements([footing.without_moment() for footing in footings], setting, ground, progress))
    return cases
