"""The settlement of one point, layer by layer, set out for a check by hand."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..foundation import settlement
from ..foundation.soil import log_strain, preconsolidation, settles
from ..project import Results
from ..project.evaluate.settlement import blaming_the_soil, settling_soil_of
from ..project.evaluate.settlement_building import settling_loads
from ..project.model.footing import SoilLayer
from ..stress import Ground, Layer, Load, vertical_stress
from ..working import Step, Working
from .base import Listing, Sheet

ASSUMPTIONS = (
    "Stresses are Boussinesq's in every layer (Steinbrenner's method), and embedment is ignored.",
    "All loads act together, net of the soil that they replace. An excavation heaves.",
)
_SLICES = 10


def _slices(loads: Sequence[Load], ground: Ground, x: float, y: float, top: float) -> Iterator[Sequence[Any]]:
    for index, layer in enumerate(ground.layers):
        start, end = max(top, ground.levels[index]), ground.levels[index + 1]
        if layer.compression_index is None or end <= start:
            continue
        edges = start + (min(end, start + 100) - start) * np.linspace(0, 1, _SLICES + 1) ** (
            2 if end - start < 30 else 3
        )
        middles, thickness = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
        present, increase = ground.effective_stress(middles), vertical_stress(loads, x, y, middles)
        strain = log_strain(ground, index, middles, increase[:, None])[:, 0]
        columns = (
            middles,
            thickness,
            present,
            preconsolidation(layer, present),
            increase,
            1000 * strain,
            strain * thickness,
        )
        yield from ((ground.label(index), *values) for values in zip(*columns, strict=True))
        yield "Sum of its slices", *[None] * 6, strain @ thickness


def _working(ground: Ground, elastic: Sequence[float], slow: Sequence[float], factor: float) -> tuple[Step, ...]:
    w, terms = Working(), []
    for n, (layer, at_once, later) in enumerate(zip(ground.layers, elastic, slow, strict=True), 1):
        name = ground.label(n - 1)
        if at_once and layer.modulus:
            w.given(
                f"In {name}: fall across it in (1 + ν)(2(1 − ν)Φ + Ψ)/2π",
                f"J_{n}",
                at_once * layer.modulus,
                "line_load",
            )
            w.given("Young's modulus", f"E_{n}", layer.modulus, "modulus")
            terms.append((f"s_e{n}", w.step("Elastic settlement", f"s_e{n} = J_{n} / E_{n}", at_once, "thickness")))
        if later and (mv := layer.volume_compressibility):
            corrected = "" if factor == 1 else ", times the Skempton–Bjerrum factor"
            w.given(f"In {name}: ∫Δσ dz{corrected}", f"S_{n}", later / mv, "line_load")
            w.given("Compressibility", f"m_{n}", mv, "compressibility")
            terms.append((f"s_c{n}", w.step("Consolidation", f"s_c{n} = m_{n} * S_{n}", later, "thickness")))
        elif later:
            terms.append((f"s_c{n}", w.given(f"In {name}: ∫ε dz by the log law", f"s_c{n}", later, "thickness")))
    if terms:
        w.step("Settlement", "s = " + " + ".join(symbol for symbol, _ in terms), sum(v for _, v in terms), "thickness")
    return w.steps


def _law(layer: Layer, row: SoilLayer) -> str:
    if not settles(layer):
        return "No stiffness is given" if row.stiffness == "none" else "Does not settle"
    laws = {"E, ν": layer.modulus, "mv": layer.volume_compressibility, "Cc": layer.compression_index}
    return " and ".join(name for name, value in laws.items() if value)


def by_layer(results: Results, x: float, y: float, top: float) -> Sheet:
    stress = results.inputs.child("stress")
    ground, factor = settling_soil_of(stress), results.inputs.child("settlement").number("pore_factor", 1)
    loads = settling_loads(results.loading(), ground)
    with blaming_the_soil(stress):
        found = settlement(loads, ground, x, y, depth=top, pore_factor=factor)
        slices = list(_slices(loads, ground, x, y, max(top, min(load.depth for load in loads))))
    levels, rows = np.maximum(ground.levels, top), list[Sequence[Any]]()
    for index, layer in enumerate(ground.layers):
        if (end := levels[index + 1]) > (start := levels[index]):
            stresses = [float(vertical_stress(loads, x, y, z)) if z < np.inf else 0.0 for z in (start, end)]
            parts = found.elastic[index], found.consolidation[index]
            law = _law(layer, stress.rows("layers")[index].model)
            rows.append((ground.label(index), law, start, end if end < np.inf else "No end", *stresses, *parts))
    rows.append(("Total", "", None, None, None, None, found.elastic.sum(), found.consolidation.sum()))
    columns = [("Layer", "text"), ("By", "text"), ("From", "length"), ("To", "length")]
    columns += [
        ("Δσ at its top", "pressure"),
        ("At its base", "pressure"),
        ("Elastic", "thickness"),
        ("Consolidation", "thickness"),
    ]
    sliced = [
        ("Layer", "text"),
        ("Depth", "length"),
        ("Thickness", "length"),
        *((name, "pressure") for name in ("σ′0", "σ′p", "Δσ")),
    ]
    sliced += [("Strain (‰)", "number"), ("Settlement", "thickness")]
    tables = [Listing("Settlement by layer", columns, rows.copy)]
    if slices:
        tables.append(Listing("A check by hand: the log law at the middles of ten slices", sliced, slices.copy))
    return Sheet(
        "",
        tables=tables,
        working=_working(ground, found.elastic.tolist(), found.consolidation.tolist(), factor),
        warnings=found.warnings,
    )
