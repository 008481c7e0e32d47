"""Sheets for field tests."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from ..compaction.acceptance import ROUNDINGS
from ..figures import field as figures
from ..figures.base import Figure
from ..figures.compaction import family as family_figure
from ..project import Results
from ..project.evaluate import field_readings as readings
from ..project.evaluate.field import JudgedLog, LotSummary, summarise_lots
from ..units import Units, about, say
from ..working import Step, Working
from .base import Headline, Listing, Sheet
from .compaction import MEASURES


def log_table(log: JudgedLog, units: Units) -> Listing:
    other = {
        MEASURES[kind] for group in log.groups if (kind := group.judgement.criteria.specification.kind) in MEASURES
    }

    limits = {row: group.judgement.criteria.specification.limit for group in log.groups for row in group.rows}
    mixed = len(set(limits.values())) > 1

    def rows() -> Iterable[Sequence[Any]]:
        advice = log.advice
        numbers = zip(
            *(c.tolist() for c in (log.relative_compaction, log.from_optimum, log.dry_density, log.measure)),
            strict=True,
        )
        for row, (test, values) in enumerate(zip(log.tests, numbers, strict=True)):
            words = " ".join(units.text(text) for text in (advice.get(row), *log.remarks.get(row, ())) if text)
            yield (
                log.names[row],
                log.status[row],
                *values[: 4 if other else 3],
                *[limits.get(row)] * mixed,
                words,
                test.date,
                test.lot,
                test.station,
            )

    measure = [("Value specified: " + " or ".join(sorted(other)).lower(), "ratio")] if other else []
    columns = [
        ("Test", "text"),
        ("Result", "text"),
        ("Compaction", "ratio"),
        ("From optimum", "ratio"),
        ("Dry density", "density"),
        *measure,
        *[("Limit", "ratio")] * mixed,
        ("What to do, and remarks", "text"),
        ("Date", "text"),
        ("Lot", "text"),
        ("Station", "text"),
    ]
    return Listing("Results", columns, rows)


def _working(log: JudgedLog, lots: list[LotSummary]) -> tuple[Step, ...]:
    """The last test that has a relative compaction, and the first lot that has statistics."""
    w = Working()
    found = [
        (row, group, i)
        for group in log.groups
        for i, row in enumerate(group.rows[-50:], max(0, len(group.rows) - 50))
        if log.relative_compaction[row] > 0
    ]
    if found:
        row, group, i = max(found, key=lambda item: item[0])
        name, test = f"Test {log.names[row]}", log.tests[row]
        if isinstance(test.wet_density, float) and isinstance(test.water_content, float):
            w.given(f"{name}: wet density", "rho", test.wet_density, "density")
            w.given("Water content", "w", test.water_content, "ratio")
            w.step("Dry density", "rho_d = rho / (1 + w)", log.dry_density[row], "density")
        w.given(f"{name}: dry density", "rho_d", log.dry_density[row], "density")
        w.given(
            "Maximum dry density, with any oversize", "rho_max", group.judgement.criteria.max_dry_density[i], "density"
        )
        w.step("Relative compaction", "R = rho_d / rho_max", log.relative_compaction[row], "ratio")
    for lot in [lot for lot in lots if lot.within_limits is not None and (lot.deviation or 0) > 1e-9][:1]:
        w.given(f"Lot {lot.lot or lot.zone}: mean of {lot.tests} tests", "m", lot.mean or 0, "ratio")
        w.given("Standard deviation", "s", lot.deviation or 0, "ratio")
        w.given("Limit", "L", lot.limit, "ratio")
        lower = ((lot.mean or 0) - lot.limit) * (lot.quality_index or 0) >= 0
        w.step("Quality index", "Q = (m - L) / s" if lower else "Q = (L - m) / s", lot.quality_index or 0)
        w.given(
            f"Within limits, from the beta distribution for n = {lot.tests}", "PWL", lot.within_limits or 0, "ratio"
        )
    return w.steps


def _pictures(log: JudgedLog, zone: str, along: str, units: Units) -> dict[str, Callable[[], Figure]]:
    """One zone's tests. Where they have different limits, each is drawn by its margin over its own."""
    groups = [group for group in log.groups if group.zone == (zone or log.groups[0].zone)]
    if not (rows := [row for group in groups for row in group.rows if log.status[row] != "Not judged"]):
        return {}
    criteria, rules = groups[0].judgement.criteria, [group.judgement.criteria.specification for group in groups]
    axis = (MEASURES.get(criteria.specification.kind, "Relative compaction"), "ratio")
    if len({(rule.kind, rule.limit) for rule in rules}) > 1:
        margin = log.measure.copy()
        for group, rule in zip(groups, rules, strict=True):
            margin[group.rows] = (margin[group.rows] - rule.limit) * (-1 if rule.kind == "air_voids" else 1)
        criteria = replace(criteria, specification=replace(rules[0], kind="relative_compaction", limit=0))
        log, axis = replace(log, measure=margin), ("Margin over its own limit", "ratio")
    return {
        f"Tests on the acceptance zone: {groups[0].zone}": lambda: figures.acceptance(log, rows, criteria, axis, units),
        f"Tests by {along}": lambda: figures.trend(log, rows, along, criteria.specification.limit, axis, units),
    }


def rounding_rule(rounding: str) -> str:
    rule = "unrounded" if rounding == "none" else f"after rounding {ROUNDINGS[rounding].lower()}, halves up"
    return f"Results are compared with their limits {rule}."


def log_sheet(results: Results, zone: str = "", along: str = "order") -> Sheet:
    """The pictures show one zone, by default the first that has tests."""
    log, units = results.field_log(), results.project.units
    lots = results.remember(
        "lots",
        (
            log,
            results.project.fieldwork.lots,
            results.inputs.model.zones,
            results.project.sources,
            results.project.chosen,
        ),
        lambda: summarise_lots(results.inputs, log),
    )
    counts, advice = Counter(log.status), log.advice
    due = [lot.due for lot in lots if lot.due is not None]
    columns = (
        ("Lot", "text"),
        ("Zone", "text"),
        ("Tests", "count"),
        ("Tests due", "count"),
        ("Mean", "ratio"),
        ("Deviation", "ratio"),
        ("Limit", "ratio"),
        ("Quality index", "number"),
        ("Within limits", "ratio"),
        ("Open failures", "count"),
    )
    to_do = [say("Test {} fails. {}", log.names[row], remedy) for row, remedy in sorted(advice.items())[-3:]]
    return Sheet(
        "Field tests",
        headlines=[
            Headline(
                "Tests",
                len(log.tests),
                "count",
                f"{sum(lot.tests for lot in lots):,} places, of {sum(due):,} due"
                if due and len(due) == len({(lot.lot, lot.zone) for lot in lots})
                else "",
            ),
            Headline("Passed", counts["Pass"], "count"),
            Headline("Open failures", log.open_failures, "count", "To rework and retest" if log.open_failures else ""),
            Headline("Closed by retest", counts["Closed"], "count"),
        ],
        statements=[*to_do, rounding_rule(results.project.fieldwork.rounding)],
        pictures=_pictures(log, zone, along, units),
        tables=[log_table(log, units), Listing("Lots", columns, lambda: [tuple(vars(lot).values()) for lot in lots])],
        working=_working(log, lots),
        warnings=log.warnings,
        failures=[f"Failed tests to rework and retest: {log.open_failures:,}."] * bool(log.open_failures),
        assumptions=[
            "In the lot statistics a retest takes the place of the test that it repeats.",
            "Percent within limits needs three tests, and takes results to be normally distributed.",
        ],
    )


def reading_sheet(results: Results) -> Sheet:
    found = readings.reading_of(results.inputs.child("fieldwork").child("reading"))
    headlines = [
        Headline("Wet density", found.bulk_density, "density"),
        Headline("Water content", found.water_content, "ratio"),
        Headline("Dry density", found.dry_density, "density"),
    ]
    return Sheet("Field density from readings", headlines, working=found.working)


def one_point_sheet(results: Results) -> Sheet:
    point, peak, family = readings.one_point_of(results.inputs)
    marks = [("The point", point.water_content, point.dry_density)]
    return Sheet(
        "One-point method",
        [
            Headline("Maximum dry density", peak.max_dry_density, "density"),
            Headline("Optimum water content", peak.optimum_water_content, "ratio"),
        ],
        pictures={
            "The point among the project's curves": lambda: family_figure(family, None, marks, results.project.units)
        },
        working=(*point.working, *peak.working[1:]),
        assumptions=[
            "The family is every curve in the project from the same laboratory test as the log's default material."
        ],
    )


def hilf_sheet(results: Results) -> Sheet:
    found = readings.hilf_of(results.inputs.child("fieldwork").child("rapid"))
    offset = found.dry_of_optimum
    moisture = Headline("From optimum", None, note="Give the field water content")
    if offset is not None:
        moisture = Headline("Dry of optimum" if offset >= 0 else "Wet of optimum", abs(offset), "ratio")
    peak = Headline(
        "Peak converted density",
        found.peak_converted_density,
        "density",
        say("At {} added water", about(found.added_water_at_peak, "ratio")),
    )
    return Sheet(
        "Hilf's rapid method",
        [Headline("Density ratio", found.density_ratio, "ratio"), moisture, peak],
        working=found.working,
    )
