"""Phase relations of a soil: solids, water and air."""

from .phases import (
    air_voids,
    density_at_air_voids,
    density_at_relative_density,
    density_at_saturation,
    density_class,
    relative_density,
    saturated_water_content,
    saturation,
    void_ratio,
)
from .solver import SoilState, solve_state

__all__ = [
    "SoilState",
    "air_voids",
    "density_at_air_voids",
    "density_at_relative_density",
    "density_at_saturation",
    "density_class",
    "relative_density",
    "saturated_water_content",
    "saturation",
    "solve_state",
    "void_ratio",
]
