"""The checks that one footing must pass on its own account, and their summary."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..constants import GRAVITY
from ..units import about, say
from ..working import Step
from .bearing import NoHoldError
from .bearing_checks import MUCH_SURCHARGE, Influences, bearing_pressure, doubt_of_the_allowable, founding_checks
from .checks import UNRECORDED, Check, Gap, Status, greatest_use, not_checked, with_no_hold
from .equilibrium import LIFTED, doubt_of_the_lever_arm, flotation_checks, moment_checks, sliding_checks
from .filled_in import filled_in_checks
from .hollow import doubt_of_the_backfill, hollow_checks
from .influence import Influence
from .level_ground import doubt_of_its_hole
from .log_depth import doubt_of_the_log
from .lower_layers import lower_layer_checks
from .new_fill import doubts_of_fill
from .soil_doubts import doubt_of_made_ground, doubt_of_the_seasons
from .soil_kinds import is_light_as_peat
from .surroundings import Surroundings
from .unit_slips import doubt_of_the_load, doubts_of_thickness

_NOTHING_HOLDS = "It is lifted, so nothing holds it against a horizontal load or a moment."
_FLOATS = Gap("", "The water lifts it, so nothing presses it on the ground.")


def _under_a_factored_pull(own: Surroundings, influences: Influences) -> list[Check]:
    """A pull lessens what holds the footing against its other loads, so it takes their partial factor too."""
    footing, factor = own.footing, own.setting.rules.factors.load
    if not footing.pulled or factor == 1 or not (footing.moment or footing.horizontal):
        return []
    pulled = Surroundings(
        replace(footing, force=footing.force + (factor - 1) * footing.net_load), own.setting, own.basements
    )
    if pulled.footing.holding_load <= 0:
        checks = [with_no_hold("sliding" if footing.horizontal else "bearing", _NOTHING_HOLDS)]
    else:
        checks = [
            *founding_checks(pulled),
            *lower_layer_checks(pulled, influences),
            *sliding_checks(pulled, influences),
        ]
    made = [check for check in checks if check.status in (Status.PASSED, Status.FAILED)]
    return [replace(check, name=say("{}, with its pull times {}", check.name, f"{factor:g}")) for check in made]


def stability_checks(own: Surroundings, influences: Influences) -> list[Check]:
    """Bearing on every layer, sliding, overturning, eccentricity and flotation."""
    footing, factors = own.footing, own.setting.rules.factors
    if footing.holding_load <= 0:
        gap = LIFTED if footing.force <= 0 else _FLOATS
        sliding = [with_no_hold("sliding", _NOTHING_HOLDS)] if footing.horizontal else sliding_checks(own, influences)
        tipping = [with_no_hold(kind, _NOTHING_HOLDS) for kind in ("overturning", "eccentricity")]
        return [
            not_checked("bearing", gap, "Holding it down against uplift"),
            not_checked("lower_layer", gap),
            *sliding,
            *(tipping if footing.moment else moment_checks(footing, factors)),
            *flotation_checks(footing, own.setting),
        ]
    bearing = [*founding_checks(own), *lower_layer_checks(own, influences)]
    return [
        *bearing,
        *filled_in_checks(own, influences, bearing),
        *sliding_checks(own, influences),
        *_under_a_factored_pull(own, influences),
        *moment_checks(footing, factors),
        *flotation_checks(footing, own.setting),
        *hollow_checks(own),
    ]


@dataclass(frozen=True, eq=False)
class Stability:
    """The main figures of a footing's `stability_checks`. A utilisation is None if that check was not made.

    `pressure` (Pa) is on the effective area. `doubts` are warnings that change no verdict.
    """

    checks: Sequence[Check]
    pressure: float
    doubts: tuple[str, ...] = ()

    def _worst(self, kind: str) -> Check | None:
        made = [own for own in self.checks if own.kind == kind and own.status in (Status.PASSED, Status.FAILED)]
        return max(made, key=lambda check: check.use or 0, default=None)

    @property
    def bearing(self) -> float | None:
        return worst.use if (worst := self._worst("bearing")) else None

    @property
    def below(self) -> float:
        """The greatest utilisation of a layer further down."""
        return (worst.use or 0.0) if (worst := self._worst("lower_layer")) else 0.0

    @property
    def sliding(self) -> float | None:
        return greatest_use(self.checks, "sliding")

    @property
    def method(self) -> str:
        return worst.note if (worst := self._worst("bearing")) else ""

    @property
    def fails(self) -> bool:
        return any(check.status is Status.FAILED for check in self.checks)

    @property
    def missing(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(check.note for check in self.checks if check.status is Status.NOT_CHECKED))

    @property
    def warnings(self) -> tuple[str, ...]:
        failed = [say("It fails in {}.", own.name_in_a_sentence) for own in self.checks if own.status is Status.FAILED]
        return (*failed, *self.doubts)

    @property
    def working(self) -> tuple[Step, ...]:
        governing = filter(None, map(self._worst, ("bearing", "lower_layer", "sliding")))
        return tuple(step for check in governing for step in check.working)


def _replaces_light_soil(own: Surroundings) -> bool:
    depth = own.footing.base.depth
    if own.footing.given_gross or not own.footing.overburden:
        return False
    return is_light_as_peat(own.setting.overburden(depth, drained=False) / (GRAVITY * depth))


def stability_of(own: Surroundings, checks: Sequence[Check], below_the_log: Influence | None) -> Stability:
    footing = own.footing
    pressure = footing.force / footing.area
    doubts = [
        doubt_of_the_load(footing),
        *doubts_of_thickness(own.setting),
        doubt_of_the_backfill(own),
        doubt_of_its_hole(own),
        doubt_of_the_log(own, below_the_log),
        *doubts_of_fill(own.setting.strata, own.setting.raised_by),
        doubt_of_made_ground(own.setting.ground, footing.base.depth),
        doubt_of_the_seasons(own.setting.ground, footing.base.depth),
    ]
    if footing.from_backfill:
        added = about(abs(footing.from_backfill), "moment")
        doubts.append(say("A dig takes the backfill from one side of it, which adds {} to its moment.", added))
    if _replaces_light_soil(own):
        doubts.append("Its net load takes it to weigh as little as the light soil that it replaces. Add its concrete.")
    if own.surcharge_lost > MUCH_SURCHARGE:
        doubts.append("A dig takes much of the soil from beside its base. Level ground, in its checks, says how much.")
    if footing.holding_load > 0:
        doubts += [doubt_of_the_allowable(own), doubt_of_the_lever_arm(footing)]
        with contextlib.suppress(NoHoldError):
            pressure = bearing_pressure(own, False, UNRECORDED)
    return Stability(checks, pressure, tuple(filter(None, doubts)))
