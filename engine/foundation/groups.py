"""Neighbouring footings as one block, whose load spreads at 2:1 onto each layer.

Which groups are tried depends only on where the footings' centres are, never on their sizes. Vectors in plan are
complex numbers here: east + i·north.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import shapely

from ..constants import Array, Indices
from ..units import say
from ..working import Working
from .bearing import METHODS, NoHoldError
from .bearing_checks import NO_LAYERS, Influences, SpreadLoad, is_set_aside, layer_use, on_stratum, spread_load
from .checks import FULL_USE, UNRECORDED, Check, not_applicable, not_checked
from .effective_area import Rectangle
from .setting import Setting
from .strata import STATES, Stratum
from .surroundings import Surroundings

_NEAREST = 24  # on a square grid, enough to reach the far corner of three footings by three
# Shape factors are under 2, so a block with twice its members' own area cannot be worse than the worst of them.
_TOO_SPARSE = 2.0
_TIE = 1 + 1e-6
_MOST_NAMED = 9


def candidate_groups(centres: Array) -> list[Indices]:
    """The footings within the circle that two near ones span, and each cluster that forms as the spacing is widened."""
    from scipy.cluster.hierarchy import linkage
    from scipy.spatial import KDTree
    from scipy.spatial.distance import pdist

    count = len(centres)
    if count < 2:
        return []
    centres = centres - centres.mean(axis=0)
    tree = KDTree(centres)
    reach = tree.query(centres, min(count, _NEAREST + 1))[0][:, -1] * _TIE
    pairs = {(min(i, j), max(i, j)) for i, near in enumerate(tree.query_ball_point(centres, reach)) for j in near}
    one, other = centres[np.array(sorted(pairs)).T]
    inside = tree.query_ball_point((one + other) / 2, np.hypot(*(one - other).T) / 2 * _TIE)
    groups = {tuple(sorted(members)) for members in inside if len(members) > 1}

    clusters: list[tuple[int, ...]] = [(index,) for index in range(count)]
    spacings = [0.0] * count
    for first, second, spacing, _ in linkage(pdist(centres), "single").tolist():
        parts = int(first), int(second)
        # A cluster that joins another at its own spacing exists only by the order of the rows.
        groups |= {clusters[part] for part in parts if part >= count and spacing > spacings[part] * _TIE}
        clusters.append(tuple(sorted(clusters[parts[0]] + clusters[parts[1]])))
        spacings.append(spacing)
    return [np.array(members) for members in sorted(groups | {clusters[-1]})]


@dataclass(frozen=True, eq=False)
class _Block:
    members: Indices
    area: Rectangle


class _Layout:
    """Every group's members in one long list, with how far each one's effective area reaches in its group's axes."""

    def __init__(self, around: Sequence[Surroundings], groups: Sequence[Indices]) -> None:
        outlines = [_outline(own) for own in around]
        most = max(map(len, outlines))
        points = np.array([np.resize(outline @ (1, 1j), most) for outline in outlines])
        points -= points.mean()
        self.groups = groups
        self.members = np.concatenate(groups)
        sizes = [len(members) for members in groups]
        self.starts = np.cumsum([0, *sizes[:-1]])
        group_of = np.repeat(np.arange(len(groups)), sizes)
        listed = points[self.members].ravel()
        lines = shapely.linestrings(listed.real, listed.imag, indices=np.repeat(group_of, most))
        corners = shapely.get_coordinates(shapely.oriented_envelope(lines)).reshape(len(groups), -1, 2) @ (1, 1j)
        side = corners[:, 1] - corners[:, 0]
        self.directions = side / np.abs(side)
        turned = points[self.members] / self.directions[group_of, None]
        self.extents = [(axis.min(axis=1), axis.max(axis=1)) for axis in (turned.real, turned.imag)]

    def blocks(self, spreads: Array, areas: Array) -> list[_Block]:
        """The groups that are close enough to matter, as blocks on one layer.

        `spreads` is how far the layer lies below each footing, or NaN if the footing does not load it. `areas` are the
        footings' own on that layer.
        """
        spread = spreads[self.members] / 2
        width, length = (
            np.fmax.reduceat(high + spread, self.starts) - np.fmin.reduceat(low - spread, self.starts)
            for low, high in self.extents
        )
        loading = np.isfinite(spreads)
        counts = np.add.reduceat(loading[self.members].astype(int), self.starts)
        own_area = np.add.reduceat(areas[self.members], self.starts)
        return [
            _Block(
                self.groups[k][loading[self.groups[k]]],
                Rectangle(float(width[k]), float(length[k]), complex(self.directions[k])),
            )
            for k in np.flatnonzero((counts > 1) & (width * length < _TOO_SPARSE * own_area)).tolist()
        ]


def _outline(own: Surroundings) -> Array:
    footing = own.footing
    try:
        return footing.plan.outline(footing.moment / footing.holding_load if footing.holding_load > 0 else 0)
    except NoHoldError:
        return footing.plan.outline(0)


def _alone(own: Surroundings, level: float, drained: bool) -> SpreadLoad:
    """One footing's load on a layer. One that overturns or floats fails on its own account, and is centred here."""
    factor = own.setting.rules.factors.load
    if own.footing.holding_load > 0:
        try:
            return spread_load(own, level, drained, factor, False, UNRECORDED)
        except NoHoldError:
            pass
    area = own.footing.plan.spread(0, level - own.footing.base.depth)
    return SpreadLoad(area, level, factor * max(own.footing.net_load, 0), 0, own.cover(level, area, drained), 0.0)


def _use(load: SpreadLoad, stratum: Stratum, drained: bool, setting: Setting) -> float:
    try:
        return layer_use(load, stratum, drained, setting, UNRECORDED)
    except NoHoldError:
        return math.inf


def _together(loads: Sequence[SpreadLoad], area: Rectangle) -> SpreadLoad:
    """The block takes the least surcharge of any member."""
    return replace(
        min(loads, key=lambda load: load.cover.beside),
        area=area,
        net_load=sum(load.net_load for load in loads),
        horizontal=sum(load.horizontal for load in loads),
        stress_from_others=sum(load.stress_from_others for load in loads) / len(loads),
    )


def _block_use(load: SpreadLoad, stratum: Stratum, drained: bool, setting: Setting, w: Working) -> float:
    w.given("Side of the block round the footings, spread at 2:1", "B_2", load.area.width, "length")
    w.given("Its other side", "L_2", load.area.length, "length")
    return layer_use(load, stratum, drained, setting, w)


def _worst_blocks(
    around: Sequence[Surroundings], layout: _Layout, stratum: Stratum, drained: bool
) -> dict[int, tuple[_Block, SpreadLoad]]:
    """For each footing that acts with others on a stratum, its worst block.

    A block that fails only because one member does is that member's failure. So it counts against the others only if
    their spread areas crowd each other, or if it is worse than any of them alone.
    """
    setting = around[0].setting
    spreads, areas, uses = np.full(len(around), np.nan), np.zeros(len(around)), np.zeros(len(around))
    alone = {}
    can_be_checked = stratum.has_strength(drained) or (drained and stratum.friction_assumed)
    for index, own in enumerate(around):
        depth = own.footing.base.depth
        if stratum.holds(depth) or stratum.lies_below(depth):
            alone[index] = _alone(own, max(stratum.top, depth), drained)
            spreads[index] = alone[index].level - depth
            areas[index] = alone[index].area.area
            uses[index] = _use(alone[index], stratum, drained, setting) if can_be_checked else math.inf
    worst = np.full(len(around), -1.0)
    found = {}
    for block in layout.blocks(spreads, areas):
        members = block.members
        if setting.rules.method == "allowable" and not spreads[members].any():
            continue
        load = _together([alone[index] for index in members.tolist()], block.area)
        use = _use(load, stratum, drained, setting) if can_be_checked else 0.0
        one_members_failure = FULL_USE < use <= uses[members].max()
        if block.area.area < areas[members].sum() * _TIE or not one_members_failure:
            for index in members[worst[members] < use].tolist():
                worst[index], found[index] = use, (block, load)
    return found


def _names(around: Sequence[Surroundings], members: Indices) -> str:
    names = ", ".join(around[index].footing.name for index in members[:_MOST_NAMED].tolist())
    return names if len(members) <= _MOST_NAMED else f"{names} and {len(members) - _MOST_NAMED} more"


def group_checks(
    around: Sequence[Surroundings], groups: Sequence[Indices], influences: Sequence[Influences]
) -> list[list[Check]]:
    """For each footing, its worst group on each stratum in each state."""
    setting = around[0].setting
    if not groups:
        return [[not_applicable("group", "There is no other footing.")] for _ in around]
    if setting.ground is None:
        return [[not_checked("group", NO_LAYERS)] for _ in around]
    layout = _Layout(around, groups)
    checks: list[list[Check]] = [[] for _ in around]
    for stratum in setting.strata:
        for drained in stratum.states:
            if is_set_aside(drained, setting) and not stratum.has_strength(drained):
                continue
            for index, (block, load) in _worst_blocks(around, layout, stratum, drained).items():
                depth = around[index].footing.base.depth
                name = say(
                    "Bearing as a group of {} on {}, {}", len(block.members), stratum.place(depth), STATES[drained]
                )
                note = f"{_names(around, block.members)} as one block. {METHODS[setting.rules.formula]}, net."
                case = partial(_block_use, load, stratum, drained, setting)
                influence = influences[index].get(stratum)
                checks[index].append(
                    on_stratum("group", name, stratum, drained, around[index], [case], influence, note)
                )
    apart = not_applicable("group", "No neighbour is close enough to act with it on any layer.")
    return [own or [apart] for own in checks]
