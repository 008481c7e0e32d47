"""What a material's oversize does to its specific gravity, its limits of density, and the trust in its test."""

import numpy as np

from ...compaction import Oversize
from ...compaction.oversize import THRESHOLD
from ...constants import WATER_DENSITY, Numeric
from ..model.compaction import Material
from .inputs import Inputs

METHOD_A_LIMIT = 0.25
_METHOD_A = {"standard": "ASTM D698", "modified": "ASTM D1557"}


def oversize_of(material: Inputs[Material], method: str = "") -> Oversize:
    method = method or material.model.oversize_method
    extra = material.numbers("absorption") if method == "absorption" else {}
    if method == "humphres":
        extra = material.numbers("coarse_compacted_density", "coarse_loose_density", "fine_loose_density")
        extra["fine_specific_gravity"] = material.number("specific_gravity")
    return Oversize(
        material.number("oversize_gravity"),
        material.number("oversize_water"),
        method,
        sieve=material.model.sieve,
        **extra,
    )


def _stones(material: Inputs[Material]) -> tuple[float, float]:
    """For a unit dry mass of stones: their volume with their pores, and the water in those pores, in units of water."""
    gravity, water = material.number("oversize_gravity"), material.number("oversize_water")
    if material.model.oversize_method != "absorption":
        return 1 / gravity, water
    absorption = material.number("absorption")
    return (1 + absorption) / gravity, min(water, absorption)


def _mixed(fines: Numeric, stones: float, share: Numeric) -> Numeric:
    """The density of a mixture, from that of the fines and the specific volume of the stones."""
    mixed = np.where(share > THRESHOLD, 1 / ((1 - share) / fines + share * stones), fines)
    return mixed if mixed.ndim else float(mixed)


def whole_gravity(material: Inputs[Material]) -> float | None:
    """The specific gravity of the fines and the oversize together, for void ratio and porosity."""
    fines, share = material.optional("specific_gravity"), material.number("oversize", 0)
    return fines if fines is None or share <= THRESHOLD else _mixed(fines, _stones(material)[0], share)


def apparent_gravity(material: Inputs[Material], share: Numeric | None = None) -> Numeric | None:
    """The same for air voids and saturation: 1/G = Pf/Gf + Pc(1/Gc − wc).

    The stones' water lies in their pores, which their bulk gravity already counts, so it takes no room of its own.
    """
    fines, share = material.optional("specific_gravity"), material.number("oversize", 0) if share is None else share
    if fines is None or not np.any(share > THRESHOLD):
        return fines
    volume, water = _stones(material)
    if water > volume / 2:
        raise material.error("oversize_water", "The stones cannot hold so much water. Check it and their Gs.")
    return _mixed(fines, volume - water, share)


def with_stones(material: Inputs[Material], density: float, share: Numeric) -> Numeric:
    """The dry density of the whole material when its fines have this one, by displacement."""
    return _mixed(density, _stones(material)[0] / WATER_DENSITY, share) if np.any(share > THRESHOLD) else density


def method_doubts(material: Inputs[Material], share: float) -> list[str]:
    """A warning where the test itself does not allow so much oversize."""
    standard = _METHOD_A.get(material.model.effort)
    if standard and material.model.sieve == "no4" and share > METHOD_A_LIMIT + 1e-9:
        return [
            f"{100 * share:.3g} % is retained on No. 4, and {standard} Method A allows 25 %. Test by Method B or C."
        ]
    return []
