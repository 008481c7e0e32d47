"""Sheets for the site: its quantities, section, 3D view, and the haul within it."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from ..constants import Array
from ..errors import InputError
from ..figures import quantities as figures
from ..figures import quantities_map as maps
from ..project import Results, set_value
from ..project.evaluate.footing import line_of
from ..project.evaluate.inputs import BlankError, Inputs, untraced
from ..project.evaluate.quantities import fill_factor_of
from ..project.evaluate.quantities_site import element_rows
from ..project.following import followers
from ..project.footing_edits import loops_typed
from ..project.model.quantities import Surfaces
from ..project.model.quantities_site import ElementRecord
from ..project.stored_surface import preview_map
from ..survey import Movement, Site, compare_surfaces, move_earth
from ..survey.sampling import ground_map, site_map, site_section
from ..units import about, say
from ..working import Step, Working
from .base import Headline, Listing, Sheet


def _settings(results: Results) -> Inputs[Surfaces]:
    return Inputs(results.project).child("quantities").child("surfaces")


def cut_and_fill(cut: float, fill: float) -> list[Headline]:
    return [Headline("Cut", cut, "volume", "Bank"), Headline("Fill", fill, "volume", "Compacted")]


def net(cut: float, fill: float) -> Headline:
    return Headline("Net cut" if cut >= fill else "Net fill", abs(cut - fill), "volume", "Before shrinkage")


def _balance(results: Results, cut: float, fill: float, factor: float, shift: Callable[[], float]) -> list[str]:
    surplus, elements = cut - factor * fill, [row.model for row in element_rows(_settings(results))]
    left = say("is {} bank {}", about(abs(surplus), "volume"), "over" if surplus > 0 else "short")
    statements = [
        say(
            "At a fill factor of {}, the site {}.", about(factor, "number"), left if abs(surplus) >= 0.5 else "balances"
        )
    ]
    if len(elements) == 1 and elements[0].find == "level" and elements[0].kind in ("surface", "level"):
        rise, level = shift(), elements[0].level
        statements.append(
            say("Cut and fill balance at level {}.", about(level + rise, "length"))
            if elements[0].kind == "level" and isinstance(level, float)
            else say(
                "Cut and fill balance with the design {} by {}.",
                "raised" if rise > 0 else "lowered",
                about(abs(rise), "length"),
            )
        )
    return statements


def _elements_table(records: Sequence[ElementRecord], area: float) -> Listing:
    """Where elements overlap, their sum is not the site's total, and each one's share of that is shown too."""
    sums = [sum(getattr(record, name) for record in records) for name in ("cut", "fill", "topsoil", "area")]
    totals = [sum(record.share[side] for record in records) for side in (0, 1)]
    overlap = not np.allclose([(r.cut, r.fill) for r in records], [r.share for r in records], 1e-6, 0.01)

    def rows() -> Iterator[Sequence[Any]]:
        for r in records:
            yield r.name, r.level, r.cut, r.fill, r.topsoil, r.area, *(r.share if overlap else ())
        if overlap:
            yield "Sum of the elements", None, *sums, None, None
        yield "Site, first ground to last", None, *totals, sums[2], area, *totals * overlap

    volumes = ("Cut, bank", "Fill, compacted", "Topsoil"), ("Share of the site's cut", "Share of its fill") * overlap
    own, shares = ([(label, "volume") for label in labels] for labels in volumes)
    return Listing("Elements", (("Element", "text"), ("Level", "length"), *own, ("Area", "area"), *shares), rows)


def _recorded_sheet(results: Results) -> Sheet:
    record, settings, units = results.surface_record(), _settings(results).model, results.project.units
    files = " and ".join(f"“{stored.file}”" for stored in (settings.existing, settings.design) if stored.file)
    return Sheet(
        "Cut and fill, as recorded in a link",
        headlines=[
            *cut_and_fill(record.cut, record.fill),
            net(record.cut, record.fill),
            Headline("Area", record.area, "area"),
        ],
        statements=[
            "A link keeps the quantities and a small preview of the map, but not the surfaces. To "
            f"change anything, load {files} again or open the project file.",
            *_balance(results, record.cut, record.fill, record.fill_factor, lambda: record.balance_shift),
        ],
        pictures={"Preview of the cut-and-fill map": lambda: figures.cut_fill(*preview_map(record), units)},
        tables=[_elements_table(record.elements, record.area)] if record.elements else [],
        warnings=record.warnings,
    )


def _working(site: Site, factor: float) -> tuple[Step, ...]:
    w = Working()
    for n, element in enumerate(site.elements[:20], 1):
        for word, symbol, whole, inner in zip(
            ("cut", "fill"), "CF", (element.cut, element.fill), element.inner, strict=True
        ):
            if whole - inner > 1e-6:
                w.given(
                    f"{element.name}: {word} inside the outline, Σ area × mean depth", f"{symbol}_i{n}", inner, "volume"
                )
                w.given("The same in its side slopes", f"{symbol}_s{n}", whole - inner, "volume")
                w.step(f"{element.name}: {word}", f"{symbol}_{n} = {symbol}_i{n} + {symbol}_s{n}", whole, "volume")
    w.given(f"Area disturbed, in {site.facets.shape[2]:,} plane pieces", "A", site.area, "area")
    w.given("Cut, bank: Σ piece area × mean depth from the first ground to the last", "C", site.cut, "volume")
    w.given("Fill, compacted: the same where the last is higher", "F", site.fill, "volume")
    w.step("Net, cut less fill", "V = C - F", site.cut - site.fill, "volume")
    w.given("Fill factor, bank over compacted", "f", factor)
    w.step("Surplus after shrinkage, bank", "S = C - f * F", site.cut - factor * site.fill, "volume")
    if site.stripping and math.isclose(site.topsoil, site.area * site.stripping, rel_tol=1e-6):
        w.given("Topsoil stripped", "t", site.stripping, "thickness")
        w.step("Topsoil, bank", "V_top = A * t", site.topsoil, "volume")
    return w.steps


def _outlines(results: Results) -> dict[str, Array]:
    drawn = ((row.model, loops_typed(row.model.vertices)) for row in element_rows(_settings(results)))
    return {e.name: np.array(loops[0] + loops[0][: e.kind != "road"]) for e, loops in drawn if loops}


def _two_factors(results: Results, factor: float) -> list[str]:
    """The haul plan takes its shrinkage from the soil, whatever is set for the site."""
    try:
        with untraced():
            soil = fill_factor_of(Inputs(set_value(results.project, "quantities.shrinkage.given_as", "borrow")))
    except InputError:
        return []
    message = "The site has a fill factor of {}, but the haul plan's soil gives {}. "
    message += "To use that, take the shrinkage from the borrow page."
    differ = followers(results.project, "surfaces") and abs(soil / factor - 1) > 0.005
    return [say(message, about(factor, "number"), about(soil, "number"))] * bool(differ)


def site_sheet(results: Results) -> Sheet:
    if results.project.quantities.surfaces.record:
        return _recorded_sheet(results)
    grading, (factor, doubts), units = results.grading(), results.site_factor(), results.project.units
    site, line = grading.site, _settings(results).child("section")
    section = line_of(line, site.bounds) if line.model != type(line.model)() else None
    topsoil = say("With {} of topsoil", about(site.topsoil, "volume")) if site.topsoil else ""
    pictures = {maps.plan_title(site, units): lambda: maps.plan(site, _outlines(results), section, None, units)}
    return Sheet(
        "Cut and fill on the site",
        headlines=[
            *cut_and_fill(site.cut, site.fill),
            net(site.cut, site.fill),
            Headline("Area", site.area, "area", topsoil),
        ],
        statements=[
            *grading.notes,
            *_balance(results, site.cut, site.fill, factor, lambda: site.balance_shift(factor)),
        ],
        pictures=pictures if site.area else {},
        tables=[_elements_table(grading.records, site.area)],
        working=_working(site, factor),
        warnings=(*grading.warnings, *doubts, *_two_factors(results, factor)),
        assumptions=[
            "Volumes are exact for the triangles, and round corners are within 0.05 % of true cones.",
            "Topsoil comes off all disturbed ground first, and is not counted as cut. Slopes meet the stripped ground.",
        ],
    )


def _site_or_ground(results: Results) -> Site:
    try:
        return results.grading().site
    except BlankError:
        return Site(results.ground(), 0.0, ())


def site_section_sheet(results: Results, to_scale: bool = True) -> Sheet:
    site = _site_or_ground(results)
    west, south, east, north = site.bounds
    margin = 0.1 * (east - west) * bool(site.area)
    outlines = _outlines(results)
    chosen = outlines.get(results.project.chosen.element, next(iter(outlines.values()), None))
    through = None if chosen is None else float(chosen[:, 1].min() + chosen[:, 1].max()) / 2
    line = line_of(_settings(results).child("section"), (west - margin, south, east + margin, north), through)
    section = results.remember("ground_section", (site, line), lambda: site_section(site, *line))
    columns = (("Distance", "length"), ("Ground, stripped where it is worked", "length"), ("Design", "length"))
    return Sheet(
        "Section through the site",
        statements=[say("From ({}, {}) to ({}, {}).", *(about(v, "length") for end in line for v in end))],
        pictures={"Section": lambda: figures.section(*section, to_scale, results.project.units)},
        tables=[Listing("Levels along the section", columns, lambda: zip(*section, strict=True), appendix=True)],
    )


def solid_sheet(results: Results) -> Sheet:
    site = _site_or_ground(results)
    low, high = np.reshape(site.bounds, (2, 2))
    margin = 0.25 * (high - low).max() * bool(site.area)
    bounds = (*(low - margin), *(high + margin))

    def picture() -> figures.Figure:
        (x, y, ground), (*_, before, after) = ground_map(site.ground, bounds, 22_000), site_map(site, 22_000, bounds)
        return figures.solid(x, y, np.where(np.isnan(after), ground, after), before - after, results.project.units)

    return Sheet(
        "3D view", statements=["The finished ground, with its heights exaggerated."], pictures={"3D view": picture}
    )


def movement_of(results: Results) -> Movement:
    site, factor = results.grading().site, fill_factor_of(Inputs(results.project))
    if not (site.cut and site.fill):
        raise _settings(results).error(
            "elements", "Earth moves within the site once it has both cut and fill.", BlankError
        )
    return results.remember("movement", (site, factor), lambda: move_earth(site, factor))


def site_haul_sheet(results: Results) -> Sheet:
    moved, bands, units = movement_of(results), _settings(results).child("bands"), results.project.units
    reaches, rows, costs = [0.0, bands.number("dozer_reach"), bands.number("scraper_reach"), math.inf], [], []
    if reaches[2] < reaches[1]:
        raise bands.error("scraper_reach", "Scrapers must reach at least as far as dozers.")
    for plant, near, far in zip(("dozer", "scraper", "truck"), reaches, reaches[1:], strict=False):
        (volume, mean), rate = moved.between(near, far), bands.optional(f"{plant}_rate")
        shown = round(float(units.shown(volume, "volume")))
        costs.append(None if rate is None and shown else round(shown * float(units.shown(rate or 0, "price"))))
        rows.append((f"{plant.capitalize()}s", near, far if far < math.inf else None, volume, mean, rate, costs[-1]))
    unpriced = " and ".join(row[0].lower() for row, cost in zip(rows, costs, strict=True) if cost is None)
    lengths = [(label, "length") for label in ("From", "To")]
    columns = (
        ("Plant", "text"),
        *lengths,
        ("Volume, bank", "volume"),
        ("Mean distance", "length"),
        ("Rate", "price"),
        ("Cost", "money"),
    )
    site = results.grading().site
    return Sheet(
        "Haul within the site",
        headlines=[
            Headline("Moved on the site", float(moved.volume.sum()), "volume", "Bank"),
            Headline("Mean distance", moved.mean_distance, "length", "In straight lines"),
            Headline("To export" if moved.surplus > 0 else "To import", abs(moved.surplus), "volume", "Bank"),
            Headline(
                "Cost of moving",
                None if unpriced else sum(filter(None, costs)),
                "money",
                f"Give a rate for {unpriced}" * bool(unpriced),
            ),
        ],
        pictures={
            maps.plan_title(site, units): lambda: maps.plan(site, _outlines(results), None, moved.arrows(), units)
        },
        tables=[Listing("By distance", columns, rows.copy)],
        assumptions=[
            "Earth takes the least volume × distance in straight lines, between some 200 cells each of cut and fill.",
            "This is another way to price the moves that the haul plan prices by truck. Do not add the two.",
        ],
    )


def as_built_sheet(results: Results) -> Sheet:
    """What a later survey shows, beside what was planned."""
    site, later = _site_or_ground(results), results.surface("later")
    with _settings(results).blame(design="later"):
        whole = results.remember("as_built", (site.ground, later), lambda: compare_surfaces(site.ground, later))
    parts = results.remember("as_built_parts", (site, later), lambda: site.as_built(later))
    records = results.grading().records if site.elements else ()
    rows = [(record.name, *part[[0, 2, 1, 3, 4]]) for record, part in zip(records, parts, strict=True)]
    unseen = [
        say("The later survey covers only {} of “{}”, but all of it is planned.", about(part[4], "ratio"), record.name)
        for record, part in zip(records, parts, strict=True)
        if part[4] < 0.995 and part[:2].any()
    ]
    volumes = [(label, "volume") for label in ("Cut, planned", "Cut, surveyed", "Fill, planned", "Fill, surveyed")]
    table = Listing(
        "Within each element's planned area", (("Element", "text"), *volumes, ("Covered", "ratio")), rows.copy
    )

    def planned(volume: float) -> str:
        return say("Planned {}", about(volume, "volume")) if records else "Between the two surveys"

    return Sheet(
        "Dug and placed, by a later survey",
        headlines=[
            Headline("Dug", whole.cut, "volume", planned(parts[:, 0].sum())),
            Headline("Placed or stockpiled", whole.fill, "volume", planned(parts[:, 1].sum())),
            Headline("Area surveyed twice", whole.area, "area"),
        ],
        tables=[table] if rows else [],
        warnings=(*whole.warnings, *unseen),
        assumptions=["Planned and surveyed volumes here are both from the first survey, topsoil and all."],
        leads=True,
    )
