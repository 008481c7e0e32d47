"""The smallest footings, in whole steps, that pass the whole list of checks together.

Each starts at the least size that passes its own checks. Those that settle or tilt too much, or overload a layer as a
group, then grow. The search uses quick estimates, which each full check corrects. Only a size that has passed a full
check, among the other sizes as they are proposed, is ever proposed.
"""

import bisect
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import shapely

from ..constants import Array, Mask
from ..errors import InputError
from ..units import about, say
from .accepting import FIXES_THE_SIZE
from .blocks import candidate_groups
from .building import Building, accepted, awaits_an_unread_footing, check_building
from .checks import FULL_USE, Check, Status, governing, greatest_use
from .compression import Progress
from .footings import Footing
from .groups import group_checks
from .influence import influences
from .level_ground import level_ground_checks
from .movement import FlexibleGround
from .setting import Setting
from .stability import stability_checks
from .surroundings import Surroundings, basements_among

NARROWEST, WIDEST = 0.5, 15.0  # m
_MOST_TRIMMED = 40  # footings; with more, each is not tried a step smaller at the end
_MOST_FULL_CHECKS, _TRIMMED_ROUNDS = 8, 3
# A footing grows by this share of its excess, and by at most this share of half its size, so as not to overshoot.
_CAUTION = 0.7
# Of the settlement limit. Where more than this is left out, it is the soil that needs entering, and no larger footing.
_MOST_ROOM = 0.5
# With only these kinds of check unmade, a footing's own bearing and movement are known, so its size can be told.
_ABOUT_ITS_SURROUNDINGS = {"level_ground", "earthworks", "other_loads"}


@dataclass(frozen=True, eq=False)
class Sizes:
    """The `steps` of each footing that has a proposal, the building with those, and why any other does not pass."""

    steps: dict[int, int]
    building: Building
    problems: tuple[str, ...]


def _obstacles(checks: Sequence[Check]) -> list[Check]:
    """What stands between a size and a proposal. Another row's mistake does not, though the proposal says so."""
    unmet = (check for check in checks if check.status in (Status.FAILED, Status.NOT_CHECKED))
    return [check for check in unmet if not awaits_an_unread_footing(check)]


def _leaves_room(building: Building, index: int) -> bool:
    """Whether a footing is sized to have to spare what its settlement leaves out."""
    is_accepted = any(check.kind == "settlement" for check in building.with_status(index, Status.ACCEPTED))
    return not is_accepted and building.services[index].left_out <= _MOST_ROOM * building.limits.settlement


class _Search:
    def __init__(self, start: Building, make: Callable[[int, int], Footing], setting: Setting, step: float) -> None:
        self.start, self.make, self.setting = start, cache(make), setting
        self.step = step
        self.least, self.most = math.ceil(NARROWEST / step - 1e-9), math.floor(WIDEST / step + 1e-9)
        self.steps: dict[int, int] = {}
        self.floors: dict[int, int] = {}
        self.basements = basements_among(start.footings)
        self.influences = influences([Surroundings(own, setting, self.basements) for own in start.footings], setting)
        self.centres = np.array([footing.centre for footing in start.footings])
        self.groups = candidate_groups(start.footings)
        self.watch_groups = False
        self._settled: tuple[dict[int, int], Array] | None = None
        self._correct_by(start, self.at_centres())

    def footings(self) -> list[Footing]:
        return [self.make(i, self.steps[i]) if i in self.steps else old for i, old in enumerate(self.start.footings)]

    def own_obstacles(self, index: int, steps: int) -> list[Check]:
        """The checks on the footing alone that another size might mend."""
        footing = self.make(index, steps)
        own = Surroundings(footing, self.setting, self.basements)
        alone = [*stability_checks(own, self.influences[index]), *level_ground_checks(own)]
        checks = _obstacles(accepted(alone, footing, self.setting))
        return [check for check in checks if check.status is Status.FAILED or check.size_may_help]

    def least_accepted(self, index: int) -> int:
        """The smallest size that the footing's accepted checks still cover. They cannot be made again at a new size."""
        gaps = {check.gap for check in self.start.with_status(index, Status.ACCEPTED)}
        if not gaps:
            return self.least

        def is_covered(steps: int) -> bool:
            return all(self.setting.reason_for(gap, self.make(index, steps)) for gap in gaps)

        return self.least + bisect.bisect_left(range(self.least, self.most), True, key=is_covered)

    def least_alone(self, index: int) -> int | None:
        """Larger is not always safer, since water lifts a wide base, so sizes are tried upward first."""
        low = high = least = self.least_accepted(index)
        while self.own_obstacles(index, high):
            if high == self.most:
                passing = (steps for steps in range(least, self.most) if not self.own_obstacles(index, steps))
                return next(passing, None) if self.start.footings[index].lasting_uplift else None
            low, high = high + 1, min(math.ceil(1.5 * high), self.most)
        while low < high:
            middle = (low + high) // 2
            if self.own_obstacles(index, middle):
                low = middle + 1
            else:
                high = middle
        return high

    def at_centres(self) -> Array:
        """The quick estimate: each footing's settlement at its centre, as if it were flexible."""
        if self._settled is None or self._settled[0] != self.steps:
            settled = np.zeros(len(self.centres))
            if self.setting.ground and any(service.movement for service in self.start.services):
                flexible = FlexibleGround(self.footings(), self.setting, self.setting.ground)
                settled = flexible.since_casting(np.arange(len(self.centres)), self.centres)
            self._settled = dict(self.steps), settled
        return self._settled[1]

    def _correct_by(self, building: Building, quick: Array) -> None:
        """Note what a full check finds that the quick estimate lacks."""
        self.to_worst, self.to_centre = np.ones(len(quick)), np.ones(len(quick))
        self.added, self.uneven = np.array([service.creep for service in building.services]), np.zeros(len(quick))
        for index, service in enumerate(building.services):
            if _leaves_room(building, index):
                self.added[index] += service.left_out
                self.uneven[index] = service.left_out_of_distortion
            if service.movement and abs(quick[index]) > 1e-9:
                self.to_worst[index] = service.movement.worst / quick[index]
                self.to_centre[index] = service.movement.centre / quick[index]
        self.distortions = found = building.distortions
        self.to_ends = found.settled - (self.to_centre * quick)[found.pairs]

    def excess(self) -> Array:
        """For each footing, the share by which it must lessen its settlement, or the stress that its group causes."""
        quick, limits, found = self.at_centres(), self.setting.limits, self.distortions
        over = self.to_worst * quick + self.added - limits.settlement
        ends = (self.to_centre * quick)[found.pairs] + self.to_ends
        for settled in (ends, ends + self.uneven[found.pairs]):
            lower = found.pairs[np.arange(len(settled)), settled.argmax(axis=1)]
            np.maximum.at(over, lower, np.ptp(settled, axis=1) - limits.distortion * found.spans)
        excess = over / np.maximum(np.abs(self.to_worst * quick), 1e-9)
        if self.watch_groups:
            around = [Surroundings(footing, self.setting, self.basements) for footing in self.footings()]
            for index, checks in enumerate(group_checks(around, self.groups, self.influences)):
                failed = [check for check in checks if check.status is Status.FAILED]
                if use := greatest_use(failed, "group"):
                    excess[index] = max(excess[index], 1 - 1 / use)
        return excess

    def touching(self) -> Mask:
        shapes = [footing.base.footprint for footing in self.footings()]
        i, j = shapely.STRtree(shapes).query(shapes, "intersects")
        return np.isin(np.arange(len(shapes)), i[i != j])

    def grow(self) -> None:
        stuck = set(np.flatnonzero(self.touching()).tolist())
        for _ in range(4 * self.most):
            excess, before = self.excess(), dict(self.steps)
            wanting = [i for i in self.steps if excess[i] > 0 and i not in stuck and self.steps[i] < self.most]
            if not wanting:
                return
            for i in wanting:
                self.steps[i] = min(self.most, before[i] + max(1, int(_CAUTION * min(excess[i], 0.5) * before[i])))
            for i in set(np.flatnonzero(self.touching()).tolist()) & set(wanting):
                if self.steps[i] == before[i] + 1:
                    stuck.add(i)
                    self.steps[i] = before[i]
                else:
                    self.steps[i] = before[i] + 1

    def trim(self) -> None:
        """Take steps off wherever that leaves every footing within its limits."""
        if len(self.steps) > _MOST_TRIMMED or (self.excess() > 0).any():
            return
        shrinking = list(self.steps)
        while shrinking := [i for i in shrinking if self.steps[i] > self.floors[i]]:
            for i in list(shrinking):
                self.steps[i] -= 1
                if (self.excess() > 0).any():
                    self.steps[i] += 1
                    shrinking.remove(i)

    def full_check(self) -> Building:
        building = check_building(self.footings(), self.setting)
        self._correct_by(building, self.at_centres())
        return building

    def heed(self, building: Building) -> None:
        """Act on the failures that the quick estimate knows nothing of."""
        for index, steps in self.steps.items():
            failed = building.with_status(index, Status.FAILED)
            self.watch_groups |= any(check.kind == "group" for check in failed)
            use = building.services[index].tilt / self.setting.limits.tilt
            if use > FULL_USE and self.start.footings[index].moment:
                # Tilt under a moment falls as the cube of the size, and faster while the base lifts off.
                wanted = max(steps + 1, math.floor(steps * min(use, 8) ** 0.25))
                self.steps[index] = self.floors[index] = min(wanted, self.most)

    def settle_on_sizes(self, progress: Progress) -> Building:
        """Search until a full check asks for no change, and give that check."""
        self.grow()
        building = self.full_check()
        for done in range(1, _MOST_FULL_CHECKS):
            checked = dict(self.steps)
            self.heed(building)
            self.grow()
            if done <= _TRIMMED_ROUNDS:
                self.trim()
            if self.steps == checked:
                break
            building = self.full_check()
            if progress:
                progress(1 - 0.8 * 0.6**done)
        return building


def _leaves_its_size_known(check: Check) -> bool:
    is_about_its_backfill = check.gap is not None and check.gap.cause == "hollow"
    return is_about_its_backfill or (check.kind in _ABOUT_ITS_SURROUNDINGS and not check.size_may_help)


def _why_not(name: str, obstacles: Sequence[Check], how: str, width: float) -> str:
    """`how` says how far the search went, and `width` where it ended."""
    worst = governing(obstacles)
    if worst.status is Status.FAILED:
        return say("{} for “{}”: it fails in {}.", how, name, worst.name_in_a_sentence)
    unmade = say("No size is proposed for “{}”, since a check is not made.", name)
    if any(check.gap and check.gap.cause in ("uplift", "lifted") for check in obstacles):
        return say("{} It is pulled upward. Size it for that yourself, and then accept that check.", unmade)
    if all(map(_leaves_its_size_known, obstacles)):
        return say("{} {} For its other checks it needs to be {} wide.", unmade, worst.note, about(width, "length"))
    if any(check.kind == "level_ground" for check in obstacles):
        return say("{} {} It was tried at {} wide.", unmade, worst.note, about(width, "length"))
    return say("{} {}", unmade, worst.note)


def _rejected(search: _Search, building: Building) -> dict[int, str]:
    """The footings whose new size does not pass, each with the reason. Those that only a neighbour stops come last."""

    def only_distorts(index: int) -> bool:
        return all(check.kind == "distortion" for check in _obstacles(building.checks[index]))

    touching, reasons = search.touching(), {}
    for index in sorted(search.steps, key=only_distorts):
        steps = search.steps[index]
        name = building.footings[index].name
        error: InputError | None = building.errors.get(index)
        if touching[index] and error:
            reasons[index] = (
                f"“{name}” would touch or overlap another at the size it needs. Combine them, or use a raft."
            )
        elif error:
            reasons[index] = say("No size is proposed for “{}”. {}", name, error.message)
        elif obstacles := _obstacles(building.checks[index]):
            how = "No size will do" if steps == search.most else "No size that fits among its neighbours was found"
            reasons[index] = _why_not(name, obstacles, how, steps * search.step)
    return reasons


def _is_held_to_its_size(building: Building, index: int) -> bool:
    return any(
        check.gap and check.gap.cause in FIXES_THE_SIZE for check in building.with_status(index, Status.ACCEPTED)
    )


def size_footings(
    start: Building,
    sizeable: Sequence[int],
    make: Callable[[int, int], Footing],
    setting: Setting,
    step: float,
    progress: Progress = None,
) -> Sizes:
    """`make` gives a footing at so many steps, under its same load. A footing with no proposal stays as it is."""
    sizeable = [index for index in sizeable if not _is_held_to_its_size(start, index)]
    search, problems = _Search(start, make, setting, step), dict[int, str]()
    for done, index in enumerate(sizeable):
        if (least := search.least_alone(index)) is None:
            obstacles = search.own_obstacles(index, search.most)
            problems[index] = _why_not(start.footings[index].name, obstacles, "No size will do", search.most * step)
        else:
            search.steps[index] = search.floors[index] = least
        if progress:
            progress(0.2 * done / len(sizeable))

    building = search.settle_on_sizes(progress) if search.steps else start
    while rejected := _rejected(search, building):
        problems |= rejected
        search.steps = {index: steps for index, steps in search.steps.items() if index not in rejected}
        building = search.settle_on_sizes(progress) if search.steps else start

    for index, footing in enumerate(building.footings):
        if index not in sizeable and (obstacles := _obstacles(building.checks[index])):
            worst = governing(obstacles)
            message = "“{}” is not sized, and does not pass as it is: {}, {}."
            if _is_held_to_its_size(building, index):
                message += " Withdraw its acceptance under Level ground, and size again to see what it needs."
            problems[index] = say(message, footing.name, worst.name_in_a_sentence, worst.status.value)
    notes = [f"These sizes leave out the load of “{name}”. Correct it, and size again." for name in setting.unread[:1]]
    # They stay in the order in which they were found, since one footing that is left small can stop its neighbours.
    return Sizes(search.steps, building, (*problems.values(), *notes))
