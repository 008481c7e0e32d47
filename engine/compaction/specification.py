"""Compaction specifications and the clause that states each."""

from dataclasses import dataclass

from ..constants import round_up
from ..errors import InputError
from ..units import Amount, say

SPECIFICATION_KINDS = {
    "relative_compaction": "Relative compaction",
    "relative_density": "Relative density",
    "air_voids": "Maximum air voids",
    "method": "Method: plant, lift and passes",
}


@dataclass(frozen=True)
class Specification:
    """`limit` is the least relative compaction or density, or the most air voids; for a method, the
    compaction expected.

    `dry_side` and `wet_side` are how far from optimum the water content may be; None sets no limit on that side.
    """

    kind: str = "relative_compaction"
    limit: float = 0.95
    dry_side: float | None = None
    wet_side: float | None = None
    lift: float | None = None
    passes: int | None = None
    plant: str = ""
    volume_per_test: float | None = None
    counts_loose_volume: bool = False

    def __post_init__(self) -> None:
        if self.dry_side is not None and self.wet_side is not None and -self.dry_side > self.wet_side:
            raise InputError("The moisture window is empty: its dry limit lies wetter than its wet limit.", "dry_side")

    @property
    def aim(self) -> float:
        """The water content to aim for, from optimum: optimum itself if the window holds it, else the
        window's middle.
        """
        ends = [end for end in (None if self.dry_side is None else -self.dry_side, self.wet_side) if end is not None]
        holds_optimum = (self.dry_side or 0) >= 0 and (self.wet_side or 0) >= 0
        return 0.0 if holds_optimum else sum(ends) / len(ends)

    def tests_due(self, compacted_volume: float, loose_volume: float) -> int | None:
        if not self.volume_per_test:
            return None
        return int(round_up((loose_volume if self.counts_loose_volume else compacted_volume) / self.volume_per_test))

    def clause(self, name: str, test: str) -> str:
        """The specification in words, for a contract. `test` names the laboratory test."""
        limit = Amount(self.limit, "ratio")
        requirement = {
            "relative_compaction": say("to at least {} of the maximum dry density found by {}", limit, test),
            "relative_density": say("to a relative density of at least {}", limit),
            "air_voids": say("until the air voids are no more than {} of the total volume", limit),
            "method": say("by at least {} passes of a {} on each layer", self.passes, self.plant or "roller"),
        }[self.kind]
        layers = (
            say(" in layers no thicker than {} after compaction,", Amount(self.lift, "thickness", 3))
            if self.lift
            else ""
        )
        frequency = ""
        if self.volume_per_test:
            frequency = say(
                " At least one field density test shall be made for every {} of fill, measured {}.",
                Amount(self.volume_per_test, "volume", 3),
                "loose" if self.counts_loose_volume else "compacted",
            )
        return say(
            "Fill to the “{}” specification shall be compacted{} {}.{}{}",
            name,
            layers,
            requirement,
            self._moisture_clause(),
            frequency,
        )

    def _moisture_clause(self) -> str:
        def offset(value: float) -> str:
            points = f"{100 * abs(value):g} percentage point{'' if round(100 * abs(value), 6) == 1 else 's'}"
            return f"{points} {'above' if value > 0 else 'below'} optimum" if value else "optimum"

        limits = []
        if self.dry_side is not None:
            limits.append(f"no drier than {offset(-self.dry_side)}")
        if self.wet_side is not None:
            limits.append(f"no wetter than {offset(self.wet_side)}")
        return f" When compacted it shall be {' and '.join(limits)}." if limits else ""
