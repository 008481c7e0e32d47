"""Bearing and sliding of neighbouring footings as one block, whose load spreads at 2:1 onto each layer."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..constants import Indices
from ..units import say
from ..working import Working
from .bearing import METHODS, NoHoldError
from .bearing_checks import NO_LAYERS, Influences, on_stratum
from .blocks import TIE, Block, Layout
from .checks import UNRECORDED, Check, not_applicable, not_checked
from .effective_area import Rectangle
from .equilibrium import drained_resistance, sliding_use, undrained_resistance
from .lower_layers import SpreadLoad, layer_use, spread_load
from .setting import Setting
from .strata import STATES, Stratum
from .surroundings import Surroundings

_MOST_NAMED = 9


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
        gross_share=max(load.gross_share for load in loads),
    )


def _block_use(load: SpreadLoad, stratum: Stratum, drained: bool, setting: Setting, w: Working) -> float:
    w.given("Side of the rectangle that stands for the block, spread at 2:1", "B_2", load.area.width, "length")
    w.given("Its other side", "L_2", load.area.length, "length")
    return layer_use(load, stratum, drained, setting, w)


def _worst_blocks(
    around: Sequence[Surroundings], blocks: Sequence[Block], stratum: Stratum, drained: bool
) -> dict[int, tuple[Block, SpreadLoad]]:
    """For each footing that acts with others on a stratum, its worst block.

    Footings act together if their spread areas crowd each other, or if the block is worse than any of them alone.
    Otherwise a block would fail a sound footing for a distant neighbour's fault.
    """
    if not blocks:
        return {}
    setting = around[0].setting
    areas, uses = np.zeros(len(around)), np.zeros(len(around))
    alone = {}
    can_be_checked = stratum.can_be_tried(drained)
    for index, own in enumerate(around):
        depth = own.footing.base.depth
        if stratum.holds(depth) or stratum.lies_below(depth):
            alone[index] = _alone(own, max(stratum.top, depth), drained)
            areas[index] = alone[index].area.area
            uses[index] = _use(alone[index], stratum, drained, setting) if can_be_checked else math.inf
    worst = np.full(len(around), -1.0)
    found = {}
    for block in blocks:
        members = block.members
        load = _together([alone[index] for index in members.tolist()], block.area)
        use = _use(load, stratum, drained, setting) if can_be_checked else 0.0
        if block.area.area < areas[members].sum() * TIE or use > uses[members].max():
            for index in members[worst[members] < use].tolist():
                worst[index], found[index] = use, (block, load)
    return found


def _sliding_use(
    members: Sequence[Surroundings], area: Rectangle, stratum: Stratum, drained: bool, w: Working
) -> float:
    setting = members[0].setting
    factors, footings = setting.rules.factors, [own.footing for own in members]
    w.given("Side of the rectangle that stands for the block, spread at 2:1", "B_2", area.width, "length")
    w.given("Its other side", "L_2", area.length, "length")
    if drained:
        load = w.given("Effective vertical load", "V_e", sum(own.holding_load for own in footings), "force")
        deepest = max(own.base.depth for own in footings)
        between = setting.overburden(stratum.top, drained) - setting.overburden(deepest, drained)
        resistance = drained_resistance(stratum, max(load, 0), between, area.area, w)
    else:
        resistance = undrained_resistance(stratum, area.area, w)
    return sliding_use(factors, abs(sum(own.horizontal for own in footings)), resistance, w)


def _worst_sliding(
    around: Sequence[Surroundings], blocks: Sequence[Block], stratum: Stratum, drained: bool
) -> dict[int, Block]:
    """For each footing, its worst block on a layer below them all, if that is worse than any of its members alone."""
    areas, uses = np.zeros(len(around)), np.zeros(len(around))
    for index, own in enumerate(around):
        if stratum.lies_below(own.footing.base.depth):
            area = _alone(own, stratum.top, drained).area
            areas[index], uses[index] = area.area, _sliding_use([own], area, stratum, drained, UNRECORDED)
    worst, found = np.zeros(len(around)), {}
    for block in blocks:
        members = block.members
        if areas[members].all() and block.area.area < areas[members].sum():
            use = _sliding_use([around[i] for i in members], block.area, stratum, drained, UNRECORDED)
            if use > uses[members].max():
                for index in members[worst[members] < use].tolist():
                    worst[index], found[index] = use, block
    return found


def _sliding_checks(
    around: Sequence[Surroundings], blocks: Sequence[Block], stratum: Stratum, influences: Sequence[Influences]
) -> Iterator[tuple[int, Check]]:
    if not blocks or not any(own.footing.horizontal for own in around):
        return
    for drained in filter(stratum.can_be_tried, stratum.states):
        for index, block in _worst_sliding(around, blocks, stratum, drained).items():
            own, members = around[index], [around[i] for i in block.members]
            place = stratum.place(own.footing.base.depth)
            name = say("Sliding as a group of {} on {}, {}", len(members), place, STATES[drained])
            case = partial(_sliding_use, members, block.area, stratum, drained)
            note, influence = f"{_names(around, block.members)} as one block.", influences[index].get(stratum)
            yield index, on_stratum("sliding", name, stratum, drained, own, [case], influence, note)


def _blocks_on(stratum: Stratum, around: Sequence[Surroundings], layout: Layout) -> list[Block]:
    """An allowable pressure stands for the founding layer, so then only blocks that reach it from above are tried."""
    spreads = np.full(len(around), np.nan)
    for index, own in enumerate(around):
        if stratum.lies_below(own.footing.base.depth):
            spreads[index] = stratum.top - own.footing.base.depth
        elif stratum.holds(own.footing.base.depth):
            spreads[index] = 0
    blocks = layout.blocks(spreads)
    if around[0].setting.rules.method == "allowable":
        return [block for block in blocks if spreads[block.members].any()]
    return blocks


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
    layout = Layout([own.footing for own in around], groups)
    checks: list[list[Check]] = [[] for _ in around]
    sliding: list[list[Check]] = [[] for _ in around]
    for stratum in setting.strata:
        blocks = _blocks_on(stratum, around, layout)
        for index, check in _sliding_checks(around, blocks, stratum, influences):
            sliding[index].append(check)
        for drained in stratum.states:
            for index, (block, load) in _worst_blocks(around, blocks, stratum, drained).items():
                depth = around[index].footing.base.depth
                name = say(
                    "Bearing as a group of {} on {}, {}", len(block.members), stratum.place(depth), STATES[drained]
                )
                note = f"{_names(around, block.members)} as one block. {METHODS[setting.rules.formula]}."
                case = partial(_block_use, load, stratum, drained, setting)
                influence = influences[index].get(stratum)
                checks[index].append(
                    on_stratum("group", name, stratum, drained, around[index], [case], influence, note)
                )
    apart = not_applicable("group", "No neighbour is close enough to make a worse block on any layer.")
    return [[*(own or [apart]), *slides] for own, slides in zip(checks, sliding, strict=True)]
