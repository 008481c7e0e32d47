"""A dig's heave is taken as over before the footings are cast. One that they do not wait for may lift them instead."""

from collections.abc import Sequence

import numpy as np

from ..constants import Array
from ..errors import InputError
from ..stress import Ground
from ..units import about, say
from .checks import Check, Gap, not_checked
from .distortion import Distortions
from .footings import Footing
from .left_out import UNKNOWN, with_swelling
from .movement import settlement_at_levels
from .setting import Setting
from .unloading import as_unloading, digs_under_footings, own_holes

_LATE_DIG = Gap(
    "late_dig",
    "A dig's heave is taken as over before the footings are cast. If it is not, it exceeds a limit on movement. "
    "Accept this if the dig comes first, and has time to heave.",
)


def _late_heave(footings: Sequence[Footing], setting: Setting, ground: Ground) -> Array:
    """The rise of each centre from the holes that go deeper than its base, and the digs that hold no footing."""
    holes, needed = own_holes(footings), digs_under_footings(footings, setting)
    depths = np.array([footing.base.depth for footing in footings])
    centres = np.array([footing.centre for footing in footings])
    heave = np.zeros(len(footings))
    for depth in np.unique(depths).tolist():
        late = [own for own in setting.excavations if own.dig.depth > depth or own not in needed]
        loads = [*(load for own in late for load in own.loads), *(hole for hole in holes if hole.depth > depth)]
        level = depths == depth
        try:
            heave[level] = -settlement_at_levels(
                as_unloading(loads, ground), ground, centres[level], depths[level], setting.limits.pore_factor
            )
        except InputError:
            heave[level] = UNKNOWN
    return heave


def late_dig_checks(footings: Sequence[Footing], setting: Setting, found: Distortions) -> list[list[Check]]:
    """For each footing, an unmade check if that heave alone is over the limit on settlement or distortion."""
    if setting.ground is None:
        return [[] for _ in footings]
    heave = _late_heave(footings, setting, with_swelling(setting.ground))
    is_over = np.abs(heave) > setting.limits.settlement
    is_uneven = np.ptp(heave[found.pairs], axis=1) > setting.limits.distortion * found.spans
    is_over[found.pairs[is_uneven]] = True

    def unmade(rise: float) -> Check:
        detail = say("It would rise {}.", about(rise, "thickness")) if rise < UNKNOWN else "Its rise cannot be found."
        return not_checked("other_loads", _LATE_DIG, "Heave from a dig", detail)

    return [[unmade(rise)] if over else [] for rise, over in zip(heave.tolist(), is_over.tolist(), strict=True)]
