"""The method, factors and limits by which footings are checked."""

import math
from dataclasses import dataclass, replace

from ..stress import Layer


@dataclass(frozen=True)
class Factors:
    """A global factor is one on `bearing` and `sliding` alone. `friction` divides tan φ′.

    `overturning` and `flotation` are the least ratios of what holds to what drives, under service loads.
    """

    bearing: float = 3.0
    sliding: float = 1.5
    load: float = 1.0
    friction: float = 1.0
    cohesion: float = 1.0
    undrained: float = 1.0
    overturning: float = 1.5
    flotation: float = 1.1

    def use_at_collapse(self, sliding: bool) -> float:
        """About the utilisation at which the unfactored load takes the whole of the unfactored resistance."""
        on_strength = max(self.friction, self.cohesion, self.undrained)
        return (self.sliding if sliding else self.bearing) * self.load * on_strength

    def on(self, layer: Layer) -> Layer:
        """The layer with its design strengths."""
        return replace(
            layer,
            friction_angle=layer.friction_angle and math.atan(math.tan(layer.friction_angle) / self.friction),
            cohesion=layer.cohesion and layer.cohesion / self.cohesion,
            undrained_strength=layer.undrained_strength and layer.undrained_strength / self.undrained,
        )


@dataclass(frozen=True)
class Rules:
    """`method` is one of `METHODS` or "allowable". `conditions` is "drained", "undrained", or by the "soil"."""

    method: str = "ec7"
    conditions: str = "soil"
    factors: Factors = Factors()
    depth_factors: bool = True
    allowable: float = math.nan
    allowable_is_net: bool = True
    base_friction: float | None = None

    @property
    def formula(self) -> str:
        """An allowable pressure is for the founding layer only, so the layers below it still need a formula."""
        return "ec7" if self.method == "allowable" else self.method


@dataclass(frozen=True)
class Limits:
    """How far footings may move, and how that movement is found.

    `distortion` is settlement over span between neighbours, and with `less_tilt` that of the whole is taken off.
    Creep is counted up to `life`, in seconds from the start of building.
    """

    settlement: float = 0.025
    distortion: float = 1 / 500
    less_tilt: bool = False
    rigid: bool = False
    pore_factor: float = 1.0
    tilt: float = 1 / 250
    life: float = 50 * 365.25 * 24 * 3600
    construction_time: float = 0.0
    drained_base: bool = False
