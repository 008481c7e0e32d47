"""Whether a dig can stand in its ground. These are screens that say when to ask, and no analysis of the dig itself."""

import math

from ..stress.digging import Dig
from .setting import Setting

# Clay fails under a face when the weight of the face is (π + 2)·cu. A dig with less than this in hand may slip.
_LEAST_FACTOR = 1.5
_VERY_SOFT = 10e3  # Pa; the cu that stands in for fine soil with none given
_BLOW_OUT_FACTOR = 1.1


def slip_depth(depth: float, width: float, setting: Setting, with_blanks: bool) -> float:
    """How deep a slip through soft clay could run, or 0 if the clay bears the sides of a dig of this size.

    A slip goes no further below the floor than the dig is wide. `with_blanks` takes fine soil with no cu as very soft.
    """
    if setting.ground is None:
        return 0.0
    limit = min(depth + width, max(setting.ground.base or setting.ground.logged_depth, depth))
    deepest = 0.0
    for stratum in setting.strata:
        strength = stratum.soil.undrained_strength
        if not strength and with_blanks and not stratum.soil.coarse:
            strength = _VERY_SOFT
        face = setting.overburden(min(depth, stratum.bottom), drained=False)
        if strength and stratum.top < limit and (math.pi + 2) * strength < _LEAST_FACTOR * face:
            deepest = min(stratum.bottom, limit)
    return deepest


def may_blow_out(dig: Dig, setting: Setting) -> bool:
    """Whether the water in a coarse stratum could lift the fine soil that is left above it, once the dig is dry."""
    sealed = False
    for stratum in setting.strata:
        if stratum.bottom <= dig.depth:
            continue
        if not stratum.soil.coarse:
            sealed = True
        elif sealed:
            total = setting.overburden(stratum.top, drained=False)
            water = total - setting.overburden(stratum.top, drained=True)
            if total - setting.overburden(dig.depth, drained=False) < _BLOW_OUT_FACTOR * water:
                return True
    return False
