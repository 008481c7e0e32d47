"""Angular distortion: the difference in settlement between neighbouring footings, over the span between them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..constants import Array, Indices
from .footings import Footing
from .movement import Movements, nearest_on

# m, along a footing's longest side. A pad carries its load at its centre, and a raft or a wall up to its edge. Between
# the two sizes the point moves evenly, so that no small change of size makes a jump.
PAD_UP_TO, RAFT_FROM = 4.0, 8.0
LEAST_SPAN = 1.0  # m; a step between two rafts that touch is taken over this
_NEAREST = 40
# Of the circle that a raft's edge and a footing span, only this middle part hides them from each other. A third
# footing in it is so nearly in line that its own two distortions are within 12 % of theirs.
_HIDES_A_RAFT = 0.5
_AS_STEEP = 1e-6  # two distortions that differ by less than one in a million are the same


@dataclass(frozen=True, eq=False)
class Distortions:
    """For each of the `pairs` (n × 2) of neighbours: the two `ends` (n × 2 × 2) between which it is worst, the
    settlement at each, and their `spans`. `whole_tilt` is the building's, if that has been taken out.
    """

    pairs: Indices
    ends: Array
    settled: Array
    spans: Array
    whole_tilt: float | None = None

    @property
    def ratios(self) -> Array:
        return np.abs(self.settled[:, 0] - self.settled[:, 1]) / self.spans


NO_DISTORTIONS = Distortions(np.empty((0, 2), np.intp), np.empty((0, 2, 2)), np.empty((0, 2)), np.empty(0))


def _raft_share(footing: Footing) -> float:
    box = footing.plan.envelope
    return float(np.clip((max(box.width, box.length) - PAD_UP_TO) / (RAFT_FROM - PAD_UP_TO), 0, 1))


def _neighbours(centres: Array, outlines: Array, rafts: Indices) -> Indices:
    """The pairs with no other centre inside the circle that they span, from centre to centre or from a raft's edge."""
    from scipy.spatial import KDTree

    count, tree = len(centres), KDTree(centres)
    near = tree.query(centres, min(count, _NEAREST))[1]
    candidates = [np.column_stack([np.arange(count).repeat(near.shape[1]), near.ravel()])]
    starts = [centres[candidates[0][:, 0]]]
    for raft in rafts.tolist():
        others = np.argsort(shapely.distance(outlines[raft], outlines), kind="stable")[: 5 * _NEAREST]
        candidates.append(np.column_stack([np.full(len(others), raft), others]))
        starts.append(nearest_on(outlines[[raft] * len(others)], centres[others]))
    pairs, start = np.vstack(candidates), np.vstack(starts)
    end = centres[pairs[:, 1]]
    radius = np.hypot(*(start - end).T) / 2
    radius[len(candidates[0]) :] *= _HIDES_A_RAFT
    clear = (pairs[:, 0] != pairs[:, 1]) & (tree.query((start + end) / 2)[0] > radius * (1 - 1e-6))
    return np.unique(np.sort(pairs[clear]), axis=0)


def _whole_plane(centres: Array, settled: Array) -> Array | None:
    """The tilt towards east and north that best fits the footings. Three of them always lie in a plane."""
    if len(centres) <= 3:
        return None
    basis = np.column_stack([np.ones(len(centres)), centres - centres.mean(axis=0)])
    return np.asarray(np.linalg.lstsq(basis, settled, rcond=1e-9)[0][1:], float)


@dataclass(frozen=True, eq=False)
class _Stage:
    """Before or after creep. `tilt` is the whole building's about its `middle`, if that is taken out."""

    creep: Array
    tilt: Array | None
    middle: Array

    def settled(self, consolidated: Array, owners: Indices, points: Array) -> Array:
        settled = consolidated + self.creep[owners]
        return settled if self.tilt is None else settled - (points - self.middle) @ self.tilt


def _stages(movements: Movements, creep: Array, centres: Array, judged: Indices, less_tilt: bool) -> list[_Stage]:
    stages = []
    for added in (np.zeros(len(creep)), creep):
        tilt = _whole_plane(centres[judged], (_at_centres(movements) + added)[judged]) if less_tilt else None
        stages.append(_Stage(added, tilt, centres[judged].mean(axis=0)))
    return stages


def _at_centres(movements: Movements) -> Array:
    return np.array([movement.centre for movement in movements.each])


def _with_the_steepest(neighbours: Indices, centres: Array, stages: Sequence[Array]) -> Indices:
    """Add each footing's steepest pair of all, so that no footing beside a pair hides it. `stages` are settlements."""
    from scipy.spatial.distance import cdist

    spans = cdist(centres, centres)
    spans[spans == 0] = np.inf
    slopes = np.zeros_like(spans)
    for settled in stages:
        np.maximum(slopes, np.abs(settled[:, None] - settled) / spans, out=slopes)
    to_neighbours = np.zeros(len(centres))
    for end in neighbours.T:
        np.maximum.at(to_neighbours, end, slopes[tuple(neighbours.T)])
    hidden = np.flatnonzero(slopes.max(axis=1) > to_neighbours + _AS_STEEP)
    added = np.column_stack([hidden, slopes[hidden].argmax(axis=1)])
    return np.unique(np.sort(np.vstack([neighbours, added])), axis=0)


def distortions_of(
    footings: Sequence[Footing], judged: Indices, cases: Sequence[Movements], creep: Array, less_tilt: bool
) -> Distortions:
    """Between the `judged` footings: the worst of centres and nearest edges, in every case, before and after creep."""
    if len(judged) < 2:
        return NO_DISTORTIONS
    centres = np.array([footing.centre for footing in footings])
    outlines = np.array([footing.base.footprint for footing in footings], object)
    shares = np.array([_raft_share(footing) for footing in footings])
    staged = [(movements, _stages(movements, creep, centres, judged, less_tilt)) for movements in cases]
    at_centres = [
        stage.settled(_at_centres(movements)[judged], judged, centres[judged])
        for movements, stages in staged
        for stage in stages
    ]
    neighbours = _neighbours(centres[judged], outlines[judged], np.flatnonzero(shares[judged]))
    pairs = judged[_with_the_steepest(neighbours, centres[judged], at_centres)]

    def towards(owners: Indices, targets: Array) -> Array:
        edge = nearest_on(outlines[owners], targets)
        return centres[owners] + shares[owners, None] * (edge - centres[owners])

    first, second = pairs.T
    ways = [centres[pairs]]
    if shares[judged].any():
        on_first, on_second = towards(first, centres[second]), towards(second, centres[first])
        ways.append(np.stack([on_first, towards(second, on_first)], axis=1))
        ways.append(np.stack([towards(first, on_second), on_second], axis=1))
    ends = np.array(ways)
    owners = np.broadcast_to(pairs, ends.shape[:3])
    spans = np.linalg.norm(ends[:, :, 0] - ends[:, :, 1], axis=2)
    spans[1:] = np.maximum(spans[1:], np.minimum(LEAST_SPAN, spans[0]))

    at_ends, whole_tilts = [], []
    for movements, stages in staged:
        consolidated = movements.at(owners.ravel(), ends.reshape(-1, 2)).reshape(owners.shape)
        at_ends += [stage.settled(consolidated, owners, ends) for stage in stages]
        whole_tilts += [float(np.hypot(*stage.tilt)) for stage in stages if stage.tilt is not None]
    settled = np.concatenate(at_ends)
    ends, spans = np.concatenate([ends] * len(at_ends)), np.concatenate([spans] * len(at_ends))
    worst = (np.abs(settled[..., 0] - settled[..., 1]) / spans).argmax(axis=0), np.arange(len(pairs))
    return Distortions(pairs, ends[worst], settled[worst], spans[worst], max(whole_tilts, default=None))
