"""The checks on movement: settlement with creep, tilt, and distortion."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..constants import Array, Indices
from ..errors import InputError
from ..stress import Ground, vertical_stress
from ..units import Amount, about, say
from ..working import Working
from .bearing_checks import Influences
from .checks import Check, Gap, made, made_in_part, not_applicable, not_checked, with_no_hold
from .compression import Progress
from .distortion import NO_DISTORTIONS, Distortions, distortions_of
from .footings import Footing
from .left_out import below_the_base, from_their_holes, with_digs_filled_in
from .left_out_checks import creep_left_out, left_out_checks, parts_left_out, stiffness_gaps, uneven_checks
from .movement import Movement, movement_cases
from .rules import Limits
from .service import Service
from .setting import Setting
from .soil_kinds import lacks_its_creep
from .timing import Creep, creep_of, creeping_soils

_KINDS = ("settlement", "tilt", "distortion")


def one_in(ratio: float) -> str:
    """A slope in words, rounded to the steeper side."""
    return "None" if ratio < 1e-6 else f"1 in {math.floor(1 / ratio + 1e-9):,}"


def _creeps(footings: Sequence[Footing], setting: Setting, ground: Ground) -> list[tuple[list[Creep], list[Gap]]]:
    """For each footing, the soils that creep under it, and a gap for each whose creep cannot be found."""
    loads = [*(load for footing in footings for load in footing.base.loads), *setting.other_loads]
    x, y = np.array([footing.centre for footing in footings]).T
    depths = np.array([footing.base.depth for footing in footings])
    limits, stresses = setting.limits, dict[tuple[float, bytes], dict[int, Array]]()

    def increase(index: int, below: Array) -> Array:
        # Footings on one level ask for the same depths, so their stresses are found together.
        key = float(depths[index]), below.tobytes()
        if key not in stresses:
            level = np.flatnonzero(depths == depths[index])
            found = vertical_stress(loads, x[level, None], y[level, None], below)
            stresses[key] = dict(zip(level.tolist(), found, strict=True))
        return stresses[key][index]

    soils = {depth: creeping_soils(ground, depth) for depth in set(depths.tolist())}
    found = []
    for index, depth in enumerate(depths.tolist()):
        creeps, gaps = [], []
        for run in soils[depth]:
            try:
                under = partial(increase, index)
                creeps.append(
                    creep_of(ground, run, depth, under, limits.drained_base, limits.construction_time, quick=True)
                )
            except InputError as error:
                stratum = setting.founding_stratum(float(ground.levels[run[0]]))
                assert stratum
                gaps.append(stratum.gap("creep", say("Cα is given, but creep cannot be found. {}", error.message)))
        for stratum in setting.strata:
            if lacks_its_creep(stratum.soil) and max(stratum.top, depth) < min(stratum.bottom, ground.levels[-1]):
                message = f"Settlement needs Cα for {stratum.label}, which may creep as peat does, or else a Cα of 0."
                gaps.append(stratum.gap("creep", message))
        found.append((creeps, gaps))
    return found


def _settlement_use(movement: Movement, creeps: Sequence[Creep], limits: Limits, w: Working) -> float:
    w.given("At its centre, since casting, at the end of consolidation", "s_0", movement.centre, "thickness")
    w.given("More at its worst point", "s_w", movement.worst - movement.centre, "thickness")
    settled, terms = movement.worst, ["s_0", "s_w"]
    amounts = [soil.rate * float(soil.cycles(limits.life)) for soil in creeps]
    if creeps and abs(settled + sum(amounts)) >= abs(settled):
        w.given("Life", "t", limits.life, "years")
        for n, (soil, amount) in enumerate(zip(creeps, amounts, strict=True), 1):
            w.given(f"In {soil.label}: Cα", f"C_{n}", soil.creep_index)
            w.given("First void ratio", f"e_{n}", soil.void_ratio)
            w.given("Thickness below the base", f"H_{n}", soil.thickness, "length")
            w.given("Time to 95 % consolidation", f"t_{n}", soil.start, "years")
            w.given("log10 of the life over that time, or 0", f"n_{n}", float(soil.cycles(limits.life)))
            formula = f"s_a{n} = C_{n} / (1 + e_{n}) * H_{n} * n_{n}"
            if soil.share < 1:
                w.given("Stress added, over 1 % of the effective overburden", f"k_{n}", soil.share)
                formula += f" * k_{n}"
            settled += w.step("Creep", formula, amount, "thickness")
            terms.append(f"s_a{n}")
    w.step("Settlement", f"s = {' + '.join(terms)}", settled, "thickness")
    w.given("Settlement limit", "s_l", limits.settlement, "thickness")
    formula = "U = s / s_l" if settled >= 0 else "U = -s / s_l"
    return w.step("Settlement utilisation", formula, abs(settled) / limits.settlement, "ratio")


def _settlement_note(service: Service, limits: Limits) -> str:
    assert service.movement
    x, y = (about(value, "length") for value in service.movement.worst_point)
    note = say("{} at ({}, {})", about(service.settlement, "thickness"), x, y)
    if not service.creep:
        return say("{}.", note)
    return say("{}, with {} of creep in {}.", note, about(service.creep, "thickness"), Amount(limits.life, "years", 3))


def _tilt_use(tilt: Array, limits: Limits, w: Working) -> float:
    w.given("Tilt, down towards east, in mrad", "t_x", 1000 * tilt[0])
    w.given("Tilt, down towards north, in mrad", "t_y", 1000 * tilt[1])
    steepest = w.step("Tilt, in mrad", "t = sqrt(t_x ** 2 + t_y ** 2)", 1000 * math.hypot(*tilt))
    return _slope_use(steepest, limits, w)


def _whole_tilt_use(tilt: float, limits: Limits, w: Working) -> float:
    return _slope_use(w.given("Slope of the plane that best fits the footings, in mrad", "t", 1000 * tilt), limits, w)


def _slope_use(mrad: float, limits: Limits, w: Working) -> float:
    w.given("Tilt limit, 1 in", "n", 1 / limits.tilt)
    return w.step("Tilt utilisation", "U = t * n / 1000", mrad / 1000 / limits.tilt, "ratio")


def _distortion_use(found: Distortions, pair: int, names: Sequence[str], limits: Limits, w: Working) -> float:
    (least, lower), (most, higher) = sorted(zip(found.settled[pair].tolist(), names, strict=True))
    less = "" if found.whole_tilt is None else ", less the building's tilt"
    w.given(f"Settlement of “{higher}”{less}", "s_1", most, "thickness")
    w.given(f"Settlement of “{lower}”{less}", "s_2", least, "thickness")
    span = w.given("Span", "L", found.spans[pair], "length")
    w.given("Distortion limit, 1 in", "n", 1 / limits.distortion)
    use = (most - least) / span / limits.distortion
    return w.step("Distortion utilisation", "U = (s_1 - s_2) / L * n", use, "ratio")


def _distortion_check(
    index: int, footings: Sequence[Footing], found: Distortions, gaps: Sequence[list[Gap]], limits: Limits
) -> list[Check]:
    own = np.flatnonzero((found.pairs == index).any(axis=1))
    if not len(own):
        return [not_applicable("distortion", "There is no neighbouring footing.")]
    pair = int(own[found.ratios[own].argmax()])
    members = found.pairs[pair].tolist()
    other = footings[members[1] if members[0] == index else members[0]]
    note = say(
        "{} over {}, the worse of before and after any creep.",
        one_in(found.ratios[pair]),
        about(found.spans[pair], "length"),
    )
    calculation = partial(_distortion_use, found, pair, [footings[i].name for i in members], limits)
    check = made("distortion", say("Distortion to {}", other.name), calculation, note=note)
    return made_in_part(check, (gap for i in np.unique(found.pairs[own]) for gap in gaps[i]))


def _unmade(footings: Sequence[Footing], gap: Gap) -> tuple[list[Service], Distortions]:
    return [Service([not_checked(kind, gap) for kind in _KINDS]) for _ in footings], NO_DISTORTIONS


def service_checks(
    footings: Sequence[Footing], judged: Indices, setting: Setting, influences: Sequence[Influences], progress: Progress
) -> tuple[list[Service], Distortions]:
    """All the `footings` load the ground. Distortion is found only between those that are `judged`."""
    ground, limits = setting.ground, setting.limits
    if ground is None:
        return _unmade(footings, Gap("", "Settlement needs the soil's layers, each with a stiffness."))
    try:
        cases = movement_cases(footings, setting, ground, progress)
    except InputError as error:
        return _unmade(footings, Gap("", say("Settlement cannot be found. {}", error.message)))
    creeps = _creeps(footings, setting, ground)
    creep = np.array([sum(soil.rate * soil.cycles(limits.life) for soil in own) for own, _ in creeps], float)
    found = distortions_of(footings, judged, cases, creep, limits.less_tilt)
    unstated = [stiffness_gaps(footing, setting, own) for footing, own in zip(footings, influences, strict=True)]
    gaps = [[*stiffness, *creeping] for (stiffness, _), (_, creeping) in zip(unstated, creeps, strict=True)]

    cut_off = below_the_base(footings, setting, ground)
    rebound = from_their_holes(footings, setting, ground)
    filled_in = with_digs_filled_in(footings, setting, ground)

    services = []
    for index in range(len(footings)):
        every = [movements.each[index] for movements in cases]
        deepest = max(every, key=lambda own: abs(own.worst))
        movement = replace(every[0], worst=deepest.worst, worst_point=deepest.worst_point)
        steepest = max((own.tilt for own in every), key=lambda tilt: math.hypot(*tilt))
        gaps_in_stiffness, slight = unstated[index]
        left_out = parts_left_out(slight, float(cut_off[index]), float(rebound[index]), float(filled_in[index]))
        service = Service(
            checks=[],
            movement=movement,
            creep=float(creep[index]),
            tilt=math.hypot(*steepest),
            parts_left_out=[*left_out, *creep_left_out(creeps[index][0], limits)],
        )
        settling = partial(_settlement_use, movement, creeps[index][0], limits)
        settled = made("settlement", "Settlement", settling, note=_settlement_note(service, limits))
        tilted = made("tilt", "Tilt", partial(_tilt_use, steepest, limits), note=f"{one_in(service.tilt)}.")
        if footings[index].overturns:
            tilted = with_no_hold("tilt", "It overturns.")
        service.checks.extend(made_in_part(settled, gaps[index]))
        service.checks.extend(left_out_checks(service, limits))
        service.checks.extend(made_in_part(tilted, gaps_in_stiffness))
        if found.whole_tilt is not None:
            leaning = partial(_whole_tilt_use, found.whole_tilt, limits)
            whole = made("tilt", "Tilt of the whole building", leaning, note=f"{one_in(found.whole_tilt)}.")
            service.checks.extend(made_in_part(whole, gaps[index]))
        services.append(service)

    unsettled = [[check.gap for check in own.checks if check.kind == "settlement" and check.gap] for own in services]
    for index, service in enumerate(services):
        service.checks.extend(_distortion_check(index, footings, found, unsettled, limits))
        service.checks.extend(uneven_checks(index, found, services, limits))
    return services, found
