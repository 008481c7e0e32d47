"""What a field log says in words: which tests are retests, and what its remarks mean for a result."""

import re

from .tables.table import Table
from .tables.wording import is_voided, read_heading, verdict_in, words_of

_NOT_A_RETEST = {"-", "–", "—", "n", "no", "n/a", "na", "none", "false", "0", "nein", "non", "nao", "não", "tidak"}
_POINTS_BACK = {"of", "for", "de", "del", "do", "du", "von", "dari", "repeats", "original"}
_NAMED = re.compile(r"(?i)^\W*(?:re-?test|re-?check|repeat)\s+(?:of|for)\s+(?:test\s*)?(?:no\.?\s*)?(#?[\w-]*\d[\w-]*)")


def settle_retests(table: Table) -> None:
    """Under "Retest No." may stand the test repeated, a count of attempts, or the later test that repeats this one."""
    if "retest_of" not in table.texts:
        return
    names, heading = table.text("name"), table.heading("retest_of")
    none = {text for text in set(table.texts["retest_of"]) if text.casefold() in _NOT_A_RETEST} - set(names)
    cells = table.texts["retest_of"] = ["" if text in none else text for text in table.texts["retest_of"]]
    rows = [row for row, text in enumerate(cells) if text]
    if not rows or _POINTS_BACK & set(words_of(heading)):
        return
    first = {name: row for row, name in reversed(list(enumerate(names)))}
    stems = {row: re.sub(r"(?<=\d)\W*[^\W\d]{1,6}\d?$", "", names[row]) for row in rows}
    if all(
        cells[row].isdecimal() and len(cells[row]) == 1 and stem and first.get(stem, row) < row
        for row, stem in stems.items()
    ):
        table.texts["retest_of"] = ["yes" * bool(text) for text in cells]
        table.notes.append(f"“{heading}” counts attempts: each of those rows repeats the test whose name it has.")
    elif "by" in words_of(heading) or all(first.get(cells[row], row) > row for row in rows):
        later = {first[cells[row]]: names[row] for row in rows if cells[row] in first}
        table.texts["retest_of"] = [later.get(row, "") for row in range(len(table))]
        table.warn(f"“{heading}” is taken to name the later test that repeats each one.")
    elif (
        all(first.get(cells[row], 3) < 2 and row > 3 for row in rows)
        and "id" in read_heading((heading,), table.schema).ideas
    ):
        table.warn(f"“{heading}” is taken to name the test that is repeated. If it counts attempts, correct it.")


def read_remarks(table: Table) -> None:
    if not (remarks := table.texts.pop("remark", None)):
        return
    distinct = set(remarks) - {""}
    retests = {text: found[1] for text in distinct if (found := _NAMED.search(text))}
    verdicts = {
        text: said for text in distinct if len(text.split()) < 3 and (said := verdict_in(text)) in ("Pass", "Fail")
    }
    for key, found_in in (("retest_of", retests), ("reported_result", verdicts)):
        if found_in:
            table.texts[key] = [
                old or found_in.get(text, "") for old, text in zip(table.text(key), remarks, strict=True)
            ]
    voided = set(filter(is_voided, distinct))
    for row in (row for row, text in enumerate(remarks) if text in voided):
        table.warn(f"its remark is “{remarks[row][:100]}”. Delete the test if it is void.", row)
    table.set_role("used" if retests else "check", "remark")
