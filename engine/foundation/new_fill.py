"""Fill that raises the ground. A layer's own weight is taken to settle nothing, which holds only for old ground."""

from collections.abc import Sequence

from ..units import about, say
from .checks import Gap
from .soil import consolidates
from .soil_names import is_likely_new_fill, is_named_as_new_fill, is_named_as_rock, may_be_new_fill
from .strata import Stratum

_TAKEN_AS_OLD = "is taken as old ground, so what its weight settles the soil below is left out."


def _settles_slowly(stratum: Stratum) -> bool:
    return consolidates(stratum.soil) or not (stratum.soil.coarse or is_named_as_rock(stratum.soil.name))


def _over_slow_soil(strata: Sequence[Stratum]) -> Sequence[Stratum]:
    lowest = max((index for index, stratum in enumerate(strata) if _settles_slowly(stratum)), default=0)
    return strata[:lowest]


def new_fill_gaps(strata: Sequence[Stratum], raised_by: float | None) -> list[Gap]:
    """A gap if the ground is said to be raised, or else for each stratum over slow soil that is named as new fill."""
    if raised_by:
        message = "The ground is raised by {}, and what that fill settles the soil below is left out. See Under a fill."
        return [Gap("new_fill", say(message, about(raised_by, "length")), depth=raised_by)]
    gaps = []
    for stratum in _over_slow_soil(strata):
        if is_named_as_new_fill(stratum.soil.name):
            gaps.append(stratum.gap("new_fill", f"{stratum.label} {_TAKEN_AS_OLD} See Under a fill."))
        elif raised_by is None and is_likely_new_fill(stratum.soil.name):
            message = f"{stratum.label} may be new fill. Enter “Ground raised by”, or 0 if the ground is not raised."
            gaps.append(stratum.gap("new_fill", message))
    return gaps


def doubts_of_fill(strata: Sequence[Stratum], raised_by: float | None) -> list[str]:
    """Other fill is more often old, so it brings no more than a warning, until the designer says which it is."""
    if raised_by is not None:
        return []
    names = {stratum.label: stratum.soil.name for stratum in _over_slow_soil(strata)}
    return [
        f"{label} {_TAKEN_AS_OLD} If it is new, enter “Ground raised by”."
        for label, name in names.items()
        if may_be_new_fill(name) and not (is_named_as_new_fill(name) or is_likely_new_fill(name))
    ]
