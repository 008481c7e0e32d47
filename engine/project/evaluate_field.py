"""Judges the project's log of field tests, and sums it up by lot."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter

import numpy as np

from ..compaction import Criteria, Judgement, judge_tests, percent_within_limits
from ..compaction.oversize import THRESHOLD
from ..constants import Array
from ..errors import InputError
from .evaluate_borrow import tests_due
from .evaluate_lab import criteria_of, optional_peak, oversize_of, specification_of
from .fields import Number, specs
from .inputs import BlankError, Inputs
from .model_soil import FieldTest

_EMPTY = FieldTest()


@dataclass(frozen=True, eq=False)
class Group:
    """The tests of one material in one zone. `rows` index the log."""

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

    @cached_property
    def advice(self) -> dict[int, str]:
        """What to do about each open failure."""
        return {
            row: group.judgement.remedy(i)
            for group in self.groups
            for i, row in enumerate(group.rows)
            if self.status[row] == "Fail" and row not in self.retested
        }

    @property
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
            values = np.array([-1 if type(cell) is str else cell for cell in cells], float)
            for row in np.flatnonzero((values < (spec.low or 0)) | (values > spec.high)).tolist():
                try:
                    spec.check(cells[row])
                except InputError as error:
                    refused.setdefault(row, error.message)
                values[row] = math.nan
            columns[name] = values
    return columns


def _criteria(root: Inputs, names: tuple[str, str], columns: dict[str, Array], remarks: dict[int, str]) -> Criteria:
    """The criteria of one group, with a peak for each test: its own or the material's, corrected for its oversize."""
    if (zone := root.named("zones", names[1])) is None:
        raise InputError(f"There is no zone “{names[1]}”. Add it on the Haul plan page, or correct the name.")
    spec, own = zone.follow("specification", root), np.isfinite(columns["max_dry_density"])
    if (material := root.named("materials", names[0])) is None:
        if not own.all():
            raise InputError(f"There is no material “{names[0]}”. Add it, or give the test its maximum dry density.")
        material = Inputs(type(root.model.materials[0])())
    if own.all():
        material = Inputs(
            material.model.model_copy(update={"points": (), "peak": "fit"}), material.path, material.owner
        )
    criteria, peak = criteria_of(material, spec, peak_needed=False), optional_peak(material)
    maximum = np.where(own, columns["max_dry_density"], criteria.max_dry_density)
    # The material's optimum does not belong with a test's own maximum.
    optimum = np.where(own | np.isfinite(columns["optimum"]), columns["optimum"], criteria.optimum_water_content)
    share, measured = columns["oversize"], np.isfinite(columns["oversize"])
    if peak and peak.corrected:
        remarks |= dict.fromkeys(
            np.flatnonzero(measured & ~own).tolist(),
            "The peak already allows for oversize, so it is not corrected again.",
        )
        measured &= own
    elif peak:
        maximum[measured & ~own] = peak.tested[0]
        optimum[measured & ~own & np.isnan(columns["optimum"])] = peak.tested[1]
    if (stony := measured & (share > THRESHOLD)).any():
        oversize = oversize_of(material)
        known = stony & np.isfinite(maximum)
        maximum[known] = oversize.max_dry_density(maximum[known], share[known])
        optimum[stony] = oversize.total_water_content(optimum[stony], share[stony])
        remarks |= {
            i: oversize.doubt(share[i]) or f"Corrected for {share[i]:.0%} oversize of Gs {oversize.specific_gravity:g}."
            for i in np.flatnonzero(stony).tolist()
        }
    return replace(criteria, max_dry_density=maximum, optimum_water_content=optimum)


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


def _close_failures(
    tests: tuple[FieldTest, ...], names: list[str], status: list[str], remarks: dict[int, list[str]]
) -> set[int]:
    """Mark the failures that a retest has closed, and return every test that a judged retest replaces."""
    by_name: dict[str, list[int]] = defaultdict(list)
    by_lot: dict[tuple[str, str], list[int]] = defaultdict(list)
    wanted = {test.retest_of for test in tests}
    for row, name in enumerate(names):
        if name in wanted:
            by_name[name].append(row)
            by_lot[tests[row].lot, name].append(row)
    original: dict[int, int] = {}
    for row, test in enumerate(tests):
        if test.retest_of and status[row] != "Not judged":
            found = [
                i for i in (by_lot.get((test.lot, test.retest_of)) or by_name.get(test.retest_of, []))[:3] if i != row
            ]
            if len(found) == 1:
                original[row] = found[0]
            else:
                remarks[row].append(
                    f"It retests “{test.retest_of}”, but {'several tests have' if found else 'no test has'} that name."
                )
    # All tests of one place form a family, and the last by date, or else in the log, speaks for it.
    family = list(range(len(tests)))

    def head(row: int) -> int:
        while family[row] != row:
            family[row] = family[family[row]]
            row = family[row]
        return row

    for row, earlier in original.items():
        family[head(row)] = head(earlier)
    members: dict[int, list[int]] = defaultdict(list)
    for row in {*original, *original.values()}:
        members[head(row)].append(row)
    replaced, repeated = set(), set(original.values())
    for rows in members.values():
        last = max(rows, key=lambda row: (row not in repeated, tests[row].date, row))
        for row in set(rows) - {last}:
            replaced.add(row)
            remarks[row].append(f"Retested by {names[last]}.")
            if status[row] == "Fail" and status[last] == "Pass":
                status[row] = "Closed"
    return replaced


def judge_log(root: Inputs) -> JudgedLog:
    """A test that cannot be judged says why, and does not stop the others."""
    work = root.model.fieldwork
    tests = tuple(test for test in work.tests if test.name or test != _EMPTY)
    if not tests:
        raise root.child("fieldwork").error("tests", "The log is empty. Type, paste or upload field tests.", BlankError)
    refused: dict[int, str] = {}
    columns = _numbers(tests, refused)
    from_wet = columns["wet_density"] / (1 + columns["water_content"])
    dry = np.where(np.isnan(from_wet), columns["dry_density"], from_wet)
    dry[list(refused)] = math.nan
    remarks: dict[int, list[str]] = defaultdict(list)
    for row in np.flatnonzero(np.abs(from_wet / columns["dry_density"] - 1) > 0.005).tolist():
        remarks[row].append(
            "The dry density given does not follow from the wet density and water content, which are used."
        )
    defaults = root.chosen("materials", work.material).model.name, root.chosen("zones", work.zone).model.name
    members: dict[tuple[str, str], list[int]] = defaultdict(list)
    for row, test in enumerate(tests):
        members[test.material or defaults[0], test.zone or defaults[1]].append(row)

    status, groups = np.full(len(tests), "Not judged"), []
    compaction, offset, measure = np.full((3, len(tests)), math.nan)
    for names, rows in members.items():
        notes: dict[int, str] = {}
        try:
            criteria = _criteria(root, names, {name: values[rows] for name, values in columns.items()}, notes)
        except InputError as error:
            refused = dict.fromkeys(rows, error.message) | refused
            continue
        judged = judge_tests(dry[rows], columns["water_content"][rows], criteria, work.rounding)
        groups.append(Group(*names, rows, judged))
        compaction[rows], offset[rows], measure[rows] = judged.relative_compaction, judged.from_optimum, judged.measure
        status[rows] = np.where(judged.judged, np.where(judged.passed, "Pass", "Fail"), "Not judged")
        for i in np.flatnonzero(~judged.judged).tolist():
            refused.setdefault(rows[i], _why_not(judged, i))
        for i, note in (*notes.items(), *judged.doubts().items()):
            remarks[rows[i]].append(note)
    for row, reason in refused.items():
        remarks[row].insert(0, reason)
    labels, outcome = [test.name or f"Row {row + 1}" for row, test in enumerate(tests)], status.tolist()
    retested = _close_failures(tests, labels, outcome, remarks)
    return JudgedLog(
        tests,
        labels,
        outcome,
        dry,
        columns["water_content"],
        compaction,
        offset,
        measure,
        retested,
        dict(remarks),
        groups,
    )


def summarise_lots(root: Inputs, log: JudgedLog) -> list[LotSummary]:
    """A line for each lot of each zone. A zone's only lot takes the zone's volume, unless it has its own."""
    volumes = {row.model.name: row.optional("volume") for row in root.child("fieldwork").rows("lots")}
    lots: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for group in log.groups:
        for row in group.rows:
            if log.status[row] != "Not judged" and row not in log.retested:
                lots[group.zone][log.tests[row].lot].append(row)
    summaries = []
    for zone_name, rows_by_lot in lots.items():
        zone = root.chosen("zones", zone_name)
        spec = specification_of(zone.follow("specification", root))
        for lot, rows in rows_by_lot.items():
            values = log.measure[rows]
            volume = volumes.get(lot) or (zone.optional("volume") if len(rows_by_lot) == 1 else None)
            quality, within = percent_within_limits(values, spec.limit, upper=spec.kind == "air_voids") or (None, None)
            summaries.append(
                LotSummary(
                    lot,
                    zone_name,
                    len(rows),
                    tests_due(root, zone, volume) if volume else None,
                    float(values.mean()),
                    float(values.std(ddof=1)) if len(rows) > 1 else None,
                    spec.limit,
                    quality,
                    within,
                    sum(log.status[row] == "Fail" for row in rows),
                )
            )
    return summaries
