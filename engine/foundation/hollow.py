"""A net load takes a footing to weigh as much as the soil that it replaces, which a hollow pit does not."""

from dataclasses import replace

from .checks import KINDS, Check, Gap, Status, not_checked
from .equilibrium import base_sliding_checks, moment_checks
from .footings import Footing
from .surroundings import Surroundings

_HOLLOW = Gap(
    "hollow",
    "It holds only with its own weight and backfill, which a net load assumes. "
    "That is right for a solid footing, once it is backfilled. A hollow one needs a gross load.",
)
_SHALLOWEST_PIT = 1.0  # m; a footing no deeper than this is taken as solid, under a moment or a horizontal load


def _fails_without_backfill(own: Surroundings) -> list[str]:
    """The kinds of check that a net load would fail if it were all that the footing weighs."""
    footing, factors = own.footing, own.setting.rules.factors
    if footing.given_gross or not footing.overburden or footing.holding_load <= 0:
        return []
    hollow = replace(footing, force=footing.net_load, overburden=0.0)
    if footing.lasting_uplift and hollow.force < factors.flotation * footing.lasting_uplift:
        return ["flotation"]
    if footing.pulled:
        return []  # That stands as not checked already.
    if hollow.holding_load <= 0:
        return [kind for kind, load in (("overturning", footing.moment), ("sliding", footing.horizontal)) if load]
    checks = moment_checks(hollow, factors)
    if footing.horizontal:
        checks += base_sliding_checks(Surroundings(hollow, own.setting))
    return list(dict.fromkeys(check.kind for check in checks if check.status is Status.FAILED))


def _is_doubted(footing: Footing, kind: str) -> bool:
    """Few solid pads need their weight against the water. Many do against a moment, so there it must be a pit."""
    return kind == "flotation" or footing.is_named_as_a_pit or footing.is_as_deep_as_a_pit


def hollow_checks(own: Surroundings) -> list[Check]:
    return [
        not_checked(kind, _HOLLOW, f"{KINDS[kind]} if it is hollow")
        for kind in _fails_without_backfill(own)
        if _is_doubted(own.footing, kind)
    ]


def doubt_of_the_backfill(own: Surroundings) -> str:
    """A warning for a footing that needs its backfill, and is too shallow for an unmade check."""
    if own.footing.base.depth <= _SHALLOWEST_PIT:
        return ""
    kinds = _fails_without_backfill(own)
    return _HOLLOW.message if kinds and not _is_doubted(own.footing, kinds[0]) else ""
