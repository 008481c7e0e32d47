"""The ground as the checks see it: strata with design strengths, and which states each must be checked in."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

from ..stress import Ground, Layer
from ..units import Amount, say
from .checks import Gap
from .rules import Rules
from .soil import runs_of_one_soil
from .soil_kinds import is_coarse, is_peat
from .soil_limits import is_too_overconsolidated, strengths_too_high
from .soil_names import is_named_as_clay, may_be_fine, what_it_tells

STATES = {True: "drained", False: "undrained"}
# Few clays are weaker than this when drained. It stands in for a clay below the founding layer that has only its cu.
LEAST_FRICTION = math.radians(15)
_AT_THE_BASE = 1e-9  # m; a footing founded on a boundary stands on the layer below it


@dataclass(frozen=True, eq=False)
class Stratum:
    """One or more layers in a row that are the same soil, so that splitting a layer in two changes no check.

    `soil` has design strengths, and is fine if it is named as a clay, however it is marked.
    `top` and `bottom` take no account of a rigid base, which is there for settlement.
    If `friction_assumed`, no φ′ was given, and `soil` has the least that is likely.
    Whether a value is too high is judged as it was entered, with no partial factor.
    """

    name: str
    label: str
    soil: Layer
    top: float
    bottom: float
    stiffness_unstated: bool
    friction_assumed: bool
    strengths_too_high: tuple[str, ...]
    is_too_overconsolidated: bool

    def holds(self, depth: float) -> bool:
        return self.top <= depth + _AT_THE_BASE < self.bottom

    def lies_below(self, depth: float) -> bool:
        return self.top > depth + _AT_THE_BASE

    def has_strength(self, drained: bool) -> bool:
        if drained:
            return bool(self.soil.friction_angle) and not self.friction_assumed
        return bool(self.soil.undrained_strength)

    def can_be_tried(self, drained: bool) -> bool:
        """With its own strength, or with the least that is likely."""
        return self.has_strength(drained) or (drained and self.friction_assumed)

    @property
    def states(self) -> list[bool]:
        """Drained, and undrained too unless it is coarse. A cu that is entered is never set aside for its grain."""
        return [True] if self.soil.coarse and not self.soil.undrained_strength else [True, False]

    def place(self, depth: float) -> str:
        """Its name, and how far it lies below a base at this depth."""
        if not self.lies_below(depth):
            return self.name
        return say("{} {} below", self.name, Amount(self.top - depth, "length", 3))

    def gap(self, cause: str, message: str) -> Gap:
        return Gap(cause, message, self.name, self.top)

    def strength_gap(self, drained: bool) -> Gap:
        if drained:
            return self.gap("friction_angle", f"The drained checks need φ′ for {self.label}.")
        why = "which by its name is a fine soil" if is_named_as_clay(self.soil.name) else "unless it is coarse"
        return self.gap("undrained_strength", f"The undrained checks need cu for {self.label}, {why}.")


def strata_of(ground: Ground, rules: Rules, unstated: Collection[int]) -> list[Stratum]:
    """`unstated` are the layers of which it is not known whether they settle."""

    def kind_of(index: int) -> tuple[object, ...]:
        """What the checks know of a layer beside its values."""
        layer = ground.layers[index]
        grain = is_coarse(layer), is_coarse(layer) and may_be_fine(layer.name), is_peat(layer.name, layer.density)
        return index in unstated, grain, what_it_tells(layer.name)

    levels = replace(ground, base=None).levels.tolist()
    strata = []
    for run in runs_of_one_soil(ground, range(len(ground.layers)), kind_of):
        first = run[0]
        layer = replace(ground.layers[first], coarse=is_coarse(ground.layers[first]))
        top, bottom = levels[first], levels[run[-1] + 1]
        too_overconsolidated = is_too_overconsolidated(ground, layer, top, bottom)
        assumed = bool(layer.undrained_strength) and not layer.friction_angle
        if assumed:
            layer = replace(layer, friction_angle=LEAST_FRICTION)
        strata.append(
            Stratum(
                name=layer.name or f"layer {first + 1}",
                label=ground.label(first),
                soil=rules.factors.on(layer),
                top=top,
                bottom=bottom,
                stiffness_unstated=first in unstated or too_overconsolidated,
                friction_assumed=assumed,
                strengths_too_high=strengths_too_high(layer),
                is_too_overconsolidated=too_overconsolidated,
            )
        )
    return strata


def water_below(ground: Ground, depth: float) -> float:
    """From a depth down to the water table, where it stands for good. Pumping from a dig does not lower it."""
    return (math.inf if ground.water_table is None else ground.water_table) - depth
