"""Laboratory compaction tests and field logs, from tables or AGS files."""

import math
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..errors import InputError
from .ags import Group, is_ags, read_groups
from .schemas import FIELD_LOG, PROCTOR, Schema
from .tables.grid import Grid
from .tables.layout import Layout
from .tables.table import ReadOptions, Table, convert, read_table
from .tables.workbook import is_workbook
from .text import check_bytes, decode

_SAMPLE_KEY = (
    "LOCA_ID",
    "HOLE_ID",
    "SAMP_TOP",
    "SAMP_REF",
    "SAMP_TYPE",
    "SAMP_ID",
    "SPEC_REF",
    "SPEC_DPTH",
    "CMPG_TESN",
)
# The readings that make a point, in order of preference.
_ENTRIES = {
    "dry": ("dry_density",),
    "wet": ("wet_density",),
    "masses": ("filled_mass", "mould_mass", "mould_volume"),
    "soil": ("soil_mass", "mould_volume"),
}
_TINS = ("tin", "tin_wet", "tin_dry")


@dataclass
class LabTest:
    """One compaction test as it was read. Each point holds the readings that it has, in SI."""

    name: str
    points: list[dict[str, float]] = field(default_factory=list)
    specific_gravity: float | None = None
    max_dry_density: float | None = None
    optimum: float | None = None
    effort: str = ""
    warnings: list[str] = field(default_factory=list)


def ags_text(data: bytes, encoding: str = "") -> str:
    """The text of an AGS file, or "" for any other."""
    check_bytes(len(data))
    text = "" if is_workbook(data) else decode(data, encoding)[0]
    return text if is_ags(text) else ""


def _ags_table(group: Group, headings: dict[str, str], schema: Schema, options: ReadOptions) -> Table:
    columns = {key: group.headings.index(heading) for key, heading in headings.items() if heading in group.headings}
    # A first cell that is never blank keeps every row, so that rows stay in step with the group's.
    rows = [["DATA", *row] for row in group.rows]
    units = {i + 1: unit for i, unit in enumerate(group.units) if i or unit != "<UNITS>"}
    layout = Layout(
        Grid("", rows, group.lines), ["", *group.headings], 0, {k: i + 1 for k, i in columns.items()}, units, {}
    )
    return convert(layout, replace(schema, needs=((),), doubts_units=False), options, group.problems)


def _positive(values: np.ndarray) -> float | None:
    known = values[values > 0]
    return float(known[0]) if len(known) else None


def _possible(point: dict[str, float]) -> bool:
    in_order = "tin" not in point or point["tin"] < point["tin_dry"] <= point["tin_wet"]
    return in_order and min(point.values()) >= 0 and point.get("mould_volume") != 0


def _add_points(table: Table, tests: list[LabTest], owner: list[int]) -> None:
    problems = table.problems()
    columns = {key: values.tolist() for key, values in table.numbers.items()}
    for row, index in enumerate(owner):
        known = {key: values[row] for key, values in columns.items() if not math.isnan(values[row])}
        density = next((keys for keys in _ENTRIES.values() if known.keys() >= set(keys)), None)
        water = next((keys for keys in (("water_content",), _TINS) if known.keys() >= set(keys)), None)
        if density and water and _possible({key: known[key] for key in (*density, *water)}):
            tests[index].points.append({key: known[key] for key in (*density, *water)})
            tests[index].warnings += [problems[row]] if row in problems else []
            continue
        lack = (
            "a negative or impossible reading"
            if density and water
            else f"no {'water content' if density else 'density'}"
        )
        tests[index].warnings.append(f"{problems.get(row, f'{table.where(row)} has {lack}.')} That point is left out.")


def tests_in(table: Table) -> list[LabTest]:
    """The tests of a table, in file order. A blank name, as under a merged cell, continues the test above."""
    names, owner, last = dict[str, int](), [], "Test 1"
    labels = table.text("name")
    if len(labels) > 2 and len(set(labels)) == len(labels):
        table.notes.append("Every row has another name, so the rows are taken as the points of one test.")
        labels = [""] * len(labels)
    for label in labels:
        last = label or last
        owner.append(names.setdefault(last, len(names)))
    tests = [LabTest(name) for name in names]
    constants = {key: table.number(key).tolist() for key in ("specific_gravity", "max_dry_density", "optimum")}
    for row, (index, effort) in enumerate(zip(owner, table.text("effort"), strict=True)):
        tests[index].effort = tests[index].effort or effort
        for key, values in constants.items():
            if values[row] > 0 and getattr(tests[index], key) is None:
                setattr(tests[index], key, values[row])
        for key in ("mould_volume", "mould_mass"):  # often written once, on a test's first row
            if key in table.numbers and row and owner[row - 1] == index and row not in table.unreadable[key]:
                column = table.numbers[key]
                column[row] = column[row - 1] if np.isnan(column[row]) else column[row]
    _add_points(table, tests, owner)
    return tests


def _ags_tests(text: str, options: ReadOptions) -> tuple[list[LabTest], list[str]]:
    general, points = read_groups(text, "CMPG", "CMPT").values()
    if not general.rows and not points.rows:
        raise InputError(
            " ".join(["The AGS file holds no compaction test (groups CMPG and CMPT).", *general.problems[:3]])
        )
    shared = [h for h in _SAMPLE_KEY if all(h in group.headings for group in (general, points) if group.rows)]

    def keys(group: Group) -> list[tuple[str, ...]]:
        columns = [
            [_same_depth(cell) if h.endswith(("TOP", "DPTH")) else cell for cell in group.column(h)] for h in shared
        ]
        return list(zip(*columns, strict=True)) if shared else [()] * len(group.rows)

    def named(key: tuple[str, ...]) -> LabTest:
        parts = dict(zip(shared, key, strict=True))
        depth = f"{parts['SAMP_TOP']} m" if parts.get("SAMP_TOP") else ""
        return LabTest(" ".join(filter(None, [parts.get("LOCA_ID") or parts.get("HOLE_ID"), depth])) or "Test")

    tests, index, notes = list[LabTest](), dict[tuple[str, ...], int](), []
    if general.rows:
        headings = {"specific_gravity": "CMPG_PDEN", "max_dry_density": "CMPG_MAXD", "optimum": "CMPG_MCOP"}
        table = _ags_table(general, headings, PROCTOR, options)
        notes, problems = table.notes, table.problems()
        efforts = [
            " ".join(pair) for pair in zip(general.column("CMPG_TYPE"), general.column("CMPG_MOLD"), strict=True)
        ]
        for row, (key, gravity) in enumerate(zip(keys(general), general.column("CMPG_PDEN"), strict=True)):
            stated: dict[str, Any] = {name: _positive(table.number(name)[row : row + 1]) for name in headings}
            test = replace(named(key), effort=efforts[row], **stated)
            test.warnings += ["The particle density is assumed, not measured."] if gravity.startswith("#") else []
            test.warnings += [problems[row]] if row in problems else []
            if key in index:
                tests[index[key]].warnings.append(
                    f"{table.where(row)} has the same sample key, so their points are mixed."
                )
            index.setdefault(key, len(tests))
            tests.append(test)
    if points.rows:
        for key in dict.fromkeys(keys(points)):
            if key not in index:
                index[key] = len(tests)
                tests.append(named(key))
        table = _ags_table(points, {"water_content": "CMPT_MC", "dry_density": "CMPT_DDEN"}, PROCTOR, options)
        _add_points(table, tests, [index[key] for key in keys(points)])
        notes += table.notes
    seen: Counter[str] = Counter()
    for test in tests:
        seen[test.name] += 1
        test.name += f" ({seen[test.name]})" if seen[test.name] > 1 else ""
    return tests, list(dict.fromkeys(notes + general.problems + points.problems))


def _same_depth(text: str) -> str:
    try:
        return f"{float(text):.2f}"
    except ValueError:
        return text


def read_lab_tests(data: bytes, options: ReadOptions | None = None) -> tuple[list[LabTest], list[str]]:
    """The compaction tests in a table or an AGS file, and notes on the reading."""
    options = options or ReadOptions()
    if text := ags_text(data, options.encoding):
        return _ags_tests(text, options)
    table = read_table(data, PROCTOR, options)
    return tests_in(table), table.notes


def read_field_log(data: bytes, options: ReadOptions | None = None) -> Table:
    """A log of field density tests, from a table or an AGS file's IDEN group."""
    options = options or ReadOptions()
    if not (text := ags_text(data, options.encoding)):
        return read_table(data, FIELD_LOG, options)
    group = read_groups(text, "IDEN")["IDEN"]
    if not group.rows or "IDEN_IDEN" not in group.headings:
        raise InputError(
            " ".join(["The AGS file holds no field density test (IDEN_IDEN in group IDEN).", *group.problems[:3]])
        )
    headings = {"wet_density": "IDEN_IDEN", "water_content": "IDEN_MC", "date": "IDEN_DATE"}
    table = _ags_table(group, headings, FIELD_LOG, replace(options, day_first=True))
    parts = zip(*(group.column(h) for h in ("LOCA_ID", "HOLE_ID", "IDEN_DPTH", "IDEN_TESN")), strict=True)
    table.texts["name"] = [" ".join(filter(None, part)) for part in parts]
    return table
