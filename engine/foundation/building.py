"""Every footing of a building against the whole list of checks."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ..constants import Array, Indices
from ..errors import InputError
from ..stress import Load
from ..units import say
from .accepting import Basis, figures_mark
from .bearing_checks import borrowed_allowable_checks, unlikely_soil_checks
from .blocks import candidate_groups
from .checks import (
    ERROR,
    KINDS,
    WORST_FIRST,
    Check,
    Gap,
    Status,
    not_applicable,
    not_checked,
    short_mark,
    verdict_of,
    with_reason,
)
from .compression import Progress
from .distortion import NO_DISTORTIONS, Distortions
from .drawdown import Holes, drawdown_checks, pumpings_at, slight_settlement
from .footings import Footing
from .groups import group_checks
from .influence import influences
from .late_digs import late_dig_checks
from .level_ground import deeper_neighbours, level_ground_checks, placing_errors
from .log_depth import influences_below_the_log, log_checks
from .movement import is_convex
from .new_fill import new_fill_gaps
from .rules import Limits
from .service import Service
from .serviceability import service_checks
from .setting import Setting
from .soil import settles
from .stability import Stability, stability_checks, stability_of
from .surroundings import Surroundings, basements_among
from .unit_slips import shared_slip_checks, size_slip_checks

# What a footing "fails in", where that is not the kind's own name.
_FAULTS = {"lower_layer": "a weaker layer", "group": "bearing as a group"}
_NO_OTHER_LOADS = not_applicable(
    "other_loads", "There is no strip, line or point load, no embankment, and no dig whose pumping or heave counts."
)


class Unstated(NamedTuple):
    name: str
    top: float
    bottom: float


@dataclass(frozen=True, eq=False)
class Building:
    """`checks` has each footing's whole list. `errors` says why a footing is impossible, by its index.

    `planes` has each footing's settlement at its centre and its two tilts, without creep; NaN where they are not
    found. `heave` is the rise that `digs` cause on their own, which those settlements include. `pairs` are neighbours,
    n × 2, each with its `distortion`. `unstated` are the layers of which it is not known whether they settle.
    `unread` names the footings whose size or load cannot be read, each with its error. They are not in `footings`.
    `basis` is what an acceptance given now would rest on.
    """

    footings: Sequence[Footing]
    stability: list[Stability]
    planes: Array
    pairs: Indices
    distortion: Array
    limits: Limits
    heave: Array
    digs: Sequence[Load] = ()
    basis: Basis = field(default=Basis(), kw_only=True)
    unstated: Sequence[Unstated] = ()
    checks: Mapping[int, Sequence[Check]] = field(default_factory=dict)
    errors: Mapping[int, InputError] = field(default_factory=dict)
    unread: Sequence[tuple[str, InputError]] = ()
    services: Sequence[Service] = ()
    distortions: Distortions = NO_DISTORTIONS

    @property
    def since_casting(self) -> Array:
        """The settlement in `planes`, without the heave that was over before the footing was cast."""
        return self.planes[:, 0] + self.heave

    def with_status(self, index: int, status: Status) -> list[Check]:
        return [check for check in self.checks.get(index, ()) if check.status is status]

    def faults(self, index: int) -> list[str]:
        kinds = dict.fromkeys(check.kind for check in self.with_status(index, Status.FAILED))
        return [_FAULTS.get(kind, kind) for kind in kinds]

    def missing(self, index: int) -> list[str]:
        """What the checks that were neither made nor accepted need."""
        return list(dict.fromkeys(check.note for check in self.with_status(index, Status.NOT_CHECKED)))

    def verdict(self, index: int) -> str:
        """One of "Pass", "Qualified pass" if an unmade check is accepted, "Incomplete", "Fail" and "Error"."""
        return ERROR if index in self.errors else verdict_of(self.checks.get(index, ()))

    @property
    def mistakes(self) -> list[tuple[str, InputError]]:
        """Each footing that is unread or impossible, by name, with its error."""
        return [*self.unread, *((self.footings[index].name, error) for index, error in self.errors.items())]

    @property
    def overall_verdict(self) -> str:
        if self.unread:
            return ERROR
        return min(map(self.verdict, range(len(self.footings))), key=WORST_FIRST.index)


def unmade_list(error: InputError) -> list[Check]:
    """The list of a footing that is impossible."""
    return [not_checked(kind, Gap("", error.message)) for kind in KINDS]


def _earthworks_checks(footing: Footing, setting: Setting, new_fill: Sequence[Gap]) -> list[Check]:
    gaps = *setting.earthworks(footing.base.footprint), *new_fill
    checks = [not_checked("earthworks", gap) for gap in gaps]
    return checks or [not_applicable("earthworks", "The site has no cut or fill near it.")]


def _unentered_checks(footing: Footing, setting: Setting) -> list[Check]:
    """A load or a depth that nobody has given. In dry ground of one soil, the surface is the worst depth."""
    checks = []
    if footing.load_is_assumed:
        message = "Its load is a typical value or a copy, which nobody has entered. Enter it."
        checks.append(not_checked("bearing", Gap("", message), "Its load"))
    is_wet = setting.ground is not None and setting.ground.water_table is not None
    if footing.depth_is_blank and (is_wet or len(setting.strata) > 1):
        message = "Its founding depth is blank. Enter it, or 0 if it stands on the surface."
        checks.append(not_checked("bearing", Gap("", message), "Its depth"))
    return checks


def _other_load_checks(setting: Setting) -> list[Check]:
    checks = []
    for name in dict.fromkeys(load.name for load in setting.other_loads):
        message = f"“{name}” is not judged. It loads the ground, but its own bearing and settlement are not checked."
        parts = [load for load in setting.other_loads if load.name == name]
        gap = Gap("other_load", message, name, place=short_mark(figures_mark(parts)))
        checks.append(not_checked("other_loads", gap, say("Support of {}", name)))
    if setting.doubts:
        message = "The footings come from a file with warnings, so a load may be missing. Check them, and clear them."
        gap = Gap("import", message, place=short_mark(*setting.doubts))
        checks.append(not_checked("other_loads", gap, "The imported file's warnings"))
    if setting.unread:
        message = f"The load of “{setting.unread[0]}” is left out until its row is corrected."
        checks.append(not_checked("other_loads", Gap("", message), "Footings that cannot be read"))
    return checks


def awaits_an_unread_footing(check: Check) -> bool:
    """Among the checks on other loads, only that one cannot be accepted."""
    return check.kind == "other_loads" and check.gap is not None and not check.gap.cause


def accepted(checks: Sequence[Check], footing: Footing, setting: Setting) -> list[Check]:
    """With the designer's reasons applied."""
    return [with_reason(check, setting.reason_for(check.gap, footing)) for check in checks]


def _plane(footing: Footing, service: Service, rigid: bool) -> list[float]:
    """A flexible ring or L has no centre to speak of, so it is read where it settles most."""
    movement = service.movement
    if movement is None or (not movement.worst and service.checks[0].status is not Status.PASSED):
        return [math.nan] * 3
    settled = movement.centre if rigid or is_convex(footing) else movement.worst
    return [settled - movement.heave, *movement.tilt]


def check_building(footings: Sequence[Footing], setting: Setting, progress: Progress = None) -> Building:
    """An impossible footing still loads the ground, so that the others are checked with it."""
    errors = placing_errors(footings, setting)
    basements = basements_among(footings)
    around = [Surroundings(footing, setting, basements) for footing in footings]
    stressed = influences(around, setting)
    below_the_log = influences_below_the_log(around, setting)
    groups = group_checks(around, candidate_groups(footings), stressed)
    deeper = deeper_neighbours(footings)
    judged = np.array([index for index in range(len(footings)) if index not in errors], np.intp)
    services, distortions = service_checks(footings, judged, setting, stressed, progress)
    founding = {setting.founding_stratum(footings[index].base.depth) for index in judged}
    other_loads = _other_load_checks(setting)
    holes = Holes(around, setting)
    late_digs = late_dig_checks(footings, setting, distortions)
    slips = shared_slip_checks(footings, setting)
    new_fill = new_fill_gaps(setting.strata, setting.raised_by)

    checks, stability = {}, []
    order = list(KINDS)
    for index, own in enumerate(around):
        footing = own.footing
        if index in errors:
            checks[index] = unmade_list(errors[index])
            services[index] = Service(checks[index])
            stability.append(Stability((), footing.force / footing.area))
            continue
        pumpings = pumpings_at(footing, holes, setting)
        services[index] = replace(services[index], pumping=slight_settlement(pumpings))
        alone = accepted(stability_checks(own, stressed[index]), footing, setting)
        from_digs = *drawdown_checks(footing, pumpings, services[index], setting), *late_digs[index]
        with_others = (
            *slips,
            *size_slip_checks(footing),
            *_unentered_checks(footing, setting),
            *log_checks(own, below_the_log.get(index)),
            *borrowed_allowable_checks(own, founding),
            *unlikely_soil_checks(own),
            *groups[index],
            *level_ground_checks(own, deeper[index]),
            *services[index].checks,
            *_earthworks_checks(footing, setting, new_fill),
            *([*other_loads, *from_digs] or [_NO_OTHER_LOADS]),
        )
        whole = [*alone, *accepted(with_others, footing, setting)]
        checks[index] = sorted(whole, key=lambda check: order.index(check.kind))
        stability.append(stability_of(own, alone, below_the_log.get(index)))

    planes = np.array([_plane(*pair, setting.limits.rigid) for pair in zip(footings, services, strict=True)])
    known = np.isfinite(planes[:, 0])
    return Building(
        footings=footings,
        stability=stability,
        planes=planes,
        pairs=distortions.pairs,
        distortion=np.where(known[distortions.pairs].all(axis=1), distortions.ratios, np.nan),
        limits=setting.limits,
        heave=np.array([service.movement.heave if service.movement else 0.0 for service in services]),
        digs=setting.dig_loads,
        basis=setting.basis,
        unstated=[
            Unstated(own.label, own.top, own.bottom)
            for own in setting.strata
            if own.stiffness_unstated and not settles(own.soil)
        ],
        checks=checks,
        errors=errors,
        services=services,
        distortions=distortions,
    )
