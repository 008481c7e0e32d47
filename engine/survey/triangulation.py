"""A surface through survey points."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..constants import Array
from ..errors import InputError, PlaceError
from ..units import Amount, about, say
from .meshing import Mesh, mesh_through
from .surface import Surface, check_triangle_count

# Two shots of one point may differ by this much, in metres.
PLAN_TOLERANCE, LEVEL_TOLERANCE = 0.03, 0.05
_BRIDGING = 3.5
Flags = NDArray[np.bool_]


def _linked(count: int, one: Any, other: Any) -> NDArray[np.intp]:
    """A label for each of `count` things, the same for those that pairs link."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    return connected_components(coo_array((np.ones(len(one), bool), (one, other)), (count, count)), directed=False)[1]


def _without_repeats(points: Array) -> tuple[Array, list[str]]:
    """Each point that was shot more than once, as its mean."""
    from scipy.spatial import KDTree

    spot = points[:, 0].round(4) + 1j * points[:, 1].round(4)
    order = np.argsort(spot.real)
    tied = np.flatnonzero(np.convolve(np.diff(spot.real[order]) == 0, [1, 1]))
    order[tied] = order[tied][np.lexsort(points[order[tied], ::-1].round(4).T)]
    points, same_place = points[order], np.diff(spot[order]) == 0
    for i in np.flatnonzero(same_place & (np.abs(np.diff(points[:, 2])) > LEVEL_TOLERANCE + 1e-9))[:1]:
        raise PlaceError(
            say(
                "Two points at east {}, north {} have different levels, {} and {}. Delete one.",
                *(Amount(value, "length", 12) for value in (*points[i], points[i + 1, 2])),
            ),
            "",
            (points[i, 0], points[i, 1]),
        )
    place = np.cumsum(np.append(0, ~same_place))
    distinct = points[np.append(True, ~same_place)]
    tree = KDTree(distinct[:, :2], balanced_tree=False, compact_nodes=False)
    distance = tree.query(distinct[:: len(distinct) // 5000 + 1, :2], min(4, len(distinct) + 1))[0]
    # In a scan, whose points all lie close, near neighbours are not repeats.
    if np.median(distance[:, -1]) > 10 * PLAN_TOLERANCE:
        one, other = tree.query_pairs(PLAN_TOLERANCE, output_type="ndarray").T
        level = np.abs(distinct[one, 2] - distinct[other, 2]) <= LEVEL_TOLERANCE + 1e-9
        place = _linked(len(distinct), one[level], other[level])[place]
    shots = np.bincount(place)
    if shots.max() == 1:
        return points, []
    first = np.empty((len(shots), 3))
    first[place[::-1]] = points[::-1]
    merged = first + np.column_stack([np.bincount(place, axis) for axis in (points - first[place]).T]) / shots[:, None]
    apart = 2 * np.abs(points[:, 2] - merged[place, 2]).max()
    note = "Repeat shots are averaged at {} of the points. Their levels differ by up to {}."
    return merged, [say(note, int((shots > 1).sum()), about(apart, "thickness"))]


def _spacing(mesh: Mesh, edges: Array, areas: Array) -> Array:
    """For each point, the diameter of the smallest empty circle through it.

    Along a string or a cross-section that is the distance to the next string, however close the points within it.
    """
    diameters = np.multiply.reduce(edges.T) / np.maximum(2 * areas, 1e-300 + 1e-12 * np.maximum.reduce(edges.T) ** 2)
    spacing = np.full(len(mesh.points), np.inf)
    for corner in mesh.simplices.T:
        np.minimum.at(spacing, corner, diameters)
    return spacing


def _strays(points: Array, faces: NDArray[np.intp], spacing: Array, areas: Array) -> list[str]:
    """Warnings of points that stand far from all others in plan, or far above or below all their neighbours."""
    warnings, lone = [], np.isfinite(spacing) & (spacing > 5 * np.percentile(spacing[np.isfinite(spacing)], 80))
    lone &= lone.sum() <= max(4, len(points) / 100)  # more than a few are a coarser part of the survey
    if lone.any() and (resting := areas[lone[faces].any(axis=1)].sum()) > 0.05 * areas.sum():
        east, north, _ = points[np.argmax(np.where(lone, spacing, 0))]
        message = "{} of the surface rests on {} isolated, such as that at east {}, north {}. "
        message += "Delete any that is a benchmark or a slip."
        count = "one point that is" if lone.sum() == 1 else f"{lone.sum():,} points that are"
        warnings.append(
            say(message, about(resting / areas.sum(), "ratio"), count, about(east, "length"), about(north, "length"))
        )
    levels, low, high = points[:, 2].take(faces.T), np.full(len(points), np.inf), np.full(len(points), -np.inf)
    for k, corner in enumerate(faces.T):
        np.minimum.at(low, corner, np.minimum(levels[k - 1], levels[k - 2]))
        np.maximum.at(high, corner, np.maximum(levels[k - 1], levels[k - 2]))
    step = np.where(np.isfinite(low) & ~lone, np.maximum(points[:, 2] - high, low - points[:, 2]), 0)
    usual = np.percentile(np.ptp(levels, axis=0), 75)
    if len(spikes := np.flatnonzero((step > max(1.5, 4 * usual)) & (step > 0.25 * spacing))):
        east, north, level = (about(value, "length") for value in points[spikes[step[spikes].argmax()]])
        message = "The level {} at east {}, north {} stands far from all around it, and is used{}."
        warnings.append(say(message, level, east, north, f", as are {len(spikes) - 1:,} more" * (len(spikes) > 1)))
    return warnings


def _limits(mesh: Mesh, spacing: Array) -> Array:
    """How long each edge may be, from the spacing of the points at its ends and in the survey as a whole."""
    usual, wide = np.percentile(spacing[np.isfinite(spacing)], (50, 95))
    at = np.maximum(_BRIDGING * np.maximum(spacing, usual), 1.5 * wide).take(mesh.simplices.T)
    return np.maximum(at[[1, 2, 0]], at[[2, 0, 1]]).T


def _peeled(mesh: Mesh, too_long: Flags) -> Flags:
    """The triangles that can be reached from outside across long edges."""
    kept = np.append(np.ones(len(too_long), bool), False)  # the last entry stands for the outside, neighbour −1
    waiting = np.flatnonzero((too_long & (mesh.neighbors == -1)).any(axis=1))
    while len(waiting):
        kept[waiting] = False
        near = np.unique(mesh.neighbors[waiting])
        near = near[kept[near]]
        waiting = near[(too_long[near] & ~kept[mesh.neighbors[near]]).any(axis=1)]
    return ~kept[:-1]


def _bridges(mesh: Mesh, peeled: Flags) -> Flags:
    """The peeled triangles that lie in a gap between parts of the survey, and not in a bay of its edge."""
    corners, count = mesh.simplices[~peeled], len(peeled)
    used = np.bincount(corners.ravel(), minlength=len(mesh.points)) > 0
    # Peeling from outside opens no hole, so by Euler's formula this counts the parts.
    open_sides = (np.append(peeled, True)[mesh.neighbors[~peeled]]).sum()
    if used.all() and used.sum() - (3 * len(corners) + open_sides) // 2 + len(corners) == 1:
        return np.zeros(count, bool)
    part = _linked(len(mesh.points), corners[:, :2].ravel(), corners[:, 1:].ravel())
    one, side = np.nonzero(peeled[:, None] & (mesh.neighbors >= 0) & peeled[mesh.neighbors])
    gap = _linked(count, one, mesh.neighbors[one, side])
    touching = np.unique(np.column_stack([np.repeat(gap[peeled], 3), part[mesh.simplices[peeled]].ravel()]), axis=0)
    return peeled & (np.bincount(touching[:, 0], minlength=count)[gap] > 1)


def triangulate(
    name: str, points: Array, longest_edge: float | None = None, breaklines: Sequence[Array] = ()
) -> Surface:
    """The Delaunay surface through survey points, less the long triangles that span bays in its edge.

    Triangles are peeled from outside while their outer edge exceeds `longest_edge`. By default the limit follows the
    spacing of the points nearby, every point stays on the surface, and the surface stays in one piece.
    No triangle crosses one of the `breaklines`, each n × 3, whose corners are points too.
    """
    from scipy.spatial import QhullError

    points = np.vstack([np.asarray(points, float).reshape(-1, 3), *breaklines])
    check_triangle_count(len(points) - 2)
    try:
        points, notes = _without_repeats(points)
        mesh = mesh_through(points, breaklines)
    except InputError:
        raise
    except (QhullError, ValueError, IndexError):
        raise InputError("A surface needs at least three points that are not in one line.") from None
    points, warnings = mesh.points, list(mesh.warnings)
    corners = (points[:, 0] + 1j * points[:, 1]).take(mesh.simplices.T)
    sides = corners[[1, 2, 0]] - corners[[2, 0, 1]]
    edges, areas = np.abs(sides).T, np.abs((sides[0] * sides[1].conj()).imag) / 2
    spacing = _spacing(mesh, edges, areas)
    peeled = _peeled(mesh, (edges > (longest_edge or _limits(mesh, spacing))) & ~mesh.fixed)
    if longest_edge and peeled.all():
        raise InputError(
            say("Every triangle has an edge longer than {}. Raise that limit.", about(longest_edge, "length"))
        )
    if not longest_edge and peeled.any() and (bridges := _bridges(mesh, peeled)).any():
        peeled &= ~bridges
        gap = "{} of the surface spans gaps between groups of points, on edges of up to {}. "
        gap += "Give a longest edge to leave it out."
        warnings.append(say(gap, about(areas[bridges].sum(), "area"), about(edges[bridges].max(), "length")))
    if (share := areas[peeled].sum() / areas.sum()) > 1e-5:
        before, after = (np.count_nonzero(np.bincount(f.ravel())) for f in (mesh.simplices, mesh.simplices[~peeled]))
        lost = before - after
        (warnings if share > 0.005 or lost else notes).append(
            say(
                "Long triangles at the edge of the survey are trimmed: {}, or {} of the area "
                "within its outermost points.{}",
                about(areas[peeled].sum(), "area"),
                about(share, "ratio"),
                f" That leaves out {lost:,} of the surveyed points." if lost else "",
            )
        )
    warnings += _strays(points, mesh.simplices[~peeled], spacing, areas[~peeled])
    return Surface(name, points, mesh.simplices[~peeled], (*notes, *warnings), tuple(warnings), single=True)
