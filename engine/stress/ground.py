"""The stress already in the ground, and the depth to which a load matters beside it."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass

import numpy as np

from ..constants import GRAVITY, WATER_DENSITY, Array, Numeric
from ..errors import InputError, require


@dataclass(frozen=True)
class Layer:
    """Densities in kg/m³. Below the water table `saturated_density` applies, if it is given.

    For settlement, a layer has Young's `modulus` and `poisson_ratio`, or `volume_compressibility` (mv), or a
    `compression_index` (Cc) and `void_ratio`. With Cc it is normally consolidated, unless it has one of the three
    measures of preconsolidation. `creep_index` is Cα. The strengths are φ′ and c′, and cu.
    """

    thickness: float
    density: float
    saturated_density: float | None = None
    coarse: bool = False
    _: KW_ONLY
    name: str = ""
    modulus: float | None = None
    poisson_ratio: float | None = None
    volume_compressibility: float | None = None
    compression_index: float | None = None
    recompression_index: float | None = None
    void_ratio: float | None = None
    overconsolidation_ratio: float | None = None
    preoverburden_pressure: float | None = None
    preconsolidation_pressure: float | None = None
    consolidation_coefficient: float | None = None
    creep_index: float | None = None
    friction_angle: float | None = None
    cohesion: float | None = None
    undrained_strength: float | None = None


def significant_share(layer: Layer) -> float:
    """The share of its effective overburden from which an added stress matters."""
    return 0.2 if layer.coarse else 0.1


@dataclass(frozen=True)
class Ground:
    """Layers from the surface down; the last goes on to a rigid `base`, if any. That and `water_table` are depths."""

    layers: tuple[Layer, ...]
    water_table: float | None = None
    base: float | None = None

    def __post_init__(self) -> None:
        if not self.layers:
            raise InputError("There is no soil layer. Add one.", "layers")
        if self.base is not None:
            require(self.base, "base", "length", label="The depth of the rigid base")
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

    @property
    def levels(self) -> Array:
        """The top of each layer and the bottom of the last, none deeper than the rigid base."""
        return np.minimum(np.append(0.0, self._bases()), np.inf if self.base is None else self.base)

    @property
    def logged_depth(self) -> float:
        """Where the layers end as they were given, though the last is taken to go on."""
        return sum(layer.thickness for layer in self.layers)

    def index_at(self, depth: float) -> int:
        """The layer just below a depth."""
        return int(np.searchsorted(self._bases(), depth + 1e-9, "right"))

    def label(self, index: int) -> str:
        return f"“{name}”" if (name := self.layers[index].name) else f"layer {index + 1}"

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
        shares = np.array([significant_share(layer) for layer in self.layers])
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
