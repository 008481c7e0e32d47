"""Everything but the footings themselves that their checks rest on."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from ..stress import Ground, Load
from ..stress.digging import Dig
from ..stress.footprints import Footprint
from .accepting import Accepted, Basis, basis_mark, rules_mark
from .checks import Gap
from .footings import Footing
from .rules import Limits, Rules
from .strata import Stratum, strata_of


@dataclass(frozen=True, eq=False)
class Excavation:
    """A dig, with the negative `loads` of the soil that is taken out of it."""

    dig: Dig
    loads: Sequence[Load]


@dataclass(frozen=True, eq=False)
class Setting:
    """`other_loads` are the strip, line and point loads and embankments.

    `unstated` are the layers of which it is not known whether they settle. `earthworks` gives a gap for each of the
    site's cuts and fills near an outline, and `slopes` one if the surveyed ground there is not level.
    `unread` names the footings whose size or load could not be read.
    `doubts` are the warnings of the files that the footings came from, until the designer clears them.
    `acceptances` are the designer's, by the footing's name and the gap, and `loads_mark` stands in them for every load.
    `raised_by` is the height of any new fill over the whole site, or None if that is not stated.
    """

    ground: Ground | None
    rules: Rules = field(default_factory=Rules)
    limits: Limits = field(default_factory=Limits)
    excavations: Sequence[Excavation] = ()
    other_loads: Sequence[Load] = ()
    unstated: frozenset[int] = frozenset()
    earthworks: Callable[[Footprint], Sequence[Gap]] = lambda footprint: ()
    slopes: Callable[[Footprint], Sequence[Gap]] = lambda footprint: ()
    unread: Sequence[str] = ()
    doubts: Sequence[str] = ()
    acceptances: Mapping[tuple[str, Gap], Accepted] = field(default_factory=dict)
    loads_mark: str = ""
    raised_by: float | None = None

    def reason_for(self, gap: Gap | None, footing: Footing) -> str:
        """Why the designer accepts a gap at a footing as it now is. It is blank if no acceptance covers that."""
        accepted = self.acceptances.get((footing.name, gap)) if gap else None
        return accepted.reason if gap and accepted and accepted.covers(gap, footing, self.basis) else ""

    @cached_property
    def basis(self) -> Basis:
        digs = [excavation.dig for excavation in self.excavations]
        return Basis(basis_mark(self.ground, digs, self.limits), self.loads_mark, rules_mark(self.rules))

    @cached_property
    def strata(self) -> list[Stratum]:
        return strata_of(self.ground, self.rules, self.unstated) if self.ground else []

    @cached_property
    def _stresses(self) -> dict[float, tuple[float, float]]:
        return {}

    def overburden(self, depth: float, drained: bool) -> float:
        """The stress in the undisturbed ground: effective if `drained`, and total if not."""
        if self.ground is None:
            return 0.0
        if depth not in self._stresses:
            self._stresses[depth] = float(self.ground.effective_stress(depth)), float(self.ground.total_stress(depth))
        effective, total = self._stresses[depth]
        return effective if drained else total

    def with_digs(self, excavations: Sequence[Excavation]) -> "Setting":
        """It shares these strata, which are told apart by identity."""
        other = replace(self, excavations=excavations)
        vars(other).update(strata=self.strata, _stresses=self._stresses)
        return other

    def founding_stratum(self, depth: float) -> Stratum | None:
        return next((stratum for stratum in self.strata if stratum.holds(depth)), None)

    def strata_below(self, depth: float) -> list[Stratum]:
        return [stratum for stratum in self.strata if stratum.lies_below(depth)]

    @property
    def dig_loads(self) -> list[Load]:
        return [load for excavation in self.excavations for load in excavation.loads]
