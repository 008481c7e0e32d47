"""Lengths and loads that are likely in the wrong unit, and that would flatter a footing. Each holds back a Pass."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from ..units import about, say
from .checks import Check, Gap, not_checked
from .footings import Footing
from .setting import Setting

_DEEPEST_LOG = 150.0  # m; any log of more than 1.5 m goes deeper if it is typed in centimetres
_THICK_LAYER = 50.0  # m
_DEEPEST_UNSEEN_WATER = 30.0  # m
_WIDEST_GAP = 150.0  # m between footings, or from a footing to a dig
_LONGEST_FOOTING, _LONG_FOOTING = 500.0, 50.0  # m; the second is the narrowest pad, typed in centimetres
_SLIGHT_PRESSURE = 5e3  # Pa
_SLIGHT_LOAD = 5e3  # N; few columns on footings carry 5 MN
_CHECK_IT = "Check it, and its unit."


def _unlikely(kind: str, name: str, message: str) -> Check:
    return not_checked(kind, Gap("unit", message, name), name)


def _slips_in_the_ground(setting: Setting) -> Iterator[Check]:
    if (ground := setting.ground) is None:
        return
    if ground.logged_depth > _DEEPEST_LOG:
        message = "The layers go {} down, which is more than a log for footings does. Check the unit of each thickness."
        yield _unlikely("lower_layer", "Depth of the layers", say(message, about(ground.logged_depth, "length")))
    if ground.water_table is not None and ground.water_table > max(ground.logged_depth, _DEEPEST_UNSEEN_WATER):
        message = "The water table is {} down, below all the layers. Give its depth, or leave it blank for dry ground."
        yield _unlikely("bearing", "Depth of the water table", say(message, about(ground.water_table, "length")))


def _widest_gap(footings: Sequence[Footing]) -> float:
    """Of the clear strips, along x or y, that part the footings in two."""
    bounds = np.array([footing.base.footprint.bounds for footing in footings])
    starts, ends = np.sort(bounds[:, :2], axis=0), np.sort(bounds[:, 2:], axis=0)
    return float((starts[1:] - ends[:-1]).max(initial=0))


def _slips_in_the_plan(footings: Sequence[Footing], setting: Setting) -> Iterator[Check]:
    if (gap := _widest_gap(footings)) > _WIDEST_GAP:
        message = "Footings stand {} apart, too far to act on each other. Check each x and y, and their unit."
        yield _unlikely("group", "Spacing of the footings", say(message, about(gap, "length")))
    outlines = [footing.base.footprint for footing in footings]
    for dig in (excavation.dig for excavation in setting.excavations):
        if (clear := shapely.distance(outlines, dig.area).min()) > _WIDEST_GAP:
            message = "“{}” is {} from the nearest footing. Check its x and y, and their unit."
            yield _unlikely("level_ground", f"Place of {dig.name}", say(message, dig.name, about(clear, "length")))


def shared_slip_checks(footings: Sequence[Footing], setting: Setting) -> list[Check]:
    """The unmade checks that every footing has alike."""
    checks = [*_slips_in_the_ground(setting), *_slips_in_the_plan(footings, setting)]
    heaviest = max(abs(footing.given_load) for footing in footings)
    if 0 < round(heaviest, 3) < _SLIGHT_LOAD:
        message = say("No footing carries more than {}. Check the unit of the loads.", about(heaviest, "force"))
        checks.append(_unlikely("bearing", "The loads", message))
    return checks


def _is_barely_loaded(footing: Footing) -> bool:
    return abs(footing.given_load) < _SLIGHT_PRESSURE * footing.area


def size_slip_checks(footing: Footing) -> list[Check]:
    length = max(footing.plan.envelope.width, footing.plan.envelope.length)
    if length > _LONGEST_FOOTING or (length > _LONG_FOOTING and _is_barely_loaded(footing)):
        return [
            _unlikely("bearing", "Its size", f"Its size is very large for its load, or for any footing. {_CHECK_IT}")
        ]
    return []


def doubt_of_the_load(footing: Footing) -> str:
    """A warning for a footing that is large for its load, unless a pull or a moment accounts for that."""
    if not _is_barely_loaded(footing):
        return ""
    if footing.given_gross:
        return "Its gross load is less than a thin slab of its size weighs. Check that it includes the footing."
    if footing.pulled or footing.moment:
        return ""
    return "Its load is very slight for its size. Check both, and their units."


def doubts_of_thickness(setting: Setting) -> list[str]:
    """A warning for each stratum that is so thick as to hide those below it."""
    return [
        say("{} is {} thick. {}", stratum.label, about(stratum.bottom - stratum.top, "length"), _CHECK_IT)
        for stratum in setting.strata[:-1]
        if stratum.bottom - stratum.top > _THICK_LAYER
    ]
