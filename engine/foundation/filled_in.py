"""A net load in a drawn dig leaves out the footing's weight and backfill, and the dig may be filled in again."""

from collections.abc import Sequence
from dataclasses import replace

from .bearing_checks import Influences, founding_checks
from .checks import KINDS, Check, Gap, Status, not_checked
from .footings import Footing
from .lower_layers import lower_layer_checks
from .setting import Excavation, Setting
from .surroundings import Surroundings

FILLED_IN = Gap(
    "filled_in",
    "A net load in a drawn dig leaves out the footing's weight and backfill. With them, or with the dig filled in, a "
    "check fails. Give a gross load if the dig stays open, or delete the dig if it does not.",
)
_OWN_WEIGHT = 15e3  # Pa; that of a footing 0.6 m thick


def digs_that_stay(footings: Sequence[Footing], setting: Setting) -> list[Excavation]:
    """Those that hold no footing with a net load."""
    net = [footing for footing in footings if not footing.given_gross]
    return [own for own in setting.excavations if not any(footing.stands_in(own.dig.area) for footing in net)]


def _with_its_own_weight(own: Surroundings) -> Surroundings:
    """The dig stays open. The weight is one more load, since it replaces no soil."""
    footing = own.footing
    undug = own.setting.overburden(footing.base.depth, drained=False)
    added = max(0.0, min(undug, _OWN_WEIGHT) - footing.overburden) * footing.area
    return Surroundings(replace(footing, force=footing.force + added), own.setting, own.basements)


def _filled_in(own: Surroundings, staying: Sequence[Excavation]) -> Surroundings:
    footing = own.footing
    undug = own.setting.overburden(footing.base.depth, drained=False)
    whole = replace(footing, force=footing.net_load + undug * footing.area, overburden=undug)
    return Surroundings(whole, own.setting.with_digs(staying), own.basements)


def filled_in_checks(own: Surroundings, influences: Influences, made: Sequence[Check]) -> list[Check]:
    """An unmade check for each kind of bearing that has not failed among those `made`, but would with that weight."""
    staying = digs_that_stay([own.footing], own.setting)
    if len(staying) == len(own.setting.excavations):
        return []
    tried = [
        check
        for case in (_with_its_own_weight(own), _filled_in(own, staying))
        for check in (*founding_checks(case), *lower_layer_checks(case, influences))
    ]
    failed = {check.kind for check in made if check.status is Status.FAILED}
    known = {check.gap for check in made}
    short = [own for own in tried if own.status is Status.FAILED or (own.size_may_help and own.gap not in known)]
    kinds = dict.fromkeys(check.kind for check in short if check.kind not in failed)
    unmade = [not_checked(kind, FILLED_IN, f"{KINDS[kind]} with its weight and backfill") for kind in kinds]
    return [replace(check, size_may_help=True) for check in unmade]
