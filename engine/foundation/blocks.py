"""Which footings may act together, and the block that they make on a layer.

Which groups are tried depends only on the footings' centres and loads, never on their sizes. Vectors in plan are
complex numbers here: east + i·north.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..constants import Array, Indices
from .bearing import NoHoldError
from .effective_area import Rectangle
from .footings import Footing

Group = tuple[int, ...]
_NEAREST = 24  # on a square grid, enough to reach the far corner of three footings by three
_IN_LINE = 0.05  # of the span; centres this near to the line between two footings make a row with them
_LOAD_STEP = math.sqrt(2)  # groups are tried again without the footings below each power of this, in newtons
# Shape factors are under 2, so a block with twice its members' own area cannot be worse than the worst of them.
_TOO_SPARSE = 2.0
_MOST_STEPPED = 200  # members; a larger block is taken as its whole rectangle, and its parts are tried too
TIE = 1 + 1e-6


def _spanned(centres: Array) -> set[Group]:
    """For each two near footings, those within the circle that they span, and those in a row between them."""
    from scipy.spatial import KDTree

    tree, places = KDTree(centres), centres @ (1, 1j)
    reach = tree.query(centres, min(len(centres), _NEAREST + 1))[0][:, -1] * TIE
    near = tree.query_ball_point(centres, reach)
    pairs = np.array(sorted({(min(i, j), max(i, j)) for i, own in enumerate(near) for j in own}))
    one, other = centres[pairs.T]
    inside = tree.query_ball_point((one + other) / 2, np.hypot(*(one - other).T) / 2 * TIE, return_sorted=True)
    groups = set(map(tuple, inside))
    for (first, last), members in zip(pairs.tolist(), inside, strict=True):
        if len(members) > 2 and (span := places[last] - places[first]):
            off_line = np.abs(((places[members] - places[first]) / span).imag)
            groups.add(tuple(np.array(members)[off_line <= _IN_LINE].tolist()))
    return groups


def _clusters(centres: Array) -> set[Group]:
    """Each cluster that forms as the spacing is widened, up to the whole."""
    from scipy.cluster.hierarchy import linkage
    from scipy.spatial.distance import pdist

    clusters: list[Group] = [(index,) for index in range(len(centres))]
    spacings, groups = [0.0] * len(centres), set()
    for first, second, spacing, _ in linkage(pdist(centres), "single").tolist():
        parts = int(first), int(second)
        # A cluster that joins another at its own spacing exists only by the order of the rows.
        groups |= {clusters[part] for part in parts if spacing > spacings[part] * TIE}
        clusters.append(tuple(sorted(clusters[parts[0]] + clusters[parts[1]])))
        spacings.append(spacing)
    return groups | {clusters[-1]}


def candidate_groups(footings: Sequence[Footing]) -> list[Indices]:
    """Among all the footings, and again among ever heavier ones, so that a light one never thins out a heavy block."""
    centres = np.array([footing.centre for footing in footings])
    centres -= centres.mean(axis=0)
    classes = np.array([math.floor(math.log(max(footing.net_load, 1), _LOAD_STEP) + 1e-9) for footing in footings])
    groups: set[Group] = set()
    for least in np.unique(classes):
        heavy = np.flatnonzero(classes >= least)
        if len(heavy) > 1:
            found = _spanned(centres[heavy]) | _clusters(centres[heavy])
            groups |= {tuple(heavy[list(members)].tolist()) for members in found if len(members) > 1}
    return [np.array(members) for members in sorted(groups)]


@dataclass(frozen=True, eq=False)
class Block:
    """`area` has the proportions of the rectangle round the members, and the area of their stepped outline."""

    members: Indices
    area: Rectangle


def _stepped_area(start: Array, end: Array, low: Array, high: Array) -> float:
    """Of boxes that run from `start` to `end` along a block. At each place it is as wide as the boxes there reach,
    and across a gap it is as wide as the narrower side.
    """
    stops = np.unique(np.concatenate([start, end]))
    middles = (stops[1:, None] + stops[:-1, None]) / 2
    there = (start <= middles) & (middles <= end)
    widths = np.where(there, high, -np.inf).max(axis=1) - np.where(there, low, np.inf).min(axis=1)
    gaps = np.flatnonzero(widths < 0)
    widths[gaps] = np.minimum(widths[gaps - 1], widths[gaps + 1])
    return float(widths @ np.diff(stops))


def _outline(footing: Footing) -> Array:
    try:
        return footing.plan.outline(footing.moment / footing.holding_load if footing.holding_load > 0 else 0)
    except NoHoldError:
        return footing.plan.outline(0)


class Layout:
    """Every group's members in one long list, with the box round each one's effective area in its group's axes."""

    def __init__(self, footings: Sequence[Footing], groups: Sequence[Indices]) -> None:
        outlines = [_outline(footing) for footing in footings]
        most = max(map(len, outlines))
        points = np.array([np.resize(outline @ (1, 1j), most) for outline in outlines])
        points -= points.mean()
        self.members = np.concatenate(groups)
        sizes = [len(members) for members in groups]
        self.stops = np.cumsum([0, *sizes])
        group_of = np.repeat(np.arange(len(groups)), sizes)
        listed = points[self.members].ravel()
        lines = shapely.linestrings(listed.real, listed.imag, indices=np.repeat(group_of, most))
        corners = shapely.get_coordinates(shapely.oriented_envelope(lines)).reshape(len(groups), -1, 2) @ (1, 1j)
        side = corners[:, 1] - corners[:, 0]
        self.directions = side / np.abs(side)
        turned = points[self.members] / self.directions[group_of, None]
        along, across = turned.real, turned.imag
        self.boxes = np.array([along.min(axis=1), along.max(axis=1), across.min(axis=1), across.max(axis=1)])

    def blocks(self, spreads: Array) -> list[Block]:
        """The groups that are close enough to matter, as blocks on one layer.

        `spreads` is how far the layer lies below each footing, or NaN if the footing does not load it.
        """
        boxes = self.boxes + np.outer([-1, 1, -1, 1], spreads[self.members] / 2)
        loading, starts = np.isfinite(boxes[0]), self.stops[:-1]
        width = np.fmax.reduceat(boxes[1], starts) - np.fmin.reduceat(boxes[0], starts)
        length = np.fmax.reduceat(boxes[3], starts) - np.fmin.reduceat(boxes[2], starts)
        own_area = np.add.reduceat(np.nan_to_num((boxes[1] - boxes[0]) * (boxes[3] - boxes[2])), starts)
        several = np.add.reduceat(loading.astype(int), starts) > 1
        blocks = []
        for group in np.flatnonzero(several & (width * length < _TOO_SPARSE * own_area)).tolist():
            listed = np.arange(self.stops[group], self.stops[group + 1])
            listed = listed[loading[listed]]
            west, east, south, north = boxes[:, listed]
            scale = 1.0
            if len(listed) <= _MOST_STEPPED:
                stepped = min(_stepped_area(west, east, south, north), _stepped_area(south, north, west, east))
                scale = math.sqrt(stepped / (width[group] * length[group]))
            sides = float(scale * width[group]), float(scale * length[group])
            blocks.append(Block(self.members[listed], Rectangle(*sides, complex(self.directions[group]))))
        return blocks
