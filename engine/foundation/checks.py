"""A footing's list of checks, and the verdict that follows from it.

A verdict is Pass only if the list has every kind of check in `KINDS`, and none of them is failed or left unmade. So a
check that the code forgets to make shows as Incomplete.
"""

import contextlib
import math
import zlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

from ..units import Message, say
from ..working import Step, Unrecorded, Working
from .bearing import NoHoldError

# Each kind of check, with its title.
KINDS = {
    "bearing": "Bearing",
    "lower_layer": "Layers below",
    "group": "As a group",
    "sliding": "Sliding",
    "overturning": "Overturning",
    "eccentricity": "Eccentricity",
    "flotation": "Flotation",
    "level_ground": "Level ground",
    "settlement": "Settlement",
    "tilt": "Tilt",
    "distortion": "Distortion",
    "earthworks": "Site earthworks",
    "other_loads": "Other loads",
}
_ALWAYS_APPLY = {"bearing", "settlement", "tilt"}
# Why a check may be left unmade and still be accepted. Projects store these keys, so they are part of the format.
CAUSES = {
    "friction_angle": "No φ′ for a layer",
    "undrained_strength": "No cu for a layer",
    "drained_set_aside": "The drained check is set aside",
    "undrained_set_aside": "The undrained check is set aside",
    "allowable": "The strengths contradict the allowable pressure",
    "allowable_layer": "The allowable pressure may be for another layer",
    "allowable_inclined": "The allowable pressure is not for an inclined load",
    "allowable_cover": "The allowable pressure is not for ground that is dug away",
    "below_log": "The layers end too soon",
    "base_friction": "No friction angle under the base",
    "stiffness": "No stiffness for a layer",
    "below_base": "Soil that settles lies below the rigid base",
    "immediate": "No undrained modulus for a layer",
    "strength": "A layer is stronger than such a soil can be",
    "density": "A layer is heavier than any soil",
    "hazard": "A layer is named as a hazard",
    "unit": "A length or load may be in the wrong unit",
    "void_ratio": "The void ratio contradicts the density",
    "own_hole": "The footing's hole may heave",
    "creep": "Creep cannot be found",
    "slow_creep": "A layer may creep while it consolidates",
    "uplift": "The footing is pulled upward",
    "lifted": "The footing is pulled by more than its weight",
    "hollow": "The footing would not hold if it were hollow",
    "filled_in": "A net load in a dig has no weight or backfill",
    "dig": "A dig in the zone of support",
    "dig_near": "A dig near the zone of support",
    "dig_slip": "A dig that may slip",
    "dig_blow_out": "A dig whose floor may blow out",
    "hole_slip": "The footing's own hole may slip",
    "hole_floor": "Water may lift or boil the floor of the footing's own hole",
    "slope": "Sloping ground",
    "deeper_footing": "A deeper footing in the zone of support",
    "site_fill": "The site's fill",
    "new_fill": "The ground is raised with new fill",
    "site_cut": "The site's cut",
    "site": "The site's earthworks",
    "other_load": "A load that is not judged",
    "drawdown": "Pumping from a dig",
    "late_dig": "A dig may heave after the footing is cast",
    "import": "A warning from an imported file",
}
PASS, QUALIFIED, INCOMPLETE, FAIL, ERROR = "Pass", "Qualified pass", "Incomplete", "Fail", "Error"
WORST_FIRST = (ERROR, FAIL, INCOMPLETE, QUALIFIED, PASS)
FULL_USE = 1 + 1e-9  # rounding does not fail a footing that is exactly at its limit
UNRECORDED = Unrecorded()
# Finds a utilisation, and records its steps in the `Working` that it is given.
Calculation = Callable[[Working], float]


class Status(StrEnum):
    """From the worst to the best."""

    FAILED = "failed"
    NOT_CHECKED = "not checked"
    ACCEPTED = "accepted"
    PASSED = "passed"
    NOT_APPLICABLE = "not applicable"


_RANK = {status: rank for rank, status in enumerate(Status)}


@dataclass(frozen=True)
class Gap:
    """Why a check could not be made. One gap, such as a layer with no cu, may leave several checks unmade.

    `subject` names the layer, dig or load, and `depth` is its top or its floor. `place` marks anything else that
    sets this gap apart: the dig's outline, the other load's figures, or the file's warnings. A designer's acceptance is
    for all of these, so it lapses if the dig is deepened or moved. A gap with no `cause` can only be corrected.
    """

    cause: str
    message: str = field(compare=False)
    subject: str = ""
    depth: float | None = None
    place: str = ""

    def __post_init__(self) -> None:
        if self.depth is not None:
            object.__setattr__(self, "depth", round(float(self.depth), 3))


def place_mark(*values: float) -> str:
    """Values as a gap's `place`, to three decimals. Rounding twice keeps noise from tipping a half either way."""
    return " ".join(f"{round(float(value), 6):z.3f}" for value in values)


def short_mark(*texts: str) -> str:
    """A `place` for texts of any length, which changes when any of them does."""
    return f"{zlib.crc32(repr(texts).encode()):08x}"


@dataclass(frozen=True, eq=False)
class Check:
    """`use` is the utilisation: demand over what is allowed. It is infinite where the soil has no hold at all.

    `note` gives the figures behind it, or why it does not apply. `reason` is the designer's, for an accepted `gap`.
    `detail` is the part of an unmade check's note that is this footing's own.
    `size_may_help` if it is unmade only because the footing has too little to spare.
    """

    kind: str
    name: str
    status: Status
    use: float | None = None
    note: str = ""
    gap: Gap | None = None
    reason: str = ""
    size_may_help: bool = False
    detail: str = ""
    calculation: Calculation | None = field(default=None, repr=False)

    @property
    def working(self) -> tuple[Step, ...]:
        w = Working()
        if self.calculation:
            with contextlib.suppress(NoHoldError):
                self.calculation(w)
        return w.steps

    @property
    def name_in_a_sentence(self) -> str:
        return _in_a_sentence(self.name)


def _in_a_sentence(name: str) -> str:
    """With a small first letter. A message may begin with another."""
    if not isinstance(name, Message):
        return name[0].lower() + name[1:]
    if name.template.startswith("{}") and isinstance(first := name.parts[0], str):
        return say(name.template, _in_a_sentence(first), *name.parts[1:])
    return say(_in_a_sentence(name.template), *name.parts)


def made(kind: str, name: str, *calculations: Calculation, note: str = "") -> Check:
    """A check that is passed or failed. Of several load cases, the worst counts."""
    uses = []
    for calculation in calculations:
        try:
            use = float(calculation(UNRECORDED))
        except NoHoldError as error:
            return Check(kind, name, Status.FAILED, math.inf, error.message, calculation=calculation)
        uses.append(math.inf if math.isnan(use) else use)
    use = max(uses)
    status = Status.PASSED if use <= FULL_USE else Status.FAILED
    return Check(kind, name, status, use, note, calculation=calculations[uses.index(use)])


def with_no_hold(kind: str, why: str) -> Check:
    """A failure that has no figure, since nothing resists at all."""
    return Check(kind, KINDS[kind], Status.FAILED, math.inf, why)


def not_checked(kind: str, gap: Gap, name: str = "", detail: str = "") -> Check:
    """The gap's message is the same at every footing, and the `detail` is this footing's own."""
    note = say("{} {}", gap.message, detail) if detail else gap.message
    return Check(kind, name or KINDS[kind], Status.NOT_CHECKED, note=note, gap=gap, detail=detail)


def not_applicable(kind: str, why: str, name: str = "") -> Check:
    return Check(kind, name or KINDS[kind], Status.NOT_APPLICABLE, note=why)


def made_in_part(check: Check, gaps: Iterable[Gap]) -> list[Check]:
    """A check that was made on what is known. It can fail on that, but it cannot pass while there are gaps."""
    unmade = [replace(check, status=Status.NOT_CHECKED, note=gap.message, gap=gap) for gap in dict.fromkeys(gaps)]
    if check.status is Status.FAILED:
        return [check, *(replace(one, use=None, calculation=None) for one in unmade)]
    return unmade or [check]


def with_reason(check: Check, reason: str) -> Check:
    """The check as accepted, if it is unmade and a reason is given. A failure is never accepted."""
    if check.status is Status.NOT_CHECKED and check.gap and check.gap.cause and reason.strip():
        return replace(check, status=Status.ACCEPTED, reason=reason.strip())
    return check


def verdict_of(checks: Sequence[Check]) -> str:
    statuses = {check.status for check in checks}
    if Status.FAILED in statuses:
        return FAIL
    applying = {check.kind for check in checks if check.status is not Status.NOT_APPLICABLE}
    is_whole = {check.kind for check in checks} == set(KINDS) and applying >= _ALWAYS_APPLY
    if Status.NOT_CHECKED in statuses or not is_whole:
        return INCOMPLETE
    return QUALIFIED if Status.ACCEPTED in statuses else PASS


def severity(check: Check) -> tuple[int, float]:
    """Sorts the worst check first. A failure with a figure comes before one with no hold, since it is the cause."""
    use = check.use or 0.0
    return _RANK[check.status], -use if math.isfinite(use) else 0.0


def governing(checks: Iterable[Check]) -> Check:
    return min(checks, key=severity)


def greatest_use(checks: Iterable[Check], *kinds: str) -> float | None:
    return max((check.use for check in checks if check.kind in kinds and check.use is not None), default=None)
