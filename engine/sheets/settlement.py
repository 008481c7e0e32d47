"""Sheets for the footings of a building: their verdicts, one footing's working, and proposed sizes."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..figures import settlement as figures
from ..files.tables.remarks import some
from ..foundation import settlement
from ..foundation.bearing import METHODS
from ..foundation.building import Building, point_of
from ..project import Results
from ..project.evaluate import settlement as evaluate
from ..project.evaluate.inputs import BlankError
from ..stress import Layer
from ..units import Units, about, say
from ..working import Working
from .base import Headline, Listing, Sheet
from .settlement_layers import ASSUMPTIONS, by_layer

_MOST_WARNINGS = 8
_COUNTED = {"Fail": "failing", "Incomplete": "not fully checked", "Pass": "passing"}
_HEAVE = "Settlement includes the excavations' heave. The limits apply since casting, with that heave taken as over."


def _one_in(distortion: float) -> str:
    return "None" if distortion < 1e-6 else f"1 in {math.floor(1 / distortion):,}"


def _basis(results: Results) -> str:
    checks = results.project.settlement
    if checks.method == "allowable":
        return f"Bearing is against the allowable {checks.allowable_is} pressure, on the effective area."
    safety = "a global factor" if checks.safety == "global" else "partial factors"
    return f"Bearing is by {METHODS[checks.method]}, gross, with {safety}. Loads are service loads."


def _doubts(results: Results, building: Building) -> list[str]:
    by_text: dict[str, list[str]] = {}
    for index, footing in enumerate(building.footings):
        deeper = ["An excavation beside it goes below its base."] * (footing.dug > footing.base.depth + 1e-9)
        for text in (*building.missing(index), *building.stability[index].warnings, *deeper):
            by_text.setdefault(text, []).append(footing.name)
    own = [say("{}: {}", some(names), text) for text, names in by_text.items()]
    stress, site, first = results.inputs.child("stress"), results.site(), building.footings[0]
    if ground := evaluate.soil_of(stress):
        with evaluate.blaming_the_soil(stress):
            top = min(footing.base.depth for footing in building.footings)
            own += settlement(site.loads, ground, *point_of(first), depth=top).warnings
    return [
        *own[:_MOST_WARNINGS],
        *[f"There are {len(own) - _MOST_WARNINGS} more."] * (len(own) > _MOST_WARNINGS),
        *site.warnings,
    ]


def _table(building: Building, basis: str) -> Listing:
    rigid, slides = building.limits.rigid, any(footing.horizontal for footing in building.footings)

    dug, lower = bool(building.heave.any()), any(own.below for own in building.stability)

    def rows() -> Iterator[Sequence[Any]]:
        for index, (footing, own) in enumerate(zip(building.footings, building.stability, strict=True)):
            settled, *tilts = building.planes[index]
            faults = building.faults(index)
            yield (
                footing.name,
                building.verdict(index),
                own.pressure,
                "No hold" if own.bearing == math.inf else own.bearing,
                *[own.below or None] * lower,
                *[own.sliding] * slides,
                settled,
                *[building.since_casting[index]] * dug,
                *[_one_in(tilt) if np.isfinite(tilt := math.hypot(*tilts)) else ""] * rigid,
                ", ".join(faults).capitalize(),
                own.method,
            )

    columns = [("Footing", "text"), ("Verdict", "text"), (f"Pressure, {basis}", "pressure"), ("Bearing use", "ratio")]
    columns += [("Use of a lower layer", "ratio")] * lower + [("Sliding use", "ratio")] * slides
    columns += [("Settlement", "thickness")] + [("Since casting", "thickness")] * dug + [("Tilt", "text")] * rigid
    return Listing("Footings", [*columns, ("Fails in", "text"), ("Bearing governed by", "text")], rows)


def _pairs_table(building: Building) -> Listing:
    def rows() -> Iterator[Sequence[Any]]:
        for k in np.argsort(-np.nan_to_num(building.distortion))[:30]:
            (one, other), settled = (
                (building.footings[i] for i in building.pairs[k]),
                building.since_casting[building.pairs[k]],
            )
            distortion = _one_in(building.distortion[k]) if np.isfinite(settled).all() else ""
            yield one.name, other.name, math.dist(point_of(one), point_of(other)), np.ptp(settled), distortion

    columns = (
        ("Between", "text"),
        ("And", "text"),
        ("Span", "length"),
        ("Differential", "thickness"),
        ("Distortion", "text"),
    )
    return Listing("Neighbours, the worst first", columns, rows)


def _headlines(building: Building) -> list[Headline]:
    counts, names = Counter(map(building.verdict, range(len(building.footings)))), [f.name for f in building.footings]
    uses = np.array([np.nan if own.bearing is None else own.bearing for own in building.stability])
    verdict = next(word for word in ("Fail", "Incomplete", "Pass") if counts[word])

    def worst(label: str, values: Any, kind: str) -> Headline:
        if np.isnan(values).all():
            return Headline(label, None, kind, "Not checked")
        index = int(np.nanargmax(np.abs(values)))
        return Headline(label, values[index] if np.isfinite(values[index]) else "No hold", kind, f"At {names[index]}")

    headlines = [
        Headline("Verdict", verdict, note=f"{counts[verdict]} of {len(names)} {_COUNTED[verdict]}"),
        worst("Greatest bearing use", uses, "ratio"),
        worst(
            "Greatest since casting" if building.heave.any() else "Greatest settlement",
            building.since_casting,
            "thickness",
        ),
    ]
    if np.isfinite(building.distortion).any():
        k = int(np.nanargmax(building.distortion))
        between = "Between {} and {}".format(*(names[i] for i in building.pairs[k]))
        headlines.append(Headline("Greatest distortion", _one_in(building.distortion[k]), note=between))
    return headlines


def settlement_sheet(results: Results) -> Sheet:
    building, checks, units = results.building(), results.project.settlement, results.project.units
    limits, failed = building.limits, [f.name for i, f in enumerate(building.footings) if building.faults(i)]
    read = "rigid, and their own tilt is not judged" if limits.rigid else "flexible, and read at their centres"
    tilt = "less the whole building's tilt" if limits.less_tilt else "with the building's tilt left in"
    message = (
        "Footings are {}. The limits are {} at the end of consolidation, without creep, and {} between neighbours, {}."
    )
    basis = checks.allowable_is if checks.method == "allowable" else "gross"
    return Sheet(
        "Settlement and bearing",
        headlines=_headlines(building),
        statements=[
            _basis(results),
            say(message, read, about(limits.settlement, "thickness"), _one_in(limits.distortion * (1 - 1e-12)), tilt),
            *[_HEAVE] * bool(building.heave.any()),
        ],
        pictures={"The footings and their verdicts": lambda: figures.verdicts(building, units)},
        tables=[_table(building, basis), *[_pairs_table(building)] * bool(len(building.pairs))],
        warnings=_doubts(results, building),
        failures=[f"Footings that fail: {some(failed)}."] * bool(failed),
        assumptions=[
            *ASSUMPTIONS,
            "Bearing is on level ground. Layers within two widths below take the net load, spread at 2:1.",
        ],
    )


def chosen_footing(results: Results) -> int:
    names = [footing.name for footing in results.building().footings]
    return names.index(name) if (name := results.project.chosen.footprint) in names else 0


def one_footing_sheet(results: Results) -> Sheet:
    building, index = results.building(), chosen_footing(results)
    footing, own, (settled, *tilts) = building.footings[index], building.stability[index], building.planes[index]
    known = bool(np.isfinite(settled))
    x, y = point_of(footing)
    layers = by_layer(results, x, y, footing.base.depth) if known else Sheet("")
    w, flexible = Working(), layers.working[-1].value if layers.working else 0
    if flexible and building.limits.rigid:
        w.given("The same, for a flexible footing's centre", "s_f", flexible, "thickness")
        w.given("Rigid over flexible, from the cells that keep the base plane", "k_r", settled / flexible)
        w.step("Settlement, rigid", "s_r = k_r * s_f", settled, "thickness")
    rigid = "The layers are for a flexible footing's centre. "
    rigid += "Rigid, it settles {}, and tilts {} towards east and {} towards north."
    return Sheet(
        f"Footing “{footing.name}”",
        headlines=[
            Headline("Verdict", building.verdict(index), note=", ".join(building.faults(index)).capitalize()),
            Headline("Bearing use", own.bearing if own.bearing != math.inf else "No hold", "ratio", own.method),
            Headline(
                "Settlement",
                settled if known else None,
                "thickness",
                "Rigid" if building.limits.rigid else "At its centre",
            ),
            *[Headline("Since casting", building.since_casting[index], "thickness", "Without the heave")]
            * bool(known and building.heave.any()),
        ],
        statements=[say(rigid, about(settled, "thickness"), *(f"{1000 * t:z.2f} mrad" for t in tilts))]
        if known and building.limits.rigid
        else [],
        tables=layers.tables,
        working=(*own.working, *layers.working, *w.steps),
        warnings=(*building.missing(index), *own.warnings),
    )


def sizes_sheet(results: Results) -> Sheet:
    (footprints, sizes), rows = results.sizes(), evaluate.footing_rows(results.inputs.child("stress"))

    def size(footprint: Any) -> str:
        sides = (footprint.diameter,) if footprint.shape == "circle" else (footprint.width, footprint.length)
        return say("⌀ {}" if len(sides) == 1 else "{} × {}", *(about(side, "length") for side in sides))

    lines = [
        (
            row.model.name,
            size(row.model),
            size(footprints[row.path]),
            sizes.building.stability[i].bearing,
            sizes.building.since_casting[i],
            sizes.building.verdict(i),
        )
        for i, row in enumerate(rows)
        if row.path in footprints
    ]
    columns = (
        ("Footing", "text"),
        ("Now", "text"),
        ("Proposed", "text"),
        ("Bearing use", "ratio"),
        ("Settlement", "thickness"),
        ("Verdict", "text"),
    )
    return Sheet(
        "Proposed sizes",
        statements=[
            "Each keeps its proportions and its total load. A footing given by a pressure is then given by that load."
        ],
        tables=[Listing("Proposed sizes", columns, lines.copy)],
        warnings=sizes.problems,
    )


def _note(name: str, layer: Layer, units: Units) -> str:
    shown = {
        "E": (layer.modulus, "modulus"),
        "mv": (layer.volume_compressibility, "compressibility"),
        "Cc": (layer.compression_index, "number"),
        "φ′": (layer.friction_angle, "angle"),
        "cu": (layer.undrained_strength, "pressure"),
    }
    values = ", ".join(f"{symbol} {units.format(value, kind, 3)}" for symbol, (value, kind) in shown.items() if value)
    return f"{name.strip('“”')[:30]}: {values or 'does not settle'}"


def soil_sheet(results: Results) -> Sheet:
    stress, units = results.inputs.child("stress"), results.project.units
    if (ground := evaluate.soil_of(stress, with_strength=True)) is None:
        raise stress.error("layers", "There is no soil layer yet.", BlankError)
    notes = [_note(ground.label(index), layer, units) for index, layer in enumerate(ground.layers)]
    depths = [row.number("depth", 0) for row in evaluate.footing_rows(stress)]
    return Sheet("The ground", pictures={"Soil log": lambda: figures.log(ground, notes, depths, units)})
