"""Judges the project's log of field tests, and sums it up by lot."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter

import numpy as np

from ...compaction import Judgement, judge_tests, percent_within_limits
from ...constants import Array
from ...errors import InputError
from ...units import Amount, say
from ..model import Project
from ..model.compaction import Specification
from ..model.declarations import Number, specs
from ..model.field import FieldTest
from .borrow import tests_due
from .field_criteria import Findings, criteria_for
from .field_retests import close_failures, families_of, inherit, link_retests
from .inputs import BlankError, Inputs

_EMPTY = FieldTest()
_MOST_NAMED = 10


@dataclass(frozen=True, eq=False)
class Group:
    """The tests of one material in one zone, held to one limit. `rows` index the log."""

    material: str
    zone: str
    rows: list[int]
    judgement: Judgement


@dataclass(frozen=True, eq=False)
class JudgedLog:
    """One entry for each test. A status is "Pass", "Fail", "Closed" (failed, then passed a retest) or "Not judged"."""

    tests: tuple[FieldTest, ...]
    names: list[str]
    status: list[str]
    dry_density: Array
    water_content: Array
    relative_compaction: Array
    from_optimum: Array
    measure: Array
    retested: set[int]
    remarks: dict[int, list[str]]
    groups: list[Group]
    warnings: Sequence[str] = ()
    general_warnings: Sequence[str] = ()  # those that are not about one test

    @cached_property
    def advice(self) -> dict[int, str]:
        """What to do about each open failure."""
        return {
            row: group.judgement.remedy(i)
            for group in self.groups
            for i, row in enumerate(group.rows)
            if self.status[row] == "Fail" and row not in self.retested
        }

    @cached_property
    def open_failures(self) -> int:
        """Places that have failed and not since passed. A failed retest stands for the test it repeats."""
        return sum(status == "Fail" and row not in self.retested for row, status in enumerate(self.status))


@dataclass(frozen=True)
class LotSummary:
    """Statistics are of the measure that the specification limits. A retest takes the place of the test it repeats."""

    lot: str
    zone: str
    tests: int
    due: int | None
    mean: float | None
    deviation: float | None
    limit: float
    quality_index: float | None
    within_limits: float | None
    open_failures: int


def _numbers(tests: tuple[FieldTest, ...], refused: dict[int, str]) -> dict[str, Array]:
    columns = {}
    for name, spec in specs(FieldTest).items():
        if isinstance(spec, Number):
            cells = list(map(attrgetter(name), tests))
            if cells.count(None) == len(cells):
                columns[name] = np.full(len(cells), math.nan)
                continue
            values = np.array([-1 if type(cell) is str else cell for cell in cells], float)
            for row in np.flatnonzero((values < (spec.low or 0)) | (values > spec.high)).tolist():
                try:
                    spec.check(cells[row])
                except InputError as error:
                    if name != "reported_compaction":
                        refused.setdefault(row, error.message)
                values[row] = math.nan
            columns[name] = values
    return columns


def _why_not(judgement: Judgement, i: int) -> str:
    if judgement.criteria.specification.kind == "method":
        return "The zone is specified by method, which sets no limit on density."
    if math.isnan(judgement.dry_density[i]):
        return "A density and a water content are needed."
    if math.isnan(judgement.measure[i]) and judgement.criteria.specification.kind == "relative_compaction":
        return "There is no maximum dry density. Give the test one, or test its material."
    return (
        "A water content is needed."
        if math.isnan(judgement.water_content[i])
        else "The moisture window needs an optimum."
    )


def _with_retests(
    root: Inputs[Project], found: Findings
) -> tuple[tuple[FieldTest, ...], list[str], list[list[tuple[int, int]]]]:
    """The tests as they are judged, their names, and the families of retests."""
    work = root.model.fieldwork
    root.child("fieldwork").touch("tests")
    tests = [test for test in work.tests if test.name or test != _EMPTY]
    if not tests:
        raise root.child("fieldwork").error("tests", "The log is empty. Type, paste or upload field tests.", BlankError)
    names = [test.name or f"Row {row + 1}" for row, test in enumerate(tests)]
    original, lost = link_retests(names, [test.retest_of for test in tests], [test.lot for test in tests])
    families, defaults = families_of(original), _defaults(root)
    found.doubts.update(lost)
    for row in (row for family in families for row, _ in family[1:]):
        tests[row], overruled = inherit(tests[row], tests[original[row]], defaults)
        if overruled:
            found.doubts[row] += overruled
    return tuple(tests), names, families


def _defaults(root: Inputs[Project]) -> dict[str, str]:
    project, work = root.model, root.model.fieldwork
    return {"material": work.material or project.materials[0].name, "zone": work.zone or project.zones[0].name}


def _specification(
    root: Inputs[Project], zone_name: str, required: float | None, count: int, found: Findings
) -> Inputs[Specification]:
    """The zone's specification, with the tests' own limit in place of its own."""
    if (zone := root.named("zones", zone_name)) is None:
        raise InputError(f"There is no zone “{zone_name}”. Add it on the Haul plan page, or correct the name.")
    spec = zone.follow("specification", root)
    if (dry := spec.optional("dry_side")) and dry == -spec.number("wet_side", math.nan):
        found.warnings.append(
            f"The moisture window of “{spec.model.name}” has no width. Check the signs of its limits."
        )
    if required is None:
        return spec
    by_compaction, own = spec.model.kind == "relative_compaction", Amount(required, "ratio")
    if not by_compaction or required < spec.number("relative_compaction") - 1e-9:
        usual = Amount(spec.number("relative_compaction"), "ratio") if by_compaction else "requirement"
        message = "A required compaction of {} from the log is used on {} of the tests, in place of the specified {}."
        found.warnings.append(say(message, own, f"{count:,}", usual))
    return spec.but(kind="relative_compaction", relative_compaction=required)


def _groups(
    root: Inputs[Project],
    tests: tuple[FieldTest, ...],
    columns: dict[str, Array],
    refused: dict[int, str],
    found: Findings,
) -> Iterator[Group]:
    material, zone = _defaults(root).values()
    members: dict[tuple[str, str, float | None, float], list[int]] = defaultdict(list)
    limits, stones = (
        np.nan_to_num(columns[key]).round(3).tolist() for key in ("required_compaction", "oversize_gravity")
    )
    for row, (test, limit, gravity) in enumerate(zip(tests, limits, stones, strict=True)):
        members[test.material or material, test.zone or zone, limit or None, gravity].append(row)
    for (material, zone, required, _), rows in members.items():
        own = {name: values[rows] for name, values in columns.items()}
        try:
            spec = _specification(root, zone, required, len(rows), found)
            criteria = criteria_for(root, material, spec, np.array(rows), own, found)
        except InputError as error:
            refused |= {row: error.message for row in rows if row not in refused}
            continue
        judged = judge_tests(own["dry_density"], own["water_content"], criteria, root.model.fieldwork.rounding)
        for i in np.flatnonzero(~judged.judged).tolist():
            refused.setdefault(rows[i], _why_not(judged, i))
        for i, doubt in judged.doubts().items():
            found.doubts[rows[i]].append(doubt)
        yield Group(material, zone, rows, judged)


def _compare_with_sheet(
    tests: tuple[FieldTest, ...], stated: Array, compaction: Array, status: list[str], found: Findings
) -> None:
    # Half of the sheet's last digit, and what the rounding of its densities may add.
    slack = 0.0015 + np.where(np.isclose(100 * stated, np.round(100 * stated), 0, 1e-6), 0.005, 0.0005)
    for row in np.flatnonzero(np.abs(stated - compaction) > slack).tolist():
        found.doubts[row].append(
            f"The sheet gives {100 * stated[row]:.4g} % compaction, but the result is {100 * compaction[row]:.1f} %."
        )
    for row, test in enumerate(tests):
        if test.reported_result and {test.reported_result.capitalize(), status[row]} == {"Pass", "Fail"}:
            found.doubts[row].append(f"The sheet says {test.reported_result}, but the result is {status[row]}.")
        if test.doubt:
            found.doubts[row].append(test.doubt)


def _warnings(names: list[str], status: list[str], found: Findings) -> list[str]:
    warnings, doubtful = list(dict.fromkeys(found.warnings)), sorted(found.doubts)
    if count := status.count("Not judged"):
        warnings.insert(0, f"{count:,} of the tests could not be judged. The results table says why.")
    warnings += [say("Test {}: {}", names[row], " ".join(found.doubts[row])) for row in doubtful[:_MOST_NAMED]]
    if len(doubtful) > _MOST_NAMED:
        warnings.append(f"{len(doubtful) - _MOST_NAMED:,} more tests have doubts. See their remarks.")
    return warnings


def judge_log(root: Inputs[Project]) -> JudgedLog:
    """A test that cannot be judged says why, and does not stop the others."""
    found, refused = Findings(warnings=list(root.model.fieldwork.doubts)), dict[int, str]()
    tests, names, families = _with_retests(root, found)
    columns = _numbers(tests, refused)
    from_wet = columns["wet_density"] / (1 + columns["water_content"])
    for row in np.flatnonzero(np.abs(from_wet / columns["dry_density"] - 1) > 0.005).tolist():
        found.doubts[row].append(
            "The dry density given does not follow from the wet density and water content, which are used."
        )
    dry = columns["dry_density"] = np.where(np.isnan(from_wet), columns["dry_density"], from_wet)
    dry[list(refused)] = math.nan
    groups, verdicts = list(_groups(root, tests, columns, refused, found)), np.full(len(tests), "Not judged")
    (compaction, offset, measure), loose = np.full((3, len(tests)), math.nan), np.zeros(len(tests), bool)
    for group in groups:
        rows, judged = group.rows, group.judgement
        compaction[rows], offset[rows], measure[rows] = judged.relative_compaction, judged.from_optimum, judged.measure
        verdicts[rows] = np.where(judged.judged, np.where(judged.passed, "Pass", "Fail"), "Not judged")
        loose[rows] = judged.too_loose
    status, retested = verdicts.tolist(), set[int]()
    _compare_with_sheet(tests, columns["reported_compaction"], compaction, status, found)
    for family in families:
        retested |= close_failures(family, tests, names, status, loose, dry, found.remarks, found.doubts)
    remarks = {
        row: [*filter(None, [refused.get(row)]), *found.doubts.get(row, ()), *found.remarks.get(row, ())]
        for row in {*refused, *found.doubts, *found.remarks}
    }
    return JudgedLog(
        tests=tests,
        names=names,
        status=status,
        dry_density=dry,
        water_content=columns["water_content"],
        relative_compaction=compaction,
        from_optimum=offset,
        measure=measure,
        retested=retested,
        remarks=remarks,
        groups=groups,
        warnings=_warnings(names, status, found),
        general_warnings=list(dict.fromkeys(found.warnings)),
    )


def _summary(log: JudgedLog, rows: list[int], zone: str, kind: str, limit: float, due: int | None) -> LotSummary:
    values = log.measure[rows]
    quality, within = percent_within_limits(values, limit, upper=kind == "air_voids") or (None, None)
    return LotSummary(
        lot=log.tests[rows[0]].lot,
        zone=zone,
        tests=len(rows),
        due=due,
        mean=float(values.mean()),
        deviation=float(values.std(ddof=1)) if len(rows) > 1 else None,
        limit=limit,
        quality_index=quality,
        within_limits=within,
        open_failures=sum(log.status[row] == "Fail" for row in rows),
    )


def summarise_lots(root: Inputs[Project], log: JudgedLog) -> list[LotSummary]:
    """A line for each lot of each zone, and another for each further limit that its tests are held to.

    A zone's only lot takes the zone's volume, unless it has its own.
    """
    volumes = {row.model.name: row.optional("volume") for row in root.child("fieldwork").rows("lots")}
    lots: dict[str, dict[str, dict[tuple[str, float], list[int]]]] = defaultdict(dict)
    for group in log.groups:
        spec = group.judgement.criteria.specification
        for row in group.rows:
            if log.status[row] != "Not judged" and row not in log.retested:
                lots[group.zone].setdefault(log.tests[row].lot, {}).setdefault((spec.kind, spec.limit), []).append(row)
    summaries = []
    for zone_name, by_lot in lots.items():
        zone = root.chosen("zones", zone_name)
        for lot, by_limit in by_lot.items():
            volume = volumes.get(lot) or (zone.optional("volume") if len(by_lot) == 1 else None)
            due = tests_due(root, zone, volume) if volume else None
            for (kind, limit), rows in by_limit.items():
                summaries.append(_summary(log, rows, zone_name, kind, limit, due))
                due = None
    return summaries
