"""The daily field report: each test of some dates, with all that it was judged by."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import Any

import numpy as np

from ..compaction import Specification
from ..errors import InputError
from ..files.tables.dates import read_dates, readings
from ..files.tables.remarks import some
from ..project import Results
from ..project.evaluate.field import JudgedLog
from ..units import Units
from .base import Headline, Listing, Sheet
from .field import rounding_rule

MOST_DAILY_TESTS = 2000
_PLACE = (
    ("Test", "text"),
    ("Date", "text"),
    ("Lot", "text"),
    ("Station", "text"),
    ("Lift", "text"),
    ("Zone", "text"),
    ("Material", "text"),
)
_NUMBERS = (
    ("Dry density", "density"),
    ("Water", "ratio"),
    ("Maximum", "density"),
    ("Optimum", "ratio"),
    ("Result", "ratio"),
)
_VERDICT = (("Limit", "text"), ("Water limits", "text"), ("Verdict", "text"))
_LIMITS = {
    "relative_compaction": "≥ {:g} %",
    "relative_density": "Dr ≥ {:g} %",
    "air_voids": "Air ≤ {:g} %",
    "method": "Method",
}


def _days(log: JudgedLog) -> dict[str, str]:
    """Each date as it is written, and the day that it means. One that is not clear stands for itself."""
    texts = dict.fromkeys(test.date for test in log.tests)
    try:
        days = read_dates(texts)[0]
    except InputError:
        days = {
            text: one or other
            for text in texts
            for one, other in [readings(text)]
            if one == other or not (one and other)
        }
    return {text: days.get(text) or text for text in texts}


def _is_day(text: str) -> bool:
    return bool(re.fullmatch(r"\d{4}-\d\d-\d\d", text))


def dates_of(log: JudgedLog) -> list[str]:
    """The log's days, the latest first. Then come dates that are not clear, and "" for tests without one."""
    return sorted(set(_days(log).values()), key=lambda day: (_is_day(day), day), reverse=True)


def _left_out(log: JudgedLog, days: dict[str, str], dates: Collection[str]) -> list[str]:
    unclear = {text for text, day in days.items() if day not in dates and not _is_day(day)}
    if not (rows := [row for row, test in enumerate(log.tests) if test.date in unclear]):
        return []
    failed = sum(log.status[row] == "Fail" and row not in log.retested for row in rows)
    names = some(log.names[row] for row in rows)
    return [f"Tests with no clear date are not in this report: {names}. Open failures among them: {failed:,}."]


def _window(rule: Specification, optimum: float) -> str:
    low, high = (
        None if side is None else 100 * (optimum + sign * side)
        for side, sign in ((rule.dry_side, -1), (rule.wet_side, 1))
    )
    if not np.isfinite(optimum) or (low is None and high is None):
        return "None" if low is None and high is None else ""
    return f"≤ {high:.1f} %" if low is None else f"≥ {low:.1f} %" if high is None else f"{low:.1f} to {high:.1f} %"


def _rows(log: JudgedLog, rows: list[int]) -> Iterator[Sequence[Any]]:
    judged = {row: (group, i) for group in log.groups for i, row in enumerate(group.rows)}
    for row in rows:
        test = log.tests[row]
        place, measured = (
            (log.names[row], test.date, test.lot, test.station, test.lift),
            (log.dry_density[row], log.water_content[row]),
        )
        if row not in judged:
            yield *place, test.zone, test.material, *measured, None, None, None, "", "", log.status[row]
            continue
        group, i = judged[row]
        criteria, rule = group.judgement.criteria, group.judgement.criteria.specification
        peak = criteria.max_dry_density[i], criteria.optimum_water_content[i]
        material = test.material or ("Own peak" if test.max_dry_density or test.corrected_max else group.material)
        limits = _LIMITS[rule.kind].format(round(100 * rule.limit, 6)), _window(rule, peak[1])
        yield *place, group.zone, material, *measured, *peak, log.measure[row], *limits, log.status[row]


def _remarks(log: JudgedLog, rows: list[int], units: Units) -> list[tuple[str, str]]:
    def words(row: int) -> str:
        repeats = log.tests[row].retest_of and f"Retest of {log.tests[row].retest_of}."
        return " ".join(units.text(text) for text in (repeats, log.advice.get(row), *log.remarks.get(row, ())) if text)

    return [(log.names[row], text) for row in rows if (text := words(row))]


def daily_sheet(results: Results, dates: Collection[str] = ()) -> Sheet:
    """Without `dates`, the latest in the log."""
    log = results.field_log()
    known, days = dates_of(log), _days(log)
    dates = {days.get(date, date) for date in dates}
    if missing := set(dates) - set(known):
        raise InputError(f"No test is dated “{min(missing)}”. Choose from {some(filter(None, known), 8)}.", "dates")
    dates = dates or {known[0]}
    rows = [row for row, test in enumerate(log.tests) if days[test.date] in dates]
    counts, remarks = Counter(log.status[row] for row in rows), _remarks(log, rows, results.project.units)
    still_open = sum(log.status[row] == "Fail" and row not in log.retested for row in rows)
    tables = [Listing("Tests", (*_PLACE, *_NUMBERS, *_VERDICT), lambda: _rows(log, rows))]
    tables += [Listing("Remarks", (("Test", "text"), ("What to do, and remarks", "text")), remarks.copy)] * bool(
        remarks
    )
    return Sheet(
        f"Daily field report: {some((date or 'undated tests' for date in sorted(dates)), 5)}",
        headlines=[
            Headline("Tests", len(rows), "count", f"{counts['Not judged']:,} not judged" * bool(counts["Not judged"])),
            Headline("Passed", counts["Pass"], "count"),
            Headline("Open failures", still_open, "count"),
            Headline("Closed by retest", counts["Closed"], "count", "On any date" * bool(counts["Closed"])),
        ],
        statements=[rounding_rule(results.project.fieldwork.rounding)],
        tables=tables,
        warnings=[*_left_out(log, days, dates), *log.general_warnings],
    )
