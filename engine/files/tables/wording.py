"""What a heading says: its ideas, its unit, and the columns that it may mean."""

import re
import tomllib
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path

from ...units import find_unit
from .cells import limits_in
from .schema import Column, Schema

# How well a heading names a column.
BY_EVIDENCE, DOUBTFUL, LESSER, NAMED = 0.0, 1.0, 2.0, 3.0
_GRADES = {"!": BY_EVIDENCE, "?": DOUBTFUL, "~": LESSER}
# A unit is an idea too: "Dry (pcf)" is a density, and "% of maximum" is not.
_IDEA_OF_KIND = {
    "density": "density",
    "ratio": "percent",
    "sample_mass": "mass",
    "tin_mass": "mass",
    "sample_volume": "volume",
    "volume": "volume",
    "area": "area",
    "length": "metres",
    "station": "metres",
}
_NOT_BARE_UNITS = {"n", "t", "l", "points", "pts", "pc", "decimal", "fraction", "cum", "ha", "'", '"'}
_BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]")
_CLAUSE = re.compile(
    r"[(\[][^)\]]*\d\d[^)\]]*[)\]]|(?P<word>[^\W\d]+\.?:?)?\s*[≥>]?=?\s*\d{2,3}(?:[.,]\d+)?\s*%?(?:\s*min\w*)?"
)
_ENDINGS = ("s", "es", "e", "en", "n")


@dataclass(frozen=True)
class Heading:
    """`symbols` are ideas that only a single letter suggests. `units` pairs each unit's idea with its spelling.

    `stray_unit` is what stands in brackets where a unit would, and is none that is known. `limit` is a required value
    that the heading of a result mentions, as in "Compaction (min 95 %)".
    """

    text: str
    ideas: frozenset[str]
    symbols: frozenset[str]
    unknown: frozenset[str]
    units: tuple[tuple[str, str], ...]
    stray_unit: str
    limit: str = ""

    @property
    def understood(self) -> bool:
        return not self.unknown and bool(self.ideas or self.symbols or self.units)

    @property
    def all_ideas(self) -> frozenset[str]:
        return self.ideas | self.symbols | {idea for idea, _ in self.units}

    def unit_for(self, column: Column) -> str:
        own = [unit for _, unit in self.units if find_unit(unit, column.kind)]
        return own[-1] if own else self.stray_unit


def words_of(text: str) -> list[str]:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)
    text = re.sub(r"(?i)\bn\.?\s?[°º]|#|№", " no ", text)
    plain = "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    return re.findall(r"h2o|[^\W\d_]+|\d+", plain)


@cache
def _vocabulary(subject: str) -> dict[tuple[str, ...], frozenset[str]]:
    sections = [
        tomllib.loads(path.read_text(encoding="utf-8"))
        for path in sorted((Path(__file__).parents[1] / "vocabulary").glob("*.toml"))
    ]
    return {
        tuple(words_of(phrase)): frozenset(ideas.split()) - {"filler"}
        for name in ("common", subject)
        for section in sections
        for ideas, phrases in section.get(name, {}).items()
        for phrase in (*filter(str.strip, phrases.split(",")), *[ideas] * ideas.isalpha())
    }


def _word(word: str, known: dict[tuple[str, ...], frozenset[str]]) -> frozenset[str] | None:
    """A word as it stands, without its ending, or as a compound of others."""
    stems = [word, *(word.removesuffix(end) for end in _ENDINGS if len(word) - len(end) > 2)]
    for stem in (*stems, *(re.sub("(?<=[aou])e", "", stem) for stem in stems)):
        if (stem,) in known:
            return known[stem,]
    for cut in range(len(word) - 3, 2, -1) if len(word) < 32 else ():
        head = re.sub("(?<=[aou])e", "", word[:cut])
        first = next(
            (known[s,] for s in (word[:cut], head, head.removesuffix("s"), head.removesuffix("n")) if (s,) in known),
            None,
        )
        if first is not None and (rest := _word(word[cut:], known)) is not None:
            return first | rest
    return None


def _ideas(words: list[str], subject: str) -> tuple[set[str], set[str], set[str]]:
    known, ideas, symbols, unknown, at = _vocabulary(subject), set[str](), set[str](), set[str](), 0
    while at < len(words):
        length = next((n for n in (4, 3, 2) if at + n <= len(words) and tuple(words[at : at + n]) in known), 1)
        word, at = words[at], at + length
        found = known[tuple(words[at - length : at])] if length > 1 else _word(word, known)
        if found == frozenset({"id"}) and words[at : at + 1] and words[at].isdigit():
            continue  # "Tin no. 2" counts tins; it is not a tin's number
        if found is None:
            unknown |= set() if len(word) == 1 or word.isdigit() or (word[0] in "γρ" and len(word) < 5) else {word}
        else:
            (symbols if length == len(word) == 1 and word not in "γρσ" else ideas).update(found)
    return ideas, symbols, unknown


def is_voided(text: str) -> bool:
    return "void" in _ideas(words_of(text[:200]), "verdict")[0]


def verdict_in(text: str) -> str:
    """ "Pass" or "Fail" if a cell plainly says so, and otherwise the cell."""
    ideas, symbols, _ = _ideas(words_of(text[:80]), "verdict")
    ideas |= symbols if len(text) == 1 else set()
    said = ideas & {"pass", "fail"}
    return text if len(said) != 1 else "Pass" if ("pass" in said) != ("not" in ideas) else "Fail"


def _unit(text: str, kinds: Sequence[str]) -> tuple[str, str] | None:
    for spelling in (text, text.replace("_", "/"), re.sub(r"\s*(\w+)\s?[-−]3$", r"/\g<1>3", text)):
        for kind in kinds:
            if find_unit(spelling, kind):
                return _IDEA_OF_KIND.get(kind, kind), spelling
    return None


def _take_units(text: str, kinds: Sequence[str], may_lead: bool) -> tuple[str, list[tuple[str, str]]]:
    """The text without its units, and those units. A short word is a unit only where no name could stand."""
    if may_lead and (whole := _unit(text, kinds)):
        return "", [whole]
    units = [("percent", "%")] * ("%" in text)
    parts, rest, at = [part for part in re.split(r"[\s,:;%_]+", text) if part], list[str](), 0
    while at < len(parts):
        for end in range(min(len(parts), at + 4), at, -1):
            spelled, last = "_".join(parts[at:end]), end == len(parts)
            short = spelled.lower().strip(".")
            bare = short in _NOT_BARE_UNITS or (len(short) < 3 and not (last and rest))
            measure = at and parts[at - 1][-1].isdigit() and not last
            if not bare and not measure and (rest or len(short) > 2) and (unit := _unit(spelled, kinds)):
                units.append(unit)
                at = end
                break
        else:
            rest.append(parts[at])
            at += 1
    return " ".join(rest), units


def _without_limit(cells: tuple[str, ...], schema: Schema) -> Heading | None:
    """The heading of a compaction, if it is that with a limit added."""
    for at, cell in enumerate(cells if schema.limit else ()):
        for clause in _CLAUSE.finditer(cell[:160]):
            number = re.search(r"\d{2,3}(?:[.,]\d+)?", clause[0])
            ideas = _ideas(words_of(clause[0]), schema.subject)[0]
            if (
                number
                and limits_in(f"{number[0]} %")
                and (ideas & {"required", "min", "target"} or re.search("[%≥>]", clause[0]))
            ):
                # The word before the number goes with it only if it says that it is a limit.
                kept = (
                    clause["word"] or ""
                    if not _ideas(words_of(clause["word"] or ""), schema.subject)[0] & {"required", "min", "target"}
                    else ""
                )
                rest = cell[: clause.start()] + kept + " " + cell[clause.end() :]
                heading = _heading((*cells[:at], rest, *cells[at + 1 :]), schema)
                if (at or clause.start() or kept) and any(schema[key].checks for key in meanings(heading, schema)):
                    return replace(heading, text=" ".join(" ".join(cells).split()), limit=f"{number[0]} %")
    return None


@lru_cache(maxsize=4096)
def read_heading(cells: tuple[str, ...], schema: Schema) -> Heading:
    """The heading made of a column's cells in the rows of a header."""
    return _without_limit(cells, schema) or _heading(cells, schema)


def _heading(cells: tuple[str, ...], schema: Schema) -> Heading:
    kinds = list(dict.fromkeys(column.kind for column in schema.columns if column.numeric and column.kind != "number"))
    words, units, stray = list[str](), list[tuple[str, str]](), ""
    for position, cell in enumerate(cells):
        text = unicodedata.normalize("NFKC", re.sub(r"(?i)\bn\.?\s?[°º]", "No ", cell[:160]))
        text = re.sub(
            r"\b\d+(?:[.,]\d+)?\s*%", " required ", re.sub(r"^100\s*%", "", text)
        )  # "95 % of maximum" is a limit, not a result
        for pattern, meaning in schema.shorthand:
            text = re.sub(pattern, f" {meaning} ", text)
        name, _, formula = text.partition("=")
        tail = re.search(r"(?:[(\[]([^)\]]*)[)\]]|(%|[^\s()]+))\s*$", formula)
        units += filter(None, [tail and len(last := tail[1] or tail[2] or "") > (last != "%") and _unit(last, kinds)])  # type: ignore[list-item]
        for index, part in enumerate([_BRACKETS.sub(" ", name), *_BRACKETS.findall(name)]):
            rest, found = _take_units(part.strip(), kinds, bool(index or position))
            words, units = words + words_of(rest), units + found
            if (index or (position and position == len(cells) - 1 and "/" in rest)) and not found:
                stray = (
                    part.strip() if _ideas(words_of(rest), schema.subject)[2] or re.search(r"/\w+\d", rest) else stray
                )
    ideas, symbols, unknown = _ideas(words, schema.subject)
    if "mass" in ideas:
        # Forms number their masses m1, m2 and m3, and call a unit weight a weight.
        units = [unit for unit in units if unit[1].lower() != "m3"]
        ideas -= {"mass"} if any(idea == "density" for idea, _ in units) else set()
    text = " ".join(" ".join(cells).split())
    return Heading(text, frozenset(ideas), frozenset(symbols), frozenset(unknown), tuple(units), "" if units else stray)


@cache
def _synonyms(column: Column, subject: str) -> list[tuple[float, frozenset[str], frozenset[str]]]:
    """Each synonym's grade, its ideas, and those that another heading must have."""

    def ideas(text: str) -> frozenset[str]:
        own = {word for word in text.split() if "_" in word}
        words = words_of(" ".join(word for word in text.split() if word not in own))
        found = frozenset(own.union(*_ideas(words, subject)))
        return found or frozenset(words)

    listed = [synonym.partition("&") for synonym in column.synonyms.split("|") if synonym]
    listed += [] if subject else [(column.label, "", "")]
    return [
        (_GRADES.get(name[0], NAMED) - (0 if column.numeric else rank / 100), ideas(name), ideas(beside))
        for rank, (name, _, beside) in enumerate(listed)
    ]


def _is_label(heading: Heading, column: Column) -> bool:
    name = words_of(_BRACKETS.sub(" ", heading.text))
    notes = [part for part in _BRACKETS.findall(heading.text) if not (column.numeric and find_unit(part, column.kind))]
    return name == words_of(column.label) and not notes and "%" not in _BRACKETS.sub("", heading.text)


def grade(heading: Heading, column: Column, schema: Schema, others: Sequence[Heading] = ()) -> float | None:
    """How well a heading names a column; None if it says something else."""
    own, units = _IDEA_OF_KIND.get(column.kind, column.kind), {idea for idea, _ in heading.units}
    says = heading.ideas | (units - {"metres"} if own not in units or {"percent", "density"} <= units else set())
    has = heading.all_ideas | heading.unknown | (set() if schema.subject else set(words_of(heading.text)))
    if column.numeric and column.kind != "number" and units - {"metres"} and own not in units | {"metres"}:
        return None  # a mass retained is not a share
    allowed, grades = {own, *column.allows.split(), *column.prefers.split()}, []
    for level, wanted, beside in _synonyms(column, schema.subject):
        if wanted <= has and says <= wanted | allowed and (not beside or any(beside <= o.all_ideas for o in others)):
            if not heading.unknown - wanted:
                grades.append(level)
            elif column.numeric or column.kind == "date":
                grades.append(min(level, DOUBTFUL))
    if not grades:
        return NAMED if _is_label(heading, column) else None
    return max(grades) + (0.2 * len(has & set(column.prefers.split())) if max(grades) > DOUBTFUL else 0)


@lru_cache(maxsize=4096)
def meanings(heading: Heading, schema: Schema) -> dict[str, float]:
    """The columns that a heading may mean by its words alone, with their grades."""
    graded = {column.key: grade(heading, column, schema) for column in schema.columns}
    return {key: level for key, level in graded.items() if level is not None and level > DOUBTFUL - 0.5}
