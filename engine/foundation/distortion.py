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
    clear = (pairs[:, 0] != pairs[:, 1]) & (tree.query((start + end) / 2)[0] > radius * (1 - 1e-6))
    return np.unique(np.sort(pairs[clear]), axis=0)


def _whole_plane(centres: Array, settled: Array) -> Array | None:
    """The tilt towards east and north that best fits the footings. Three of them always lie in a plane."""
    if len(centres) <= 3:
        return None
    basis = np.column_stack([np.ones(len(centres)), centres - centres.mean(axis=0)])
    return np.asarray(np.linalg.lstsq(basis, settled, rcond=1e-9)[0][1:], float)


def distortions_of(
    footings: Sequence[Footing], judged: Indices, cases: Sequence[Movements], creep: Array, less_tilt: bool
) -> Distortions:
    """Between the `judged` footings: the worst of centres and nearest edges, in every case, before and after creep."""
    if len(judged) < 2:
        return NO_DISTORTIONS
    centres = np.array([footing.centre for footing in footings])
    outlines = np.array([footing.base.footprint for footing in footings], object)
    shares = np.array([_raft_share(footing) for footing in footings])
    pairs = judged[_neighbours(centres[judged], outlines[judged], np.flatnonzero(shares[judged]))]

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

    stages, whole_tilts = [], []
    for movements in cases:
        consolidated = movements.at(owners.ravel(), ends.reshape(-1, 2)).reshape(owners.shape)
        at_centres = np.array([movement.centre for movement in movements.each])
        for added in (np.zeros(len(footings)), creep):
            settled = consolidated + added[owners]
            if less_tilt and (tilt := _whole_plane(centres[judged], (at_centres + added)[judged])) is not None:
                settled = settled - (ends - centres[judged].mean(axis=0)) @ tilt
                whole_tilts.append(float(np.hypot(*tilt)))
            stages.append(settled)
    settled = np.concatenate(stages)
    ends, spans = np.concatenate([ends] * len(stages)), np.concatenate([spans] * len(stages))
    worst = (np.abs(settled[..., 0] - settled[..., 1]) / spans).argmax(axis=0), np.arange(len(pairs))
    return Distortions(pairs, ends[worst], settled[worst], spans[worst], max(whole_tilts, default=None))
