"""Which test each retest repeats, what it takes from that test, and whether it closes a failure."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from ...constants import Array
from ..model.field import FieldTest

_PEAK = ("max_dry_density", "optimum", "corrected_max", "corrected_optimum")
_FILLER = re.compile(r"^(?:re-?test|of|test|n[or°º]|t(?![a-z])|[#\s.:-])+")
_YES = {"y", "yes", "x", "true", "r", "retest", "re-test", "si", "sí", "sim", "oui", "ja", "ya"}
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
Said = dict[int, list[str]]


def _plain(name: str) -> str:
    """ "#5", "Test 5", "T-05" and "5" are one name."""
    return re.sub(r"[\s-]+|(?<!\d)0+(?=\d)", "", _FILLER.sub("", name.casefold()))


def link_retests(names: Sequence[str], retest_of: Sequence[str], lots: Sequence[str]) -> tuple[dict[int, int], Said]:
    """For each retest the row that it repeats, and a remark on each that has none."""
    wanted, original, lost = set(retest_of) - {""}, dict[int, int](), dict[int, list[str]]()
    index: dict[tuple[str, str | None, bool], list[int]] = defaultdict(list)
    loosely = not wanted <= set(names)
    for row, name in enumerate(names if wanted else ()):
        if name in wanted:
            index[name, lots[row], True].append(row)
            index[name, None, True].append(row)
        if loosely:
            index[_plain(name), lots[row], False].append(row)
            index[_plain(name), None, False].append(row)
    for row, text in enumerate(retest_of):
        if not text:
            continue
        # A bare "yes" leaves the original to the retest's own name: 5R and 5A repeat test 5.
        loose = re.sub(r"(?<=\d)\W*[a-z]{1,6}\d?$", "", _plain(names[row])) if text.casefold() in _YES else _plain(text)
        keys = ((key, lot, exact) for key, exact in ((text, True), (loose, False)) for lot in (lots[row], None))
        found = next((rows for key in keys if (rows := index.get(key, [])) and rows != [row]), [])
        if (at := bisect_left(found, row)) < len(found) and found[at] == row:  # it has the name of the test it repeats
            found = found[max(0, at - 1) : at] or found[1:]
        if len(found) == 1:
            original[row] = found[0]
        else:
            lost[row] = [f"It retests “{text}”, but {'several tests have' if found else 'no test has'} that name."]
    return original, lost


def families_of(original: dict[int, int]) -> list[list[tuple[int, int]]]:
    """The tests of each place, as (row, how many retests from the first), each after the one that it repeats."""
    repeats: dict[int, list[int]] = defaultdict(list)
    for row, earlier in original.items():
        repeats[earlier].append(row)
    families, seen = [], set[int]()
    for first in sorted(repeats, key=lambda row: (row in original, row)):  # a ring of retests begins at its top row
        if first not in seen:
            family = [(first, 0)]
            seen.add(first)
            for row, depth in family:
                family += [(later, depth + 1) for later in repeats.get(row, ()) if later not in seen]
                seen.update(repeats.get(row, ()))
            families.append(family)
    return families


def inherit(test: FieldTest, earlier: FieldTest, defaults: dict[str, str]) -> tuple[FieldTest, list[str]]:
    """A retest is of the same place, so it keeps the zone, material and lot, and what it leaves blank of the limits."""
    taken: dict[str, Any] = {name: getattr(earlier, name) for name in ("zone", "material", "lot")}
    overruled = [
        f"It names {name} “{own}”, but keeps the {name} of the test that it repeats."
        for name, value in taken.items()
        if (own := getattr(test, name)) and own != (value or defaults.get(name, ""))
    ]
    if test.station and earlier.station and _plain(test.station) != _plain(earlier.station):
        overruled.append(
            f"It is at “{test.station[:40]}”, but the test that it repeats was at “{earlier.station[:40]}”."
        )
    same_curve = test.max_dry_density in (None, earlier.max_dry_density) and test.corrected_max is None
    # With its own oversize, a retest corrects the peak of the fines afresh.
    afresh = test.oversize is not None and earlier.max_dry_density is not None
    for name in (*_PEAK[: 2 if afresh else 4] * same_curve, "oversize", "oversize_gravity", "required_compaction"):
        if getattr(test, name) is None:
            taken[name] = getattr(earlier, name)
    return test.model_copy(update=taken), overruled


def _before(test: FieldTest, other: FieldTest) -> bool:
    return test.date < other.date and all(_ISO_DATE.fullmatch(one.date) for one in (test, other))


def close_failures(
    family: list[tuple[int, int]],
    tests: Sequence[FieldTest],
    names: Sequence[str],
    status: list[str],
    failed_density: Array,
    density: Array,
    remarks: Said,
    doubts: Said,
) -> set[int]:
    """Mark the failures of one place that a retest has closed, and give the tests that no longer speak for it.

    The last judged test speaks, unless it passed at a lower density than one that failed on density, or before it.
    """
    judged = [(row, depth) for row, depth in family if status[row] != "Not judged"]
    if not judged:
        return set()
    dated = all(_ISO_DATE.fullmatch(tests[row].date) for row, _ in judged)
    order = sorted(judged, key=lambda pair: (pair[1] > 0, tests[pair[0]].date * dated, pair[1], pair[0]))
    rows = [row for row, _ in order]
    speaker = last = rows[-1]
    for row in rows[:-1] if status[last] == "Pass" else ():
        looser = failed_density[row] and density[last] < density[row] * (1 - 1e-9)
        if status[row] == "Fail" and (looser or _before(tests[last], tests[row])):
            speaker, why = row, "its dry density is lower" if looser else "it is dated earlier"
    if speaker != last:
        doubts[last].append(f"It does not close test {names[speaker]}, because {why}.")
    for row in (row for row, _ in family if row != speaker):
        if row in rows[:-1] or (row not in rows and (row, 0) in family):
            remarks[row].append(f"Retested by {names[last]}.")
        if status[row] == "Fail" and status[speaker] == "Pass":
            status[row] = "Closed"
    return set(rows) - {speaker}
