"""Whether the layers are known deep enough. The last is taken to go on, which is a guess wherever the loads reach."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ..stress import Ground
from ..units import about, say
from .checks import Check, Gap, not_checked
from .influence import Influence, influence_on
from .setting import Setting
from .surroundings import Surroundings

_LEAST_LOG = 1.0  # m below the base that the layers must reach, however light the load
_USUAL_LOG = 1.5  # widths below the base, the least to which a site investigation is usually taken
_MOST_UNLOGGED_STRESS = 0.2  # of the effective overburden: the depth of influence in EN 1997-1, 6.6.2
_ROUNDING = 1e-6  # m


def _reaches_a_rigid_base(ground: Ground) -> bool:
    return ground.base is not None and ground.logged_depth >= ground.base - _ROUNDING


def influences_below_the_log(around: Sequence[Surroundings], setting: Setting) -> dict[int, Influence]:
    """By footing, that of all the loads on the ground where the layers end, as if it were fine soil."""
    if setting.ground is None or _reaches_a_rigid_base(setting.ground):
        return {}
    last = setting.strata[-1]
    unknown = replace(last, soil=replace(last.soil, coarse=False), top=setting.ground.logged_depth, bottom=math.inf)
    return influence_on(unknown, around, setting)


def log_checks(own: Surroundings, below: Influence | None) -> list[Check]:
    """The layers must reach a rigid base, or else go well below both the footing and the stress from all the loads."""
    ground, depth = own.setting.ground, own.footing.base.depth
    # One that overturns has failed, and has no stress by which to judge the depth.
    if ground is None or _reaches_a_rigid_base(ground) or own.footing.overturns:
        return []
    is_deep_enough = ground.logged_depth >= depth + max(_LEAST_LOG, own.footing.usual_width) - _ROUNDING
    if is_deep_enough and below and below.share <= _MOST_UNLOGGED_STRESS:
        return []
    message = say("The layers end {} down, too soon to show the soil under it.", about(ground.logged_depth, "length"))
    gap = Gap("below_log", message, depth=depth)
    return [not_checked("bearing", gap, "Soil under the base", below.note if below else "")]


def doubt_of_the_log(own: Surroundings, below: Influence | None) -> str:
    """A warning if the layers stop short of the usual depth, or of ground that would need values were it listed."""
    ground, footing = own.setting.ground, own.footing
    if ground is None:
        return ""
    is_short = ground.logged_depth < footing.base.depth + _USUAL_LOG * footing.plan.width - _ROUNDING
    if _reaches_a_rigid_base(ground):
        message = "The rigid base is close under it, {} down. It is taken as rock, which neither settles nor gives way."
        return say(message, about(ground.base or 0, "length")) if is_short else ""
    if not is_short and below and not below.significant:
        return ""
    message = "The layers end {} down, and the last is taken to go on below that."
    return say(message, about(ground.logged_depth, "length"))
