"""What kind of soil a layer is, by its name and its values."""

import math
import re

from ..stress import Layer
from .soil import UNDRAINED, consolidates

_PEAT_DENSITY = 1500.0  # kg/m³; soil that is lighter is taken as peat
_NEARLY_UNDRAINED = 0.45  # no fine soil has a drained Poisson's ratio as high
_DENSE_SAND = math.radians(34.9)  # the φ′ from which a sand is dense, less its rounding
_EITHER_GRAIN = r"\b(silts?|alluvium|till|marl|loess|head)\b"
# A log says soft, firm or stiff of a fine soil, and loose or dense of a coarse one.
_FINE_SOILS = re.compile(
    rf"\b(clays?|peat|mud)\b|\b(soft|firm|stiff|clayey|cohesive)\b.*{_EITHER_GRAIN}", re.IGNORECASE
)
_AS_A_COARSE_SOIL = re.compile(r"\b(loose|dense|granular|cohesionless)\b", re.IGNORECASE)
_ORGANIC_SOILS = re.compile(r"\b(peaty?|organic|muck|landfill)\b", re.IGNORECASE)
_MADE_GROUND = re.compile(r"\b(made ground|(?-i:MG)|top ?soil|(land)?fill|refuse|peat)\b", re.IGNORECASE)
_ENGINEERED = re.compile(r"\b(engineered|compacted|structural|controlled)\b", re.IGNORECASE)
_NOT_WELL = re.compile(r"\b(non|not|un|poorly|badly|loosely|lightly|partly)\b", re.IGNORECASE)
_SOFT_OR_LOOSE = re.compile(r"\b(soft\b.*\b(clay|silt|alluvium|mud)|loose)\b", re.IGNORECASE)
_ORGANIC_MV, _ORGANIC_CC = 1e-6, 0.7  # the first in m²/N
_COARSE_SOILS = re.compile(r"\b(sands?|gravels?|cobbles|rubble|expanded)\b", re.IGNORECASE)
SOFT_CLAY = 40e3  # Pa; the cu under which a clay is classed as soft
VERY_STIFF_CLAY = 150e3  # Pa; the cu from which a clay is classed as very stiff
_ROCKS = re.compile(
    r"(rock|rockhead|\wstone|chalk|shale|slate|granite|basalt|schist|gneiss|dolomite|concrete)s?\b", re.IGNORECASE
)
_BROKEN_ROCK = re.compile(r"\b(crushed|silt|till|soil|head|fragments|boulders|made ground)\b|fill\b", re.IGNORECASE)


def is_only_undrained(layer: Layer) -> bool:
    """Whether its stiffness gives what settles at once, and nothing of what follows."""
    least = UNDRAINED if is_coarse(layer) else _NEARLY_UNDRAINED
    return layer.modulus is not None and (layer.poisson_ratio or 0) >= least and not consolidates(layer)


def is_light_as_peat(density: float) -> bool:
    return density < _PEAT_DENSITY


def is_sure_to_settle(layer: Layer) -> bool:
    """Whether its other values show a soil of which “Does not settle” cannot be right."""
    is_loose_sand = is_coarse(layer) and not layer.cohesion and 0 < (layer.friction_angle or 0) < _DENSE_SAND
    strength = layer.undrained_strength
    is_clay = strength < VERY_STIFF_CLAY if strength else is_named_as_clay(layer)
    return is_loose_sand or is_clay or is_peat(layer.name, layer.density)


def _main_soil(layer: Layer) -> str:
    """A log names the main soil first, and lists what else it holds after "with"."""
    return re.split(r"\bwith\b", layer.name, flags=re.IGNORECASE)[0]


def is_named_as_clay(layer: Layer) -> bool:
    """As "Soft clay with sand lenses" is, and "Sand with clay bands" is not."""
    return bool(_FINE_SOILS.search(layer.name)) and not _COARSE_SOILS.search(_main_soil(layer))


def may_be_fine(layer: Layer) -> bool:
    """Whether it is named as a soil that may be fine or coarse, such as "Alluvium", with no word to tell which."""
    main = _main_soil(layer)
    is_told = _COARSE_SOILS.search(main) or _AS_A_COARSE_SOIL.search(main)
    return bool(re.search(_EITHER_GRAIN, main, re.IGNORECASE)) and not is_told


def is_named_as_made_ground(layer: Layer) -> bool:
    """Or as topsoil or peat, which are no more fit to build on. Engineered fill is not counted."""
    is_engineered = _ENGINEERED.search(layer.name) and not _NOT_WELL.search(layer.name)
    return bool(_MADE_GROUND.search(layer.name)) and not is_engineered


def is_named_as_soft_or_loose(layer: Layer) -> bool:
    return bool(_SOFT_OR_LOOSE.search(layer.name))


def is_named_as_weak(layer: Layer) -> bool:
    return is_named_as_soft_or_loose(layer) or is_named_as_made_ground(layer)


def is_coarse(layer: Layer) -> bool:
    """Whether it is marked so, and its name does not say otherwise. Only then is it excused what a clay needs."""
    return layer.coarse and not is_named_as_clay(layer)


def is_peat(name: str, density: float) -> bool:
    return is_light_as_peat(density) or bool(_ORGANIC_SOILS.search(name))


def creeps_much(name: str, density: float, volume_compressibility: float, compression_index: float) -> bool:
    """Whether it is a peat, or as compressible as an organic clay. Give 0 for a compressibility that it lacks."""
    return is_peat(name, density) or volume_compressibility >= _ORGANIC_MV or compression_index >= _ORGANIC_CC


def lacks_its_creep(layer: Layer) -> bool:
    """Such soil may creep more than it consolidates, and under a slight load, so it needs Cα however deep it lies."""
    compressibilities = layer.volume_compressibility or 0, layer.compression_index or 0
    return layer.creep_index is None and creeps_much(layer.name, layer.density, *compressibilities)


def is_named_as_rock(layer: Layer) -> bool:
    """As "Weathered limestone" is, and "Limestone gravel" and "Rockfill" are not."""
    main = _main_soil(layer)
    is_a_soil = is_named_as_clay(layer) or _COARSE_SOILS.search(main) or _BROKEN_ROCK.search(main)
    return bool(_ROCKS.search(main)) and not is_a_soil
