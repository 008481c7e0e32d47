"""Compaction tests from a table: which rows make each test, and which readings make each point."""

import math
from collections import Counter
from dataclasses import dataclass, field
from itertools import groupby, pairwise

import numpy as np

from ..compaction.oversize import THRESHOLD
from ..units import about, say
from .moisture import settle_water
from .schemas import PROCTOR
from .schemas.soil import TINS, water_from_tins, wet_from_mould
from .tables.reading import Reading
from .tables.table import Table

# The readings that make a point's density, from the most worked to the rawest.
_ENTRIES = (
    ("dry_density",),
    ("wet_density",),
    ("filled_mass", "mould_mass", "mould_volume"),
    ("soil_mass", "mould_volume"),
)
_OWN_READINGS = ("dry_density", "wet_density", "filled_mass", "soil_mass")


@dataclass
class LabTest:
    """One compaction test as it was read. Each point holds the readings that it has, in SI.

    `retained` is the share of the sample left on each sieve that the file names.
    """

    name: str
    points: list[dict[str, float]] = field(default_factory=list)
    specific_gravity: float | None = None
    max_dry_density: float | None = None
    optimum: float | None = None
    effort: str = ""
    warnings: list[str] = field(default_factory=list)
    retained: dict[str, float] = field(default_factory=dict)
    reading: Reading = field(default_factory=Reading, compare=False, repr=False)


def _counts_trials(labels: list[str]) -> bool:
    """Whether a column names each point, and not each test."""
    runs = [(label, len(list(rows))) for label, rows in groupby(filter(None, labels))]
    if len(runs) < 3 or max(length for _, length in runs) > 2 or 2 * sum(map(bool, labels)) < len(labels) - 1:
        return False
    names = [label for label, _ in runs]
    if all(name.isdecimal() and len(name) < 9 for name in names):
        steps = [int(b) - int(a) for a, b in pairwise(names)]
        if steps[:2] == [1, 1] and steps.count(1) >= 2 * len(steps) / 3:
            return True
    return len(set(names)) == len(names)


def _first_rows(table: Table, names: list[str], trials: list[str]) -> dict[int, str]:
    """The rows on which the sheet's layout begins another test, each with its title."""
    water = next((table.number(k) for k in ("average_water", "water_content") if k in table.numbers), None)
    if water is None:
        with np.errstate(all="ignore"):
            water = water_from_tins(*map(table.number, TINS))
    starts = {s.start: s.title for s in table.stretches if s.headed}
    for row in (s.start for s in table.stretches if not s.headed):
        if water[row] < water[row - 1] and not (names[row] and names[row] == names[row - 1]):
            starts[row] = ""
    numbered = [(row, text) for row, text in enumerate(trials) if text]
    starts |= {
        row: starts.get(row, "") for (_, last), (row, text) in pairwise(numbered) if text == numbered[0][1] != last
    }
    kept = {0: starts.get(0, "")}
    for row, end in pairwise([*sorted(starts.keys() - {0}), len(table)]):
        if row - next(reversed(kept)) > 2 and (end - row > 2 or starts[row]):
            kept[row] = starts[row]
    return kept


def _tests_and_owners(table: Table) -> tuple[list[LabTest], list[int], list[str]]:
    """The tests, the test of each row, and each row's trial. A blank name or effort continues the one above."""
    names, trials = table.text("name"), table.text("trial")
    if _counts_trials(names):
        table.notes.append("Every row has another name, so the rows are taken as the points of one test.")
        names, trials = [""] * len(names), trials if any(trials) else names
    starts = _first_rows(table, names, trials)
    tests, owner, index = list[LabTest](), list[int](), dict[tuple[int, str, str], int]()
    block, name, effort = 0, "", ""
    for row, (own_name, own_effort) in enumerate(zip(names, table.text("effort"), strict=True)):
        if row in starts:
            block, effort = row, "" if starts[row] else effort
            name = (starts[row] if len(starts) > 1 else "") or (name if any(names) else "")
        effort = own_effort or (effort if own_name in ("", name) else "")
        name = own_name or name
        if (key := (block, name, effort.casefold())) not in index:
            index[key] = len(tests)
            tests.append(
                LabTest(name or f"Test {len(tests) + 1}", effort=effort or (name if name == starts[block] else ""))
            )
        owner.append(index[key])
    _tell_apart(tests)
    return tests, owner, trials


def _tell_apart(tests: list[LabTest]) -> None:
    counts, seen = Counter(test.name for test in tests), Counter[str]()
    efforts = Counter((test.name, test.effort) for test in tests)
    for test in tests:
        if counts[test.name] > 1 and test.effort and efforts[test.name, test.effort] == 1:
            test.name += f", {test.effort}"
        seen[test.name] += 1
        test.name += f" ({seen[test.name]})" if seen[test.name] > 1 else ""


def _points_of_rows(table: Table, owner: list[int], trials: list[str]) -> list[int]:
    """For each row, the first row of its point. A row with only a second tin belongs to the one above."""
    readings = np.array([table.number(key) for key in _OWN_READINGS]).T
    spoilt = {row for key in _OWN_READINGS for row in table.unreadable.get(key, ())}
    bare = [bool(np.isnan(values).all()) and row not in spoilt for row, values in enumerate(readings)]
    merged, regular = {row for key in _OWN_READINGS for row in table.copies.get(key, ())}, 3 * sum(bare) > len(bare) > 4
    point = list(range(len(table)))
    for row in range(1, len(table)):
        first = point[row - 1]
        same_trial = bool(trials[row]) and trials[row] == trials[first]
        repeated = row in merged or (same_trial and np.array_equal(readings[row], readings[first], equal_nan=True))
        only_a_tin = (
            bare[row] and not bare[first] and (same_trial or (not trials[row] and (regular or bool(trials[first]))))
        )
        if owner[row] == owner[first] and (repeated or only_a_tin):
            point[row] = first
    return point


def _density_keys(table: Table) -> list[tuple[str, ...]]:
    """For each row, the readings to use: the sheet's own result, unless the rawer readings give another."""
    have = [np.isfinite(sum(map(table.number, keys))).tolist() for keys in _ENTRIES]
    chosen = [
        next((keys for keys, has in zip(_ENTRIES, have, strict=True) if has[row]), ()) for row in range(len(table))
    ]
    checks = (
        ("dry_density", _ENTRIES[1], lambda wet, w: wet / (1 + w), ("water_content",)),
        ("dry_density", _ENTRIES[3], lambda soil, volume, w: soil / volume / (1 + w), ("water_content",)),
        ("wet_density", _ENTRIES[3], np.divide, ()),
        ("dry_density", _ENTRIES[2], lambda a, b, c, w: wet_from_mould(a, b, c) / (1 + w), ("water_content",)),
        ("wet_density", _ENTRIES[2], wet_from_mould, ()),
    )
    remarks: dict[int, str] = {}
    for key, keys, formula, more in checks:
        expected, rows = table.compare(key, formula, *keys, *more)
        for row in rows:
            chosen[row] = keys
            remarks[row] = say(
                "the sheet's {} is {}, but its other readings give {}, which is used.",
                PROCTOR[key].label.lower(),
                about(table.number(key)[row], "density"),
                about(expected[row], "density"),
            )
    for row, text in remarks.items():
        table.warn(text, row)
    idle = {key for keys in _ENTRIES for key in keys} - {key for keys in chosen for key in keys}
    checked = {key for keys, has in zip(_ENTRIES, have, strict=True) if any(has) for key in keys}
    if any(chosen):
        table.set_role("check", *idle & checked)
        table.set_role("unused", *idle - checked)
    return chosen


def add_points(table: Table, tests: list[LabTest], owner: list[int], point: list[int]) -> None:
    stated = table.numbers.keys() & {"water_content", "average_water", "tin_wet_2", "water_mass"}
    one_tin = not stated and point == list(range(len(table))) and {*TINS} <= table.numbers.keys()
    settle_water(table, np.array(point))
    problems, densities = table.problems(), _density_keys(table)
    columns = {key: table.number(key).tolist() for key in (*table.numbers, "water_content")}
    for row, index in enumerate(owner):
        warnings = tests[index].warnings
        warnings += [say("{}: {}", table.where(row), text) for text in table.row_warnings.get(row, ())]
        has_water = not math.isnan(columns["water_content"][row])
        readings = {key: columns[key][row] for key in (*densities[row], *(TINS if one_tin else ("water_content",)))}
        possible = min(readings.values()) >= 0 and readings.get("mould_volume") != 0
        if point[row] != row or (densities[row] and has_water and possible):
            tests[index].points += [readings] * (point[row] == row)
            warnings += [problems[row]] if row in problems else []
            continue
        lack = (
            "no density"
            if not densities[row]
            else "a negative or impossible reading"
            if has_water
            else "no water content"
        )
        warnings.append(f"{problems.get(row, f'{table.where(row)} has {lack}.')} That point is left out.")


def _take_results(table: Table, tests: list[LabTest], owner: list[int], trials: list[str]) -> set[int]:
    """Take each test's stated peak from its result rows, and give those among the points."""
    ends = [*(stretch.start for stretch in table.stretches if stretch.headed), len(table)][1:]
    for stretch, end in zip((s for s in table.stretches if s.headed), ends, strict=True):
        for ideas, values in stretch.results:
            if ideas & {"max", "optimum", "result"} and len(set(owner[stretch.start : end])) == 1:
                test = tests[owner[stretch.start]]
                test.max_dry_density = test.max_dry_density or values.get("dry_density")
                test.optimum = test.optimum or values.get("water_content") or values.get("average_water")
    worded = [row for row, text in enumerate(trials) if len(text) > 3 and not any(c.isdigit() for c in text)]
    if sum(text.isdecimal() for text in trials) < 3 * len(worded):
        return set()
    for row in worded:
        tests[owner[row]].warnings.append(
            f"{table.where(row)} (“{trials[row]}”) is not a numbered trial, and is left out."
        )
    return set(worded)


def report_oversize(test: LabTest) -> None:
    if sum(test.retained.values()) > THRESHOLD:
        shares = " and ".join(f"{100 * share:.3g} % {sieve}" for sieve, share in test.retained.items() if share)
        test.warnings.append(
            f"The file gives oversize: {shares}. The peak is corrected for it only if it is entered under Oversize. "
            "Do so unless the test included it, or the peak already allows for it."
        )


def _warn_of_two_curves(test: LabTest) -> None:
    water = [point.get("water_content", 0.0) for point in test.points]
    drops = [i for i, (a, b) in enumerate(pairwise(water), 1) if b < a]
    if drops and min(b - a for a, b in pairwise([0, *drops, len(water)])) > 3:
        test.warnings.append(
            "The water contents rise, fall back and rise again, so these may be several tests. If so, name each."
        )


def tests_in(table: Table) -> list[LabTest]:
    """The tests of a table, in file order."""
    tests, owner, trials = _tests_and_owners(table)
    for key in ("specific_gravity", "max_dry_density", "optimum", "oversize"):
        for row in np.flatnonzero(table.number(key) > 0)[::-1].tolist():
            if key == "oversize":
                tests[owner[row]].retained = {f"under “{table.heading(key)}”": float(table.numbers[key][row])}
            else:
                setattr(tests[owner[row]], key, float(table.numbers[key][row]))
    for key in table.numbers.keys() & {"mould_volume", "mould_mass"}:  # often written once, on the first row
        column = table.numbers[key]
        for row in range(1, len(table)):
            if np.isnan(column[row]) and owner[row - 1] == owner[row] and row not in table.unreadable[key]:
                column[row] = column[row - 1]
    results, point = _take_results(table, tests, owner, trials), _points_of_rows(table, owner, trials)
    for row in results:
        point[row] = next((other for other in results if other != row), row - 1)
        for values in table.numbers.values():
            values[row] = math.nan
    add_points(table, tests, owner, point)
    for test in tests:
        test.warnings, test.reading = [*table.warnings, *test.warnings], table.reading
        report_oversize(test)
        _warn_of_two_curves(test)
    return tests
