"""A net load takes a footing to weigh as much as the soil that it replaces, which a hollow pit does not."""

from dataclasses import replace

from .checks import KINDS, Check, Gap, Status, not_checked
from .equilibrium import base_sliding_checks, moment_checks
from .footings import Footing
from .surroundings import Surroundings

_HOLLOW = Gap(
    "hollow",
    "It holds only with its own weight and backfill, which a net load assumes. "
    "Give a hollow pit or basement a gross load.",
)
_SHALLOWEST_PIT = 1.0  # m; a footing no deeper than this is taken at its word, as solid


def _fails_without_backfill(own: Surroundings) -> list[str]:
    """The kinds of check that a net load would fail if it were all that the footing weighs."""
    footing, factors = own.footing, own.setting.rules.factors
    if footing.given_gross or not footing.overburden or footing.holding_load <= 0:
        return []
    hollow = replace(footing, force=footing.net_load, overburden=0.0)
    if footing.lasting_uplift and hollow.force < factors.flotation * footing.lasting_uplift:
        return ["flotation"]
    if hollow.holding_load <= 0:
        return []  # It is pulled, and that stands as not checked already.
    checks = moment_checks(hollow, factors)
    if footing.horizontal:
        checks += base_sliding_checks(Surroundings(hollow, own.setting))
    return list(dict.fromkeys(check.kind for check in checks if check.status is Status.FAILED))


def _may_be_hollow(footing: Footing, kind: str) -> bool:
    """Many a solid pad needs its weight against a moment, and few against the water, so that is doubted sooner."""
    if footing.is_named_as_a_pit or footing.is_as_deep_as_a_pit:
        return True
    return kind == "flotation" and (footing.base.depth > _SHALLOWEST_PIT or footing.is_as_wide_as_a_raft)


def hollow_checks(own: Surroundings) -> list[Check]:
    return [
        not_checked(kind, _HOLLOW, f"{KINDS[kind]} if it is hollow")
        for kind in _fails_without_backfill(own)
        if _may_be_hollow(own.footing, kind)
    ]


def doubt_of_the_backfill(own: Surroundings) -> str:
    """A warning for a footing that needs its backfill, and is too shallow for an unmade check."""
    kinds = _fails_without_backfill(own)
    if not kinds or _may_be_hollow(own.footing, kinds[0]):
        return ""
    return _HOLLOW.message if "flotation" in kinds or own.footing.base.depth > _SHALLOWEST_PIT else ""
