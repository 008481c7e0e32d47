"""Fill that raises the ground. A layer's own weight is taken to settle nothing, which holds only for old ground."""

from collections.abc import Sequence

from ..units import about, say
from .checks import Gap
from .soil import consolidates
from .soil_names import is_named_as_new_fill, is_named_as_rock, may_be_new_fill
from .strata import Stratum

_TAKEN_AS_OLD = "is taken as old ground, so what its weight settles the soil below is left out."


def _settles_slowly(stratum: Stratum) -> bool:
    return consolidates(stratum.soil) or not (stratum.soil.coarse or is_named_as_rock(stratum.soil.name))


def _over_slow_soil(strata: Sequence[Stratum]) -> Sequence[Stratum]:
    lowest = max((index for index, stratum in enumerate(strata) if _settles_slowly(stratum)), default=0)
    return strata[:lowest]


def new_fill_gaps(strata: Sequence[Stratum], raised_by: float) -> list[Gap]:
    """A gap if the ground is said to be raised, or else for each stratum that is named as new fill over slow soil."""
    if raised_by:
        message = "The ground is raised by {}, and what that fill settles the soil below is left out. See Under a fill."
        return [Gap("new_fill", say(message, about(raised_by, "length")), depth=raised_by)]
    return [
        stratum.gap("new_fill", f"{stratum.label} {_TAKEN_AS_OLD} See Under a fill.")
        for stratum in _over_slow_soil(strata)
        if is_named_as_new_fill(stratum.soil.name)
    ]


def doubts_of_fill(strata: Sequence[Stratum], raised_by: float) -> list[str]:
    """Other fill may be old, or may only replace soil that was dug out, so it brings no more than a warning."""
    if raised_by:
        return []
    return [
        f"{stratum.label} {_TAKEN_AS_OLD} If it is new, enter “Ground raised by”."
        for stratum in _over_slow_soil(strata)
        if may_be_new_fill(stratum.soil.name) and not is_named_as_new_fill(stratum.soil.name)
    ]
