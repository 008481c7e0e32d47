"""Laboratory compaction tests, from tables or AGS files."""

from collections import Counter
from dataclasses import replace

from ..constants import Array
from ..errors import InputError
from .ags import Group, ags_table, ags_text, read_groups
from .compaction_table import LabTest, add_points, report_oversize, tests_in
from .schemas import PROCTOR
from .tables.options import ReadOptions
from .tables.reader import read_table
from .tables.reading import Reading
from .tables.table import Table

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
_RETAINED = {"CMPG_375": "37.5 mm", "CMPG_200": "20 mm"}


def _positive(values: Array) -> float | None:
    known = values[values > 0]
    return float(known[0]) if len(known) else None


def _same_depth(text: str) -> str:
    try:
        return f"{float(text):.2f}"
    except ValueError:
        return text


def _ags_name(headings: list[str], key: tuple[str, ...]) -> str:
    parts = dict(zip(headings, key, strict=True))
    depth = f"{parts['SAMP_TOP']} m" if parts.get("SAMP_TOP") else ""
    return " ".join(filter(None, [parts.get("LOCA_ID") or parts.get("HOLE_ID"), depth])) or "Test"


def _ags_keys(group: Group, headings: list[str]) -> list[tuple[str, ...]]:
    columns = [[_same_depth(c) if h.endswith(("TOP", "DPTH")) else c for c in group.column(h)] for h in headings]
    return list(zip(*columns, strict=True)) if headings else [()] * len(group.rows)


def _ags_general(general: Group, names: list[str], options: ReadOptions) -> tuple[list[LabTest], Table]:
    """A test for each row of CMPG, as yet without its points."""
    headings = {"specific_gravity": "CMPG_PDEN", "max_dry_density": "CMPG_MAXD", "optimum": "CMPG_MCOP"}
    sieves = tuple(replace(PROCTOR["oversize"], key=h, label=f"Retained on {size}") for h, size in _RETAINED.items())
    schema = replace(PROCTOR, columns=PROCTOR.columns + sieves)
    table = ags_table(
        general,
        headings | {h: h for h in _RETAINED},
        schema,
        replace(options, units=dict.fromkeys(_RETAINED, "%") | dict(options.units)),
    )
    problems, tests = table.problems(), []
    words = zip(*map(general.column, ("CMPG_TYPE", "CMPG_MOLD", "CMPG_METH", "CMPG_PDEN")), strict=True)
    for row, (kind, mould, method, gravity) in enumerate(words):
        gs, maximum, optimum = (_positive(table.number(key)[row : row + 1]) for key in headings)
        # AGS names the rammer and the mould of BS 1377, unless the method says otherwise.
        effort = " ".join(filter(None, [method or "BS" * ("kg" in kind.lower()), kind, mould and f"({mould} mould)"]))
        test = LabTest(names[row], specific_gravity=gs, max_dry_density=maximum, optimum=optimum, effort=effort)
        test.retained = {
            f"retained on {size} ({h})": float(s) for h, size in _RETAINED.items() if (s := table.number(h)[row]) >= 0
        }
        test.warnings += ["The particle density is assumed, not measured."] if gravity.startswith("#") else []
        test.warnings += [problems[row]] if row in problems else []
        report_oversize(test)
        tests.append(test)
    return tests, table


def _ags_tests(text: str, options: ReadOptions) -> tuple[list[LabTest], list[str]]:
    general, points = read_groups(text, "CMPG", "CMPT").values()
    if not general.rows and not points.rows:
        raise InputError(
            " ".join(["The AGS file holds no compaction test (groups CMPG and CMPT).", *general.problems[:3]])
        )
    shared = [h for h in _SAMPLE_KEY if all(h in group.headings for group in (general, points) if group.rows)]
    tests, index, tables = list[LabTest](), dict[tuple[str, ...], int](), list[Table]()
    if general.rows:
        keys = _ags_keys(general, shared)
        tests, table = _ags_general(general, [_ags_name(shared, key) for key in keys], options)
        for row, key in enumerate(keys):
            if index.setdefault(key, row) != row:
                tests[index[key]].warnings.append(
                    f"{table.where(row)} has the same sample key, so their points are mixed."
                )
        tables.append(table)
    if points.rows:
        keys = _ags_keys(points, shared)
        for key in dict.fromkeys(keys):
            if index.setdefault(key, len(tests)) == len(tests):
                tests.append(LabTest(_ags_name(shared, key)))
        tables.append(ags_table(points, {"water_content": "CMPT_MC", "dry_density": "CMPT_DDEN"}, PROCTOR, options))
        add_points(tables[-1], tests, [index[key] for key in keys], list(range(len(keys))))
    reading = Reading(
        tuple(u for t in tables for u in t.reading.used), tuple(u for t in tables for u in t.reading.unused)
    )
    seen: Counter[str] = Counter()
    for test in tests:
        seen[test.name] += 1
        test.name += f" ({seen[test.name]})" if seen[test.name] > 1 else ""
        test.reading = reading
    return tests, list(
        dict.fromkeys([*(note for table in tables for note in table.notes), *general.problems, *points.problems])
    )


def read_lab_tests(data: bytes, options: ReadOptions | None = None) -> tuple[list[LabTest], list[str]]:
    """The compaction tests in a table or an AGS file, and notes on the reading."""
    options = options or ReadOptions()
    if text := ags_text(data, options.encoding):
        return _ags_tests(text, options)
    table = read_table(data, PROCTOR, options)
    return tests_in(table), table.notes
