"""The smallest footings, in whole steps, that meet bearing, settlement and distortion together.

Each starts at the least size that bears. Those that settle too much, or more than a neighbour by too much, then grow.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import shapely

from ..constants import Array, Mask
from ..errors import InputError
from ..stress import Ground, Load
from .building import Building, check_building, distortions, factored, flexible_settlements, point_of
from .compression import Progress
from .stability import Footing, Rules, check_stability

NARROWEST, WIDEST = 0.5, 15.0  # m
_MOST_TRIMMED = 40  # footings; with more, each is not tried a step smaller at the end


@dataclass(frozen=True, eq=False)
class Sizes:
    """The `steps` of each footing that was sized, the building with those, and why any does not pass."""

    steps: dict[int, int]
    building: Building
    problems: tuple[str, ...]


class _Search:
    def __init__(
        self,
        start: Building,
        make: Callable[[int, int], Footing],
        others: Sequence[Load],
        ground: Ground,
        rules: Rules,
        step: float,
    ) -> None:
        self.start, self.make, self.others, self.ground, self.rules = start, cache(make), list(others), ground, rules
        self.least, self.most = math.ceil(NARROWEST / step - 1e-9), math.floor(WIDEST / step + 1e-9)
        self.design, self.steps = factored(ground, rules), dict[int, int]()
        self.centres, self.scale = (
            np.array([point_of(footing) for footing in start.footings]),
            np.ones(len(start.footings)),
        )
        self.heave = np.zeros(len(start.footings))
        if start.digs:
            self.heave -= flexible_settlements(start.footings, self.centres[:, None], start.digs, ground, start.limits)

    def footings(self) -> list[Footing]:
        return [self.make(i, self.steps[i]) if i in self.steps else old for i, old in enumerate(self.start.footings)]

    def loads(self) -> list[Load]:
        return [*self.others, *(load for footing in self.footings() for load in footing.base.loads)]

    def bears(self, index: int, steps: int) -> bool:
        try:
            return not check_stability(self.make(index, steps), self.design, self.rules).fails
        except InputError as error:
            if "moment" not in error.field and not error.field.endswith("depth"):
                raise
            return False

    def least_bearing(self, index: int) -> int | None:
        """Larger is not always safer, since water lifts a wide base, so sizes are tried upward first."""
        low = high = self.least
        while not self.bears(index, high):
            if high == self.most:
                return None
            low, high = high + 1, min(math.ceil(1.5 * high), self.most)
        while low < high:
            low, high = (low, middle) if self.bears(index, middle := (low + high) // 2) else (middle + 1, high)
        return high

    def settled(self) -> Array:
        """Quickly: at the centres, and for rigid footings scaled to their last full check."""
        net = flexible_settlements(self.footings(), self.centres[:, None], self.loads(), self.ground, self.start.limits)
        return self.scale * (net + self.heave)

    def excess(self) -> Array:
        """For each footing, the share of its settlement that it must lose."""
        settled, limits, pairs = self.settled(), self.start.limits, self.start.pairs
        over = settled - limits.settlement
        distortion = distortions(self.centres, settled, pairs, limits.less_tilt)
        span = np.hypot(*np.subtract(*self.centres[pairs.T]).T)
        lower = pairs[np.arange(len(pairs)), settled[pairs].argmax(axis=1)] if len(pairs) else pairs[:, 0]
        np.maximum.at(over, lower, (distortion - limits.distortion) * span)
        return over / np.maximum(np.abs(settled), 1e-9)

    def touching(self) -> Mask:
        shapes = [footing.base.footprint for footing in self.footings()]
        i, j = shapely.STRtree(shapes).query(shapes, "intersects")
        return np.isin(np.arange(len(shapes)), i[i != j])

    def grow(self, progress: Progress) -> None:
        stuck = set(np.flatnonzero(self.touching()).tolist())
        for round_ in range(4 * self.most):
            excess, before = self.excess(), dict(self.steps)
            if not (
                wanting := [i for i in self.steps if excess[i] > 0 and i not in stuck and self.steps[i] < self.most]
            ):
                return
            for i in wanting:
                self.steps[i] = min(self.most, before[i] + max(1, int(0.7 * min(excess[i], 0.5) * before[i])))
            for i in set(np.flatnonzero(self.touching()).tolist()) & set(wanting):
                stuck |= {i} if self.steps[i] == before[i] + 1 else set()
                self.steps[i] = before[i] + (i not in stuck)
            if progress:
                progress(0.2 + 0.7 * (1 - 0.85**round_))

    def trim(self, floors: dict[int, int]) -> None:
        for _ in range(self.most if len(self.steps) <= _MOST_TRIMMED and (self.excess() <= 0).all() else 0):
            before = dict(self.steps)
            for i in (i for i in self.steps if self.steps[i] > floors[i]):
                self.steps[i] -= 1
                self.steps[i] += bool((self.excess() > 0).any())
            if before == self.steps:
                return

    def checked(self) -> Building:
        start = self.start
        building = check_building(
            self.footings(), self.loads(), self.ground, self.rules, start.limits, None, start.digs, start.unstated
        )
        if self.start.limits.rigid:
            quick = self.settled() / self.scale
            self.scale = np.nan_to_num(building.since_casting / np.where(np.abs(quick) > 1e-9, quick, np.nan), nan=1)
        return building


def _problems(search: _Search, building: Building, hopeless: list[int]) -> list[str]:
    problems, touching = [], search.touching()
    for index, footing in enumerate(building.footings):
        faults = " and ".join(building.faults(index))
        if index in hopeless:
            problems.append(f"No size will do for “{footing.name}”: it fails in bearing or sliding up to the largest.")
        elif touching[index] and index in search.steps:
            problems.append(
                f"“{footing.name}” would touch or overlap another at the size it needs. Combine them, or use a raft."
            )
        elif faults and index not in search.steps:
            problems.append(f"“{footing.name}” fails in {faults}, and is not a rectangle or circle that can be sized.")
        elif faults:
            why = (
                "No size will do"
                if search.steps[index] == search.most
                else "No size short of touching a neighbour will do"
            )
            problems.append(f"{why} for “{footing.name}”: it still fails in {faults}.")
    return problems


def size_footings(
    start: Building,
    sizeable: Sequence[int],
    make: Callable[[int, int], Footing],
    others: Sequence[Load],
    ground: Ground,
    rules: Rules,
    step: float,
    progress: Progress = None,
) -> Sizes:
    """`make` gives a footing at so many steps, under its same load. `others` are the loads that are no footing's."""
    search, hopeless = _Search(start, make, others, ground, rules, step), []
    for done, index in enumerate(sizeable):
        if (least := search.least_bearing(index)) is None:
            hopeless.append(index)
        else:
            search.steps[index] = least
        if progress:
            progress(0.2 * done / len(sizeable))
    floors = dict(search.steps)
    if start.limits.rigid:
        search.checked()
    for round_ in range(5):
        search.grow(progress)
        if round_ < 2:
            search.trim(floors)
        before, building = dict(search.steps), search.checked()
        if start.limits.rigid and round_ < 4:
            search.grow(None)
            search.trim(floors if round_ < 1 else search.steps.copy())
        if before == search.steps:
            break
    return Sizes(search.steps, building, tuple(_problems(search, building, hopeless)))
