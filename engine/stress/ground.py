"""The stress already in the ground, and the depth to which a load matters beside it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..constants import GRAVITY, WATER_DENSITY, Array, Numeric
from ..errors import InputError, require


@dataclass(frozen=True)
class Layer:
    """Densities in kg/m³. Below the water table `saturated_density` applies, if it is given."""

    thickness: float
    density: float
    saturated_density: float | None = None
    coarse: bool = False


@dataclass(frozen=True)
class Ground:
    """Layers from the surface down; the last goes on without end. `water_table` is a depth."""

    layers: tuple[Layer, ...]
    water_table: float | None = None

    def __post_init__(self) -> None:
        if not self.layers:
            raise InputError("There is no soil layer. Add one.", "layers")
        for number, (layer, base) in enumerate(zip(self.layers, self._bases(), strict=True), 1):
            require(layer.thickness, "layers", "length", label=f"The thickness of layer {number}")
            if (
                self.water_table is not None
                and base > self.water_table
                and (layer.saturated_density or layer.density) <= WATER_DENSITY
            ):
                raise InputError(
                    f"Layer {number} is lighter than water but lies below the water table. Check it.", "layers"
                )

    def _bases(self) -> Array:
        return np.append(np.cumsum([layer.thickness for layer in self.layers[:-1]]), np.inf)

    def total_stress(self, z: Numeric) -> Numeric:
        water, top, mass = np.inf if self.water_table is None else self.water_table, 0.0, 0.0
        for layer, base in zip(self.layers, self._bases(), strict=True):
            inside, dry = np.clip(z, top, base) - top, np.clip(np.minimum(z, water), top, base) - top
            mass, top = mass + layer.density * dry + (layer.saturated_density or layer.density) * (inside - dry), base
        return GRAVITY * mass

    def effective_stress(self, z: Numeric) -> Numeric:
        head = 0 if self.water_table is None else np.maximum(z - self.water_table, 0)
        return self.total_stress(z) - GRAVITY * WATER_DENSITY * head

    def threshold(self, z: Numeric) -> Numeric:
        """The increase that matters: 10 % of the effective overburden in fine soil, 20 % in coarse."""
        shares = np.array([0.2 if layer.coarse else 0.1 for layer in self.layers])
        return shares[np.searchsorted(self._bases(), z)] * self.effective_stress(z)


def depth_of_influence(increase: Callable[[Array], Array], ground: Ground, levels: tuple[float, ...] = (0.0,)) -> float:
    """The depth below which `increase` stays under the ground's threshold; 0 if it never exceeds it.

    `levels` are the depths at which loads act, since a small footing's effect may lie just below one.
    """
    below = np.geomspace(1e-3, 1e4, 240)
    depths = np.unique(np.concatenate([below, *(level + below[::8] for level in sorted(set(levels))[:20])]))
    for _ in range(4):
        matters = np.flatnonzero(increase(depths) > ground.threshold(depths))
        if not len(matters):
            return 0.0
        if matters[-1] == len(depths) - 1:
            break
        depths = np.linspace(depths[matters[-1]], depths[matters[-1] + 1], 24)
    return float(depths[-1] if len(depths) > 24 else depths.mean())
